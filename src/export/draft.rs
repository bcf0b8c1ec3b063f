//! A file that replaces another only once it is whole.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Dropped unfinished, it leaves the last file as it was.
pub(crate) enum Draft {
    Beside(NamedTempFile, PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
}

impl Draft {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let last = fs::metadata(path).ok();
        // `/dev/stdout` may lead to a file that its opener goes on writing to.
        let is_descriptor =
            ["/dev/fd", "/dev/stdout", "/proc"].iter().any(|start| path.starts_with(start));
        if is_descriptor || last.as_ref().is_some_and(|last| !last.is_file()) {
            return File::create(path).map(Self::Direct);
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".nomina-").suffix(".tmp").permissions(Permissions::from_mode(0o666));
        let draft = builder.tempfile_in(target.parent().unwrap_or(&target))?;
        if let Some(last) = last {
            // Only root may give a file away.
            let _ = fchown(draft.as_file(), Some(last.uid()), Some(last.gid()));
            draft.as_file().set_permissions(last.permissions())?;
        }
        Ok(Self::Beside(draft, target))
    }

    pub(crate) fn file(&self) -> &File {
        match self {
            Self::Beside(draft, _) => draft.as_file(),
            Self::Direct(file) => file,
        }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        let Self::Beside(draft, target) = self else { return Ok(()) };
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    }
}
