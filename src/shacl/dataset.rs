//! A large data graph, gathered a triple at a time with each term kept once.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Term, TermRef, Triple};
use rustc_hash::FxHashMap;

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
