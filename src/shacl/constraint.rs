//! The constraints of SHACL Core, with their parameters ready for use.

use std::cmp::Ordering;

use oxigraph::model::{NamedNode, Term, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};
use strum::{Display, EnumString};

use super::literal::{Datatype, Value};
use super::pattern::Pattern;
use super::sh;
use super::shapes::{Class, Predicate, ShapeId};

/// The kind of constraint that a result comes from.
#[derive(Clone, Copy, Debug, Display, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Component {
    Class,
    Datatype,
    NodeKind,
    MinCount,
    MaxCount,
    MinExclusive,
    MinInclusive,
    MaxExclusive,
    MaxInclusive,
    MinLength,
    MaxLength,
    Pattern,
    LanguageIn,
    UniqueLang,
    Equals,
    Disjoint,
    LessThan,
    LessThanOrEquals,
    Not,
    And,
    Or,
    Xone,
    Node,
    QualifiedMinCount,
    QualifiedMaxCount,
    Closed,
    HasValue,
    In,
}

impl Component {
    pub fn iri(self) -> NamedNode {
        sh(&format!("{self}ConstraintComponent"))
    }
}

#[derive(Debug)]
pub(super) enum Constraint {
    /// A test that each value passes or fails by itself.
    Each(Test),
    MinCount(usize),
    MaxCount(usize),
    UniqueLang,
    Equals(Predicate),
    Disjoint(Predicate),
    LessThan(Predicate),
    LessThanOrEquals(Predicate),
    QualifiedMinCount(Qualified, usize),
    QualifiedMaxCount(Qualified, usize),
    Closed(FxHashSet<Predicate>),
    HasValue(Term),
}

#[derive(Debug)]
pub(super) enum Test {
    Class(Class, NamedNode),
    Datatype(Datatype),
    NodeKind(NodeKind),
    Range(Bound, Value<'static>, Term),
    MinLength(usize),
    MaxLength(usize),
    Pattern(Pattern),
    LanguageIn(Vec<String>),
    In(TermSet),
    Not(ShapeId),
    And(Vec<ShapeId>),
    Or(Vec<ShapeId>),
    Xone(Vec<ShapeId>),
    Node(ShapeId),
}

/// The values that conform to `shape` and to none of `siblings`.
#[derive(Clone, Debug)]
pub(super) struct Qualified {
    pub shape: ShapeId,
    pub siblings: Vec<ShapeId>,
}

impl Constraint {
    pub fn component(&self) -> Component {
        match self {
            Self::Each(test) => test.component(),
            Self::MinCount(_) => Component::MinCount,
            Self::MaxCount(_) => Component::MaxCount,
            Self::UniqueLang => Component::UniqueLang,
            Self::Equals(_) => Component::Equals,
            Self::Disjoint(_) => Component::Disjoint,
            Self::LessThan(_) => Component::LessThan,
            Self::LessThanOrEquals(_) => Component::LessThanOrEquals,
            Self::QualifiedMinCount(..) => Component::QualifiedMinCount,
            Self::QualifiedMaxCount(..) => Component::QualifiedMaxCount,
            Self::Closed(_) => Component::Closed,
            Self::HasValue(_) => Component::HasValue,
        }
    }

    /// Whether a node without any value can break this constraint.
    pub fn demands_values(&self) -> bool {
        match self {
            Self::MinCount(least) | Self::QualifiedMinCount(_, least) => *least > 0,
            Self::Equals(_) | Self::HasValue(_) => true,
            _ => false,
        }
    }

    /// The shapes that this constraint runs.
    pub fn shapes(&self) -> Vec<ShapeId> {
        match self {
            Self::Each(Test::Not(shape) | Test::Node(shape)) => vec![*shape],
            Self::Each(Test::And(shapes) | Test::Or(shapes) | Test::Xone(shapes)) => shapes.clone(),
            Self::QualifiedMinCount(which, _) | Self::QualifiedMaxCount(which, _) => {
                which.siblings.iter().copied().chain([which.shape]).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Test {
    fn component(&self) -> Component {
        match self {
            Self::Class(..) => Component::Class,
            Self::Datatype(_) => Component::Datatype,
            Self::NodeKind(_) => Component::NodeKind,
            Self::Range(Bound::MinExclusive, ..) => Component::MinExclusive,
            Self::Range(Bound::MinInclusive, ..) => Component::MinInclusive,
            Self::Range(Bound::MaxExclusive, ..) => Component::MaxExclusive,
            Self::Range(Bound::MaxInclusive, ..) => Component::MaxInclusive,
            Self::MinLength(_) => Component::MinLength,
            Self::MaxLength(_) => Component::MaxLength,
            Self::Pattern(_) => Component::Pattern,
            Self::LanguageIn(_) => Component::LanguageIn,
            Self::In(_) => Component::In,
            Self::Not(_) => Component::Not,
            Self::And(_) => Component::And,
            Self::Or(_) => Component::Or,
            Self::Xone(_) => Component::Xone,
            Self::Node(_) => Component::Node,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Bound {
    MinExclusive,
    MinInclusive,
    MaxExclusive,
    MaxInclusive,
}

impl Bound {
    /// Whether a value that compares so with the limit lies within it.
    pub fn admits(self, order: Option<Ordering>) -> bool {
        order.is_some_and(match self {
            Self::MinExclusive => Ordering::is_gt,
            Self::MinInclusive => Ordering::is_ge,
            Self::MaxExclusive => Ordering::is_lt,
            Self::MaxInclusive => Ordering::is_le,
        })
    }
}

#[derive(Clone, Copy, Debug, EnumString)]
pub(super) enum NodeKind {
    BlankNode,
    #[strum(serialize = "IRI")]
    Iri,
    Literal,
    #[strum(serialize = "BlankNodeOrIRI")]
    BlankNodeOrIri,
    BlankNodeOrLiteral,
    #[strum(serialize = "IRIOrLiteral")]
    IriOrLiteral,
}

impl NodeKind {
    pub fn admits(self, term: TermRef<'_>) -> bool {
        match self {
            Self::BlankNode => term.is_blank_node(),
            Self::Iri => term.is_named_node(),
            Self::Literal => term.is_literal(),
            Self::BlankNodeOrIri => !term.is_literal(),
            Self::BlankNodeOrLiteral => !term.is_named_node(),
            Self::IriOrLiteral => !term.is_blank_node(),
        }
    }
}

/// The members of an `sh:in` list, which a borrowed term can be looked up in.
#[derive(Debug)]
pub(super) struct TermSet {
    pub members: Vec<Term>,
    by_text: FxHashMap<String, Vec<usize>>,
}

impl TermSet {
    pub fn new(members: Vec<Term>) -> Self {
        let mut by_text = FxHashMap::<_, Vec<_>>::default();
        for (position, member) in members.iter().enumerate() {
            let key = text(member.as_ref()).unwrap_or_default();
            by_text.entry(key.to_owned()).or_default().push(position);
        }
        Self { members, by_text }
    }

    pub fn contains(&self, term: TermRef<'_>) -> bool {
        let alike = self.by_text.get(text(term).unwrap_or_default());
        alike.is_some_and(|alike| alike.iter().any(|&at| self.members[at].as_ref() == term))
    }
}

/// What SPARQL's `STR` gives.
pub(super) fn text(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.as_str()),
        TermRef::Literal(literal) => Some(literal.value()),
        TermRef::BlankNode(_) => None,
    }
}
