//! Readable Turtle.
//!
//! Sophia's pretty-printer nests blank nodes and lists, which is what a validation report or a
//! service description needs. Its time grows with the square of the graph, so entities, which have
//! no blank nodes, and large graphs are written here, one block for each subject.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{NamedOrBlankNodeRef, TermRef};
use sophia::api::prefix::Prefix;
use sophia::api::serializer::{Stringifier, TripleSerializer};
use sophia::iri::Iri;
use sophia::turtle::parser::nt;
use sophia::turtle::serializer::turtle::{TurtleConfig, TurtleSerializer};

use super::ntriples;
use super::outline::{Node, Outline};
use crate::rdf::Iris;
use crate::rdf::prefixes::{Abbreviator, is_plain_name};

const MOST_TRIPLES_TO_NEST: usize = 300;

pub(super) fn document(out: &mut String, outline: &Outline<'_>, iris: &Iris) {
    let mut writer = Writer::new(iris);
    if let Some(NamedOrBlankNodeRef::NamedNode(main)) =
        outline.nodes.first().filter(|_| outline.has_main).map(|node| node.subject)
    {
        writer.fragments_of = Some(main.as_str());
    }
    let mut body = String::with_capacity(out.capacity());
    outline.nodes.iter().for_each(|node| writer.block(&mut body, node));

    let own_namespace = writer.fragments_of.filter(|_| writer.wrote_fragment);
    let own_namespace = own_namespace.map(|main| format!("{main}#"));
    let used = writer.abbreviator.used().chain(own_namespace.as_deref().map(|own| ("", own)));
    let used: Vec<_> = used.collect();
    let worth_nesting = outline.nodes.iter().any(|node| node.subject.is_blank_node())
        && outline.triples().count() <= MOST_TRIPLES_TO_NEST;
    match worth_nesting.then(|| nested(outline, &used)).flatten() {
        Some(nested) => out.push_str(&nested),
        None => {
            declare(out, used);
            out.push_str(&body);
        }
    }
}

pub(super) fn declare<'p, 'n>(
    out: &mut String,
    prefixes: impl IntoIterator<Item = (&'p str, &'n str)>,
) {
    for (prefix, namespace) in prefixes {
        out.extend(["@prefix ", prefix, ": <", namespace, "> .\n"]);
    }
}

/// Sophia's rendering, or `None` if it refuses a term.
fn nested(outline: &Outline<'_>, prefixes: &[(&str, &str)]) -> Option<String> {
    let mut lines = String::new();
    outline.triples().for_each(|triple| ntriples::line(&mut lines, triple));
    let prefixes = prefixes.iter().map(|&(prefix, namespace)| {
        (Prefix::new_unchecked(prefix.into()), Iri::new_unchecked(namespace.into()))
    });
    let config = TurtleConfig::new().with_pretty(true).with_own_prefix_map(prefixes.collect());
    let mut serializer = TurtleSerializer::new_stringifier_with_config(config);
    Some(serializer.serialize_triples(nt::parse_str(&lines)).ok()?.to_string())
}

/// Writes the blocks of subjects.
pub(super) struct Writer<'a> {
    abbreviator: Abbreviator<'a>,
    /// The IRI whose fragments take the empty prefix.
    fragments_of: Option<&'a str>,
    wrote_fragment: bool,
}

impl<'a> Writer<'a> {
    pub fn new(iris: &'a Iris) -> Self {
        Self { abbreviator: Abbreviator::new(iris), fragments_of: None, wrote_fragment: false }
    }

    pub fn block(&mut self, out: &mut String, node: &Node<'_>) {
        out.push('\n');
        self.term(out, node.subject.into());
        for (index, (property, triples)) in node.properties().enumerate() {
            let between_values = if property == rdf::TYPE {
                out.push_str(" a ");
                ", "
            } else {
                out.push_str(if index == 0 { "\n    " } else { " ;\n    " });
                self.iri(out, property.as_str());
                out.push(' ');
                ",\n        "
            };
            for (index, triple) in triples.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { between_values });
                self.term(out, triple.object.as_ref());
            }
        }
        out.push_str(" .\n");
    }

    fn term(&mut self, out: &mut String, term: TermRef<'_>) {
        match term {
            TermRef::Literal(bare) if ntriples::is_bare(bare) => out.push_str(bare.value()),
            _ => ntriples::term(out, term, |out, iri| self.iri(out, iri)),
        }
    }

    fn iri(&mut self, out: &mut String, iri: &str) {
        let fragment = self.fragments_of.and_then(|main| iri.strip_prefix(main)?.strip_prefix('#'));
        if let Some((prefix, local)) = self.abbreviator.split(iri) {
            out.extend([prefix, ":", local]);
        } else if let Some(fragment) = fragment.filter(|name| is_plain_name(name)) {
            self.wrote_fragment = true;
            out.extend([":", fragment]);
        } else {
            ntriples::iri(out, iri);
        }
    }
}
