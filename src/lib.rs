//! Nomina publishes library authority files as linked data.

pub mod align;
pub mod cli;
pub mod dialect;
pub mod export;
pub mod frad;
pub mod http;
pub mod mapping;
pub mod marc;
pub mod publish;
pub mod rdf;
pub mod report;
pub mod search;
pub mod settings;
pub mod shacl;
mod spreadsheet;
pub mod store;
