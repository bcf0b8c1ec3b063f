//! Triples to text, in four syntaxes that always give the same graph.
//!
//! The writers are our own because they sit on the hot path of the server and of every dump, and
//! because they put the entity first, which the general serializers cannot.

mod escape;
mod fixed_json;
mod fixed_keys;
mod fixed_schema;
mod json_tree;
mod jsonld;
mod jsonld_context;
mod ntriples;
mod outline;
mod rdfxml;
mod stream;
#[cfg(test)]
mod tests;
mod turtle;

use std::fmt;
use std::str::FromStr;

use oxigraph::model::Triple;
use strum::EnumIter;

pub(crate) use self::fixed_json::{About, write_fixed_json};
pub(crate) use self::fixed_schema::json_schema;
use self::outline::Outline;
pub use self::stream::StreamWriter;
use super::Iris;

/// A way of writing RDF down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter)]
pub enum Syntax {
    Turtle,
    NTriples,
    JsonLd,
    RdfXml,
}

impl Syntax {
    pub const ALL: [Self; 4] = [Self::Turtle, Self::JsonLd, Self::NTriples, Self::RdfXml];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Turtle => "ttl",
            Self::NTriples => "nt",
            Self::JsonLd => "jsonld",
            Self::RdfXml => "rdf",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Turtle => "text/turtle",
            Self::NTriples => "application/n-triples",
            Self::JsonLd => "application/ld+json",
            Self::RdfXml => "application/rdf+xml",
        }
    }

    /// The name that readers know it by.
    pub fn title(self) -> &'static str {
        match self {
            Self::Turtle => "Turtle",
            Self::NTriples => "N-Triples",
            Self::JsonLd => "JSON-LD",
            Self::RdfXml => "RDF/XML",
        }
    }
}

/// A name that is no syntax's.
#[derive(Debug, thiserror::Error)]
#[error("{0:?} is not an RDF syntax: use ttl, nt, jsonld or rdf")]
pub struct UnknownSyntax(String);

impl FromStr for Syntax {
    type Err = UnknownSyntax;

    fn from_str(extension: &str) -> Result<Self, UnknownSyntax> {
        let found = Self::ALL.into_iter().find(|syntax| syntax.extension() == extension);
        found.ok_or_else(|| UnknownSyntax(extension.to_owned()))
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.extension())
    }
}

/// A whole document for people to read, with `main_subject` first and no triple twice.
pub fn write_document(
    triples: &[Triple],
    main_subject: &str,
    syntax: Syntax,
    iris: &Iris,
) -> Vec<u8> {
    let outline = Outline::new(triples, Some(main_subject));
    let mut out = String::with_capacity(triples.len() * 128);
    match syntax {
        Syntax::Turtle => turtle::document(&mut out, &outline, iris),
        Syntax::NTriples => outline.triples().for_each(|triple| ntriples::line(&mut out, triple)),
        Syntax::JsonLd => jsonld::document(&mut out, &outline, jsonld::Layout::Indented, iris),
        Syntax::RdfXml => rdfxml::document(&mut out, &outline, iris),
    }
    out.into_bytes()
}

/// A JSON-LD document on one line, newline included. It is safe inside an HTML `script` element.
pub fn json_line(triples: &[Triple], main_subject: &str, iris: &Iris) -> Vec<u8> {
    let mut out = String::with_capacity(triples.len() * 128);
    let outline = Outline::new(triples, Some(main_subject));
    jsonld::document(&mut out, &outline, jsonld::Layout::OneLine, iris);
    out.into_bytes()
}
