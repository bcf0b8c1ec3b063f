//! Why a round of work on the engine stopped.

use std::time::Duration;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Store(#[from] crate::store::Error),
    /// Only the operator can help.
    #[error("{0}")]
    Refusal(String),
    #[error("{url}: {problem}")]
    Engine { url: String, problem: String, trouble: Trouble },
    #[error(
        "the engine does not give back what it was sent; it may have restarted, or its address \
         for queries may lead to other data"
    )]
    NotKept,
}

/// What may help after the engine has failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trouble {
    /// A smaller request, or else time.
    Overtaxed,
    /// Time: perhaps as much as it has asked for.
    Away(Option<Duration>),
    /// Another address, or other credentials.
    Closed,
}
