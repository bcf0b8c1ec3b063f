//! A connection for reading, also to a database that this process may not write.
//!
//! SQLite needs a log beside the file to take turns with a writer, and such a process cannot make
//! one. Where there is none, nobody is writing, and the file is read as one that never changes.
//! Its owner may still come to change it, so the reader shares the directory's lock meanwhile.

use std::fs::{self, File};
use std::ops::Deref;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::thread;
use std::time::{Duration, SystemTime};

use rusqlite::{Connection, ErrorCode};

use super::{lock, role, schema};
use crate::store::{AtPath, Error, Result};

/// A writer makes and removes its log within moments of taking and leaving the lock.
const ATTEMPTS: u32 = 200;
const PAUSE: Duration = Duration::from_millis(10);

pub(in crate::store) struct Reader {
    db: Connection,
    /// What the file was like, if it is taken never to change.
    still: Option<(u64, u64, Option<SystemTime>)>,
    _share: Option<File>,
}

impl Reader {
    /// Opens a directory's database in today's format.
    pub(in crate::store) fn open(directory: &Path) -> Result<Self> {
        let file = directory.join(schema::FILE_NAME);
        if !role::is_read_only(directory) {
            return Ok(Self { db: schema::connect(&file)?, still: None, _share: None });
        }
        let reader = Self::open_read_only(directory, None)?;
        if schema::format_of(&reader, &file)? < schema::FORMAT_VERSION {
            return Err(role::cannot_renew(directory));
        }
        Ok(reader)
    }

    /// Opens it in the format that it has.
    pub(super) fn open_unmigrated(directory: &Path) -> Result<Self> {
        if role::is_read_only(directory) {
            return Self::open_read_only(directory, None);
        }
        let db = schema::connect_unmigrated(&directory.join(schema::FILE_NAME))?;
        Ok(Self { db, still: None, _share: None })
    }

    /// Lets writers in, until [`Reader::resume`].
    pub(super) fn rest(self) -> Self {
        Self { _share: None, ..self }
    }

    pub(super) fn resume(self, directory: &Path) -> Result<Self> {
        if self.still.is_some() { Self::open_read_only(directory, Some(self)) } else { Ok(self) }
    }

    fn open_read_only(directory: &Path, mut last: Option<Self>) -> Result<Self> {
        let file = directory.join(schema::FILE_NAME);
        // SQLite's own error would not say that the permission is lacking.
        rustix::fs::access(&file, rustix::fs::Access::READ_OK).map_err(Into::into).at(&file)?;
        let mut attempts = 0;
        loop {
            attempts += 1;
            let (is_last, share) = (attempts == ATTEMPTS, lock::share(directory));
            if schema::is_in_use(&file) {
                match schema::connect_untouched(&file) {
                    Err(Error::Database(error)) if lost_its_log(&error) && !is_last => {}
                    db if schema::is_in_use(&file) || is_last => {
                        return Ok(Self { db: db?, still: None, _share: None });
                    }
                    _ => {}
                }
            } else if share.is_ok() || is_last {
                let found = fs::metadata(&file).at(&file)?;
                let still = Some((found.ino(), found.len(), found.modified().ok()));
                let same = last.take().filter(|last| last.still == still).map(|last| last.db);
                let db = same.map_or_else(|| schema::connect_untouched(&file), Ok)?;
                return Ok(Self { db, still, _share: share.ok().flatten() });
            }
            drop(share);
            thread::sleep(PAUSE);
        }
    }
}

fn lost_its_log(error: &rusqlite::Error) -> bool {
    matches!(error.sqlite_error_code(), Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly))
}

impl Deref for Reader {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.db
    }
}
