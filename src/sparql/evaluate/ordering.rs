//! `ORDER BY`, with each key decoded once, and with `LIMIT` only the top rows kept.

use std::cmp::Ordering;
use std::rc::Rc;

use oxigraph::model::{Term, Variable};
use oxiri::Iri;
use oxsdatatypes::Decimal;
use rustc_hash::FxHashSet;
use spareval::{
    ExpressionTerm, QueryEvaluationError, QueryEvaluator, QueryResults, QuerySolutionIter,
};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, OrderExpression};

use super::dataset::{Dataset, Node, Tokens};
use super::derived::Derived;

/// Rows are sorted and cut back when twice as many as are wanted have come, and at least these.
const LEAST_BATCH: usize = if cfg!(test) { 4 } else { 512 };

/// What it takes to run a part of a query by itself.
pub(super) struct Context<'q, 'a> {
    pub evaluator: &'q QueryEvaluator,
    pub derived: &'q Rc<Derived<'a>>,
    pub base_iri: &'q Option<Iri<String>>,
    /// The evaluator needs the address of a `SERVICE` decoded.
    pub calls_out: bool,
}

impl<'a> Context<'_, 'a> {
    pub fn solutions(
        &self,
        pattern: GraphPattern,
        tokens: Option<Tokens>,
    ) -> Result<QuerySolutionIter<'a>, QueryEvaluationError> {
        let query = Query::Select { dataset: None, pattern, base_iri: self.base_iri.clone() };
        let dataset = Dataset::new(self.derived.clone()).with_tokens(tokens);
        match self.evaluator.prepare(&query).execute(dataset)? {
            QueryResults::Solutions(solutions) => Ok(solutions),
            _ => Err(QueryEvaluationError::Unexpected("a SELECT gave no rows".into())),
        }
    }
}

/// A `SELECT` with `ORDER BY`.
pub(super) struct Ordered<'q> {
    pub variables: &'q [Variable],
    inner: &'q GraphPattern,
    keys: &'q [OrderExpression],
    distinct: bool,
    start: usize,
    pub length: Option<usize>,
}

type Key = Option<ExpressionTerm>;

struct Row {
    keys: Box<[Key]>,
    nodes: Box<[Option<Node>]>,
}

impl<'q> Ordered<'q> {
    pub(super) fn of(pattern: &'q GraphPattern) -> Option<Self> {
        let (pattern, start, length) = match pattern {
            GraphPattern::Slice { inner, start, length } => (&**inner, *start, *length),
            _ => (pattern, 0, None),
        };
        let (pattern, distinct) = match pattern {
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => (&**inner, true),
            _ => (pattern, false),
        };
        let GraphPattern::Project { inner, variables } = pattern else { return None };
        let GraphPattern::OrderBy { inner, expression: keys } = &**inner else { return None };
        Some(Self { variables, inner, keys, distinct, start, length })
    }

    /// Rows that tie stay in the order in which they came, so pages neither overlap nor skip.
    pub(super) fn rows<'a>(
        &self,
        context: &Context<'_, 'a>,
    ) -> Result<impl Iterator<Item = Vec<Option<Term>>> + use<'a>, QueryEvaluationError> {
        let (reader, tokens) = (context.derived.reader, Tokens::new());
        let (pattern, columns) = self.unordered();
        let solutions = context.solutions(pattern, (!context.calls_out).then_some(tokens))?;
        let wanted = self.length.map_or(usize::MAX, |length| length.saturating_add(self.start));
        let (mut rows, mut is_full): (Vec<Row>, _) = (Vec::new(), false);
        for solution in solutions.take(if wanted == 0 { 0 } else { usize::MAX }) {
            let solution = solution?;
            let node = |column: usize| solution.get(column).map(|term| tokens.redeem(term));
            let key = |at: usize| node(columns[at]).map(|node| node.value(reader));
            if is_full {
                let worst = &rows[wanted - 1].keys;
                if self.compare(|at| compare(&key(at), &worst[at])).is_ge() {
                    continue;
                }
            }
            let nodes = (0..self.variables.len()).map(node).collect();
            rows.push(Row { keys: (0..columns.len()).map(key).collect(), nodes });
            if rows.len() >= wanted.saturating_mul(2).max(LEAST_BATCH) {
                rows = self.best(rows, wanted);
                is_full = rows.len() == wanted;
            }
        }
        let terms = move |row: Row| {
            row.nodes.iter().map(|node| node.as_ref().map(|node| node.term(reader))).collect()
        };
        Ok(self.best(rows, wanted).into_iter().skip(self.start).map(terms))
    }

    /// The same rows in any order, with further columns for the keys; and the column of each key.
    fn unordered(&self) -> (GraphPattern, Vec<usize>) {
        let (mut inner, mut variables) = (self.inner.clone(), self.variables.to_vec());
        let mut columns = Vec::new();
        for (at, OrderExpression::Asc(key) | OrderExpression::Desc(key)) in
            self.keys.iter().enumerate()
        {
            let variable = if let Expression::Variable(variable) = key {
                variable.clone()
            } else {
                // No query can have this name.
                let (variable, expression) =
                    (Variable::new_unchecked(format!("key {at}")), key.clone());
                inner = GraphPattern::Extend {
                    inner: inner.into(),
                    variable: variable.clone(),
                    expression,
                };
                variable
            };
            columns.push(variables.iter().position(|known| *known == variable).unwrap_or_else(
                || {
                    variables.push(variable);
                    variables.len() - 1
                },
            ));
        }
        (GraphPattern::Project { inner: inner.into(), variables }, columns)
    }

    fn compare(&self, by_key: impl Fn(usize) -> Ordering) -> Ordering {
        let mut orders = self.keys.iter().enumerate().map(|(at, key)| match key {
            OrderExpression::Asc(_) => by_key(at),
            OrderExpression::Desc(_) => by_key(at).reverse(),
        });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    fn best(&self, rows: Vec<Row>, wanted: usize) -> Vec<Row> {
        let precedes = |one: &Row, other: &Row| {
            self.compare(|at| compare(&one.keys[at], &other.keys[at])).is_lt()
        };
        let mut rows = merge_sort(rows, &precedes);
        if self.distinct {
            let mut seen = FxHashSet::default();
            rows.retain(|row| seen.len() < wanted && seen.insert(row.nodes.clone()));
        }
        rows.truncate(wanted);
        rows
    }
}

