//! What the W3C suite leaves open: recursion, size, refusals and wording.

use std::fmt::Write;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Triple;

use super::{DataGraph, Report, SH, Shapes};

fn read(turtle: &str) -> Vec<Triple> {
    let text = format!(
        "PREFIX : <http://example.org/> PREFIX sh: <{SH}>
         PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> {turtle}"
    );
    let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(&text);
    quads.map(|quad| quad.unwrap().into()).collect()
}

/// Validates by both ways in, which must agree.
fn validate(shapes: &str, data: &str) -> Report {
    let (shapes, data) = (Shapes::compile(read(shapes)).unwrap(), read(data));
    let report = shapes.validate(&data);
    let mut graph = DataGraph::default();
    data.into_iter().for_each(|triple| graph.insert(triple));
    assert_eq!(lines(&shapes.validate_graph(&graph)), lines(&report));
    report
}

fn lines(report: &Report) -> Vec<String> {
    let shorten = |line: String| line.replace("http://example.org/", "");
    let mut lines: Vec<_> = report.results.iter().map(ToString::to_string).map(shorten).collect();
    lines.sort();
    lines
}

fn chain(length: usize) -> String {
    (0..length).fold(String::new(), |mut data, link| {
        writeln!(data, ":n{link} a :T; :next :n{} .", link + 1).unwrap();
        data
    })
}

const ALL_TYPED: &str =
    ":S sh:targetNode :n0; sh:class :T; sh:property [sh:path :next; sh:node :S] .";

#[test]
fn a_recursive_shape_follows_a_chain_longer_than_the_stack() {
    let data = chain(20_000);
    assert_eq!(lines(&validate(ALL_TYPED, &data)), ["<n0> next <n1>: must conform to S"]);
    assert!(validate(ALL_TYPED, &format!("{data} :n20000 a :T; :next :n0 .")).conforms());
}

#[test]
fn a_property_shape_within_itself_reports_each_node_once() {
    let shapes = ":P sh:targetNode :n0; sh:path :next; sh:class :T; sh:property :P .";
    let data = format!("{} :n5000 :next :n1 .", chain(5000));
    assert_eq!(lines(&validate(shapes, &data)), ["<n4999> next <n5000>: must be of class T"]);
}

#[test]
fn a_failure_reaches_every_node_of_a_cycle() {
    // :b is first found to conform, on the assumption that :a does.
    let shapes = ":Top sh:targetNode :a, :b, :c; sh:node :S .
        :S sh:class :T; sh:property [sh:path :next; sh:node :S] .";
    for order in [":bad, :b", ":b, :bad"] {
        let data = format!(":a a :T; :next {order} . :b a :T; :next :a . :c a :T; :next :c .");
        assert_eq!(
            lines(&validate(shapes, &data)),
            ["<a>: must conform to S", "<b>: must conform to S"]
        );
    }
}

#[test]
fn recursion_through_negation_is_exact_on_a_chain_and_ends_on_a_cycle() {
    let shapes = ":Even sh:targetNode :n0; sh:property [sh:path :next; sh:not :Even] .";
    assert!(validate(shapes, &chain(100)).conforms());
    assert!(!validate(shapes, &chain(101)).conforms());
    assert!(validate(shapes, ":n0 :next :n0 .").results.len() <= 1);
}

#[test]
fn a_complete_graph_does_not_make_recursion_exponential() {
    let everyone = (0..60).map(|node| format!(":n{node}")).collect::<Vec<_>>();
    let links = |node| format!("{node} a :T; :next {} .", everyone.join(","));
    let data: String = everyone.iter().map(links).collect();
    assert!(validate(ALL_TYPED, &data).conforms());
    assert_eq!(validate(ALL_TYPED, &format!("{data} :n59 :next :bad .")).results.len(), 60);
}

#[test]
fn shapes_may_nest_deeper_than_the_stack() {
    let links: String = (0..10_000).map(|n| format!(":S{n} sh:node :S{} .", n + 1)).collect();
    let shapes = format!(":S0 sh:targetNode :a, :b . {links} :S10000 sh:class :T .");
    assert_eq!(lines(&validate(&shapes, ":a a :T .")), ["<b>: must conform to S1"]);
}

