//! Why the graph's file could not be read or written.

use heed::MdbError;
use rustix::io::Errno;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
pub(crate) enum Fault {
    /// Only making the graph again helps.
    #[error("the graph is damaged: {0}")]
    Damaged(String),
    #[error("the graph's file failed: {0}")]
    Failed(String),
}

impl From<heed::Error> for Fault {
    fn from(error: heed::Error) -> Self {
        match error {
            // LMDB's word for a write that only partly found room.
            heed::Error::Io(error) if Errno::from_io_error(&error) == Some(Errno::IO) => {
                Self::Failed(format!("{error}, as when the disk is full"))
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
        Self::Failed(error.to_string())
    }
}

impl From<postcard::Error> for Fault {
    fn from(error: postcard::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl From<Fault> for crate::store::Error {
    fn from(fault: Fault) -> Self {
        Self::Derived(fault.into())
    }
}
