//! Answers counts of one triple pattern from the counts that the graph keeps.

use oxigraph::model::{Literal, TermRef};
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, GraphPattern};
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

use super::derived::Derived;
use crate::graph::{Id, Reader};

/// More groups than this are left to the evaluator, which need not decode them all.
const MOST_GROUPS: usize = 10_000;

/// A place in a triple pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place<'q> {
    /// A variable or a blank node.
    Open(&'q TermPattern),
    /// `None` if the graph lacks the term.
    Given(Option<Id>),
}

impl<'q> Place<'q> {
    pub(super) fn of(term: &'q TermPattern, reader: &Reader<'_>) -> Self {
        match term {
            TermPattern::NamedNode(node) => Self::Given(reader.id(TermRef::from(node))),
            TermPattern::Literal(literal) => Self::Given(reader.id(TermRef::from(literal))),
            TermPattern::Variable(_) | TermPattern::BlankNode(_) => Self::Open(term),
        }
    }
}

/// The rows of a `Group` that only counts the matches of one pattern.
pub(super) fn stored(pattern: &GraphPattern, derived: &Derived<'_>) -> Option<GraphPattern> {
    let reader = derived.reader;
    let GraphPattern::Group { inner, variables, aggregates } = pattern else { return None };
    let GraphPattern::Bgp { patterns } = &**inner else { return None };
    let [TriplePattern { subject, predicate, object }] = &patterns[..] else { return None };
    let predicate = TermPattern::from(predicate.clone());
    let places = [subject, &predicate, object].map(|term| Place::of(term, reader));
    let open: Vec<_> = places.iter().filter(|place| matches!(place, Place::Open(_))).collect();
    let repeats = (1..open.len()).any(|at| open[..at].contains(&open[at]));
    let counts_matches = |(_, aggregate): &(_, AggregateExpression)| match aggregate {
        AggregateExpression::CountSolutions { distinct } => !distinct,
        AggregateExpression::FunctionCall {
            name: AggregateFunction::Count,
            expr: Expression::Variable(counted),
            distinct,
        } => {
            open.contains(&&Place::Open(&counted.clone().into()))
                && (!distinct || open.len() == 1 + variables.len() && !variables.contains(counted))
        }
        AggregateExpression::FunctionCall { .. } => false,
    };
    let given = if let Place::Given(id) = places[1] { id } else { None };
    if repeats || derived.adds_to(given) || !aggregates.iter().all(counts_matches) {
        return None;
    }
    let key = match &variables[..] {
        [] => None,
        [variable] => Some(TermPattern::from(variable.clone())),
        _ => return None,
    };
    let row = |(key, count): (Option<Id>, u64)| {
        let key = key.map(|id| GroundTerm::try_from(reader.term(id))).transpose().ok()?;
        let count = GroundTerm::from(Literal::from(count));
        Some(key.into_iter().chain(vec![count; aggregates.len()]).map(Some).collect())
    };
    Some(GraphPattern::Values {
        variables: variables
            .iter()
            .chain(aggregates.iter().map(|(name, _)| name))
            .cloned()
            .collect(),
        bindings: groups(places, key.as_ref(), reader)?
            .into_iter()
            .map(row)
            .collect::<Option<_>>()?,
    })
}

fn groups(
    places: [Place<'_>; 3],
    key: Option<&TermPattern>,
    reader: &Reader<'_>,
) -> Option<Vec<(Option<Id>, u64)>> {
    use Place::{Given, Open};
    let [Open(_), predicate, object] = places else { return None };
    let groups: Vec<_> = match (predicate, object, key) {
        (Open(_), Open(_), None) => vec![(None, reader.triples())],
        (Given(Some(predicate)), Open(_), None) => vec![(None, reader.usage(predicate).triples)],
        (Given(Some(predicate)), Given(Some(object)), None) => {
            vec![(None, reader.count(predicate, object))]
        }
        (Open(predicate), Open(_), Some(key)) if predicate == key => {
            reader.predicates().map(|(id, usage)| (Some(id), usage.triples)).collect()
        }
        (Given(Some(predicate)), Open(object), Some(key)) if object == key => {
            let objects = reader.objects(predicate).take(MOST_GROUPS);
            objects.map(|object| (Some(object), reader.count(predicate, object))).collect()
        }
        _ => return None,
    };
    (groups.len() < MOST_GROUPS).then_some(groups)
}
