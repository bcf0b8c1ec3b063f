//! Who may read and write a data directory's files, which hold whole records.

use std::fs::{self, DirBuilder, File, Permissions};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, lchown};
use std::path::Path;

use walkdir::WalkDir;

use super::schema;
use crate::store::{AtPath, Result};

/// How the name of an alignment run's journal begins.
pub(crate) const JOURNAL_PREFIX: &str = "align-";

/// Holds the pages of unfinished harvests.
pub(crate) const HARVESTS_FOLDER: &str = "harvests";

/// Holds how far each outside engine has come.
pub(crate) const SYNC_FOLDER: &str = "sync";

/// Marks a replica, and names the directory that it follows.
pub(in crate::store) const REPLICA_FILE: &str = "replica";

/// Whether an entry of a data directory is one that Nomina writes.
pub(in crate::store) fn is_derived(entry: &Path) -> bool {
    let name = entry.file_name().unwrap_or_default().to_string_lossy();
    let stem =
        ["-wal", "-shm", "-journal"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    ["nomina.sqlite", "first-import.tmp", "lock", "graph", "search", "dumps"].contains(&stem)
        || [HARVESTS_FOLDER, SYNC_FOLDER, REPLICA_FILE].contains(&stem)
        || (stem.starts_with(JOURNAL_PREFIX) && stem.ends_with(".resume"))
}

/// Whether it is the settings or one of the tables that an operator writes.
pub(in crate::store) fn is_operators(entry: &Path) -> bool {
    ["nomina.toml", "schemes.tsv", "words.txt"].iter().any(|name| entry.ends_with(name))
}

/// The folder may hold others' files too.
fn is_own(entry: &Path) -> bool {
    is_derived(entry) || is_operators(entry) || entry.ends_with("shapes")
}

/// Makes a folder that only its owner can enter. One that serves other purposes too is left as it is.
pub(in crate::store) fn make_private_folder(folder: &Path) -> Result<()> {
    folder.parent().map_or(Ok(()), fs::create_dir_all).at(folder)?;
    DirBuilder::new().recursive(true).mode(0o700).create(folder).at(folder)?;
    if fs::read_dir(folder).at(folder)?.flatten().all(|entry| is_own(&entry.path())) {
        // A folder that is another's, or a mount without modes, stays so. The database is private anyway.
        let _ = fs::set_permissions(folder, Permissions::from_mode(0o700));
    }
    Ok(())
}

/// Makes an empty file that only its owner can read.
pub(in crate::store) fn make_private_file(file: &Path) -> Result<File> {
    File::options().write(true).create(true).truncate(true).mode(0o600).open(file).at(file)
}

/// Gives what root has made in another user's data directory to that user, whose server needs it.
pub(crate) fn hand_over(folder: &Path) {
    if !rustix::process::geteuid().is_root() {
        return;
    }
    let owners = [folder.join(schema::FILE_NAME), folder.into()]
        .into_iter()
        .filter_map(|path| fs::metadata(path).ok());
    let Some(owner) = owners.into_iter().find(|owner| owner.uid() != 0) else { return };
    let walk = WalkDir::new(folder).min_depth(1).same_file_system(true).into_iter();
    for entry in walk.filter_entry(|entry| entry.depth() > 1 || is_own(entry.path())).flatten() {
        // A link may lead to a file that is rightly root's.
        let made_by_root = fs::symlink_metadata(entry.path()).is_ok_and(|found| {
            found.uid() == 0 && (found.is_dir() || (found.is_file() && found.nlink() == 1))
        });
        if made_by_root {
            // The server may have just removed it.
            let _ = lchown(entry.path(), Some(owner.uid()), Some(owner.gid()));
        }
    }
}
