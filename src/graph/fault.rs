//! Why the graph's file could not be read or written.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use heed::MdbError;
use rustix::io::Errno;
use rustix::process::Signal;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
pub(crate) enum Fault {
    /// Only making the graph again helps.
    #[error("the graph is damaged: {0}")]
    Damaged(String),
    #[error("the graph's file failed: {0}")]
    Failed(String),
    #[error("the graph's file found no room: {0}")]
    NoRoom(String),
}

/// Whether the end of a process that had the graph open shows the file to be damaged. Only LMDB
/// follows pointers that it has not checked. An abort counts only if it is one of LMDB's assertions,
/// since running out of memory is an abort too.
pub(crate) fn blames_graph(status: ExitStatus, last_words: &str) -> bool {
    let is = |signal: Signal| status.signal() == Some(signal.as_raw());
    is(Signal::SEGV) || is(Signal::BUS) || is(Signal::ABORT) && last_words.contains("mdb.c")
}

impl From<heed::Error> for Fault {
    fn from(error: heed::Error) -> Self {
        match error {
            // LMDB's word for a write that only partly found room.
            heed::Error::Io(error) if Errno::from_io_error(&error) == Some(Errno::IO) => {
                Self::NoRoom(format!("{error}, as when the disk is full"))
            }
            heed::Error::Io(error) => error.into(),
            heed::Error::Mdb(MdbError::MapFull | MdbError::ReadersFull | MdbError::TxnFull) => {
                Self::Failed(error.to_string())
            }
            _ => Self::Damaged(error.to_string()),
        }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        let kind = if crate::store::is_no_room(&error) { Self::NoRoom } else { Self::Failed };
        kind(error.to_string())
    }
}

impl From<postcard::Error> for Fault {
    fn from(error: postcard::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl From<Fault> for crate::store::Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::NoRoom(_) => Self::disk_full(fault),
            _ => Self::Derived(fault.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_crash_within_lmdb_blames_the_graph() {
        let blames =
            |signal: Signal, words| blames_graph(ExitStatus::from_raw(signal.as_raw()), words);
        assert!(blames(Signal::BUS, "") && blames(Signal::SEGV, ""));
        assert!(blames(Signal::ABORT, "mdb.c:6010: Assertion 'IS_LEAF(mp)' failed"));
        assert!(!blames(Signal::ABORT, "memory allocation of 8 bytes failed"));
        assert!(!blames(Signal::KILL, ""));
    }
}
