//! The data graph as the validator reads it: terms numbered, and edges sorted by subject.

use std::cell::OnceCell;

use oxigraph::model::{NamedNode, TermRef, Triple};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::shapes::{Class, Predicate, ShapeId};
use super::{Path, Shapes};

/// A term's number.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct Node(pub u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) type Edge = (Node, Predicate, Node);

/// Each node's distinct edges, in the order of their predicates.
pub(super) struct Edges {
    starts: Vec<u32>,
    predicates: Vec<Predicate>,
    ends: Vec<Node>,
}

impl Edges {
    fn new(mut edges: Vec<Edge>, nodes: usize) -> Self {
        edges.sort_unstable_by_key(|(from, by, to)| {
            (u64::from(from.0) << 32 | u64::from(by.0), to.0)
        });
        edges.dedup();
        let mut starts = vec![0; nodes + 1];
        for (from, ..) in &edges {
            starts[from.index() + 1] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let (predicates, ends) = edges.into_iter().map(|(_, by, to)| (by, to)).unzip();
        Self { starts, predicates, ends }
    }

    fn of(&self, node: Node) -> (&[Predicate], &[Node]) {
        let range = self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize;
        (&self.predicates[range.clone()], &self.ends[range])
    }

    /// In ascending order.
    pub fn along(&self, node: Node, predicate: Predicate) -> &[Node] {
        let (predicates, ends) = self.of(node);
        let start = predicates.partition_point(|&other| other < predicate);
        &ends[start..predicates.partition_point(|&other| other <= predicate)]
    }

    pub fn grouped(&self, node: Node) -> impl Iterator<Item = (Predicate, &[Node])> {
        let (mut predicates, mut ends) = self.of(node);
        std::iter::from_fn(move || {
            let predicate = *predicates.first()?;
            let count = predicates.iter().take_while(|&&other| other == predicate).count();
            predicates = &predicates[count..];
            Some((predicate, ends.split_off(..count)?))
        })
    }
}

/// A node with more edges than this is worth remembering verdicts for.
const BUSY: u8 = 48;

pub(super) struct Graph<'a> {
    shapes: &'a Shapes,
    terms: Vec<TermRef<'a>>,
    pub outgoing: Edges,
    incoming: OnceCell<Edges>,
    degrees: Vec<u8>,
    /// For each node, a bit for each class that the shapes name.
    memberships: Vec<u64>,
    words_per_node: usize,
    /// Each focus node with its shape.
    pub targets: Vec<(Node, ShapeId)>,
}

