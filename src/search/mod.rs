//! Finding names as people type them, and listing them from A to Z.
//!
//! The index holds one tantivy document for each name, made from published triples alone, so it
//! knows nothing that the publication policy withholds.

mod answer;
mod browse;
mod document;
mod entry;
mod era;
mod facets;
mod files;
mod filing;
mod filters;
mod folder;
mod formats;
mod identifiers;
mod index;
mod lists;
mod loosening;
mod matching;
mod page;
mod query;
mod rank;
mod records;
mod references;
mod roll;
mod schema;
mod sketch;
mod spacing;
mod spread;
mod stages;
mod terms;
mod traits;
mod typed;
mod update;
mod word;

pub use crate::spelling::{fold, name_key, word_keys, words};
pub use answer::Results;
pub(crate) use answer::{Answer, Answered, Loosened};
pub use browse::{Listing, Mark, Place};
pub use entry::NameKind;
pub(crate) use facets::{Breakdown, Facet};
pub use filing::Filing;
pub use filters::{Filters, class_named};
pub use folder::stamp;
pub(crate) use folder::{head, verify};
pub(crate) use identifiers::{Holder, own_address};
pub use index::{Facets, Hit, Index};
pub(crate) use query::Inquiry;
pub use query::Request;
pub(crate) use rank::Loosening;
pub(crate) use references::{Referral, Traced};
pub(crate) use stages::Leniency;
pub use traits::code;
pub use update::catch_up;

/// Why the index could not be read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] crate::store::Error),
    #[error("the search index failed: {0}")]
    Tantivy(#[from] tantivy::TantivyError),
    #[error("the search index's files failed: {0}")]
    Io(#[from] std::io::Error),
    #[error("the search index is damaged: {0}")]
    Damaged(#[from] postcard::Error),
}

impl From<Error> for crate::store::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Store(error) => error,
            _ if error.io_cause().is_some_and(crate::store::is_no_room) => Self::disk_full(error),
            _ => Self::Derived(error.into()),
        }
    }
}

impl Error {
    fn io_cause(&self) -> Option<&std::io::Error> {
        use tantivy::TantivyError::{IoError, OpenWriteError};
        use tantivy::directory::error::OpenWriteError as Opening;
        match self {
            Self::Io(error) => Some(error),
            Self::Tantivy(
                IoError(error) | OpenWriteError(Opening::IoError { io_error: error, .. }),
            ) => Some(error),
            _ => None,
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;
