//! Nomina publishes library authority files as linked data.

pub mod dialect;
pub mod frad;
pub mod marc;
pub mod shacl;
pub mod rdf;
pub mod search;
