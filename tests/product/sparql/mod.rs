//! The SPARQL endpoint and `nomina query`.

mod command;
mod counting;
mod federation;
#[cfg(target_os = "linux")]
mod limits;
mod protocol;
mod remote;
mod terms;
mod w3c;

use crate::support::{BASE, Library, Server};

const JSON: &str = "application/sparql-results+json";

const WRITERS: &str = "\
000 ## $x1\n001 ## $an$bx$ca\n200 #1 $aВазов$bИван$f1850-1921\n\n\
000 ## $x2\n001 ## $an$bx$ca\n200 #1 $aPrešeren$bFrance$f1800-1849\n";

const NAMES: &str = "SELECT ?name ?born { ?who a nom:Person ; rdfs:label ?name ; nom:birthYear ?born } ORDER BY ?born";

/// Two writers, under these lines of `[sparql]` settings.
fn library_with(settings: &str) -> Library {
    let library = Library::of(WRITERS);
    library.set(&format!("[sparql]\n{settings}\n"));
    library
}

fn server_with(settings: &str) -> (Server, Library) {
    let library = library_with(settings);
    (library.serve(), library)
}

/// The rows of a result, sorted, with a space between them and our IRIs cut short.
#[track_caller]
fn rows(server: &Server, query: &str) -> String {
    let reply = server.sparql(query, "text/csv");
    assert_eq!(reply.status, 200, "{query}: {}", reply.text());
    let text = reply.text().replace(&format!("{BASE}id/auth/"), "");
    let text = text.replace(&format!("{BASE}ontology#"), "");
    let mut rows: Vec<_> = text.lines().skip(1).collect();
    rows.sort_unstable();
    rows.join(" ")
}

/// A pattern with ten to the power of `digits` solutions, which never touches the store.
fn product(digits: usize) -> String {
    (0..digits).map(|digit| format!("VALUES ?d{digit} {{ 0 1 2 3 4 5 6 7 8 9 }} ")).collect()
}

/// A query whose rows each take a kilobyte.
fn wide_rows(digits: usize) -> String {
    format!("SELECT ?text {{ {} BIND('{}' AS ?text) }}", product(digits), "x".repeat(1000))
}

fn form(fields: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}
