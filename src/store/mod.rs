//! The data directory.
//!
//! SQLite is the one source of truth: every version of every record, alignment decisions and a
//! numbered change log. It also holds each entity's published triples, so that any process can
//! read a consistent state without asking another. The Oxigraph graph is derived from those.

mod backup;
mod batch;
mod bundle;
mod candidate;
mod changes;
mod decisions;
mod directory;
mod entry;
mod erase;
mod error;
mod graph;
mod history;
mod import;
mod key;
mod link;
mod pack;
mod publication;
mod rebuild;
mod resolve;
mod schema;
mod scrub;
mod snapshot;
mod summary;
mod view;
mod writer;

pub use crate::rdf::Card;
pub use backup::restore;
pub(crate) use bundle::Bundle;
pub use changes::{Activity, Change, Document, Stamp};
pub use decisions::{Decision, Verdict};
pub use directory::{Directory, WriteLock};
pub(crate) use directory::{list_folder, sync};
pub use erase::Erasure;
pub(crate) use error::AtPath;
pub use error::{Error, Result};
pub use history::{Outcome, SourceRecord, Version};
pub use import::{DEFAULT_BASE, ImportOptions, Imported, import, import_to_scratch};
pub use link::{LinkAudit, Resolution};
pub use resolve::Standing;
pub use snapshot::{GraphFigures, GraphSnapshot};
pub use summary::{Effect, Observer, Phase, Problem, Silent, Summary};
pub use view::{Counts, View};
