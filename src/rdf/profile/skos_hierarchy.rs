//! SKOS forbids `related` between a concept and any concept above it, however far (S27). One
//! record cannot show that, so the hierarchy is followed through the others.

use oxigraph::model::{NamedOrBlankNode, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::skos::UPWARD;
use super::translation::is;
use crate::rdf::prefixes::SKOS;
use crate::rdf::{Iris, Nodes, iri_of};

/// Bounds the memory of an export.
const MOST_REMEMBERED: usize = 100_000;

/// The concepts above others, read as they are needed.
pub(crate) struct Hierarchy<'a, Read> {
    iris: &'a Iris,
    /// Gives the stored triples of the entity that an IRI names or is part of.
    read: Read,
    broader: FxHashMap<String, Vec<String>>,
}

impl<'a, Read: Fn(&str) -> Vec<Triple>> Hierarchy<'a, Read> {
    pub(crate) fn new(iris: &'a Iris, read: Read) -> Self {
        Self { iris, read, broader: FxHashMap::default() }
    }

    /// Takes out of one document in SKOS each `related` that the hierarchy contradicts.
    pub(crate) fn reconcile(&mut self, document: &mut Vec<Triple>) {
        let is_hierarchic = |it: &Triple| is(it, SKOS, "broader") || is(it, SKOS, "narrower");
        // Most concepts have no place in any hierarchy, and need no reading.
        let placed: FxHashSet<NamedOrBlankNode> =
            document.iter().filter(|it| is_hierarchic(it)).map(|it| it.subject.clone()).collect();
        document.retain(|triple| match (&triple.subject, iri_of(&triple.object)) {
            (subject @ NamedOrBlankNode::NamedNode(one), Some(other))
                if is(triple, SKOS, "related") && placed.contains(subject) =>
            {
                !self.is_above(one.as_str(), other) && !self.is_above(other, one.as_str())
            }
            _ => true,
        });
    }

    fn is_above(&mut self, upper: &str, lower: &str) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![lower.to_owned()]);
        while let Some(concept) = pending.pop() {
            let broader = self.broader(concept).iter();
            pending.extend(broader.filter(|next| seen.insert((*next).clone())).cloned());
        }
        seen.contains(upper)
    }

    fn broader(&mut self, concept: String) -> &[String] {
        if self.broader.len() > MOST_REMEMBERED {
            self.broader.clear();
        }
        self.broader.entry(concept).or_insert_with_key(|concept| {
            let triples = (self.read)(concept);
            let nodes = Nodes::new(&triples, self.iris);
            let upward = UPWARD.split(' ').flat_map(|term| nodes.get(concept).values(term));
            upward.filter_map(iri_of).map(str::to_owned).collect()
        })
    }
}
