//! Small graphs in memory, and IFLA's published vocabularies.

use std::fs;

use nomina::rdf::{self, Iris};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Graph, NamedNode, NamedNodeRef, TermRef, Triple};

use super::shared;

pub const IFLA: &str = "http://iflastandards.info/ns/fr/";

pub fn iris() -> Iris {
    Iris::new("https://example.org/", None).unwrap()
}

/// The IRI of a prefixed name such as `nom:Person`.
pub fn expand(name: &str) -> NamedNode {
    let (iris, (wanted, local)) = (iris(), name.split_once(':').unwrap());
    let (_, namespace) = rdf::prefixes(&iris).find(|(prefix, _)| *prefix == wanted).unwrap();
    NamedNode::new_unchecked([namespace, local].concat())
}

/// Reads Turtle in which the usual prefixes are declared and `<>` is record 1.
pub fn turtle(body: &str) -> Vec<Triple> {
    let mut parser = RdfParser::from_format(RdfFormat::Turtle);
    parser = parser.with_base_iri("https://example.org/id/auth/1").unwrap();
    let iris = iris();
    let declared = rdf::prefixes(&iris).map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> ."));
    let text = declared.collect::<String>() + body;
    parser.for_slice(&text).map(|quad| quad.unwrap().into()).collect()
}

/// Reads a whole document, given its media type.
pub fn parse(text: &str, media_type: &str) -> Graph {
    let parser = RdfParser::from_format(RdfFormat::from_media_type(media_type).unwrap());
    parser.for_slice(text).map(|quad| Triple::from(quad.unwrap())).collect()
}

fn as_link(term: TermRef<'_>) -> Option<NamedNodeRef<'_>> {
    if let TermRef::NamedNode(node) = term { Some(node) } else { None }
}

/// The IRIs that a property, given as a prefixed name, leads to.
pub fn links(graph: &Graph, subject: &NamedNode, property: &str) -> Vec<NamedNode> {
    let objects = graph.objects_for_subject_predicate(subject, &expand(property));
    objects.filter_map(as_link).map(Into::into).collect()
}

/// Every IRI in any position, with repeats.
pub fn named_nodes(graph: &Graph) -> impl Iterator<Item = NamedNodeRef<'_>> {
    graph.iter().flat_map(|t| [t.subject.into(), t.predicate.into(), t.object]).filter_map(as_link)
}

/// FRAD and FRBRer as IFLA publishes them.
pub fn ifla() -> Option<Graph> {
    let folder = shared("reference/vocab")?;
    let read = |name| turtle(&fs::read_to_string(folder.join(name)).unwrap());
    Some(["frad.ttl", "frbrer.ttl"].into_iter().flat_map(read).collect())
}

/// Whether IFLA defines a term and has not deprecated it.
pub fn is_current(ifla: &Graph, term: &NamedNode) -> bool {
    let status =
        NamedNodeRef::new_unchecked("http://metadataregistry.org/uri/profile/regap/status");
    let published = NamedNodeRef::new_unchecked("http://metadataregistry.org/uri/RegStatus/1001");
    ifla.object_for_subject_predicate(term, status) == Some(published.into())
}
