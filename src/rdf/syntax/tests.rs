use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::dataset::CanonicalizationAlgorithm;
use oxigraph::model::vocab::{rdf, rdfs, xsd};
use oxigraph::model::{Graph, Literal, NamedNode, Term};
use proptest::prelude::*;
use serde_json::{Value, json};
use sophia::api::serializer::{Stringifier, TripleSerializer};
use sophia::turtle::parser::{nt, turtle};
use sophia::turtle::serializer::nt::NTriplesSerializer;

use super::*;
use crate::rdf::{ontology, shapes};

const ENTITY: &str = "https://example.org/id/auth/1";

fn iris() -> Iris {
    Iris::new("https://example.org/", None).unwrap()
}

fn parse(bytes: &[u8], syntax: Syntax) -> Vec<Triple> {
    let format = RdfFormat::from_media_type(syntax.media_type()).unwrap();
    let quads = RdfParser::from_format(format).for_slice(bytes);
    let text = String::from_utf8_lossy(bytes);
    quads.map(|quad| quad.unwrap_or_else(|error| panic!("{error} in\n{text}")).into()).collect()
}

fn parse_with_sophia(bytes: &[u8], syntax: Syntax) -> Option<Vec<Triple>> {
    let text = str::from_utf8(bytes).unwrap();
    let mut lines = NTriplesSerializer::new_stringifier();
    match syntax {
        Syntax::Turtle => lines.serialize_triples(turtle::parse_str(text)).unwrap(),
        Syntax::NTriples => lines.serialize_triples(nt::parse_str(text)).unwrap(),
        Syntax::JsonLd | Syntax::RdfXml => return None,
    };
    Some(parse(lines.as_utf8(), Syntax::NTriples))
}

fn canonical(triples: &[Triple]) -> Vec<String> {
    let mut graph = Graph::from_iter(triples);
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    let mut lines: Vec<_> = graph.iter().map(|triple| triple.to_string()).collect();
    lines.sort();
    lines
}

fn from_turtle(body: &str) -> Vec<Triple> {
    let mut text = format!("@base <{ENTITY}> .\n");
    let iris = iris();
    super::turtle::declare(&mut text, crate::rdf::prefixes(&iris));
    parse((text + body).as_bytes(), Syntax::Turtle)
}

/// Every way of writing `triples` is read back as `expected`.
fn assert_written_as(triples: &[Triple], expected: &[Triple]) {
    let expected = canonical(expected);
    let mut outputs = vec![(Syntax::JsonLd, json_line(triples, ENTITY, &iris()))];
    for syntax in Syntax::ALL {
        outputs.push((syntax, write_document(triples, ENTITY, syntax, &iris())));
        let mut stream = StreamWriter::new(Vec::new(), syntax, &iris());
        let (first, second) = triples.split_at(triples.len() / 2);
        [first, &[], second].into_iter().for_each(|part| stream.write(part).unwrap());
        outputs.push((syntax, stream.finish().unwrap()));
    }
    for (syntax, bytes) in outputs {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(canonical(&parse(&bytes, syntax)), expected, "{text}");
        if let Some(second_opinion) = parse_with_sophia(&bytes, syntax) {
            assert_eq!(canonical(&second_opinion), expected, "sophia on {text}");
        }
    }
}

fn assert_survives(triples: &[Triple]) {
    assert_written_as(triples, triples);
}

fn vazov() -> Vec<Triple> {
    from_turtle(
        r#"<#name-1> nom:nameString "Вазов, Иван"@bg-cyrl ; a nom:Name .
        <> nom:hasName <#name-1> ; nom:birthYear 1850 ; nom:birthDate "1850-07-09"^^edtf:EDTF ;
            rdfs:label "Вазов, Иван, 1850-1921"@bg-cyrl ; a nom:Person ; nom:hasSibling <2>, <3> ."#,
    )
}

#[test]
fn turtle_leads_with_the_entity_and_declares_only_what_it_uses() {
    let twice = [vazov(), vazov()].concat();
    let text = String::from_utf8(write_document(&twice, ENTITY, Syntax::Turtle, &iris())).unwrap();
    let expected = r#"@prefix nom: <https://example.org/ontology#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix edtf: <http://id.loc.gov/datatypes/edtf/> .
@prefix : <https://example.org/id/auth/1#> .

<https://example.org/id/auth/1> a nom:Person ;
    rdfs:label "Вазов, Иван, 1850-1921"@bg-cyrl ;
    nom:birthDate "1850-07-09"^^edtf:EDTF ;
    nom:birthYear 1850 ;
    nom:hasName :name-1 ;
    nom:hasSibling <https://example.org/id/auth/2>,
        <https://example.org/id/auth/3> .

:name-1 a nom:Name ;
    nom:nameString "Вазов, Иван"@bg-cyrl .
"#;
    assert_eq!(text, expected);
}

