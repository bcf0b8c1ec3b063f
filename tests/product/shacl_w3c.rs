//! The W3C SHACL Core suite, with each report compared whole.

use std::fs;
use std::path::Path;

use nomina::shacl::Shapes;
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Graph, NamedNode, NamedOrBlankNodeRef, Term, TermRef, Triple};

use crate::support::shared;

const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const SHT: &str = "http://www.w3.org/ns/shacl-test#";
const SH: &str = "http://www.w3.org/ns/shacl#";
/// Stands for the suite's folder in the IRIs of its files.
const ROOT: &str = "http://suite.example/";

/// Blank nodes are parsed afresh, so one file must be read once for its nodes to be comparable.
fn read(suite: &Path, iri: &str) -> Graph {
    let text = fs::read(suite.join(iri.strip_prefix(ROOT).unwrap())).unwrap();
    let parser = RdfParser::from_format(RdfFormat::Turtle).with_base_iri(iri).unwrap();
    parser.for_slice(&text).map(|quad| Triple::from(quad.unwrap())).collect()
}

fn node(term: TermRef<'_>) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.into()),
        TermRef::BlankNode(blank) => Some(blank.into()),
        TermRef::Literal(_) => None,
    }
}

fn objects(graph: &Graph, subject: &Term, predicate: &str) -> Vec<Term> {
    let predicate = NamedNode::new(predicate).unwrap();
    let subject = node(subject.as_ref()).unwrap();
    graph.objects_for_subject_predicate(subject, &predicate).map(Into::into).collect()
}

fn iri(term: &Term) -> &str {
    let Term::NamedNode(iri) = term else { panic!("{term} is no IRI") };
    iri.as_str()
}

/// A report, result or path as sorted text. Any other blank node is one of the input's, and
/// must be the very node that the expected report names.
fn unfold(graph: &Graph, term: TermRef<'_>, with_messages: bool) -> String {
    let TermRef::BlankNode(blank) = term else { return term.to_string() };
    let mut parts = Vec::new();
    for triple in graph.triples_for_subject(blank) {
        let value = match triple.predicate.as_str().strip_prefix(SH) {
            Some("resultMessage") if !with_messages => continue,
            Some("focusNode" | "value" | "sourceShape") => triple.object.to_string(),
            _ => unfold(graph, triple.object, with_messages),
        };
        parts.push(format!("{} {value}", triple.predicate));
    }
    parts.sort();
    format!("[ {} ]", parts.join(" ;\n"))
}

/// Runs the manifest's cases and those that it includes; gives each one's name and any fault.
fn run(suite: &Path, manifest_iri: &str) -> Vec<(String, Option<String>)> {
    let manifest = read(suite, manifest_iri);
    let with = |local: &str| -> Vec<Triple> {
        let predicate = NamedNode::new(format!("{MF}{local}")).unwrap();
        manifest.triples_for_predicate(&predicate).map(Into::into).collect()
    };
    let included = with("include").into_iter().flat_map(|link| run(suite, iri(&link.object)));
    let own = with("action").into_iter().map(|Triple { subject, object: action, .. }| {
        let input = |role: &str| -> Vec<Triple> {
            let file = objects(&manifest, &action, &format!("{SHT}{role}")).remove(0);
            let other = (iri(&file) != manifest_iri).then(|| read(suite, iri(&file)));
            other.as_ref().unwrap_or(&manifest).iter().map(Into::into).collect()
        };
        let case = Term::from(subject);
        let report = match Shapes::compile(input("shapesGraph")) {
            Ok(shapes) => shapes.validate(&input("dataGraph")).to_triples(),
            Err(refusal) => return (case.to_string(), Some(refusal.to_string())),
        };
        let expected = objects(&manifest, &case, &format!("{MF}result")).remove(0);
        let expected = unfold(&manifest, expected.as_ref(), true);
        // The suite compares messages only where it states one.
        let with_messages = expected.contains("#resultMessage");
        let root = report[0].subject.as_ref().into();
        let actual = unfold(&report.iter().collect(), root, with_messages);
        let fault = (actual != expected).then(|| format!("expected {expected}\ngot {actual}"));
        (case.to_string(), fault)
    });
    included.chain(own).collect()
}

#[test]
fn every_core_case_gives_the_expected_report() {
    let Some(suite) = shared("reference/shacl-tests/core") else { return };
    let cases = run(&suite, &format!("{ROOT}manifest.ttl"));
    let faults: Vec<_> = cases
        .iter()
        .filter_map(|(name, fault)| Some(format!("{name}: {}", fault.as_ref()?)))
        .collect();
    assert!(faults.is_empty(), "{} cases fail:\n{}", faults.len(), faults.join("\n\n"));
    assert_eq!(cases.len(), 98);
}
