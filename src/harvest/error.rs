//! Why a harvest imported nothing.

use crate::store;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// An error of the protocol, such as `badResumptionToken`.
    #[error("the repository answers {code}: {message}")]
    Protocol { code: String, message: String },
    /// Holds a clause about the repository.
    #[error("{0}")]
    Repository(String),
    #[error(
        "{cause}. Nothing was imported. The {records} records that came are saved, and the next harvest goes on from there"
    )]
    BrokenOff { cause: Box<Self>, records: u64 },
    #[error(
        "give the repository's base URL, and choose records with --set, --metadata-prefix and --from"
    )]
    Selectors,
    #[error("another harvest of this repository is running")]
    Running,
    #[error(transparent)]
    Store(#[from] store::Error),
}

impl Error {
    pub(super) fn is(&self, wanted: &str) -> bool {
        matches!(self, Self::Protocol { code, .. } if code == wanted)
    }
}
