//! Prepares each `SERVICE`. What stands before it in its group is run first, and the values that
//! this gives go to the endpoint with the pattern, so that it need not send all that it has.

use std::mem::take;

use oxigraph::model::{Literal, Variable};
use rustc_hash::FxHashSet;
use spareval::QueryEvaluationError;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern};

use super::walk::{conjuncts, each_pattern, join, leaves, parts, tested};
use crate::sparql::federation::{Bindings, Calls, variables_of};

/// Past either of these the requests would outlast the query, and one without bindings is made.
const MOST_ROWS: usize = 100_000;
const MOST_BINDINGS: usize = 10_000;

type Evaluated<T> = Result<T, QueryEvaluationError>;
pub(super) type Table = Vec<Vec<Option<GroundTerm>>>;
/// Runs a `SELECT`. `None` if a row has a blank node, which `VALUES` cannot hold.
type Run<'q> = &'q dyn Fn(GraphPattern) -> Evaluated<Option<Table>>;

pub(super) struct Delegator<'q> {
    pub calls: &'q Calls,
    pub base_iri: Option<&'q oxiri::Iri<String>>,
    /// `None` where a pattern cannot be run by itself, since it depends on what is around it.
    pub run: Option<Run<'q>>,
}

impl Delegator<'_> {
    /// `filters` are conditions that the rows of `pattern` will have to meet later.
    pub fn prepare(&self, pattern: &mut GraphPattern, filters: &[Expression]) -> Evaluated<()> {
        use GraphPattern::*;
        let dependent = Delegator { run: None, ..*self };
        match pattern {
            Service { .. } => return self.call(pattern, None),
            Join { left, right } | LeftJoin { left, right, .. } => {
                self.prepare(left, filters)?;
                self.prepare_after(left, right, filters)?;
            }
            Minus { left, right } => {
                self.prepare(left, filters)?;
                self.prepare(right, &[])?;
            }
            Lateral { left, right } => {
                self.prepare(left, filters)?;
                dependent.prepare(right, &[])?;
            }
            Filter { expr, inner } => {
                let early = conjuncts(expr).into_iter().filter_map(|it| when_bound(it.clone()));
                let filters: Vec<_> = early.chain(filters.iter().cloned()).collect();
                self.prepare(inner, &filters)?;
                for condition in conjuncts(expr) {
                    self.prepare_condition(inner, condition, &filters)?;
                }
            }
            Extend { inner, .. } => self.prepare(inner, filters)?,
            Graph { inner, .. } => dependent.prepare(inner, &[])?,
            _ => parts(pattern).into_iter().try_for_each(|part| self.prepare(part, &[]))?,
        }
        tested(pattern).into_iter().try_for_each(|part| dependent.prepare(part, &[]))
    }

    /// Gives the values of `left` to a `SERVICE` with which `right` begins.
    fn prepare_after(
        &self,
        left: &mut GraphPattern,
        right: &mut GraphPattern,
        filters: &[Expression],
    ) -> Evaluated<()> {
        match right {
            GraphPattern::Service { inner, .. } => {
                let bindings = self.bindings(left, inner, filters)?;
                self.call(right, bindings)
            }
            GraphPattern::Join { left: first, right: rest } => {
                self.prepare_after(left, first, filters)?;
                self.prepare_after(first, rest, &[])
            }
            _ => self.prepare(right, &[]),
        }
    }

    /// The evaluator would read the whole reply for each row that it tests, so `EXISTS { SERVICE }`
    /// becomes a join, and `NOT EXISTS` a `MINUS`.
    fn prepare_condition(
        &self,
        rows: &mut GraphPattern,
        condition: &mut Expression,
        filters: &[Expression],
    ) -> Evaluated<()> {
        let (test, is_negated) = match condition {
            Expression::Not(test) => (&**test, true),
            _ => (&*condition, false),
        };
        let Expression::Exists(test) = test else { return Ok(()) };
        let mut service = GraphPattern::clone(test);
        let GraphPattern::Service { inner, name: NamedNodePattern::NamedNode(_), .. } =
            &mut service
        else {
            return Ok(());
        };
        let variables = shared(rows, inner);
        let bindings = self.bindings(rows, inner, filters)?;
        let Some(bindings) = bindings.filter(|it| it.variables == variables) else { return Ok(()) };
        self.call(&mut service, Some(bindings))?;
        if !matches!(service, GraphPattern::Service { .. }) {
            // It has failed silently, which gives one empty row.
            *condition = Literal::from(!is_negated).into();
            return Ok(());
        }
        let found = GraphPattern::Project { inner: service.into(), variables }.into();
        *rows = match is_negated {
            true => GraphPattern::Minus { left: take(rows).into(), right: found },
            false => join(take(rows), GraphPattern::Distinct { inner: found }),
        };
        *condition = Literal::from(true).into();
        Ok(())
    }

    /// Runs `local` and puts its rows in its place, so that it is not run again with another outcome.
    fn bindings(
        &self,
        local: &mut GraphPattern,
        remote: &mut GraphPattern,
        filters: &[Expression],
    ) -> Evaluated<Option<Bindings>> {
        let (variables, shared) = (variables_of(local), shared(local, remote));
        // A `LIMIT` might choose other rows for each batch.
        let mut is_sliced = false;
        each_pattern(remote, &mut |part| is_sliced |= matches!(part, GraphPattern::Slice { .. }));
        let Some(run) = self.run.filter(|_| !shared.is_empty() && !is_sliced) else {
            return Ok(None);
        };
        let filtered = filters
            .iter()
            .cloned()
            .fold(local.clone(), |inner, expr| GraphPattern::Filter { expr, inner: inner.into() });
        let inner = GraphPattern::Project { inner: filtered.into(), variables: variables.clone() };
        let first =
            GraphPattern::Slice { inner: inner.into(), start: 0, length: Some(MOST_ROWS + 1) };
        let Some(rows) = run(first)?.filter(|rows| rows.len() <= MOST_ROWS) else {
            return Ok(None);
        };
        // A row that leaves a variable unbound fits any value of it.
        let is_key = |at: &usize| {
            shared.contains(&variables[*at]) && rows.iter().all(|row| row[*at].is_some())
        };
        let columns: Vec<usize> = (0..variables.len()).filter(is_key).collect();
        let mut met = FxHashSet::default();
        let keys = rows.iter().map(|row| columns.iter().map(|at| row[*at].clone()).collect());
        let bindings = Bindings {
            variables: columns.iter().map(|at| variables[*at].clone()).collect(),
            rows: keys.filter(|key: &Vec<_>| met.insert(key.clone())).collect(),
        };
        // As a subquery it is joined by hashing. Bare, it might be read once for each remote row.
        let inner = GraphPattern::Values { variables: variables.clone(), bindings: rows }.into();
        *local = GraphPattern::Project { inner, variables };
        Ok((!columns.is_empty() && bindings.rows.len() <= MOST_BINDINGS).then_some(bindings))
    }

    fn call(&self, service: &mut GraphPattern, bindings: Option<Bindings>) -> Evaluated<()> {
        let GraphPattern::Service { name, inner, silent } = service else { return Ok(()) };
        let NamedNodePattern::NamedNode(endpoint) = name else {
            if *silent {
                self.calls.tolerate_failure();
            }
            return Ok(());
        };
        match self.calls.prepare(endpoint, inner, bindings, self.base_iri) {
            Ok(prepared) if !*silent || self.calls.succeeds(&prepared) => {
                (*endpoint, *silent) = (prepared, false);
            }
            Err(error) if !*silent => return Err(QueryEvaluationError::Service(error.into())),
            _ => *service = GraphPattern::default(),
        }
        Ok(())
    }
}

fn shared(one: &GraphPattern, other: &GraphPattern) -> Vec<Variable> {
    let others = variables_of(other);
    variables_of(one).into_iter().filter(|variable| others.contains(variable)).collect()
}

/// A condition that may be tested early: it lets a row pass until all its variables are bound.
/// `None` if a second test might end otherwise, as with `RAND()`.
fn when_bound(mut condition: Expression) -> Option<Expression> {
    let mut unbound = Vec::new();
    for leaf in leaves(&mut condition) {
        match leaf {
            Expression::Variable(variable) | Expression::Bound(variable) => {
                unbound.push(Expression::Not(Expression::Bound(variable.clone()).into()));
            }
            Expression::NamedNode(_) | Expression::Literal(_) => {}
            _ => return None,
        }
    }
    Some(unbound.into_iter().fold(condition, |test, lack| Expression::Or(lack.into(), test.into())))
}
