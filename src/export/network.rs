//! The graph as a network. The graph states each relationship from both ends, and beside the wider
//! one that it implies. Here it is one edge.

use std::borrow::Cow;

use oxigraph::model::vocab::rdf as syntax;
use oxigraph::model::{NamedNode, NamedOrBlankNode, Triple};
use rustc_hash::{FxHashMap, FxHashSet};
use strum::IntoEnumIterator;

use super::Error;
use crate::frad::{Code, EntityClass, Relation, wider_role};
use crate::rdf::{self, DEPRECATED, Node, Nodes, SAME_AS, StructuralClass, iri_of};
use crate::store::{self, Standing, View};

/// What becomes of parallel records.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parallels {
    /// Each is a node, and `sameAs` is an edge.
    Apart,
    /// They are one node, under their main record's IRI.
    Joined,
}

/// The records of one node, with the main record first; or one stub, or one copy.
pub(super) type Vertex<'a> = &'a [Node<'a>];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Edge<'a> {
    pub tie: Tie,
    pub target: &'a str,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Tie {
    Relation(Relation),
    Role(String),
    SameAs,
}

impl Tie {
    pub fn name(&self) -> Cow<'static, str> {
        match self {
            Self::Relation(relation) => <&str>::from(relation).into(),
            Self::Role(role) => format!("role:{role}").into(),
            Self::SameAs => "sameAs".into(),
        }
    }
}

pub(super) struct Network<'v> {
    view: &'v View,
    parallels: Parallels,
    relations: FxHashMap<&'static str, Relation>,
    /// By the IRI of each record that is joined with others. This is all that is held in memory.
    main_records: FxHashMap<String, String>,
}

impl<'v> Network<'v> {
    pub fn new(view: &'v View, parallels: Parallels) -> store::Result<Self> {
        let mut main_records = FxHashMap::default();
        if parallels == Parallels::Joined {
            for pair in view.main_records()? {
                let [member, main] = pair.map(|it| view.iris().entity(&it).into_string());
                main_records.extend([(member, main.clone()), (main.clone(), main)]);
            }
        }
        let relations = Relation::iter().map(|relation| (relation.into(), relation)).collect();
        Ok(Self { view, parallels, relations, main_records })
    }

