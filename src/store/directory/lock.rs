//! The file by which processes take turns to change a directory. It names its holder.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::access::hand_over;
use super::{role, schema, spare};
use crate::store::{AtPath, Observer, Phase, Result};

const FILE_NAME: &str = "lock";

/// The system releases it when its process ends, however it ends.
pub(in crate::store) struct Turn {
    file: File,
    directory: PathBuf,
}

impl Turn {
    /// Waits for the turn to change a directory, which must take changes. Work that leaves the
    /// records as they are can be done in any: a read-only one gives the turn of its spare folder.
    pub(in crate::store) fn wait_for(
        directory: &Path,
        leaves_records: bool,
        observer: &dyn Observer,
    ) -> Result<Self> {
        if !leaves_records {
            role::check_takes_changes(directory)?;
        }
        if !role::is_read_only(directory) {
            return Self::wait_in(directory, observer);
        }
        if share(directory).is_err() {
            observer.progress(Phase::Waiting, 0, None);
            let path = directory.join(FILE_NAME);
            File::open(&path).and_then(|file| file.lock_shared()).at(&path)?;
        }
        Self::wait_in(&spare::folder(directory)?, observer)
    }

    /// The turn for work on the indexes. `None` if another process has it.
    pub(super) fn take(directory: &Path) -> Result<Option<Self>> {
        if !role::is_read_only(directory) {
            Self::take_in(directory)
        } else if spare::index_folder(directory).is_some() || share(directory).is_ok() {
            Self::take_in(&spare::folder(directory)?)
        } else {
            Ok(None)
        }
    }

    fn take_in(directory: &Path) -> Result<Option<Self>> {
        let path = directory.join(FILE_NAME);
        let file = open(&path)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(Self { file, directory: directory.into() })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).at(&path),
        }
    }

    fn wait_in(directory: &Path, observer: &dyn Observer) -> Result<Self> {
        let path = directory.join(FILE_NAME);
        let mut turn = match Self::take_in(directory)? {
            Some(turn) => turn,
            None => {
                observer.progress(Phase::Waiting, 0, None);
                let holder = fs::read_to_string(&path).ok().filter(|holder| !holder.is_empty());
                let holder = holder.as_deref().unwrap_or("a server, or a command that only reads");
                observer.note(&format!("the data directory is held by {holder}"));
                // This makes the database's log, with which new readers need no share of the lock.
                let _log = schema::connect_unmigrated(&directory.join(schema::FILE_NAME));
                let file = open(&path)?;
                file.lock().at(&path)?;
                Self { file, directory: directory.into() }
            }
        };
        // The name is a courtesy, which a full disk must not make a failure.
        let _ = turn.file.set_len(0).and_then(|()| turn.file.write_all(this_process().as_bytes()));
        hand_over(directory);
        Ok(turn)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|file| file.len() > 0) {
            let _ = self.file.set_len(0);
        }
        hand_over(&self.directory);
    }
}

/// Keeps writers out for as long as the file is open. An error means that one is at work.
pub(super) fn share(directory: &Path) -> Result<Option<File>, TryLockError> {
    let Ok(file) = File::open(directory.join(FILE_NAME)) else { return Ok(None) };
    match file.try_lock_shared() {
        Err(TryLockError::WouldBlock) => Err(TryLockError::WouldBlock),
        locked => Ok(locked.ok().map(|()| file)),
    }
}

fn open(path: &Path) -> Result<File> {
    File::options().create(true).truncate(false).write(true).open(path).at(path)
}

/// The program and its command, without arguments, which may name a person.
fn this_process() -> String {
    let mut words = std::env::args_os();
    let program = PathBuf::from(words.next().unwrap_or_default());
    let command = words.next().and_then(|word| word.into_string().ok());
    let command = command.filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()));
    let name = format!(
        "{} {}",
        program.file_name().unwrap_or_default().display(),
        command.unwrap_or_default()
    );
    format!("`{}` (process {})", name.trim_end(), std::process::id())
}
