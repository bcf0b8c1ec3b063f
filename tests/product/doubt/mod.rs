//! In doubt, say less: what is understood only in part gives no statement and lifts no privacy.
//! The records are model-written, and their persons invented.

mod dates;
mod files;
mod findings;
mod headings;
mod links;
mod properties;

use crate::support::Library;

/// A MARC 21 authority record in line text.
fn marc21(number: impl std::fmt::Display, fields: &str) -> String {
    format!("LDR 00000nz##a2200000n##4500\n001 {number}\n{fields}\n\n")
}

/// Records numbered from 1.
fn numbered(records: &[&str]) -> String {
    (1..).zip(records).map(|(number, fields)| marc21(number, fields)).collect()
}

/// Asks each pattern of the library's graph. One that begins with `!` must not match.
#[track_caller]
fn assert_graph(library: &Library, patterns: &[&str]) {
    let server = library.serve();
    let is_wrong = |pattern: &&&str| match pattern.strip_prefix('!') {
        Some(absent) => server.ask(absent),
        None => !server.ask(pattern),
    };
    let wrong: Vec<_> = patterns.iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// The report's lines as `record rule count message`.
fn report(library: &Library) -> Vec<String> {
    let json = library.run(&["report", "--format", "json"]).exits(0).stdout;
    let items: Vec<serde_json::Value> = serde_json::from_str(&json).unwrap();
    let line = |item: &serde_json::Value| {
        let text = |key: &str| item[key].as_str().unwrap().to_owned();
        format!("{} {} {} {}", text("record"), text("rule"), item["count"], text("message"))
    };
    items.iter().map(line).collect()
}
