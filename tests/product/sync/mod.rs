//! `nomina sync`, against Virtuoso and the Oxigraph server.

mod engines;
mod equality;
mod manners;
mod relay;

use engines::{Engine, GRAPH};
use oxigraph::io::RdfFormat;

use crate::support::{Library, assert_same_graph, parse_graph};

#[track_caller]
fn assert_equal(engine: &Engine, library: &Library, when: &str) {
    assert_same_graph(&engine.graph(GRAPH), &ours(library), when);
}

fn ours(library: &Library) -> std::collections::BTreeSet<String> {
    parse_graph(RdfFormat::NTriples, library.run(&["export"]).exits(0).stdout.as_bytes())
}
