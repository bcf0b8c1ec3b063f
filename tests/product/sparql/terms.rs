//! Wider relationships and classes, the name search, and `DESCRIBE`.

use oxigraph::io::RdfFormat;

use super::{JSON, rows};
use crate::support::records::{body, person, publication};
use crate::support::{Library, assert_same_graph, parse_graph};

fn library() -> Library {
    let library = Library::of(
        &[
            person(
                1,
                "200 #1 $aЛипов$bЯсен$f1801-1870\n400 #1 $aБрезов$bЯ.\n500 #1 $32$5xxxe$aГорска",
            ),
            person(2, "200 #1 $aГорска$bНевена$f1805-1880"),
            person(3, "200 #1 $aLipoff$bJassen$f1801-1870\n700 #1 $31$aЛипов$bЯсен"),
            body(4, "210 02 $aЧиталище Искра"),
            body(5, "210 12 $aСъбор на пчеларите$f1850"),
        ]
        .concat(),
    );
    let book = publication(1, "200 0# $aПесни\n700 #1 $33$aLipoff$4070$4730");
    library.import_text(&book, &[]).exits(0);
    library
}

#[test]
fn wider_relationships_are_stored_and_wider_classes_are_not() {
    let library = library();
    let (server, triples) = (library.serve(), library.triples());
    assert_eq!(rows(&server, "SELECT ?a ?b { ?a nom:hasRelative ?b }"), "1,2 2,1");
    assert_eq!(rows(&server, "SELECT ?a ?b { ?a nom:hasAssociatedAgent ?b }"), "bib/1,3");
    assert_same_graph(&server.graph(), &triples, "a query that names no term");
    assert_eq!(rows(&server, "SELECT ?class { id:1 a ?class }"), "Person");
}

#[test]
fn a_wider_class_answers_once_however_the_query_names_it() {
    let library = library();
    let server = library.serve();
    for pattern in [
        "?x a nom:Agent",
        "VALUES ?c { nom:Agent } ?x a ?c",
        "?x a ?c FILTER(?c IN (nom:Agent, nom:Place))",
        "?x ?p nom:Agent ; nom:recordNumber []",
        "?x a/rdfs:subClassOf* nom:Agent",
        "?x a/rdfs:subClassOf+ nom:Agent",
        "VALUES ?c { nom:Agent } ?x a/rdfs:subClassOf* ?c",
        "nom:Agent ^(a|owl:sameAs) ?x",
        "?x nom:recordNumber [] FILTER EXISTS { ?x a nom:Agent }",
        "?x a nom:Entity MINUS { ?x a nom:Creation }",
        "?x a nom:Entity, nom:Agent ; rdfs:label []",
    ] {
        assert_eq!(rows(&server, &format!("SELECT ?x {{ {pattern} }}")), "1 2 3 4 5", "{pattern}");
        assert_eq!(rows(&server, &format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}")), "5");
    }
    let counted = "SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c HAVING(?c = nom:Entity)";
    assert_eq!(rows(&server, counted), "Entity,6");
    assert_eq!(rows(&server, "SELECT ?c { id:1 a ?c . ?c rdfs:subClassOf* nom:Agent }"), "Person");
}

#[test]
fn a_part_leads_back_to_its_entity() {
    let library = library();
    let query = "SELECT ?who { ?name nom:nameString ?text ; nom:isNameOf ?who ; nom:isBasisFor [] \
                 FILTER(STRSTARTS(?text, 'Брезов')) }";
    assert_eq!(rows(&library.serve(), query), "1");
}

#[test]
fn a_name_in_any_script_finds_every_record_of_its_bearer() {
    let library = library();
    let server = library.serve();
    for (pattern, expected) in [
        ("?x nom:matchesName 'Brezov'", "1 3"),
        ("?x nom:matchesName 'Брезов'@bg ; nom:countsAs ?x", "1"),
        ("?who nom:matchesName 'Brezov' ; nom:isAssociatedWith ?x", "bib/1"),
        ("?x a nom:Person FILTER NOT EXISTS { ?x nom:matchesName 'Brezov' }", "2"),
        ("?x a nom:Agent ; nom:matchesName ?text VALUES ?text { 'Gorska' 'Iskra' }", "2 4"),
        ("?x nom:matchesName ?text . id:4 rdfs:label ?text", "4"),
        ("?x nom:matchesName 'Brenov'", ""),
    ] {
        assert_eq!(rows(&server, &format!("SELECT ?x {{ {pattern} }}")), expected, "{pattern}");
    }
    let refused = server.sparql("SELECT * { id:1 nom:matchesName ?text }", JSON);
    assert!(refused.status == 400 && refused.text().contains("needs a text"), "{}", refused.text());
    library.import_text(&person(9, "200 #1 $aБрезов$bКамен"), &[]).exits(0);
    let query = "SELECT (COUNT(*) AS ?n) { ?x nom:matchesName 'Brezov' }";
    assert_eq!(rows(&server, query), "3");
    assert_eq!(library.run(&["query", query, "--format", "tsv"]).exits(0).stdout, "?n\n3\n");
}

#[test]
fn describe_gives_what_the_documents_do() {
    let library = Library::sample();
    let server = library.serve();
    let graph = |bytes: &[u8]| parse_graph(RdfFormat::NTriples, bytes);
    let document = |path: &str| graph(&server.get(&format!("/doc/auth/{path}.nt"), "*/*").bytes);
    for (query, documents) in [
        ("DESCRIBE id:1", &["1"][..]),
        ("DESCRIBE bib:2 id:94", &["bib/2", "94"]),
        ("DESCRIBE ?who ?name { ?who nom:countsAs id:1 ; nom:hasName ?name }", &["1", "58"]),
    ] {
        let reply = server.sparql(query, "application/n-triples");
        let expected = documents.iter().flat_map(|path| document(path)).collect();
        assert_same_graph(&graph(&reply.bytes), &expected, query);
        assert_eq!(reply.text().lines().count(), expected.len(), "{query} repeats a triple");
    }
}