    pub fn each_vertex(
        &self,
        mut visit: impl FnMut(Vertex<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let iris = self.view.iris();
        let stub = iris.term(StructuralClass::Stub.into()).into();
        let copy = iris.term(EntityClass::Item.into()).into();
        self.view.each_entity(|address, mut triples| {
            let mut records = vec![iris.entity(&address)];
            match self.main_records.get(records[0].as_str()) {
                Some(main) if main != records[0].as_str() => return Ok(()),
                Some(_) => {
                    for other in &self.view.parallel_records(&address)?[1..] {
                        triples.extend(self.view.triples(other)?);
                        records.push(iris.entity(other));
                    }
                }
                None => {}
            }
            let nodes = Nodes::new(&triples, iris);
            let entity: Vec<_> = records.iter().map(|iri| nodes.get(iri.as_str())).collect();
            if entity[0].foreign(DEPRECATED).next().is_some() {
                return Ok(());
            }
            visit(&entity)?;
            let mut met: FxHashSet<_> = records.iter().collect();
            for Triple { subject, predicate, object } in &triples {
                if let NamedOrBlankNode::NamedNode(part) = subject
                    && (*object == stub || *object == copy)
                    && *predicate == syntax::TYPE
                    && met.insert(part)
                    && !self.is_other_name(nodes.get(part.as_str()), &records)
                {
                    visit(&[nodes.get(part.as_str())])?;
                }
            }
            Ok(())
        })
    }

    /// A stub for a parallel record that was not found is the entity itself, and no further node.
    fn is_other_name(&self, stub: Node<'_>, records: &[NamedNode]) -> bool {
        let is_record = |iri: &str| records.iter().any(|record| record.as_str() == iri);
        self.parallels == Parallels::Joined
            && stub.foreign(SAME_AS).filter_map(iri_of).any(is_record)
            && self.stated(&[stub]).all(|edge| edge.tie == Tie::SameAs)
    }

    /// The edges that are drawn from this end, each once.
    pub fn edges<'a>(&'a self, vertex: Vertex<'a>) -> store::Result<Vec<Edge<'a>>> {
        let (source, stated) = (vertex[0].iri(), self.stated(vertex).collect::<Vec<_>>());
        let mut is_said: FxHashSet<_> = stated.iter().flat_map(|it| self.implied(it)).collect();
        let mut edges = Vec::new();
        for edge in stated {
            let is_drawn = match &edge.tie {
                _ if edge.target == source => false,
                // The far end has the role, which says more.
                Tie::Relation(Relation::IsAssociatedWith) => false,
                Tie::Relation(Relation::HasAssociatedAgent) | Tie::Role(_) => true,
                Tie::Relation(relation) => {
                    (*relation as usize, source) < (relation.inverse() as usize, edge.target)
                }
                Tie::SameAs => self.draws_same_as(source, edge.target)?,
            };
            if is_drawn && is_said.insert(edge.clone()) {
                edges.push(edge);
            }
        }
        Ok(edges)
    }

    fn stated<'a>(&'a self, vertex: Vertex<'a>) -> impl Iterator<Item = Edge<'a>> {
        let iris = self.view.iris();
        vertex.iter().flat_map(|node| node.triples()).filter_map(move |triple| {
            let (predicate, target) = (triple.predicate.as_str(), iri_of(&triple.object)?);
            let tie = match iris.local_name(predicate) {
                Some(name) => Tie::Relation(*self.relations.get(name)?),
                None if predicate == SAME_AS.as_str() => Tie::SameAs,
                None => match rdf::code_of(predicate, iris)? {
                    Code::Role(role) => Tie::Role(role),
                    _ => return None,
                },
            };
            Some(Edge { tie, target: self.main_records.get(target).map_or(target, |main| main) })
        })
    }

    /// The edges that this one makes needless. Programs that read the network of records count on
    /// its `hasSuccessor` and its relators, so these stay there.
    fn implied<'a>(&self, Edge { tie, target }: &Edge<'a>) -> Vec<Edge<'a>> {
        let is_joined = self.parallels == Parallels::Joined;
        let wider = match tie {
            Tie::Relation(relation) => {
                let is_left_out = |wider: &Relation| is_joined || *wider == Relation::HasRelative;
                [relation.implied().filter(is_left_out).map(Tie::Relation), None]
            }
            Tie::Role(role) => [
                Some(Tie::Relation(Relation::HasAssociatedAgent)),
                wider_role(role).filter(|_| is_joined).map(|wider| Tie::Role(wider.to_owned())),
            ],
            Tie::SameAs => [None, None],
        };
        wider.into_iter().flatten().map(|tie| Edge { tie, target }).collect()
    }

    fn draws_same_as(&self, source: &str, target: &str) -> store::Result<bool> {
        let Some(other) = self.view.iris().address_of(target) else { return Ok(false) };
        if self.parallels == Parallels::Joined && (source.contains('#') || target.contains('#')) {
            return Ok(false);
        }
        // An identifier's link is stated from one end only.
        let says_so_too =
            |it: &Triple| it.predicate == SAME_AS && iri_of(&it.object) == Some(source);
        let is_awaited = self.view.standing(&other)? == Standing::Awaited;
        Ok(match self.parallels {
            // Live records are one node by now, so only a record that is not loaded is left.
            Parallels::Joined => is_awaited,
            Parallels::Apart => {
                (source < target || !self.view.triples(&other)?.iter().any(says_so_too))
                    && (is_awaited || self.view.standing(&other)? == Standing::Live)
            }
        })
    }
}
