//! The triple store that SPARQL reads: numbered terms in one LMDB file, derived from the database.
//!
//! LMDB trusts its file, and a damaged one can crash whoever maps it. So the server never does,
//! and knows the graph by its head alone: queries and edits run in processes of their own.

mod block;
mod catalog;
mod document;
mod edit;
mod editor;
mod fault;
mod load;
mod matches;
mod reader;
mod snapshot;
mod table;
mod term;
mod update;

pub use catalog::GraphFigures;
pub(crate) use catalog::Usage;
pub(crate) use editor::{EDITOR_COMMAND, edit_in_child_processes, serve_parent};
pub(crate) use fault::{Fault, blames_graph};
pub(crate) use reader::Reader;
pub use snapshot::GraphSnapshot;
pub(crate) use snapshot::{figures, head};
pub(crate) use table::{Access, Table};
pub(crate) use term::{Id, integer_id, integer_of};
pub(crate) use update::vocabulary_triples;
#[cfg(test)]
pub(crate) use {document::Document, edit::edit, load::Loader};
