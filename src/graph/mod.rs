//! The graph that SPARQL reads, derived from the database.

mod snapshot;
mod update;

pub(crate) use snapshot::read_store;
pub use snapshot::{GraphFigures, GraphSnapshot};
