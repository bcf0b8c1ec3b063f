//! Finding names as people type them, and listing them from A to Z.
//!
//! The index holds one tantivy document for each name, made from published triples alone, so it
//! knows nothing that the publication policy withholds.

mod browse;
mod document;
mod entry;
mod files;
mod filing;
mod folder;
mod index;
mod matching;
mod query;
mod references;
mod schema;
mod update;

pub use crate::spelling::{fold, name_key, word_keys, words};
pub use browse::{Listing, Mark, Place};
pub use entry::{NameKind, code};
pub use filing::Filing;
pub use folder::stamp;
pub(crate) use folder::{head, verify};
pub use index::{Facets, Hit, Index};
pub use query::{Filters, Request, Results, class_named};
pub(crate) use references::{Referral, Traced};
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
        if let Error::Store(error) = error { error } else { Self::Derived(error.into()) }
    }
}

pub type Result<T> = std::result::Result<T, Error>;
