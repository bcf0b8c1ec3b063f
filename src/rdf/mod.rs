//! The model to triples: IRIs, vocabulary, publication policy, profiles and syntaxes.

mod address;
mod birthday;
mod card;
mod codes;
mod copies;
mod entity;
mod examples;
mod iris;
mod link_notes;
mod links;
mod ontology;
mod periods;
mod personal_number;
mod policy;
mod prefixes;
mod profile;
mod reading;
mod standing;
mod statements;
mod syntax;
mod typed_date;
mod values;

pub use address::{Address, BadSourceName, SourceName};
pub use card::{Card, Heading};
pub use codes::{TERMS_PATH, code_iri, code_of, country_of_alpha3, describe_codes};
pub use entity::{CheckedIdentifier, codes_used, describe_entity, describe_tombstone};
pub use examples::{ExampleQuery, example_queries};
pub(crate) use iris::joined;
pub use iris::{BadIri, Iris};
pub use links::{ALT_LABEL, Links, Target};
pub(crate) use ontology::relocate;
pub use ontology::{context, ontology, ontology_iri, ontology_turtle, shapes, shapes_turtle};
pub use policy::{Policy, Private};
pub use prefixes::prefixes;
pub(crate) use prefixes::{DCTERMS, SKOS};
pub(crate) use profile::Hierarchy;
pub use profile::{Profile, UnknownProfile};
pub use reading::{Node, Nodes, iri_of, literal_of, text_of};
pub(crate) use statements::FurtherProperty;
pub use statements::{
    DEPRECATED, IS_REPLACED_BY, SAME_AS, StructuralClass, StructuralProperty, remove_repeats,
};
pub(crate) use syntax::{About, json_schema, write_fixed_json};
pub use syntax::{StreamWriter, Syntax, UnknownSyntax, json_line, write_document};
pub use values::EDTF;
