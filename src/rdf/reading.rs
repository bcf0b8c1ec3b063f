//! Reads published triples back, node by node, for the search index and the pages.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNodeRef, NamedOrBlankNode, Term, Triple};
use rustc_hash::FxHashMap;

use super::{Iris, StructuralProperty};
use crate::frad::{EntityClass, Text};

/// Triples grouped by subject.
pub struct Nodes<'a> {
    iris: &'a Iris,
    by_subject: FxHashMap<&'a str, Vec<&'a Triple>>,
}

impl<'a> Nodes<'a> {
    pub fn new(triples: impl IntoIterator<Item = &'a Triple>, iris: &'a Iris) -> Self {
        let mut by_subject = FxHashMap::<_, Vec<_>>::default();
        for triple in triples {
            if let NamedOrBlankNode::NamedNode(subject) = &triple.subject {
                by_subject.entry(subject.as_str()).or_default().push(triple);
            }
        }
        Self { iris, by_subject }
    }

    /// A node of which nothing is said has no properties.
    pub fn get(&'a self, iri: &'a str) -> Node<'a> {
        Node { nodes: self, iri, triples: self.by_subject.get(iri).map_or(&[], Vec::as_slice) }
    }
}

/// One subject with what is said of it. A `term` is one of the vocabulary's enums, or its name.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    nodes: &'a Nodes<'a>,
    iri: &'a str,
    triples: &'a [&'a Triple],
}

impl<'a> Node<'a> {
    pub fn iri(self) -> &'a str {
        self.iri
    }

    pub fn triples(self) -> impl Iterator<Item = &'a Triple> {
        self.triples.iter().copied()
    }

    /// The properties from our vocabulary, by name.
    pub fn properties(self) -> impl Iterator<Item = (&'a str, &'a Term)> {
        self.triples().filter_map(move |triple| {
            Some((self.nodes.iris.local_name(triple.predicate.as_str())?, &triple.object))
        })
    }

    pub fn values(self, term: impl Into<&'static str>) -> impl Iterator<Item = &'a Term> {
        let (name, length) = (term.into(), self.nodes.iris.namespace().len());
        let is_wanted = move |predicate: &str| {
            predicate.get(length..) == Some(name) && self.nodes.iris.local_name(predicate).is_some()
        };
        self.triples().filter(move |it| is_wanted(it.predicate.as_str())).map(|it| &it.object)
    }

    /// The values of a property of another vocabulary.
    pub fn foreign(self, predicate: NamedNodeRef<'a>) -> impl Iterator<Item = &'a Term> {
        self.triples().filter(move |it| it.predicate == predicate).map(|it| &it.object)
    }

    pub fn linked(self, term: impl Into<&'static str>) -> impl Iterator<Item = Node<'a>> {
        self.values(term).filter_map(move |value| self.follow(value))
    }

    /// Another node of the same triples.
    pub fn other(self, iri: &'a str) -> Node<'a> {
        self.nodes.get(iri)
    }

    /// The node that a value names, unless it is a literal.
    pub fn follow(self, value: &'a Term) -> Option<Node<'a>> {
        iri_of(value).map(|iri| self.nodes.get(iri))
    }

    pub fn string(self, term: impl Into<&'static str>) -> Option<&'a str> {
        self.values(term).find_map(literal_of).map(Literal::value)
    }

    pub fn label(self) -> Option<Text> {
        self.foreign(rdfs::LABEL).find_map(text_of)
    }

    /// The narrowest entity class: a meeting is stated to be a corporate body too.
    pub fn class(self) -> Option<EntityClass> {
        let class = |value| self.nodes.iris.local_name(iri_of(value)?)?.parse().ok();
        self.foreign(rdf::TYPE).filter_map(class).max()
    }

    /// The first and last year that the entity is dated to, where they are known.
    pub fn years(self) -> [Option<i32>; 2] {
        use StructuralProperty::{BirthYear, DeathYear, EndYear, PublicationYear, StartYear};
        let year = |term| self.string(term)?.parse().ok();
        let first = year(BirthYear).or_else(|| year(StartYear)).or_else(|| year(PublicationYear));
        [first, year(DeathYear).or_else(|| year(EndYear))]
    }
}

pub fn iri_of(term: &Term) -> Option<&str> {
    if let Term::NamedNode(node) = term { Some(node.as_str()) } else { None }
}

pub fn literal_of(term: &Term) -> Option<&Literal> {
    if let Term::Literal(literal) = term { Some(literal) } else { None }
}

pub fn text_of(term: &Term) -> Option<Text> {
    let literal = literal_of(term)?;
    Some(Text { value: literal.value().to_owned(), language: literal.language().map(Into::into) })
}
