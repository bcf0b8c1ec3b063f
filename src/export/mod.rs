//! One consistent state of a data directory, written out whole.

mod credits;
mod draft;
mod dumps;
mod edge_list;
mod fixed_json;
mod graph;
mod graphml;
mod network;
mod profiles;
mod records;

pub(crate) use credits::{credits, licence};
pub(crate) use draft::Draft;
pub(crate) use dumps::rdf_dump_names;
pub use dumps::{
    Dump, DumpFile, dump_file_names, dump_folder, latest_dump, prune_dumps, publish_dump,
    write_dump,
};
pub(crate) use edge_list::{Edge, EdgeList};
pub(crate) use fixed_json::fixed_json;
pub use graph::{GraphFormat, Ontology, write_graph};
pub use graphml::write_graphml;
pub(crate) use graphml::write_network;
pub(crate) use network::Parallels;
pub(crate) use profiles::concept_scheme;
pub use profiles::in_profile;
pub use records::{RecordsWritten, write_records};

/// Why an export stopped.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] crate::store::Error),
    #[error("cannot write the output")]
    Output(#[from] std::io::Error),
}
