//! The file by which processes take turns to change a directory. It names its holder.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::access::hand_over;
use crate::store::{AtPath, Observer, Phase, Result};

const FILE_NAME: &str = "lock";

/// The system releases it when its process ends, however it ends.
pub(in crate::store) struct Turn {
    file: File,
    directory: PathBuf,
}

impl Turn {
    /// `None` if another process has it.
    pub(super) fn take(directory: &Path) -> Result<Option<Self>> {
        let path = directory.join(FILE_NAME);
        let file = open(&path)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(Self { file, directory: directory.into() })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).at(&path),
        }
    }

    pub(in crate::store) fn wait_for(directory: &Path, observer: &dyn Observer) -> Result<Self> {
        let path = directory.join(FILE_NAME);
        let mut turn = match Self::take(directory)? {
            Some(turn) => turn,
            None => {
                observer.progress(Phase::Waiting, 0, None);
                let holder = fs::read_to_string(&path).ok().filter(|holder| !holder.is_empty());
                let holder =
                    holder.as_deref().unwrap_or("the server, which is updating its indexes");
                observer.note(&format!("the data directory is held by {holder}"));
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
