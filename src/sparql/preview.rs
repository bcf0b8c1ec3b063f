//! The first rows of a result as terms, for a page to show.

use oxigraph::model::Term;
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput,
};

use super::{Error, Format, Pool, Request, RowFormat};

/// A preview is held in the server's own memory.
const MOST_BYTES: usize = 8 << 20;

#[derive(Clone, Debug, PartialEq)]
pub enum Preview {
    Boolean(bool),
    /// A graph has the columns `subject`, `predicate` and `object`.
    Rows {
        variables: Vec<String>,
        rows: Vec<Vec<Option<Term>>>,
        /// The result goes on after these rows.
        more: bool,
        /// The query is a CONSTRUCT or a DESCRIBE.
        graph: bool,
    },
}

impl Pool {
    /// Runs a query of any form for at most `most` rows.
    pub async fn preview(&self, query: &str, most: usize) -> Result<Preview, Error> {
        self.first_rows(Request { query: query.into(), ..Request::default() }, most, MOST_BYTES)
            .await
    }

    pub(crate) async fn first_rows(
        &self,
        request: Request,
        most: usize,
        most_bytes: usize,
    ) -> Result<Preview, Error> {
        // The two formats differ so that the answer's format tells the query's form.
        let request = Request {
            for_rows: Some(RowFormat::Json),
            for_graph: Some(Format::Rows(RowFormat::Tsv)),
            first: Some(most.saturating_add(1)),
            ..request
        };
        let mut answer = self.run(&request).await?;
        let graph = Some(answer.format()) == request.for_graph;
        let mut text = Vec::new();
        while let Some(part) = answer.next().await? {
            text.extend_from_slice(&part);
            if text.len() > most_bytes {
                return Err(Error::TooLargeToShow);
            }
        }
        tokio::task::spawn_blocking(move || parse(&text, graph, most))
            .await
            .map_err(Error::internal)?
    }
}

fn parse(text: &[u8], graph: bool, most: usize) -> Result<Preview, Error> {
    let format = if graph { QueryResultsFormat::Tsv } else { QueryResultsFormat::Json };
    let solutions =
        match QueryResultsParser::from_format(format).for_slice(text).map_err(Error::internal)? {
            SliceQueryResultsParserOutput::Boolean(answer) => return Ok(Preview::Boolean(answer)),
            SliceQueryResultsParserOutput::Solutions(solutions) => solutions,
        };
    let variables = solutions.variables().iter().map(|name| name.as_str().to_owned()).collect();
    let rows = solutions.map(|row| row.map(|row| row.values().to_vec()));
    let mut rows = rows.collect::<Result<Vec<_>, _>>().map_err(Error::internal)?;
    let more = rows.len() > most;
    rows.truncate(most);
    Ok(Preview::Rows { variables, rows, more, graph })
}
