//! The files of `ontology/` and `shapes/`, embedded and moved to an installation's namespace.
//!
//! A new term goes into `ontology/`, `ontology/context.jsonld`, `shapes/` and the locales, and into
//! the table of each profile that can say it. `cargo test --test product vocabulary` names what is missing.

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Triple;

use super::Iris;

const VOCABULARY_PLACEHOLDER: &str = "https://nomina.example/ontology";
const SHAPES_PLACEHOLDER: &str = "https://nomina.example/shapes#";

const ONTOLOGY: &[&str] = &[
    include_str!("../../ontology/classes.ttl"),
    include_str!("../../ontology/structure.ttl"),
    include_str!("../../ontology/attributes.ttl"),
    include_str!("../../ontology/relationships.ttl"),
    include_str!("../../ontology/names.ttl"),
];

const SHAPES: &[&str] = &[
    include_str!("../../shapes/classes.ttl"),
    include_str!("../../shapes/kinds.ttl"),
    include_str!("../../shapes/structure.ttl"),
    include_str!("../../shapes/attributes.ttl"),
    include_str!("../../shapes/relationships.ttl"),
    include_str!("../../shapes/names.ttl"),
];

pub(super) const CONTEXT: &str = include_str!("../../ontology/context.jsonld");

/// The IRI of the vocabulary itself: its namespace without a closing `#`.
pub fn ontology_iri(iris: &Iris) -> &str {
    iris.namespace().trim_end_matches('#')
}

/// The vocabulary, in the order of its files.
pub fn ontology(iris: &Iris) -> Vec<Triple> {
    parse(&ontology_turtle(iris))
}

/// The SHACL shapes that validate each record.
pub fn shapes(iris: &Iris) -> Vec<Triple> {
    parse(&shapes_turtle(iris))
}

/// The vocabulary as one Turtle document, comments included.
pub fn ontology_turtle(iris: &Iris) -> String {
    relocate(&join(ONTOLOGY), iris)
}

/// The shapes as one Turtle document, comments included.
pub fn shapes_turtle(iris: &Iris) -> String {
    relocate(&join(SHAPES), iris)
}

/// The JSON-LD context document: an object with the one key `@context`.
pub fn context(iris: &Iris) -> serde_json::Value {
    serde_json::from_str(&relocate(CONTEXT, iris)).expect("the embedded context is JSON")
}

/// Replaces the placeholder namespaces of a bundled file.
pub(crate) fn relocate(text: &str, iris: &Iris) -> String {
    text.replace(&format!("<{VOCABULARY_PLACEHOLDER}>"), &format!("<{}>", ontology_iri(iris)))
        .replace(&format!("{VOCABULARY_PLACEHOLDER}#"), iris.namespace())
        .replace(SHAPES_PLACEHOLDER, &format!("{}shapes#", iris.base()))
}

/// Joins Turtle files under one list of prefixes.
fn join(files: &[&str]) -> String {
    let lines = files.iter().flat_map(|file| file.lines().chain([""]));
    let (mut prefixes, mut body): (Vec<_>, Vec<_>) =
        lines.partition(|line| line.starts_with("@prefix"));
    prefixes.sort_unstable();
    prefixes.dedup();
    body.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
    format!("{}\n\n{}", prefixes.join("\n"), body.join("\n"))
}

fn parse(turtle: &str) -> Vec<Triple> {
    let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(turtle);
    quads.map(|quad| quad.expect("the embedded files are Turtle").into()).collect()
}
