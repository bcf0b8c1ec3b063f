//! Runs a query on the graph. Oxigraph's evaluator does the work, after the parts that the store's
//! counts or numbers can do better have been rewritten.

mod counting;
mod dataset;
mod delegating;
mod derived;
mod describing;
mod joining;
mod naming;
mod ordering;
#[cfg(test)]
mod tests;
mod walk;

use std::rc::Rc;

use oxigraph::model::Term;
use spareval::{
    QueryDatasetSpecification, QueryEvaluationError, QueryEvaluator, QueryResults,
    QuerySolutionIter,
};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;

use self::dataset::Dataset;
use self::delegating::{Delegator, Table};
use self::derived::Derived;
use self::ordering::{Context, Ordered};
use super::federation::Calls;
use super::lookups::Lookups;
use crate::graph::Reader;

type Evaluated<T> = Result<T, QueryEvaluationError>;

/// `graphs` stands in for the query's own `FROM` and `FROM NAMED`.
pub(super) fn evaluate<'a>(
    mut query: Query,
    graphs: Option<QueryDatasetSpecification>,
    reader: &'a Reader<'a>,
    lookups: &'a Lookups,
    calls: &Calls,
) -> Evaluated<QueryResults<'a>> {
    let graphs = graphs.or_else(|| query.dataset().cloned().map(Into::into)).unwrap_or_default();
    // Any other dataset is empty.
    let has_data = graphs.is_default_dataset();
    if has_data && let Query::Describe { dataset, pattern, base_iri } = query {
        let select = Query::Select { dataset, pattern, base_iri };
        return Ok(match evaluate(select, Some(graphs), reader, lookups, calls)? {
            QueryResults::Solutions(found) => describing::describe(found, reader, lookups).into(),
            other => other,
        });
    }
    let is_select = matches!(query, Query::Select { .. });
    let (Query::Select { pattern, base_iri, .. }
    | Query::Construct { pattern, base_iri, .. }
    | Query::Describe { pattern, base_iri, .. }
    | Query::Ask { pattern, base_iri, .. }) = &mut query;
    let text = pattern.to_string();
    let rules = naming::rules(pattern, &text, reader, lookups.iris());
    let derived = Rc::new(Derived::new(reader, lookups, rules));
    let evaluator = &QueryEvaluator::new().with_default_service_handler(calls.clone());
    let calls_out = text.contains("SERVICE");
    let rewriter = Rewriter {
        context: Context { evaluator, derived: &derived, base_iri, calls_out },
        reads_clock: text.contains("NOW("),
    };
    if calls_out {
        let run = |select| rewriter.table(select);
        let run = if has_data { Some(&run as _) } else { None };
        Delegator { calls, base_iri: base_iri.as_ref(), run }.prepare(pattern, &[])?;
    }
    if has_data && is_select {
        rewriter.within(pattern, Input::None)?;
        if let Some(ordered) = Ordered::of(pattern) {
            let rows = ordered.rows(&rewriter.context)?.map(Ok);
            return Ok(QuerySolutionIter::from_tuples(ordered.variables.into(), rows).into());
        }
    } else if has_data {
        rewriter.rewrite(pattern, Input::None)?;
    }
    let mut prepared = evaluator.prepare(&query);
    *prepared.dataset_mut() = graphs;
    prepared.execute(Dataset::new(derived))
}

/// Whether the evaluator may run a pattern once for each row of another.
#[derive(Clone, Copy, PartialEq)]
enum Input {
    None,
    Rows,
}

struct Rewriter<'q, 'a> {
    context: Context<'q, 'a>,
    /// `NOW()` is one moment throughout a query, so no part may then be run by itself.
    reads_clock: bool,
}

impl Rewriter<'_, '_> {
    /// Runs a `SELECT` by itself. `None` if a row has a blank node.
    fn table(&self, mut select: GraphPattern) -> Evaluated<Option<Table>> {
        self.within(&mut select, Input::None)?;
        let rows =
            self.context.solutions(select, None)?.map(|row| Ok(ground(row?.values().into())));
        rows.collect()
    }

    fn rewrite(&self, pattern: &mut GraphPattern, input: Input) -> Evaluated<()> {
        let derived = self.context.derived;
        let better = match input {
            Input::None => {
                counting::stored(pattern, derived).or_else(|| joining::ordered(pattern, derived))
            }
            Input::Rows => None,
        };
        if let Some(better) = better {
            *pattern = better;
            return Ok(());
        }
        self.within(pattern, input)?;
        let top = Ordered::of(pattern).filter(|top| top.length.is_some() && !self.reads_clock);
        if let Some(top) = top
            && let Some(bindings) = top.rows(&self.context)?.map(ground).collect()
        {
            *pattern = GraphPattern::Values { variables: top.variables.into(), bindings };
        }
        Ok(())
    }

    fn within(&self, pattern: &mut GraphPattern, input: Input) -> Evaluated<()> {
        use GraphPattern::*;
        match pattern {
            Join { left, right } => {
                self.rewrite(left, Input::Rows)?;
                self.rewrite(right, Input::Rows)
            }
            LeftJoin { left, right, .. } => {
                self.rewrite(left, input)?;
                self.rewrite(right, Input::Rows)
            }
            Union { left, right } | Minus { left, right } => {
                self.rewrite(left, input)?;
                self.rewrite(right, input)
            }
            Filter { inner, .. } | Extend { inner, .. } | Lateral { left: inner, .. } => {
                self.rewrite(inner, input)
            }
            // A subquery is run once, whatever it is joined with.
            Project { inner, .. }
            | Group { inner, .. }
            | OrderBy { inner, .. }
            | Distinct { inner }
            | Reduced { inner }
            | Slice { inner, .. } => self.rewrite(inner, Input::None),
            Bgp { .. } | Path { .. } | Values { .. } | Graph { .. } | Service { .. } => Ok(()),
        }
    }
}

/// `None` for a row with a blank node, which `VALUES` cannot hold.
fn ground(row: Vec<Option<Term>>) -> Option<Vec<Option<GroundTerm>>> {
    row.into_iter().map(|term| term.map(GroundTerm::try_from).transpose().ok()).collect()
}
