//! Property paths: how they are followed, shown and written back as RDF.

use std::fmt;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, NamedNode, Term, Triple};
use rustc_hash::FxHashSet;

use super::graph::{Graph, Node};
use super::sh;
use super::shapes::Predicate;

/// The way from a focus node to its values.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Path<P = NamedNode> {
    Predicate(P),
    Sequence(Vec<Self>),
    Alternative(Vec<Self>),
    Inverse(Box<Self>),
    ZeroOrMore(Box<Self>),
    OneOrMore(Box<Self>),
    ZeroOrOne(Box<Self>),
}

impl<P> Path<P> {
    pub(super) fn map<Q>(&self, rename: &mut impl FnMut(&P) -> Q) -> Path<Q> {
        match self {
            Self::Predicate(predicate) => Path::Predicate(rename(predicate)),
            Self::Sequence(all) => Path::Sequence(all.iter().map(|p| p.map(rename)).collect()),
            Self::Alternative(any) => {
                Path::Alternative(any.iter().map(|p| p.map(rename)).collect())
            }
            Self::Inverse(path) => Path::Inverse(path.map(rename).into()),
            Self::ZeroOrMore(path) => Path::ZeroOrMore(path.map(rename).into()),
            Self::OneOrMore(path) => Path::OneOrMore(path.map(rename).into()),
            Self::ZeroOrOne(path) => Path::ZeroOrOne(path.map(rename).into()),
        }
    }
}

impl Path<Predicate> {
    /// The distinct nodes that the path reaches from any of `from`.
    pub(super) fn follow(&self, graph: &Graph<'_>, from: &[Node], backwards: bool) -> Vec<Node> {
        let mut reached = match self {
            Self::Predicate(predicate) => {
                let edges = if backwards { graph.incoming() } else { &graph.outgoing };
                from.iter().flat_map(|&node| edges.along(node, *predicate)).copied().collect()
            }
            Self::Sequence(steps) => {
                let step = |nodes: Vec<Node>, path: &Self| path.follow(graph, &nodes, backwards);
                if backwards {
                    steps.iter().rfold(from.to_vec(), step)
                } else {
                    steps.iter().fold(from.to_vec(), step)
                }
            }
            Self::Alternative(paths) => {
                paths.iter().flat_map(|path| path.follow(graph, from, backwards)).collect()
            }
            Self::Inverse(path) => path.follow(graph, from, !backwards),
            Self::ZeroOrMore(path) => path.repeat(graph, from.to_vec(), backwards),
            Self::OneOrMore(path) => {
                path.repeat(graph, path.follow(graph, from, backwards), backwards)
            }
            Self::ZeroOrOne(path) => [from, &path.follow(graph, from, backwards)].concat(),
        };
        reached.sort_unstable();
        reached.dedup();
        reached
    }

    /// `frontier`, and all that any number of steps reach from it.
    pub(super) fn repeat(
        &self,
        graph: &Graph<'_>,
        mut frontier: Vec<Node>,
        backwards: bool,
    ) -> Vec<Node> {
        let mut seen: FxHashSet<Node> = frontier.iter().copied().collect();
        while !frontier.is_empty() {
            frontier = self.follow(graph, &frontier, backwards);
            frontier.retain(|&node| seen.insert(node));
        }
        seen.into_iter().collect()
    }
}

impl Path {
    /// Adds the path's triples, and gives the term that stands for it.
    pub(super) fn write(&self, out: &mut Vec<Triple>) -> Term {
        let (key, value) = match self {
            Self::Predicate(iri) => return iri.clone().into(),
            Self::Sequence(steps) => return write_list(steps, out),
            Self::Alternative(paths) => ("alternativePath", write_list(paths, out)),
            Self::Inverse(path) => ("inversePath", path.write(out)),
            Self::ZeroOrMore(path) => ("zeroOrMorePath", path.write(out)),
            Self::OneOrMore(path) => ("oneOrMorePath", path.write(out)),
            Self::ZeroOrOne(path) => ("zeroOrOnePath", path.write(out)),
        };
        let node = BlankNode::default();
        out.push(Triple::new(node.clone(), sh(key), value));
        node.into()
    }
}

fn write_list(paths: &[Path], out: &mut Vec<Triple>) -> Term {
    paths.iter().rfold(rdf::NIL.into(), |rest: Term, path| {
        let (cell, first) = (BlankNode::default(), path.write(out));
        out.push(Triple::new(cell.clone(), rdf::FIRST, first));
        out.push(Triple::new(cell.clone(), rdf::REST, rest));
        cell.into()
    })
}

/// In SPARQL's notation.
impl<P: fmt::Display> fmt::Display for Path<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |paths: &[Self], by| paths.iter().map(Self::to_string).collect::<Vec<_>>().join(by);
        match self {
            Self::Predicate(predicate) => predicate.fmt(f),
            Self::Sequence(steps) => write!(f, "({})", joined(steps, "/")),
            Self::Alternative(paths) => write!(f, "({})", joined(paths, "|")),
            Self::Inverse(path) => write!(f, "^{path}"),
            Self::ZeroOrMore(path) => write!(f, "{path}*"),
            Self::OneOrMore(path) => write!(f, "{path}+"),
            Self::ZeroOrOne(path) => write!(f, "{path}?"),
        }
    }
}