#[test]
fn json_ld_has_the_entity_on_top_and_its_parts_inside() {
    let bytes = write_document(&vazov(), ENTITY, Syntax::JsonLd, &iris());
    let top: Value = serde_json::from_slice(&bytes).unwrap();
    assert_eq!((&top["@id"], &top["@type"]), (&json!(ENTITY), &json!("Person")));
    assert_eq!((&top["birthYear"], &top["birthDate"]), (&json!(1850), &json!("1850-07-09")));
    assert_eq!(top["hasName"]["nameString"]["@value"], "Вазов, Иван");
    assert_eq!(top["hasSibling"][0], "https://example.org/id/auth/2");
    assert!(top["@context"].get("deathYear").is_none());
}

#[test]
fn schema_org_gets_its_bare_names() {
    let triples = from_turtle(r#"<> a schema:Person ; schema:birthDate "1850" ; owl:sameAs <2> ."#);
    let top: Value = serde_json::from_slice(&json_line(&triples, ENTITY, &iris())).unwrap();
    assert_eq!(top["@context"]["@vocab"], "http://schema.org/");
    assert_eq!((&top["@type"], &top["birthDate"]), (&json!("Person"), &json!("1850")));
    assert_survives(&triples);
}

#[test]
fn awkward_terms_survive() {
    assert_survives(&[]);
    assert_survives(&vazov());
    assert_survives(&from_turtle(
        r#"<> a nom:Work, "no class" ; <../../terms#role-991> <2> ; <http://a.example/x%D0%B0> 1 ;
            nom:birthYear "007"^^xsd:integer, -426, 123456789012345678901234567890, "1850" ;
            nom:birthDate "text", "1850"^^xsd:gYear, <3> ; nom:hasName "text", 5, "x"@en ;
            nom:undifferentiated true, "1"^^xsd:boolean ; nom:gender nom:male, "other" ;
            nom:webPage <http://a.example/?a=1&b='2'>, <#1.>, <mailto:a@a.example>, nom:, nom:1 .
        <2> nom:isRelatedTo <3> . <3> nom:isRelatedTo <2>, <> . <9> rdfs:label "unreached" .
        nom:Work rdfs:label "work" ."#,
    ));
}

#[test]
fn an_iri_that_looks_like_an_abbreviation_is_not_expanded() {
    let confusable = from_turtle("<> nom:webPage <nom:x>, <owl:y>, <key:z> ; nom:key 'C' .");
    assert_survives(&confusable);
    assert_survives(&[vazov(), confusable].concat());
}

#[test]
fn the_vocabulary_and_its_shapes_survive() {
    assert_survives(&ontology(&iris()));
    assert_survives(&shapes(&iris()));
}

#[test]
fn turtle_nests_blank_nodes_and_lists() {
    let triples = from_turtle("<> sh:or ( [ sh:path nom:key ; sh:in ( 1 'a' true ) ] [] ) .");
    assert_survives(&triples);
    let text =
        String::from_utf8(write_document(&triples, ENTITY, Syntax::Turtle, &iris())).unwrap();
    assert!(!text.contains("rdf:first") && !text.contains("_:"), "{text}");
}

#[test]
fn what_xml_forbids_is_replaced_in_every_syntax() {
    let label = |text: &str| {
        [Triple::new(NamedNode::new_unchecked(ENTITY), rdfs::LABEL, Literal::from(text))]
    };
    assert_written_as(&label("a\0b\u{1b}c\u{ffff}"), &label("a\u{fffd}b\u{fffd}c\u{fffd}"));
}

#[test]
fn a_json_line_is_one_line_and_cannot_close_a_script() {
    let triples = from_turtle(r#"<> rdfs:label "</script>\n\u2028<!--" ."#);
    let line = String::from_utf8(json_line(&triples, ENTITY, &iris())).unwrap();
    assert_eq!(line.find(['<', '\n', '\u{2028}']), Some(line.len() - 1));
}

fn any_object() -> impl Strategy<Value = Term> {
    let text = || "(\\PC|[ \t\n\r\"'\\\\<>&@\u{85}\u{2028}\u{7f}\u{feff}]|]]>|@id){0,12}";
    prop_oneof![
        text().prop_map(|text| Literal::from(text).into()),
        text().prop_map(|text| Literal::new_language_tagged_literal_unchecked(text, "sl").into()),
        text().prop_map(|text| Literal::new_typed_literal(text, xsd::INTEGER).into()),
        "[0-3](#[a-c.я]{0,2})?".prop_map(|end| NamedNode::new_unchecked(near_entity(&end)).into()),
    ]
}

fn near_entity(end: &str) -> String {
    format!("https://example.org/id/auth/{end}")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_the_same_graph_in_every_syntax(
        rows in prop::collection::vec(("[0-3](#a)?", 0..5_usize, any_object()), 0..8),
    ) {
        let term = |name| iris().term(name);
        let properties =
            [rdf::TYPE.into(), rdfs::LABEL.into(), term("hasName"), term("birthDate"), term("x")];
        let triples = rows.into_iter().map(|(subject, property, object)| {
            let subject = NamedNode::new_unchecked(near_entity(&subject));
            Triple::new(subject, NamedNode::clone(&properties[property]), object)
        });
        assert_survives(&triples.collect::<Vec<_>>());
    }
}
