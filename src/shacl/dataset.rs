//! A large data graph, gathered a triple at a time with each term kept once.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Term, TermRef, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Shapes;
use super::graph::{Graph, Node, unnamed};

/// The input of [`Shapes::validate_graph`].
#[derive(Debug, Default)]
pub struct DataGraph {
    numbers: FxHashMap<Term, Node>,
    triples: Vec<[Node; 3]>,
}

impl DataGraph {
    pub fn insert(&mut self, Triple { subject, predicate, object }: Triple) {
        let numbered = [subject.into(), predicate.into(), object].map(|term| {
            let next = Node(self.numbers.len() as u32);
            *self.numbers.entry(term).or_insert(next)
        });
        self.triples.push(numbered);
    }

    /// How many triples were inserted, repeats included.
    pub fn len(&self) -> usize {
        self.triples.len()
    }

    pub fn is_empty(&self) -> bool {
        self.triples.is_empty()
    }

    /// The IRIs that the graph uses as predicates or as types.
    pub fn vocabulary(&self) -> impl Iterator<Item = &str> {
        let is_type = self.numbers.get(&rdf::TYPE.into()).copied();
        let used: FxHashSet<Node> = (self.triples.iter())
            .map(
                |&[_, predicate, object]| {
                    if Some(predicate) == is_type { object } else { predicate }
                },
            )
            .collect();
        self.numbers.iter().filter_map(move |(term, node)| match term {
            Term::NamedNode(iri) if used.contains(node) => Some(iri.as_str()),
            _ => None,
        })
    }

    pub(super) fn indexed<'a>(&'a self, shapes: &'a Shapes) -> Graph<'a> {
        let mut terms = vec![TermRef::from(rdf::NIL); self.numbers.len()];
        for (term, node) in &self.numbers {
            terms[node.index()] = term.as_ref();
        }
        let named: FxHashMap<_, _> = (shapes.names.predicate_iris.iter())
            .filter_map(|iri| {
                let node = self.numbers.get(&iri.clone().into())?;
                Some((*node, shapes.names.predicates[iri.as_str()]))
            })
            .collect();
        let edges = self.triples.iter().map(|&[subject, by, object]| {
            (subject, named.get(&by).copied().unwrap_or_else(|| unnamed(shapes, by)), object)
        });
        let targets = shapes.targets.nodes.iter().map(|(term, shape)| {
            let node = self.numbers.get(term).copied().unwrap_or_else(|| {
                terms.push(term.as_ref());
                Node(terms.len() as u32 - 1)
            });
            (node, *shape)
        });
        let targets = targets.collect();
        Graph::new(shapes, terms, edges.collect(), targets)
    }
}
