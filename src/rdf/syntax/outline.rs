//! Triples grouped by subject and property, in the order in which people like to read them.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{NamedNodeRef, NamedOrBlankNodeRef, TermRef, Triple};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A graph as a list of subjects: the main one, then the others as they first occur.
pub(super) struct Outline<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Whether the first node is the main subject, which may have no triples.
    pub has_main: bool,
    positions: FxHashMap<TermRef<'a>, usize>,
}

/// One subject with its triples: class and label first, then by property. Values keep their order.
pub(super) struct Node<'a> {
    pub subject: NamedOrBlankNodeRef<'a>,
    triples: Vec<&'a Triple>,
}

impl<'a> Outline<'a> {
    pub fn new(triples: &'a [Triple], main_subject: Option<&str>) -> Self {
        let is_main = |triple: &&Triple| match triple.subject.as_ref() {
            NamedOrBlankNodeRef::NamedNode(iri) => Some(iri.as_str()) == main_subject,
            NamedOrBlankNodeRef::BlankNode(_) => false,
        };
        let main = triples.iter().find(is_main);
        let mut outline =
            Self { nodes: Vec::new(), has_main: main.is_some(), positions: FxHashMap::default() };
        let mut seen = FxHashSet::with_capacity_and_hasher(triples.len(), FxBuildHasher);
        for triple in main.into_iter().chain(triples).filter(|triple| seen.insert(*triple)) {
            let subject = triple.subject.as_ref();
            let position = *outline.positions.entry(subject.into()).or_insert_with(|| {
                outline.nodes.push(Node { subject, triples: Vec::new() });
                outline.nodes.len() - 1
            });
            outline.nodes[position].triples.push(triple);
        }
        for node in &mut outline.nodes {
            node.triples.sort_by_key(|triple| reading_order(triple.predicate.as_ref()));
        }
        outline
    }

    /// The place in `nodes` of a term that is a subject too.
    pub fn position(&self, term: TermRef<'a>) -> Option<usize> {
        if term.is_literal() { None } else { self.positions.get(&term).copied() }
    }

    pub fn triples(&self) -> impl Iterator<Item = &'a Triple> {
        self.nodes.iter().flat_map(Node::triples)
    }
}

impl<'a> Node<'a> {
    pub fn triples(&self) -> impl Iterator<Item = &'a Triple> {
        self.triples.iter().copied()
    }

    /// Each property with its triples, of which there is at least one.
    pub fn properties(&self) -> impl Iterator<Item = (NamedNodeRef<'a>, &[&'a Triple])> {
        let groups = self.triples.chunk_by(|one, other| one.predicate == other.predicate);
        groups.map(|group| (group[0].predicate.as_ref(), group))
    }
}

fn reading_order(property: NamedNodeRef<'_>) -> (bool, bool, &str) {
    (property != rdf::TYPE, property != rdfs::LABEL, property.as_str())
}