#[test]
fn a_busy_node_gives_its_verdict_to_all_that_link_to_it() {
    let shapes = ":S sh:targetSubjectsOf :in; sh:property [sh:path :in; sh:node [sh:property :P]],
        [sh:path :in; sh:property :P] . :P sh:path :has; sh:nodeKind sh:IRI .";
    let data: String = (0..3000).map(|n| format!(":n{n} :in :hub . :hub :has :n{n} .")).collect();
    assert!(validate(shapes, &data).conforms());
    let few: String = (0..100).map(|n| format!(":n{n} :in :hub .")).collect();
    assert_eq!(validate(shapes, &format!("{few} :hub :has 1 .")).results.len(), 200);
}

#[test]
fn a_repeated_triple_counts_once() {
    let shapes = "[] sh:targetNode :a; sh:path :p; sh:maxCount 1 .";
    assert!(validate(shapes, ":a :p 1 . :b :p 2 . :a :p 1 .").conforms());
}

#[test]
fn a_second_copy_of_a_shape_adds_only_what_is_new() {
    let shape = ":S sh:targetNode :a; sh:in (:b :c); sh:property [sh:path (:p :q); sh:minCount 1]";
    let mut triples = read(&format!("{shape} ."));
    super::merge(&mut triples, read(&format!("{shape}, [sh:path (:p :r); sh:minCount 1] .")));
    assert_eq!(Shapes::compile(triples).unwrap().validate(&[]).results.len(), 3);
}

#[test]
fn results_read_as_one_line() {
    let shapes = r#":S sh:targetNode :a; sh:closed true; sh:property
        [sh:path :born; sh:maxInclusive 2100], [sh:path (:name :text); sh:minCount 1],
        [sh:path :in; sh:or ([sh:class :Place] [sh:nodeKind sh:Literal])],
        [sh:path :note; sh:maxLength 1; sh:message "Дълга"@bg, "Too\nlong"@en] ."#;
    assert_eq!(
        lines(&validate(shapes, r#":a :born 18500; :in :x; :note "a\nb"; :secret true ."#)),
        [
            "<a> (name/text): must have at least 1 value",
            "<a> born 18500: must be at most 2100",
            "<a> in <x>: must be of class Place or be a literal",
            r#"<a> note "a\nb": Too long"#,
            r#"<a> secret "true"^^boolean: this property is not allowed here"#,
        ]
    );
}

#[test]
fn shapes_that_cannot_be_honoured_are_refused_by_name() {
    for (statements, expected) in [
        ("sh:sparql [sh:select 'SELECT $this {}']", "/S> uses sh:sparql, which is not SHACL Core"),
        ("sh:target [a sh:SPARQLTarget]", "uses sh:target"),
        ("sh:property [sh:path :p; sh:mincount 1]", "sh:path <http://example.org/p> is ill-formed"),
        ("sh:property [sh:path :p; sh:minCount '1']", "sh:minCount takes a whole number"),
        ("sh:property [sh:path :p; sh:maxCount 1, 2]", "more than one sh:maxCount"),
        ("sh:property [sh:minCount 1]", "has no sh:path"),
        ("sh:property [sh:path _:p] . _:p sh:inversePath _:p", "contains itself"),
        ("sh:property [sh:path 'p']", "sh:path is not an IRI"),
        ("sh:minCount 1", "only for a shape with an sh:path"),
        ("sh:in :a", "sh:in takes a list"),
        ("sh:in _:l . _:l rdf:first 1; rdf:rest _:l", "sh:in takes a list"),
        ("sh:not [sh:class 'T']", "a shape within <http://example.org/S> is ill-formed"),
        ("sh:nodeKind sh:Iri", "no kind of node"),
        (r"sh:pattern '(a)\\1'", "backreferences are not supported"),
        ("sh:pattern 'a'; sh:flags 'g'", "the flags are"),
        ("sh:closed 'true'", "takes true or false"),
        ("sh:minInclusive :a", "takes a number"),
    ] {
        let refusal = Shapes::compile(read(&format!(":S sh:targetClass :T; {statements} .")));
        let message = refusal.expect_err(statements).to_string();
        assert!(message.contains(expected), "{statements}: {message}");
    }
}
