//! Why an alignment could not go on.

use std::io;

use crate::{search, store};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Search(#[from] search::Error),
    #[error("reading or writing failed")]
    Io(#[from] io::Error),
    #[error("a working table failed")]
    Scratch(#[from] rusqlite::Error),
    /// Something is wrong with a file; `place` names it, and the line if one is known.
    #[error("{place}: {problem}")]
    Input { place: String, problem: String },
    #[error("{url}: {problem}")]
    Service { url: String, problem: String },
    /// Something is wrong with what was asked for.
    #[error("{0}")]
    Request(String),
    /// More was asked for at once than is allowed.
    #[error("{0}")]
    TooMuch(String),
}

pub type Result<T> = std::result::Result<T, Error>;
