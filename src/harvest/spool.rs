//! The pages that have come, until they are imported. They hold whole records, so an erasure removes them.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_64;

use super::error::{Error, Result};
use crate::store::{AtPath, HARVESTS_FOLDER, hand_over, list_folder};

/// The folder of one repository's harvests into one source. One process has it at a time.
pub(super) struct Spool {
    directory: PathBuf,
    folder: PathBuf,
    _lock: File,
}

impl Spool {
    pub(super) fn open(directory: &Path, source: &str, url: &str) -> Result<Self> {
        let folder = directory.join(HARVESTS_FOLDER).join(hashed(&format!("{source} {url}")));
        directory.parent().map_or(Ok(()), fs::create_dir_all).at(directory)?;
        DirBuilder::new().recursive(true).mode(0o700).create(&folder).at(&folder)?;
        let lock = File::open(&folder).at(&folder)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { directory: directory.into(), folder, _lock: lock }),
            Err(TryLockError::WouldBlock) => Err(Error::Running),
            Err(TryLockError::Error(error)) => Ok(Err(error).at(&folder)?),
        }
    }

    /// For a reply that is not kept.
    pub(super) fn scratch(&self) -> PathBuf {
        self.folder.join("reply.xml.gz")
    }

    /// Where a page of the list with this description goes.
    pub(super) fn page(&self, list: &str, number: usize) -> PathBuf {
        self.folder.join(format!("{}-{number:07}.xml.gz", hashed(list)))
    }

    /// Holds the repository's clock from before the list's first page.
    pub(super) fn clock(&self, list: &str) -> PathBuf {
        self.folder.join(format!("{}-clock", hashed(list)))
    }

    pub(super) fn forget(&self, list: &str) -> Result<()> {
        self.remove(&hashed(list))
    }

    pub(super) fn clear(&self) -> Result<()> {
        self.remove("")
    }

    fn remove(&self, start: &str) -> Result<()> {
        for file in list_folder(&self.folder)? {
            if file.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start)) {
                fs::remove_file(&file).at(&file)?;
            }
        }
        Ok(())
    }
}

/// Folders go only if they are empty.
impl Drop for Spool {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.scratch());
        let _ = fs::remove_dir(&self.folder);
        let _ = fs::remove_dir(self.directory.join(HARVESTS_FOLDER));
        hand_over(&self.directory);
    }
}

fn hashed(text: &str) -> String {
    format!("{:016x}", xxh3_64(text.as_bytes()))
}