impl<'a> Graph<'a> {
    pub fn of_triples(shapes: &'a Shapes, triples: &'a [Triple]) -> Self {
        let room = triples.len() + 8;
        let mut terms = Vec::with_capacity(room);
        let mut numbers = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        let mut number = |term: TermRef<'a>| {
            *numbers.entry(term).or_insert_with(|| {
                terms.push(term);
                Node(terms.len() as u32 - 1)
            })
        };
        let mut edges = Vec::with_capacity(triples.len());
        for run in triples.chunk_by(|a, b| a.subject == b.subject) {
            let subject = number(run[0].subject.as_ref().into());
            for Triple { predicate, object, .. } in run {
                let known = shapes.names.predicates.get(predicate.as_str()).copied();
                let by = known.unwrap_or_else(|| unnamed(shapes, number(predicate.into())));
                edges.push((subject, by, number(object.as_ref())));
            }
        }
        let nodes = shapes.targets.nodes.iter();
        let targets = nodes.map(|(term, shape)| (number(term.as_ref()), *shape)).collect();
        Self::new(shapes, terms, edges, targets)
    }

    /// `targets` are those of `sh:targetNode`.
    pub fn new(
        shapes: &'a Shapes,
        terms: Vec<TermRef<'a>>,
        edges: Vec<Edge>,
        targets: Vec<(Node, ShapeId)>,
    ) -> Self {
        let mut degrees = vec![0_u8; terms.len()];
        for end in edges.iter().flat_map(|(from, _, to)| [from.index(), to.index()]) {
            degrees[end] = degrees[end].saturating_add(1);
        }
        let words_per_node = shapes.names.classes.len().div_ceil(64);
        let mut graph = Self {
            shapes,
            outgoing: Edges::new(edges, terms.len()),
            incoming: OnceCell::new(),
            degrees,
            memberships: vec![0; terms.len() * words_per_node],
            words_per_node,
            terms,
            targets: Vec::new(),
        };
        graph.classify(targets);
        graph
    }

    /// Finds, in one pass, each node's classes and the shapes that target it.
    fn classify(&mut self, mut found: Vec<(Node, ShapeId)>) {
        let targets = &self.shapes.targets;
        let mut memberships = std::mem::take(&mut self.memberships);
        let mut ancestries = FxHashMap::default();
        found.reserve(self.terms.len());
        let mut target = |node: Node, shapes: Option<&Vec<ShapeId>>| {
            found.extend(shapes.into_iter().flatten().map(|&shape| (node, shape)));
        };
        for node in self.nodes() {
            for (predicate, objects) in self.outgoing.grouped(node) {
                target(node, targets.subjects_of.get(&predicate));
                if let Some(shapes) = targets.objects_of.get(&predicate) {
                    objects.iter().for_each(|&object| target(object, Some(shapes)));
                }
                if predicate != Predicate::TYPE {
                    continue;
                }
                for &kind in objects {
                    for class in ancestries.entry(kind).or_insert_with(|| self.ancestry(kind)) {
                        let (word, bit) = self.membership(node, *class);
                        memberships[word] |= bit;
                        target(node, targets.classes.get(class));
                    }
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        (self.memberships, self.targets) = (memberships, found);
    }

    /// The named classes among `kind` and its superclasses.
    fn ancestry(&self, kind: Node) -> Vec<Class> {
        let named = |node: Node| match self.term(node) {
            TermRef::NamedNode(iri) => self.shapes.names.classes.get(iri.as_str()).copied(),
            _ => None,
        };
        if self.outgoing.along(kind, Predicate::SUBCLASS_OF).is_empty() {
            return named(kind).into_iter().collect();
        }
        let above = Path::Predicate(Predicate::SUBCLASS_OF).repeat(self, vec![kind], false);
        above.into_iter().filter_map(named).collect()
    }

    fn membership(&self, node: Node, class: Class) -> (usize, u64) {
        (node.index() * self.words_per_node + class.0 / 64, 1 << (class.0 % 64))
    }

    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.terms.len() as u32).map(Node)
    }

    pub fn is_instance(&self, node: Node, class: Class) -> bool {
        let (word, bit) = self.membership(node, class);
        self.memberships[word] & bit != 0
    }

    pub fn is_busy(&self, node: Node) -> bool {
        self.degrees[node.index()] > BUSY
    }

    pub fn term(&self, node: Node) -> TermRef<'a> {
        self.terms[node.index()]
    }

    pub fn predicate_iri(&self, predicate: Predicate) -> NamedNode {
        let (named, number) = (&self.shapes.names.predicate_iris, predicate.0 as usize);
        named.get(number).cloned().unwrap_or_else(|| match self.terms[number - named.len()] {
            TermRef::NamedNode(iri) => iri.into_owned(),
            other => unreachable!("the predicate {other} is no IRI"),
        })
    }

    /// Built on first use, since most shapes have no inverse path.
    pub fn incoming(&self) -> &Edges {
        self.incoming.get_or_init(|| {
            let turned = self.nodes().flat_map(|from| {
                let (predicates, ends) = self.outgoing.of(from);
                predicates.iter().zip(ends).map(move |(&by, &to)| (to, by, from))
            });
            Edges::new(turned.collect(), self.terms.len())
        })
    }
}

/// The number of a predicate that no shape names, from its number as a term.
pub(super) fn unnamed(shapes: &Shapes, predicate: Node) -> Predicate {
    Predicate(shapes.names.predicate_iris.len() as u32 + predicate.0)
}
