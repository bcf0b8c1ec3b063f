//! What every profile needs: our triples by subject, each node's class, and the growing result.

use std::cell::RefCell;
use std::rc::Rc;

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Table;
use crate::frad::EntityClass;
use crate::rdf::Iris;
use crate::rdf::prefixes::{DCTERMS, OWL, RELATORS, SCHEMA, SKOS};

type Triples<'a> = Rc<Vec<&'a Triple>>;

pub(super) struct Translation<'a> {
    pub iris: &'a Iris,
    order: Vec<&'a NamedNode>,
    by_subject: FxHashMap<&'a str, Triples<'a>>,
    class_of: &'a dyn Fn(&str) -> Option<EntityClass>,
    classes: RefCell<FxHashMap<&'a str, Option<EntityClass>>>,
    result: Vec<Triple>,
}

impl<'a> Translation<'a> {
    pub fn new(
        triples: &'a [Triple],
        iris: &'a Iris,
        class_of: &'a dyn Fn(&str) -> Option<EntityClass>,
    ) -> Self {
        let (mut order, mut by_subject) = (Vec::new(), FxHashMap::<_, Triples<'a>>::default());
        for triple in triples {
            let NamedOrBlankNode::NamedNode(subject) = &triple.subject else { continue };
            let group = by_subject.entry(subject.as_str()).or_insert_with(|| {
                order.push(subject);
                Rc::default()
            });
            Rc::make_mut(group).push(triple);
        }
        Self { iris, order, by_subject, class_of, classes: RefCell::default(), result: Vec::new() }
    }

    pub fn subjects(&self) -> Vec<(&'a NamedNode, Triples<'a>)> {
        self.order.iter().map(|&node| (node, self.by_subject[node.as_str()].clone())).collect()
    }

    /// The name of our term or the relator code that a triple's property is.
    pub fn term_of(&self, triple: &'a Triple) -> Option<&'a str> {
        let iri = triple.predicate.as_str();
        self.iris.local_name(iri).or(iri.strip_prefix(RELATORS))
    }

    fn triples_of(&self, node: &NamedNode) -> impl Iterator<Item = &'a Triple> + use<'a, '_> {
        self.by_subject.get(node.as_str()).into_iter().flat_map(|group| group.iter().copied())
    }

    /// The values of one of our properties.
    pub fn values(&self, node: &NamedNode, term: &str) -> Vec<&'a Term> {
        let has_term = |triple: &&'a Triple| self.term_of(triple) == Some(term);
        self.triples_of(node).filter(has_term).map(|triple| &triple.object).collect()
    }

