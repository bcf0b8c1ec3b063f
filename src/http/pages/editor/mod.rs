//! `/sparql` in a browser: a form, examples, and the first rows of the result as a table.

mod results;
mod terms;

use askama::Template;
use serde_json::Value;

use self::results::Results;
use super::Visit;
use super::phrase::Phrase;
use crate::http::representation::Representation;
use crate::rdf::{self, ExampleQuery};
use crate::sparql::{self, Position, Preview};
use crate::store::{self, View};

/// How many rows the page shows.
pub(in crate::http) const EDITOR_ROWS: usize = 500;
/// Proxies refuse a request, or a reply, whose headers are much longer.
const LONGEST_ADDRESS: usize = 3000;
const READY_PREFIXES: [&str; 6] = ["nom", "rdfs", "owl", "dcterms", "skos", "relators"];
const FIRST_QUERY: &str = "SELECT ?person ?heading ?born WHERE {
  ?person a nom:Person ; rdfs:label ?heading .
  OPTIONAL { ?person nom:birthYear ?born }
}
LIMIT 20
";

#[derive(Template)]
#[template(path = "editor.html")]
struct EditorPage<'a> {
    visit: &'a Visit,
    query: String,
    address: Option<String>,
    examples: Vec<Phrase>,
    vocabulary: Value,
    warnings: Vec<String>,
    outcome: Option<Outcome>,
}

enum Outcome {
    Answered(Results),
    Failed { message: String, place: Option<Place> },
}

struct Place {
    line: usize,
    column: usize,
    /// The line, and a caret under the column.
    excerpt: String,
}

/// The editor, with a query and what came of it if one was run.
pub(in crate::http) fn editor(
    visit: &Visit,
    view: &View,
    run: Option<(String, Result<Preview, sparql::Error>)>,
) -> store::Result<Representation> {
    let examples = rdf::example_queries(visit.iris());
    let (query, outcome) = match run {
        Some((query, Ok(preview))) => {
            (query, Some(Outcome::Answered(Results::of(visit, view, preview)?)))
        }
        Some((query, Err(error))) => {
            let place = error.position().map(|position| place(&query, position));
            (query, Some(Outcome::Failed { message: error.to_string(), place }))
        }
        None => (first_query(visit), None),
    };
    let link = |example: ExampleQuery| Phrase {
        is_current: example.text.lines().eq(query.lines()),
        href: Some(visit.href_with("sparql", [("query", &example.text)])),
        ..Phrase::plain(if visit.locale.tag == "bg" {
            example.title_in_bulgarian
        } else {
            visit.locale.examples.get(example.name).map_or(example.title, String::as_str)
        })
    };
    Ok(visit.render(&EditorPage {
        visit,
        address: address_of_query(visit, &query),
        examples: examples.into_iter().map(link).collect(),
        vocabulary: terms::vocabulary(visit, view)?,
        warnings: terms::warnings(visit, &query),
        query,
        outcome,
    }))
}

/// The address that runs a query, unless the query is too long for one.
pub(in crate::http) fn address_of_query(visit: &Visit, query: &str) -> Option<String> {
    Some(visit.href_with("sparql", [("query", query)])).filter(|it| it.len() <= LONGEST_ADDRESS)
}

fn first_query(visit: &Visit) -> String {
    let ready = rdf::prefixes(visit.iris()).filter(|(prefix, _)| READY_PREFIXES.contains(prefix));
    ready.map(|(prefix, namespace)| format!("PREFIX {prefix}: <{namespace}>\n")).collect::<String>()
        + "\n"
        + FIRST_QUERY
}

fn place(query: &str, Position { line, column }: Position) -> Place {
    let text = query.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let lead: String = text
        .chars()
        .take(column.saturating_sub(1))
        .map(|c| if c == '\t' { c } else { ' ' })
        .collect();
    Place { line, column, excerpt: format!("{text}\n{lead}^") }
}
