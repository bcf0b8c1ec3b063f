//! The bundled shapes reject what is wrong, warn of what is doubtful, and pass the rest.

use std::sync::LazyLock;

use nomina::frad::{EntityClass, Relation};
use nomina::rdf;
use nomina::shacl::{Severity, Shapes};
use strum::IntoEnumIterator;

use crate::support::graphs::{iris, turtle};

static SHAPES: LazyLock<Shapes> = LazyLock::new(|| Shapes::compile(rdf::shapes(&iris())).unwrap());

const PERSON: &str = "<> a nom:Person ; rdfs:label 'Kette' ; nom:authorizedAccessPoint <#a> ;
        nom:hasName <#n> ; nom:birthDate '1876'^^edtf:EDTF ; nom:birthYear 1876 .
    <#a> a nom:AccessPoint ; rdfs:label 'Kette' ; nom:basedOn <#n> .
    <#n> a nom:Name ; nom:nameString 'Kette'@sl-latn .";

#[track_caller]
fn assert_finds(additions: &[(&str, &str)], severity: &Severity) {
    for (addition, words) in additions {
        let results = SHAPES.validate(&turtle(&format!("{PERSON} {addition} ."))).results;
        assert!(results.iter().any(|r| r.message.contains(words)), "{addition}: {results:#?}");
        assert!(results.iter().all(|r| r.severity == *severity), "{addition}: {results:#?}");
    }
}

#[test]
fn what_would_be_published_wrong_is_a_violation() {
    let cases = [
        ("<2> a nom:Family ; rdfs:label 'x'", "no heading"),
        ("<2> a nom:Manifestation", "no title"),
        ("<> rdfs:label 'Kette, Dragotin'", "single label"),
        ("<2> a nom:Stub, nom:Person, nom:CorporateBody", "one kind only"),
        ("<> nom:birthDate '1877'^^edtf:EDTF", "only once"),
        ("<> nom:deathDate '1899'", "EDTF"),
        ("<> nom:deathDate '1899-13'^^edtf:EDTF", "EDTF"),
        ("<> nom:occupation 5", "must be text"),
        ("<> nom:gender <2>", "female, male"),
        ("<> nom:hasPseudonym 'Zor'", "must be a link"),
        ("<> owl:deprecated true", "no class"),
        ("<2> dcterms:isReplacedBy <>", "marked as retired"),
        ("<> nom:variantAccessPoint <#missing>", "described in the data"),
        ("<#b> a nom:AccessPoint ; rdfs:label 'x'", "based on a name"),
        ("<#m> a nom:Name", "its text"),
        ("<#i> a nom:Identifier", "its value"),
    ];
    assert_finds(&cases, &Severity::Violation);
}

#[test]
fn what_is_only_doubtful_is_a_warning() {
    let cases = [
        ("<> nom:deathYear 1799", "before the year of birth"),
        ("<> nom:startYear 1900 ; nom:endYear 1899", "before the start year"),
        ("<> nom:webPage 'www example'", "whole address"),
        ("<> nom:hasPredecessor <2>", "Only a corporate body"),
        ("<> nom:scopeOfUsage 'poems'", "Only a name"),
    ];
    assert_finds(&cases, &Severity::Warning);
}

#[test]
fn stubs_tombstones_doubtful_dates_and_the_ontology_itself_pass() {
    let mut graph = turtle(&format!(
        "{PERSON} <> nom:deathDate '18XX?'^^edtf:EDTF ; nom:activityStartDate '-0426~'^^edtf:EDTF ;
            nom:gender nom:male, 'moški' ; nom:hasPseudonym <#stub>, <2>, <5> ;
            nom:startYear 1890, 1898 ; nom:endYear 1895, 1899 .
        <#stub> a nom:Stub, nom:Person ; rdfs:label 'Zor' ; skos:altLabel 'Зор' ; nom:isPseudonymOf <> .
        <2> a nom:Stub ; nom:isPseudonymOf <> . <5> rdfs:label 'a neighbour in a document' .
        <3> owl:deprecated true ; dcterms:isReplacedBy <> ; rdfs:label 'Kete' ."
    ));
    graph.extend(rdf::ontology(&iris()));
    let results = SHAPES.validate(&graph).results;
    assert!(results.is_empty(), "{results:#?}");
}

#[test]
fn the_shapes_allow_a_relationship_between_just_the_kinds_that_the_model_does() {
    let template =
        turtle("<> a nom:Stub, nom:Person ; nom:isRelatedTo <2> . <2> a nom:Stub, nom:Person .");
    let term = |name: &'static str| iris().term(name);
    for relation in Relation::iter() {
        for (from, to) in EntityClass::iter().flat_map(|a| EntityClass::iter().map(move |b| (a, b)))
        {
            let mut graph = template.clone();
            graph[1].object = term(from.into()).into();
            graph[2].predicate = term(relation.into());
            graph[4].object = term(to.into()).into();
            let results = SHAPES.validate(&graph).results;
            let objects = results.iter().any(|result| result.message.starts_with("Only "));
            assert_eq!(!objects, relation.fits(from, to), "{from:?} {relation:?} {to:?}");
        }
    }
}
