//! The model to triples: IRIs, vocabulary, publication policy, profiles and syntaxes.

mod address;
mod iris;

pub use address::{Address, BadSourceName, SourceName};
pub use iris::{BadIri, Iris};
