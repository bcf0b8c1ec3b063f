//! `nomina query`

use std::fs::{self, File};
use std::process::Stdio;

use serde_json::Value;

use super::{NAMES, library_with, product, wide_rows};
use crate::support::{BASE, Library, Run, repository};

#[test]
fn rows_are_a_table_unless_a_format_is_named() {
    let library = library_with("");
    let query = "SELECT * { VALUES (?a ?b) { (nom:Person 'Вазов') (UNDEF 'a\\u001B\\nb') } }";
    let table =
        "a           b\n----------  ----------\nnom:Person  Вазов\n            a\\u{1b}\\nb\n";
    assert_eq!(library.run(&["query", query]).exits(0).stdout, table);
    assert_eq!(library.run(&["query", "ASK { ?s a nom:Person }"]).exits(0).stdout, "true\n");
    let csv = library.run(&["query", NAMES, "--format", "csv"]).exits(0).stdout;
    assert!(csv.starts_with("name,born\r\n\"Prešeren") && csv.ends_with(",1850\r\n"), "{csv}");
    let json: Value =
        serde_json::from_str(&library.run(&["query", NAMES, "--format", "json"]).stdout).unwrap();
    assert_eq!(json["results"]["bindings"][1]["born"]["value"], "1850");
}

#[test]
fn an_example_file_runs_in_the_directorys_namespace() {
    let file = repository("examples/queries/lineage.rq");
    let printed = Library::sample().run(&["query", file.to_str().unwrap()]).exits(0).stdout;
    assert!(printed.contains("Друштво српске словесности"), "{printed}");
}

#[test]
fn a_graph_is_turtle_or_three_columns() {
    let (library, query) = (library_with(""), "CONSTRUCT WHERE { ?who nom:birthYear 1850 }");
    assert!(library.run(&["query", query]).exits(0).stdout.contains("nom:birthYear 1850"));
    let row = format!("<{BASE}id/auth/1>\t<{BASE}ontology#birthYear>\t1850\n");
    let tsv = library.run(&["query", query, "--format", "tsv"]).exits(0).stdout;
    assert_eq!(tsv, format!("?subject\t?predicate\t?object\n{row}"));
    library.run(&["query", NAMES, "--format", "ttl"]).exits(2).says("csv");
}

#[test]
fn a_query_comes_from_a_file_or_a_pipe_with_or_without_a_server() {
    let library = library_with("");
    let file = library.file(NAMES);
    let alone = library.run(&["query", file.to_str().unwrap()]).exits(0).stdout;
    assert!(alone.contains("Вазов"));
    let _server = library.serve();
    assert_eq!(
        Run::of(library.command(&["query", "-"]).stdin(File::open(file).unwrap())).exits(0).stdout,
        alone
    );
    library.run(&["query", "missing.rq"]).exits(2).says("cannot read a query from missing.rq");
}

#[test]
fn a_graph_that_is_missing_is_made_first() {
    let library = library_with("");
    fs::remove_dir_all(library.data().join("graph")).unwrap();
    assert!(library.run(&["query", NAMES]).exits(0).stdout.contains("Вазов"));
}

#[test]
fn a_failure_is_never_taken_for_a_result() {
    let library = library_with("rows = 5000");
    let mistake = library.run(&["query", "SELECT * {\n?s ?p }"]).exits(2).says("line 2, column 7");
    assert_eq!(mistake.says("  ?s ?p }\n        ^").stdout, "");
    let cut = library
        .run(&["query", &wide_rows(4), "--format", "csv"])
        .exits(2)
        .says("incomplete")
        .says("sparql.rows");
    assert!(cut.stdout.lines().last().unwrap().starts_with("\"INCOMPLETE RESULT"));
    assert_eq!(
        library.run(&["query", &wide_rows(4), "--rows", "10000"]).exits(0).stdout.lines().count(),
        10_002
    );
    let endless = format!("SELECT (COUNT(*) AS ?n) {{ {} }}", product(14));
    library.run(&["query", &endless, "--seconds", "1"]).exits(2).says("limit of");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let library = library_with("");
    let mut child =
        library.command(&["query", &wide_rows(6)]).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
}
