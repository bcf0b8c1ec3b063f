//! RDF/XML: one flat `rdf:Description` for each subject.

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{TermRef, Triple};

use super::escape;
use super::outline::{Node, Outline};
use crate::rdf::Iris;
use crate::rdf::prefixes::{Abbreviator, is_name_byte};

pub(super) const CLOSING: &str = "</rdf:RDF>\n";

pub(super) fn document(out: &mut String, outline: &Outline<'_>, iris: &Iris) {
    let mut abbreviator = Abbreviator::new(iris);
    // The syntax's own elements need this prefix even if no property does.
    abbreviator.split(rdf::TYPE.as_str());
    let mut body = String::with_capacity(out.capacity());
    outline.nodes.iter().for_each(|node| description(&mut body, node, &mut abbreviator));
    opening(out, abbreviator.used());
    out.extend([body.as_str(), CLOSING]);
}

pub(super) fn opening<'p, 'n>(
    out: &mut String,
    prefixes: impl Iterator<Item = (&'p str, &'n str)>,
) {
    out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (prefix, namespace) in prefixes {
        out.push_str("\n   ");
        attribute(out, &format!("xmlns:{prefix}"), namespace);
    }
    out.push_str(">\n");
}

pub(super) fn description(out: &mut String, node: &Node<'_>, abbreviator: &mut Abbreviator<'_>) {
    out.push_str("  <rdf:Description");
    reference(out, "rdf:about", node.subject.into());
    out.push_str(">\n");
    node.triples().for_each(|triple| property(out, triple, abbreviator));
    out.push_str("  </rdf:Description>\n");
}

fn property(out: &mut String, triple: &Triple, abbreviator: &mut Abbreviator<'_>) {
    let iri = triple.predicate.as_str();
    let (prefix, local) = if let Some((prefix, local)) = abbreviator.split(iri) {
        out.extend(["    <", prefix, ":", local]);
        (prefix, local)
    } else if let Some((namespace, local)) = split_before_name(iri) {
        out.extend(["    <p:", local]);
        attribute(out, "xmlns:p", namespace);
        ("p", local)
    } else {
        // Nomina mints no such property, but a caller's graph may hold one.
        out.push_str("    <!-- Left out, as RDF/XML cannot name it: ");
        return out.extend([iri.replace('-', "%2D").as_str(), " -->\n"]);
    };
    let TermRef::Literal(literal) = triple.object.as_ref() else {
        reference(out, "rdf:resource", triple.object.as_ref());
        return out.push_str("/>\n");
    };
    if let Some(language) = literal.language() {
        attribute(out, "xml:lang", language);
    } else if literal.datatype() != xsd::STRING {
        attribute(out, "rdf:datatype", literal.datatype().as_str());
    }
    out.push('>');
    escape::xml(out, literal.value());
    out.extend(["</", prefix, ":", local, ">\n"]);
}

/// Splits an IRI before its longest ending that is an XML name.
fn split_before_name(iri: &str) -> Option<(&str, &str)> {
    let tail = iri.len() - iri.bytes().rev().take_while(|&byte| is_name_byte(byte)).count();
    Some(iri.split_at(tail + iri[tail..].find(|c: char| c.is_ascii_alphabetic())?))
}

fn reference(out: &mut String, iri_attribute: &str, term: TermRef<'_>) {
    match term {
        TermRef::NamedNode(node) => attribute(out, iri_attribute, node.as_str()),
        // A label may begin with a digit, which an XML name may not.
        TermRef::BlankNode(node) => attribute(out, "rdf:nodeID", &format!("b{}", node.as_str())),
        TermRef::Literal(_) => {}
    }
}

fn attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    escape::xml(out, value);
    out.push('"');
}
