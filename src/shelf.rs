//! Where an index keeps its files, and how damage to them is noticed before they are read.
//!
//! Each index is a folder with a head, which says what state it holds and notes the size and date
//! of every file. An index made from nothing gets a new folder, so readers of the old one go on.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::store::{AtPath, Directory, Error, Result, Stamp, hand_over, list_folder, remove, sync};

const HEAD: &str = "head.json";
const DRAFT: &str = "draft.tmp";

/// The folder that holds one kind of index.
pub(crate) struct Shelf(PathBuf);

/// Why there is no index to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Lack {
    Missing,
    Damaged,
}

/// What an index says of itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Head<T> {
    #[serde(skip)]
    pub folder: PathBuf,
    pub stamp: Stamp,
    pub details: T,
    /// Empty while the files are being changed.
    seals: Vec<Seal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Seal {
    name: String,
    bytes: u64,
    /// Seconds and nanoseconds. Readers write to lock files, so those have none.
    modified: Option<(i64, i64)>,
}

impl Shelf {
    pub(crate) fn new(directory: &Directory, name: &str) -> Self {
        Self(directory.index_folder().join(name))
    }

    /// The newest index, if its files are as they were left.
    pub(crate) fn head<T: DeserializeOwned>(&self) -> Result<Head<T>, Lack> {
        let look = || {
            let folder = self.newest()?.1;
            Some((fs::read(folder.join(HEAD)).unwrap_or_default(), folder))
        };
        let mut seen = look();
        loop {
            let (text, folder) = seen.as_ref().ok_or(Lack::Missing)?;
            if let Ok(head) = serde_json::from_slice::<Head<T>>(text)
                && head.seals.iter().all(|seal| seal.holds(folder))
                && !condemned().contains(folder)
            {
                return Ok(Head { folder: folder.clone(), ..head });
            }
            // A writer changes the head before the files, so only under one head is it damage.
            let again = look();
            if again == seen {
                return Err(Lack::Damaged);
            }
            seen = again;
        }
    }

    fn newest(&self) -> Option<(u128, PathBuf)> {
        let numbered = |path: PathBuf| Some((path.file_name()?.to_str()?.parse().ok()?, path));
        list_folder(&self.0).ok()?.into_iter().filter_map(numbered).max()
    }

    /// An empty folder for a new index. The caller holds the write lock.
    pub(crate) fn draft(&self) -> Result<Draft> {
        // A file, or a link to a folder that is gone.
        if !self.0.is_dir() {
            remove(&self.0)?;
        }
        // No name is used twice, since a reader knows an index by it.
        let now = jiff::Timestamp::now().as_nanosecond().unsigned_abs();
        let number = self.newest().map_or(now, |(last, _)| now.max(last + 1));
        let path = self.0.join(DRAFT);
        remove(&path)?;
        fs::create_dir_all(&path).at(&path)?;
        // At once, so that the server can clear it away if this process is killed.
        self.0.parent().into_iter().for_each(hand_over);
        Ok(Draft { path, published: self.0.join(number.to_string()) })
    }

    /// Deletes all else, whole or half made: an erased name may be in it. The caller holds the
    /// write lock.
    pub(crate) fn keep_only(&self, folder: Option<&Path>) -> Result<()> {
        let paths = if self.0.is_dir() { list_folder(&self.0)? } else { Vec::new() };
        paths.iter().filter(|path| Some(path.as_path()) != folder).try_for_each(|path| remove(path))
    }
}

/// An index while it is being made. If it is abandoned, it gives its space back.
pub(crate) struct Draft {
    path: PathBuf,
    published: PathBuf,
}

impl Draft {
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Makes this the index in use. Its files must be on disk.
    pub(crate) fn publish<T: Serialize>(self, stamp: Stamp, details: T) -> Result<Head<T>> {
        let mut head = Head { folder: self.path.clone(), stamp, details, seals: Vec::new() };
        head.seal()?;
        fs::rename(&self.path, &self.published).at(&self.published)?;
        Ok(Head { folder: self.published.clone(), ..head })
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

impl<T: Serialize> Head<T> {
    /// Must come before any change to the files.
    pub(crate) fn unseal(&mut self) -> Result<()> {
        self.seals.clear();
        self.write()
    }

    /// Notes the files as they are now.
    pub(crate) fn seal(&mut self) -> Result<()> {
        self.seals.clear();
        for path in list_folder(&self.folder)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if !name.starts_with("head.") {
                let file = fs::metadata(&path).at(&path)?;
                let modified = (!name.contains("lock")).then(|| (file.mtime(), file.mtime_nsec()));
                self.seals.push(Seal { name, bytes: file.len(), modified });
            }
        }
        self.write()
    }

    fn write(&self) -> Result<()> {
        let next = self.folder.join("head.tmp");
        let write = || {
            let mut file = File::create(&next)?;
            file.write_all(&serde_json::to_vec(self)?)?;
            file.sync_all()?;
            self.folder.ancestors().nth(2).into_iter().for_each(hand_over);
            fs::rename(&next, self.folder.join(HEAD))
        };
        write().at(&next)?;
        sync(&self.folder)
    }
}

impl Seal {
    fn holds(&self, folder: &Path) -> bool {
        let Ok(file) = fs::metadata(folder.join(&self.name)) else { return false };
        // An archive keeps only the seconds.
        let same_date = |(seconds, nanoseconds)| {
            file.mtime() == seconds && [nanoseconds, 0].contains(&file.mtime_nsec())
        };
        file.len() == self.bytes && self.modified.is_none_or(same_date)
    }
}

/// Marks an index as damaged, so that it is made again. This needs no lock and no free space.
pub(crate) fn condemn(folder: &Path) -> Result<()> {
    match remove(&folder.join(HEAD)) {
        Err(Error::Io { cause, .. })
            if matches!(
                cause.kind(),
                ErrorKind::ReadOnlyFilesystem | ErrorKind::PermissionDenied
            ) =>
        {
            condemned().push(folder.into());
            Ok(())
        }
        removed => removed,
    }
}

/// The damaged indexes that this process has found and may not mark.
fn condemned() -> MutexGuard<'static, Vec<PathBuf>> {
    static CONDEMNED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    CONDEMNED.lock().unwrap_or_else(PoisonError::into_inner)
}
