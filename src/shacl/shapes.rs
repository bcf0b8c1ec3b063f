//! Shapes in the form in which they are run: numbered, and indexed by what triggers them.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use rustc_hash::FxHashMap;

use super::constraint::Constraint;
use super::graph::Graph;
use super::source::Source;
use super::{DataGraph, Path, Report, Severity, ShapesError, compile, evaluate};

/// A compiled shapes graph, which any number of threads may use at once.
#[derive(Debug)]
pub struct Shapes {
    pub(super) shapes: Vec<Shape>,
    pub(super) names: Names,
    pub(super) targets: Targets,
}

impl Shapes {
    /// Refuses shapes that are ill-formed or need more than SHACL Core, since ignoring a
    /// constraint would pass data that its author meant to stop.
    pub fn compile(triples: impl IntoIterator<Item = Triple>) -> Result<Self, ShapesError> {
        compile::compile(&Source::new(triples)?)
    }

    pub fn validate(&self, data: &[Triple]) -> Report {
        evaluate::run(self, &Graph::of_triples(self, data))
    }

    /// Validates a graph that is too large to keep as triples.
    pub fn validate_graph(&self, data: &DataGraph) -> Report {
        evaluate::run(self, &data.indexed(self))
    }
}

/// A position in [`Shapes::shapes`].
pub(super) type ShapeId = usize;

/// A predicate's number: first those that the shapes name, then any others of the data.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct Predicate(pub u32);

impl Predicate {
    pub const TYPE: Self = Self(0);
    pub const SUBCLASS_OF: Self = Self(1);
}

/// The number of a class that the shapes name.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(super) struct Class(pub usize);

/// The predicates and classes that the shapes name.
#[derive(Debug)]
pub(super) struct Names {
    pub predicates: FxHashMap<String, Predicate>,
    pub predicate_iris: Vec<NamedNode>,
    pub classes: FxHashMap<String, Class>,
}

impl Names {
    pub fn new() -> Self {
        let (predicates, classes) = Default::default();
        let mut names = Self { predicates, predicate_iris: Vec::new(), classes };
        names.predicate(&rdf::TYPE.into());
        names.predicate(&rdfs::SUB_CLASS_OF.into());
        names
    }

    pub fn predicate(&mut self, iri: &NamedNode) -> Predicate {
        *self.predicates.entry(iri.as_str().to_owned()).or_insert_with(|| {
            self.predicate_iris.push(iri.clone());
            Predicate(self.predicate_iris.len() as u32 - 1)
        })
    }

    pub fn class(&mut self, iri: &NamedNode) -> Class {
        let next = Class(self.classes.len());
        *self.classes.entry(iri.as_str().to_owned()).or_insert(next)
    }
}

/// The shapes that each feature of a node calls for.
#[derive(Debug, Default)]
pub(super) struct Targets {
    pub nodes: Vec<(Term, ShapeId)>,
    pub classes: FxHashMap<Class, Vec<ShapeId>>,
    pub subjects_of: FxHashMap<Predicate, Vec<ShapeId>>,
    pub objects_of: FxHashMap<Predicate, Vec<ShapeId>>,
}

#[derive(Debug)]
pub(super) struct Shape {
    pub term: Term,
    /// Absent from a node shape.
    pub path: Option<Path<Predicate>>,
    pub severity: Severity,
    pub messages: Vec<Literal>,
    pub constraints: Vec<Constraint>,
    /// Property shapes that must be run on every node.
    pub properties: Vec<ShapeId>,
    /// Property shapes that hold for a node without their predicate, and so are not run on it.
    pub optional_properties: FxHashMap<Predicate, Vec<ShapeId>>,
    /// The shape leads to a cycle of shapes or a long chain, so it is run off the call stack.
    pub deep: bool,
}

impl Shape {
    /// A shape to which everything conforms.
    pub fn empty(term: Term) -> Self {
        Self {
            term,
            path: None,
            severity: Severity::Violation,
            messages: Vec::new(),
            constraints: Vec::new(),
            properties: Vec::new(),
            optional_properties: FxHashMap::default(),
            deep: false,
        }
    }
}
