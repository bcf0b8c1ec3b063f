//! `/sparql` in a browser: a form, examples, and the first rows of the result as a table.

use askama::Template;
use oxigraph::model::Term;

use super::Visit;
use super::phrase::Phrase;
use crate::http::representation::Representation;
use crate::rdf::{self, ExampleQuery};
use crate::sparql::{self, Position, Preview};

/// How many rows the page shows.
pub(in crate::http) const EDITOR_ROWS: usize = 500;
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
    examples: Vec<Phrase>,
    outcome: Option<Outcome>,
}

enum Outcome {
    Answered {
        columns: Vec<String>,
        rows: Vec<Vec<Phrase>>,
        summary: String,
        downloads: Vec<Phrase>,
    },
    Failed {
        message: String,
        place: Option<Place>,
    },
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
    run: Option<(&str, Result<Preview, sparql::Error>)>,
) -> Representation {
    let examples = rdf::example_queries(visit.iris());
    let (query, outcome) = match run {
        Some((query, Ok(preview))) => (query.to_owned(), Some(answered(visit, query, preview))),
        Some((query, Err(error))) => {
            let place = error.position().map(|position| place(query, position));
            (query.to_owned(), Some(Outcome::Failed { message: error.to_string(), place }))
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
    let examples = examples.into_iter().map(link).collect();
    visit.render(&EditorPage { visit, query, examples, outcome })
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

fn answered(visit: &Visit, query: &str, preview: Preview) -> Outcome {
    let (columns, rows, more, graph) = match preview {
        Preview::Boolean(answer) => {
            let answer = Phrase::plain(visit.t(if answer { "yes" } else { "no" }));
            (vec!["ASK".to_owned()], vec![vec![answer]], false, false)
        }
        Preview::Rows { variables, rows, more, graph } => {
            let row = |row: Vec<Option<Term>>| {
                row.iter().map(|term| cell(visit, term.as_ref())).collect()
            };
            (variables, rows.into_iter().map(row).collect(), more, graph)
        }
    };
    let formats = match graph {
        true => [("Turtle", "ttl"), ("JSON-LD", "jsonld"), ("N-Triples", "nt"), ("RDF/XML", "rdf")],
        false => [("CSV", "csv"), ("TSV", "tsv"), ("JSON", "json"), ("XML", "xml")],
    };
    let download = |(name, format)| {
        Phrase::plain(name).to(visit.href_with("sparql", [("query", query), ("format", format)]))
    };
    let summary =
        visit.locale.fill(if more { "editor-cut" } else { "editor-rows" }, [("count", rows.len())]);
    Outcome::Answered { columns, rows, summary, downloads: formats.map(download).into() }
}

fn cell(visit: &Visit, term: Option<&Term>) -> Phrase {
    match term {
        Some(Term::NamedNode(node)) => visit.iri(node.as_str()),
        Some(term) => {
            rdf::text_of(term).map_or_else(|| Phrase::plain(term.to_string()), Phrase::from)
        }
        None => Phrase::default(),
    }
}
