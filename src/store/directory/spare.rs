//! A temporary folder for what a process derives from a directory that it may only read.

use std::collections::BTreeMap;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, io};

use tempfile::TempDir;

use crate::store::{Error, Result};

const PREFIX: &str = "nomina-spare-";

struct Spare {
    folder: TempDir,
    /// Locked, which tells it from the folder of a process that was killed.
    _claim: File,
}

/// By data directory, since a server opens its own again whenever the settings change.
fn spares() -> MutexGuard<'static, BTreeMap<PathBuf, Spare>> {
    static SPARES: Mutex<BTreeMap<PathBuf, Spare>> = Mutex::new(BTreeMap::new());
    SPARES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A directory's spare folder, which is made if need be.
pub(super) fn folder(directory: &Path) -> Result<PathBuf> {
    let mut spares = spares();
    if !spares.contains_key(directory) {
        let spare = make().map_err(|cause| {
            Error::refusal(format!(
                "{} is read-only, and no temporary folder can be made ({cause}); set TMPDIR",
                directory.display()
            ))
        })?;
        spares.insert(directory.into(), spare);
    }
    Ok(spares[directory].folder.path().into())
}

pub(super) fn existing_folder(directory: &Path) -> Option<PathBuf> {
    spares().get(directory).map(|spare| spare.folder.path().into())
}

/// Where this process finds a directory's indexes, if they are not within it.
pub(super) fn index_folder(directory: &Path) -> Option<PathBuf> {
    index_folders().get(directory).cloned()
}

/// Has this process take a read-only directory's indexes from another folder from now on.
pub(crate) fn use_indexes_in(folder: PathBuf, directory: &Path) {
    index_folders().insert(directory.into(), folder);
}

fn index_folders() -> MutexGuard<'static, BTreeMap<PathBuf, PathBuf>> {
    static FOLDERS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For the end of the program.
pub(crate) fn remove_spare_folders() {
    spares().clear();
}

fn make() -> io::Result<Spare> {
    remove_abandoned();
    loop {
        let mut builder = tempfile::Builder::new();
        let folder = builder.prefix(PREFIX).permissions(Permissions::from_mode(0o700)).tempdir()?;
        let claim = File::open(folder.path()).and_then(|claim| claim.lock().map(|()| claim));
        // Until it was locked, another process could take it for abandoned.
        if folder.path().exists() {
            return Ok(Spare { folder, _claim: claim? });
        }
    }
}

/// They may hold a name that has been erased since.
fn remove_abandoned() {
    let user = rustix::process::geteuid().as_raw();
    for entry in fs::read_dir(env::temp_dir()).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.metadata().is_ok_and(|found| found.is_dir() && found.uid() == user)
            && let Ok(claim) = File::open(entry.path())
            && claim.try_lock().is_ok()
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
