//! `nomina align`, `/lookup` and `/reconcile`. Records and targets are model-written, and apart
//! from a few well-known ones their identifiers are invented.

mod corpus;
mod decisions;
mod evidence;
mod links;
mod lookup;
mod mock;
mod namesakes;
mod outward;
mod reconcile;
mod review;
mod service;
mod wikidata;

use std::path::Path;

use serde::Deserialize;

use crate::support::{BASE, Library, Run};

const HEADER: &str = "id,type,name,variants,born,died\n";

/// A row of what `match`, `links` and `list` print.
#[derive(Debug, Deserialize)]
struct Row {
    entity: String,
    target: String,
    score: Option<f64>,
    decision: String,
    evidence: String,
}

fn rows(run: &Run) -> Vec<Row> {
    csv::Reader::from_reader(run.stdout.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// Each row as `number target decision`, with the usual beginnings of IRIs left out.
fn outline(run: &Run) -> Vec<String> {
    let short = |iri: &str| iri.replace(&entity(""), "").replace("https://other.example/", "");
    rows(run)
        .iter()
        .map(|row| format!("{} {} {}", short(&row.entity), short(&row.target), row.decision))
        .collect()
}

fn accepted(run: &Run) -> Vec<String> {
    outline(run).iter().filter_map(|row| row.strip_suffix(" accept").map(str::to_owned)).collect()
}

fn entity(number: &str) -> String {
    format!("{BASE}id/auth/{number}")
}

/// A COMARC/A record of a person or, if its first field is a 210, of a corporate body.
fn record(number: u32, fields: &str) -> String {
    let kind = if fields.starts_with("210") { 'b' } else { 'a' };
    format!("000 ## $x{number}\n001 ## $an$bx$c{kind}\n100 ## $ba$cslv$gba\n{fields}\n\n")
}

fn merged(number: u32, into: u32) -> String {
    format!("000 ## $x{number}\n001 ## $ad$bx$ca$x{into}\n100 ## $ba$cslv$gba\n\n")
}

fn marc21(number: u32, fields: &str) -> String {
    format!("LDR 00000nz  a2200000n  4500\n001 {number}\n{fields}\n\n")
}

/// Records numbered from 1.
fn library(records: &[&str]) -> Library {
    Library::of(
        &(1..).zip(records).map(|(number, fields)| record(number, fields)).collect::<String>(),
    )
}

fn align(library: &Library, command: &str, file: &Path, flags: &[&str]) -> Run {
    Run::of(library.command(&["align", command]).arg(file).args(flags))
}

/// Matches against rows under [`HEADER`], whose ids are made IRIs, and gives all candidates.
fn match_table(library: &Library, table: &str) -> Run {
    let file = library.file(format!("{HEADER}{table}"));
    align(library, "match", &file, &["--prefix", "https://other.example/", "--all"]).exits(0)
}

/// The objects of an entity's `owl:sameAs`.
fn same_as(library: &Library, number: &str) -> Vec<String> {
    let start = format!("<{}> <http://www.w3.org/2002/07/owl#sameAs> <", entity(number));
    library
        .triples()
        .iter()
        .filter_map(|line| Some(line.strip_prefix(&start)?.strip_suffix("> .")?.to_owned()))
        .collect()
}
