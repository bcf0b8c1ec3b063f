//! Runs a query on the graph. Oxigraph's evaluator does the work, after the parts that the store's
//! counts or numbers can do better have been rewritten.

mod counting;
mod dataset;
mod joining;
mod ordering;
#[cfg(test)]
mod tests;

use oxigraph::model::Term;
use spareval::{
    QueryDatasetSpecification, QueryEvaluationError, QueryEvaluator, QueryResults,
    QuerySolutionIter,
};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;

use self::dataset::Dataset;
use self::ordering::{Context, Ordered};
use crate::graph::Reader;

type Evaluated<T> = Result<T, QueryEvaluationError>;

/// `graphs` stands in for the query's own `FROM` and `FROM NAMED`.
pub(super) fn evaluate<'a>(
    evaluator: &QueryEvaluator,
    mut query: Query,
    graphs: Option<QueryDatasetSpecification>,
    reader: &'a Reader<'a>,
) -> Evaluated<QueryResults<'a>> {
    let graphs = graphs.or_else(|| query.dataset().cloned().map(Into::into)).unwrap_or_default();
    let is_select = matches!(query, Query::Select { .. });
    let (Query::Select { pattern, base_iri, .. }
    | Query::Construct { pattern, base_iri, .. }
    | Query::Describe { pattern, base_iri, .. }
    | Query::Ask { pattern, base_iri, .. }) = &mut query;
    // Any other dataset is empty.
    if graphs.is_default_dataset() {
        let text = pattern.to_string();
        let rewriter = Rewriter {
            context: Context { evaluator, reader, base_iri, calls_out: text.contains("SERVICE") },
            reads_clock: text.contains("NOW("),
        };
        if is_select {
            rewriter.within(pattern, Input::None)?;
            if let Some(ordered) = Ordered::of(pattern) {
                let rows = ordered.rows(&rewriter.context)?.map(Ok);
                return Ok(QuerySolutionIter::from_tuples(ordered.variables.into(), rows).into());
            }
        } else {
            rewriter.rewrite(pattern, Input::None)?;
        }
    }
    let mut prepared = evaluator.prepare(&query);
    *prepared.dataset_mut() = graphs;
    prepared.execute(Dataset::new(reader))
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
    fn rewrite(&self, pattern: &mut GraphPattern, input: Input) -> Evaluated<()> {
        let reader = self.context.reader;
        let better = match input {
            Input::None => {
                counting::stored(pattern, reader).or_else(|| joining::ordered(pattern, reader))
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
