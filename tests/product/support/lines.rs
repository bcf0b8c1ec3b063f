//! Graphs as sets of lines, which compare plainly because there are no blank nodes.

use std::collections::BTreeSet;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Triple;

use super::Server;

pub fn lines_of(triples: impl IntoIterator<Item = Triple>) -> BTreeSet<String> {
    triples.into_iter().map(|triple| format!("{triple} .")).collect()
}

#[track_caller]
pub fn parse_graph(format: RdfFormat, bytes: &[u8]) -> BTreeSet<String> {
    lines_of(RdfParser::from_format(format).for_slice(bytes).map(|quad| quad.unwrap().into()))
}

#[track_caller]
pub fn assert_same_graph(found: &BTreeSet<String>, expected: &BTreeSet<String>, when: &str) {
    let only_in =
        |one: &BTreeSet<String>, other| one.difference(other).take(8).cloned().collect::<Vec<_>>();
    assert!(
        found == expected,
        "{when}\nextra: {:#?}\nmissing: {:#?}",
        only_in(found, expected),
        only_in(expected, found)
    );
}

impl Server {
    /// Everything that SPARQL sees.
    pub fn graph(&self) -> BTreeSet<String> {
        parse_graph(
            RdfFormat::NTriples,
            &self.sparql("CONSTRUCT WHERE { ?s ?p ?o }", "application/n-triples").bytes,
        )
    }
}
