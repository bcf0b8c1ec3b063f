//! The IRIs that a query names, read from its text, so that a query with a mistake has them too.

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::lexer::STRING;
use crate::rdf::{Iris, prefixes};

/// Comments, strings and variables are matched only to be passed over.
static PIECE: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = format!(
        r#"(?xs) \#[^\r\n]* | {STRING} | [?$]\w+
        | (?i:PREFIX) \s+ (?<declared>[\w.-]*) : \s* <(?<namespace>[^<>\s]*)>
        | <(?<iri>[^<>"{{}}|^`\x00-\x20]*)>
        | (?<prefix>\w[\w.-]*)? : (?<name>(?:[\w.-]*\w)?)"#
    );
    Regex::new(&pattern).expect("the pattern is valid")
});

pub(crate) enum Mention<'q> {
    Prefix { name: &'q str, namespace: &'q str },
    Iri { written: &'q str, iri: String },
}

/// In the order of the query. A name whose prefix is unknown is left to the parser.
pub(crate) fn mentions<'q>(query: &'q str, iris: &Iris) -> Vec<Mention<'q>> {
    let mut namespaces: FxHashMap<&str, &str> = prefixes(iris).collect();
    let mut found = Vec::new();
    for piece in PIECE.captures_iter(query) {
        let part = |name| piece.name(name).map(|part| part.as_str());
        let written = piece.get_match().as_str();
        if let (Some(name), Some(namespace)) = (part("declared"), part("namespace")) {
            namespaces.insert(name, namespace);
            found.push(Mention::Prefix { name, namespace });
        } else if let Some(iri) = part("iri") {
            found.push(Mention::Iri { written, iri: iri.to_owned() });
        } else if let Some(name) = part("name")
            && let Some(namespace) = namespaces.get(part("prefix").unwrap_or_default())
        {
            found.push(Mention::Iri { written, iri: [namespace, name].concat() });
        }
    }
    found
}
