//! The graph as Oxigraph's evaluator sees it.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use oxigraph::model::{BlankNode, Term};
use rustc_hash::FxHashMap;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

use super::derived::Derived;
use crate::graph::{Id, Reader, integer_id, integer_of};

/// How many computed values are remembered. A `BIND` mostly gives few.
const REMEMBERED: usize = 4096;

/// A term during a query. One that has a number never comes as [`Node::Computed`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Stored(Id),
    Computed(Rc<Term>),
}

impl Node {
    pub(super) fn term(&self, reader: &Reader<'_>) -> Term {
        match self {
            Self::Stored(id) => reader.term(*id),
            Self::Computed(term) => Term::clone(term),
        }
    }

    pub(super) fn value(&self, reader: &Reader<'_>) -> ExpressionTerm {
        match self {
            Self::Stored(id) if let Some(integer) = integer_of(*id) => {
                ExpressionTerm::IntegerLiteral(integer.into())
            }
            _ => self.term(reader).into(),
        }
    }
}

/// Lets the evaluator's results carry numbers, so that rows that are then dropped are never
/// decoded. A token is a blank node with the number after a random mark.
#[derive(Clone, Copy)]
pub(super) struct Tokens(u128);

impl Tokens {
    pub(super) fn new() -> Self {
        Self(BlankNode::default().as_ref().unique_id().unwrap_or_default() >> Id::BITS)
    }

    fn issue(self, id: Id) -> Term {
        BlankNode::new_from_unique_id(self.0 << Id::BITS | u128::from(id)).into()
    }

    pub(super) fn redeem(self, term: &Term) -> Node {
        if let Term::BlankNode(node) = term
            && let Some(token) = node.as_ref().unique_id().filter(|it| it >> Id::BITS == self.0)
        {
            return Node::Stored(token as Id);
        }
        Node::Computed(Rc::new(term.clone()))
    }
}

pub(super) struct Dataset<'a> {
    reader: &'a Reader<'a>,
    derived: Rc<Derived<'a>>,
    tokens: Option<Tokens>,
    computed: RefCell<FxHashMap<ExpressionTerm, Node>>,
}

impl<'a> Dataset<'a> {
    pub(super) fn new(derived: Rc<Derived<'a>>) -> Self {
        Self { reader: derived.reader, derived, tokens: None, computed: RefCell::default() }
    }

    pub(super) fn with_tokens(self, tokens: Option<Tokens>) -> Self {
        Self { tokens, ..self }
    }

    /// The triples that the graph does not store. `ids` is `None` if it lacks a term of the pattern.
    fn unstored(
        &self,
        [subject, predicate, object]: [Option<&Node>; 3],
        ids: Option<[Option<Id>; 3]>,
    ) -> Option<Box<dyn Iterator<Item = [Node; 3]> + 'a>> {
        if let Some(&Node::Stored(predicate)) = predicate
            && let Some(found) =
                self.derived.matching(predicate, || Some(object?.term(self.reader)))
        {
            let among = match subject {
                None => 0..found.len(),
                Some(Node::Stored(id)) => found.binary_search(id).map(|at| at..at + 1).ok()?,
                Some(Node::Computed(_)) => return None,
            };
            let text = object?.clone();
            let triple = move |at| [Node::Stored(found[at]), Node::Stored(predicate), text.clone()];
            return Some(Box::new(among.map(triple)));
        }
        Some(Box::new(self.derived.matches(ids?)?.map(|triple| triple.map(Node::Stored))))
    }

    fn node(&self, value: ExpressionTerm) -> Node {
        let term = Term::from(value);
        self.reader.id(term.as_ref()).map_or_else(|| Node::Computed(Rc::new(term)), Node::Stored)
    }
}

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Node;
    /// The reader keeps its faults for [`Reader::check`].
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Node>,
        predicate: Option<&Node>,
        object: Option<&Node>,
        graph_name: Option<Option<&Node>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Node>, Infallible>> + use<'a> {
        let is_default_graph = matches!(graph_name, Some(None));
        let mut can_match = is_default_graph;
        let pattern = [subject, predicate, object].map(|node| match node? {
            Node::Stored(id) => Some(*id),
            Node::Computed(_) => {
                can_match = false;
                None
            }
        });
        let mut matches = can_match.then(|| self.reader.matches(pattern));
        let mut unstored = (is_default_graph && self.derived.adds_to(pattern[1]))
            .then(|| self.unstored([subject, predicate, object], can_match.then_some(pattern)))
            .flatten();
        std::iter::from_fn(move || {
            let [subject, predicate, object] = match matches.as_mut().and_then(Iterator::next) {
                Some(stored) => stored.map(Node::Stored),
                None => unstored.as_mut()?.next()?,
            };
            Some(Ok(InternalQuad { subject, predicate, object, graph_name: None }))
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Node, Infallible> {
        // By way of its value, which gives a literal its canonical form.
        Ok(self.node(term.into()))
    }

    fn externalize_term(&self, node: Node) -> Result<Term, Infallible> {
        Ok(match (self.tokens, node) {
            (Some(tokens), Node::Stored(id)) => tokens.issue(id),
            (_, node) => node.term(self.reader),
        })
    }

    fn externalize_expression_term(&self, node: Node) -> Result<ExpressionTerm, Infallible> {
        Ok(node.value(self.reader))
    }

    fn internalize_expression_term(&self, value: ExpressionTerm) -> Result<Node, Infallible> {
        use ExpressionTerm::*;
        Ok(match value {
            IntegerLiteral(integer) if let Some(id) = integer_id(integer.into()) => {
                Node::Stored(id)
            }
            // Not times, where equal values can be different terms.
            StringLiteral(_) | DecimalLiteral(_) | BooleanLiteral(_) | NamedNode(_) => {
                let mut computed = self.computed.borrow_mut();
                match computed.get(&value) {
                    Some(node) => node.clone(),
                    None if computed.len() == REMEMBERED => self.node(value),
                    None => computed.entry(value.clone()).or_insert(self.node(value)).clone(),
                }
            }
            _ => self.node(value),
        })
    }
}
