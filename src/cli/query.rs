//! `nomina query`

use std::fs::File;
use std::io::{self, Read, Write};
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, anyhow};

use super::Outcome;
use super::options::Data;
use crate::rdf::{self, Syntax};
use crate::sparql::{self, Format, Pool, Position, Request, RowFormat};

/// Run a SPARQL query, with or without a running server
#[derive(clap::Args)]
#[command(after_help = "\
nom:, rdfs:, owl:, skos: and the other usual prefixes need no declaration.

Examples:
  nomina query 'SELECT ?name { ?p a nom:Person ; rdfs:label ?name } LIMIT 10'
  nomina query pseudonyms.rq --format csv > pseudonyms.csv
  echo 'ASK { ?s nom:hasPseudonym ?o }' | nomina query -")]
pub(super) struct Args {
    /// The query, or a file that holds it; - is standard input
    #[arg(value_name = "SPARQL")]
    query: String,
    /// [default: table for SELECT and ASK, ttl for CONSTRUCT and DESCRIBE]
    #[arg(long, value_parser = ["table", "csv", "tsv", "json", "xml", "ttl", "nt", "jsonld", "rdf"])]
    format: Option<String>,
    /// A time limit in place of the settings' sparql.seconds
    #[arg(long, value_name = "N")]
    seconds: Option<NonZeroU32>,
    /// A limit on rows in place of the settings' sparql.rows
    #[arg(long, value_name = "N")]
    rows: Option<u64>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let directory = args.data.open_indexed()?;
    let mut limits = directory.settings().sparql.clone();
    limits.seconds = args.seconds.unwrap_or(limits.seconds);
    limits.rows = args.rows.unwrap_or(limits.rows);
    let readable = (Some(RowFormat::Table), Format::Graph(Syntax::Turtle));
    let (for_rows, for_graph) = args.format.as_deref().and_then(Format::named).unwrap_or(readable);
    // The example files name the vocabulary by its placeholder.
    let query = rdf::relocate(&read_query(args.query, limits.query_bytes)?, directory.iris());
    let request = Request { query, for_rows, for_graph: Some(for_graph), ..Request::default() };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(async {
        let mut pool = Pool::new(directory, limits.clone());
        let mut answer = pool.run(&request).await;
        // The worker has found the graph damaged, and there may be no server to make it again.
        if matches!(answer, Err(sparql::Error::NotReady)) {
            pool = Pool::new(args.data.open_indexed()?, limits);
            answer = pool.run(&request).await;
        }
        print(answer.map_err(|error| pointing(&error, &request.query))?).await
    })?;
    Ok(Outcome::Done)
}

fn read_query(given: String, most_bytes: usize) -> anyhow::Result<String> {
    let one_word = !given.contains(|c: char| c.is_whitespace() || "{<".contains(c));
    let source: Box<dyn Read> = match given.as_str() {
        "-" => Box::new(io::stdin()),
        path if Path::new(path).exists() || (one_word && !path.is_empty()) => {
            Box::new(File::open(path).with_context(|| format!("cannot read a query from {path}"))?)
        }
        _ => return Ok(given),
    };
    let mut bytes = Vec::new();
    source.take(most_bytes as u64 + 1).read_to_end(&mut bytes).context("cannot read the query")?;
    anyhow::ensure!(bytes.len() <= most_bytes, sparql::Error::TooLong(most_bytes));
    String::from_utf8(bytes).context("the query is not in UTF-8")
}

async fn print(mut answer: sparql::Answer) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    let mut line_is_open = false;
    loop {
        match answer.next().await {
            Ok(Some(part)) => {
                line_is_open = !part.ends_with(b"\n");
                out.write_all(&part)?;
            }
            Ok(None) if line_is_open => return Ok(writeln!(out)?),
            Ok(None) => return Ok(()),
            Err(error) => {
                out.write_all(error.as_last_line().as_bytes())?;
                return Err(error).context("the result is incomplete");
            }
        }
    }
}

/// The error, followed by the line at fault and a mark under the place.
fn pointing(error: &sparql::Error, query: &str) -> anyhow::Error {
    let Some(Position { line, column }) = error.position() else { return anyhow!("{error}") };
    let text = query.lines().nth(line - 1).unwrap_or_default().replace('\t', " ");
    let skipped = column.saturating_sub(60);
    let shown: String = text.chars().skip(skipped).take(100).collect();
    anyhow!("{error}\n  {shown}\n  {:>1$}", "^", column - skipped)
}