/// Oxigraph's order is not transitive among numbers and texts (9 < 10 < "5" < 9), and the standard
/// library's sorts may panic at that.
fn merge_sort(mut rows: Vec<Row>, precedes: &impl Fn(&Row, &Row) -> bool) -> Vec<Row> {
    if rows.len() < 2 {
        return rows;
    }
    let mut merged = Vec::with_capacity(rows.len());
    let mut later = merge_sort(rows.split_off(rows.len() / 2), precedes).into_iter().peekable();
    for row in merge_sort(rows, precedes) {
        merged.extend(std::iter::from_fn(|| later.next_if(|next| precedes(next, &row))));
        merged.push(row);
    }
    merged.extend(later);
    merged
}

/// SPARQL's order, with the gaps filled as Oxigraph fills them: literals that `<` cannot compare
/// go by their text, datatype and language.
fn compare(one: &Key, other: &Key) -> Ordering {
    use ExpressionTerm::*;
    let rank = |key: &Key| match key {
        None => 0,
        Some(BlankNode(_)) => 1,
        Some(NamedNode(_)) => 2,
        Some(_) => 3,
    };
    let ranks = rank(one).cmp(&rank(other));
    let (Some(one), Some(other), Ordering::Equal) = (one, other, ranks) else { return ranks };
    match (one, other) {
        (BlankNode(one), BlankNode(other)) => one.as_str().cmp(other.as_str()),
        (NamedNode(one), NamedNode(other)) => one.cmp(other),
        (IntegerLiteral(one), IntegerLiteral(other)) => one.cmp(other),
        (DecimalLiteral(one), DecimalLiteral(other)) => one.cmp(other),
        (IntegerLiteral(one), DecimalLiteral(other)) => Decimal::from(*one).cmp(other),
        (DecimalLiteral(one), IntegerLiteral(other)) => one.cmp(&Decimal::from(*other)),
        _ => match (parts_of_text(one), parts_of_text(other)) {
            (Some(one), Some(other)) => one.cmp(&other),
            _ => compare_slowly(one.clone().into(), other.clone().into()),
        },
    }
}

fn parts_of_text(term: &ExpressionTerm) -> Option<(&str, &str, Option<&str>)> {
    use oxigraph::model::vocab::{rdf, xsd};
    Some(match term {
        ExpressionTerm::StringLiteral(value) => (value, xsd::STRING.as_str(), None),
        ExpressionTerm::LangStringLiteral { value, language } => {
            (value, rdf::LANG_STRING.as_str(), Some(language))
        }
        ExpressionTerm::OtherTypedLiteral { value, datatype } => (value, datatype.as_str(), None),
        _ => return None,
    })
}

/// Asks the evaluator, which knows how times, durations and floating-point numbers compare.
fn compare_slowly(one: Term, other: Term) -> Ordering {
    let (Term::Literal(one), Term::Literal(other)) = (&one, &other) else { return Ordering::Equal };
    let at_most = |left: &oxigraph::model::Literal, right: &oxigraph::model::Literal| {
        let [left, right] = [left, right].map(|literal| Box::new(literal.clone().into()));
        let test = sparopt::algebra::Expression::LessOrEqual(left, right);
        QueryEvaluator::new().evaluate_effective_boolean_value_expression(&test, [])
    };
    match (at_most(one, other), at_most(other, one)) {
        (Some(true), Some(true)) => Ordering::Equal,
        (Some(true), _) => Ordering::Less,
        (_, Some(true)) => Ordering::Greater,
        _ => (one.value(), one.datatype(), one.language()).cmp(&(
            other.value(),
            other.datatype(),
            other.language(),
        )),
    }
}
