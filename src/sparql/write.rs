//! Writes a result as it is computed, and never closes one that is not whole.

use std::io::Write;

use oxigraph::model::{Term, Triple, Variable};
use oxigraph::sparql::results::QueryResultsSerializer;
use oxigraph::sparql::{QueryEvaluationError, QueryResults, QuerySolution};

use super::{Error, Format, RowFormat, table};
use crate::rdf::{Iris, StreamWriter, Syntax};

/// Triples are grouped by subject within this many.
const TRIPLES_AT_ONCE: usize = 1024;

type Evaluated<T> = Result<T, QueryEvaluationError>;

pub(super) struct Output<'a> {
    pub format: Format,
    pub iris: &'a Iris,
    /// The result ends quietly after `first` rows, and with an error past `most`.
    pub first: Option<usize>,
    pub most: u64,
    /// What has gone wrong without the evaluator saying so.
    pub hidden_failure: &'a dyn Fn() -> Option<Error>,
}

impl Output<'_> {
    pub fn write(
        &self,
        results: Evaluated<QueryResults<'_>>,
        mut out: impl Write,
    ) -> Result<(), Error> {
        match (self.checked(results)?, self.format) {
            (QueryResults::Boolean(answer), Format::Rows(format)) => {
                match format.standard() {
                    Some(standard) => {
                        let serializer = QueryResultsSerializer::from_format(standard);
                        serializer.serialize_boolean_to_writer(&mut out, answer)?;
                    }
                    None => writeln!(out, "{answer}")?,
                }
                Ok(())
            }
            (QueryResults::Solutions(solutions), Format::Rows(format)) => {
                self.rows(solutions.variables().to_vec(), self.limited(solutions), format, out)
            }
            (QueryResults::Graph(triples), Format::Rows(format)) => {
                let variables = ["subject", "predicate", "object"].map(Variable::new_unchecked);
                let shared: std::sync::Arc<[Variable]> = variables.clone().into();
                let row = |Triple { subject, predicate, object }| {
                    let terms: [Term; 3] = [subject.into(), predicate.into(), object];
                    QuerySolution::from((shared.clone(), Vec::from(terms.map(Some))))
                };
                self.rows(
                    variables.into(),
                    self.limited(triples).map(|triple| triple.map(row)),
                    format,
                    out,
                )
            }
            (QueryResults::Graph(triples), Format::Graph(syntax)) => {
                self.graph(self.limited(triples), syntax, out)
            }
            (_, Format::Graph(_)) => Err(Error::internal("rows cannot be written as a graph")),
        }
    }

    fn rows(
        &self,
        variables: Vec<Variable>,
        rows: impl Iterator<Item = Result<QuerySolution, Error>>,
        format: RowFormat,
        out: impl Write,
    ) -> Result<(), Error> {
        let Some(standard) = format.standard() else {
            return table::write(&variables, rows, self.iris, out);
        };
        let serializer = QueryResultsSerializer::from_format(standard);
        let mut writer = serializer.serialize_solutions_to_writer(out, variables)?;
        for row in rows {
            writer.serialize(&row?)?;
        }
        writer.finish()?;
        Ok(())
    }

    fn graph(
        &self,
        triples: impl Iterator<Item = Result<Triple, Error>>,
        syntax: Syntax,
        out: impl Write,
    ) -> Result<(), Error> {
        let mut writer = StreamWriter::new(out, syntax, self.iris);
        let mut triples = triples.peekable();
        while triples.peek().is_some() {
            writer
                .write(&triples.by_ref().take(TRIPLES_AT_ONCE).collect::<Result<Vec<_>, _>>()?)?;
        }
        writer.finish()?;
        Ok(())
    }

    fn limited<T>(
        &self,
        items: impl Iterator<Item = Evaluated<T>>,
    ) -> impl Iterator<Item = Result<T, Error>> {
        let wanted = items.take(self.first.unwrap_or(usize::MAX));
        let counted = wanted.zip(1..).map(|(item, count)| match self.checked(item)? {
            _ if count > self.most => Err(Error::TooManyRows(self.most)),
            item => Ok(item),
        });
        counted.chain(std::iter::once_with(|| (self.hidden_failure)().map(Err)).flatten())
    }

    fn checked<T>(&self, evaluated: Evaluated<T>) -> Result<T, Error> {
        let value = evaluated.map_err(|error| match error {
            QueryEvaluationError::Service(cause) => {
                cause.downcast().map_or_else(Error::internal, |ours| *ours)
            }
            QueryEvaluationError::Dataset(_) | QueryEvaluationError::Unexpected(_) => {
                Error::internal(error)
            }
            _ => Error::Invalid(error.to_string()),
        })?;
        (self.hidden_failure)().map_or(Ok(value), Err)
    }
}