    pub fn links(&self, node: &NamedNode, term: &str) -> Vec<&'a NamedNode> {
        self.values(node, term).into_iter().filter_map(as_link).collect()
    }

    pub fn text(&self, node: &NamedNode, term: &str) -> Option<&'a Literal> {
        self.values(node, term).into_iter().find_map(as_text)
    }

    pub fn label(&self, node: &NamedNode) -> Option<&'a Literal> {
        as_text(&self.triples_of(node).find(|triple| triple.predicate == rdfs::LABEL)?.object)
    }

    /// The labels of an entity's access points of the given usages.
    pub fn headings(&self, entity: &NamedNode, usages: &[&str]) -> Vec<&'a Literal> {
        let points = usages.iter().flat_map(|usage| self.links(entity, usage));
        points.filter_map(|point| self.label(point)).collect()
    }

    /// The names of the classes of ours that the triples give a node.
    pub fn stated_classes(&self, node: &NamedNode) -> Vec<&'a str> {
        let types = self.triples_of(node).filter(|triple| triple.predicate == rdf::TYPE);
        types.filter_map(|triple| self.iris.local_name(as_link(&triple.object)?.as_str())).collect()
    }

    /// The narrowest entity class that the triples give a node.
    pub fn stated_class(&self, node: &NamedNode) -> Option<EntityClass> {
        let classes = self.stated_classes(node).into_iter().filter_map(|name| name.parse().ok());
        classes.max_by_key(|class| *class == EntityClass::Meeting)
    }

    /// The class of an entity or stub, or of the entity that a name or access point is part of.
    pub fn class(&self, node: &'a NamedNode) -> Option<EntityClass> {
        let iri = node.as_str();
        let entity = iri.split_once('#').map(|(entity, _)| entity);
        entity.and_then(|_| self.stated_class(node)).or_else(|| {
            let entity = entity.unwrap_or(iri);
            *self.classes.borrow_mut().entry(entity).or_insert_with(|| {
                let stated = self.stated_class(&NamedNode::new_unchecked(entity));
                stated
                    .or_else(|| self.iris.address_of(entity).and_then(|_| (self.class_of)(entity)))
            })
        })
    }

    /// The term that a table has for a triple's property.
    pub fn look_up(
        &self,
        table: &Table,
        node: &'a NamedNode,
        triple: &'a Triple,
    ) -> Option<&'static str> {
        let object_class = || self.class(as_link(&triple.object)?);
        table.find(self.term_of(triple)?, self.class(node), object_class)
    }

    /// Whether a node is an entity, a stub or a retired record, and not a part or a code.
    pub fn is_entity(&self, node: &NamedNode) -> bool {
        self.iris.address_of(node.as_str()).is_some()
            && (!node.as_str().contains('#') || self.stated_classes(node).contains(&"Stub"))
    }

    pub fn add(
        &mut self,
        subject: &NamedNode,
        property: impl Into<NamedNode>,
        object: impl Into<Term>,
    ) {
        self.result.push(Triple::new(subject.clone(), property, object));
    }

    /// Keeps a triple that marks a record as retired, since no profile has its own way to.
    pub fn keep_if_retiring(&mut self, triple: &Triple) {
        if is(triple, OWL, "deprecated") || is(triple, DCTERMS, "isReplacedBy") {
            self.result.push(triple.clone());
        }
    }

    /// The result without repeats, and without neighbours that no remaining statement leads to.
    pub fn finish(self) -> Vec<Triple> {
        let mut wanted = FxHashSet::default();
        for triple in &self.result {
            wanted.insert(triple.predicate.as_str());
            wanted.extend(as_link(&triple.object).map(NamedNode::as_str));
            if let (NamedOrBlankNode::NamedNode(node), false) =
                (&triple.subject, introduces(triple))
            {
                wanted.insert(node.as_str());
            }
        }
        let has_record = |node: &&&NamedNode| self.text(node, "recordNumber").is_some();
        // The document of shared codes has no entity, and so no neighbours.
        let has_entity = self.order.iter().any(|node| self.is_entity(node));
        let leading = if has_entity { 1 } else { self.order.len() };
        let own = self.order.iter().take(leading).chain(self.order.iter().filter(has_record));
        wanted.extend(own.map(|node| node.as_str()));
        let mut seen = FxHashSet::default();
        let kept = self.result.iter().filter(|triple| match &triple.subject {
            NamedOrBlankNode::NamedNode(node) => {
                wanted.contains(node.as_str()) && seen.insert(*triple)
            }
            NamedOrBlankNode::BlankNode(_) => false,
        });
        kept.cloned().collect()
    }
}

/// Whether a triple only says what its subject is or is called.
fn introduces(triple: &Triple) -> bool {
    [rdf::TYPE, rdfs::LABEL].contains(&triple.predicate.as_ref())
        || [(SCHEMA, "name"), (SCHEMA, "alternateName"), (SKOS, "prefLabel"), (SKOS, "altLabel")]
            .iter()
            .any(|(namespace, name)| is(triple, namespace, name))
}

pub(super) fn is(triple: &Triple, namespace: &str, name: &str) -> bool {
    triple.predicate.as_str().strip_prefix(namespace) == Some(name)
}

pub(super) fn iri(namespace: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked([namespace, name].concat())
}

pub(super) fn as_link(term: &Term) -> Option<&NamedNode> {
    if let Term::NamedNode(node) = term { Some(node) } else { None }
}

pub(super) fn as_text(term: &Term) -> Option<&Literal> {
    if let Term::Literal(literal) = term { Some(literal) } else { None }
}
