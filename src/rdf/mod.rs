//! The model to triples: IRIs, vocabulary, publication policy, profiles and syntaxes.

mod address;
mod examples;
mod iris;
mod ontology;
mod prefixes;
mod profile;
mod syntax;

pub use address::{Address, BadSourceName, SourceName};
pub use iris::{BadIri, Iris};
pub use examples::{ExampleQuery, example_queries};
pub use ontology::{context, ontology, ontology_iri, ontology_turtle, shapes, shapes_turtle};
pub use prefixes::prefixes;
pub use profile::{Profile, UnknownProfile};
pub use syntax::{StreamWriter, Syntax, UnknownSyntax, json_line, write_document};
