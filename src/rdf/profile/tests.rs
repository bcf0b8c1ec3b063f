use oxigraph::io::{RdfFormat, RdfParser};

use super::*;
use crate::rdf::{ontology, prefixes};

fn iris() -> Iris {
    Iris::new("https://example.org/", None).unwrap()
}

fn read(body: &str) -> Vec<Triple> {
    let parser = RdfParser::from_format(RdfFormat::Turtle);
    let parser = parser.with_base_iri("https://example.org/id/auth/1").unwrap();
    let iris = iris();
    let declared = prefixes(&iris).map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> ."));
    let text = declared.collect::<String>() + body;
    parser.for_slice(&text).map(|quad| quad.unwrap().into()).collect()
}

/// Record 2 is a person, 3 a body and 4 a family. No other is loaded.
fn apply(profile: Profile, body: &str) -> Vec<Triple> {
    profile.apply(read(body), &iris(), &|iri| match iri.rsplit('/').next() {
        Some("2") => Some(EntityClass::Person),
        Some("3") => Some(EntityClass::CorporateBody),
        Some("4") => Some(EntityClass::Family),
        _ => None,
    })
}

#[track_caller]
fn assert_says(result: &[Triple], said: &str, unsaid: &str) {
    for triple in read(said) {
        assert!(result.contains(&triple), "{triple} is missing from {result:#?}");
    }
    for triple in read(unsaid) {
        assert!(!result.contains(&triple), "{triple} is stated");
    }
    let ours = result.iter().find(|triple| triple.to_string().contains(iris().namespace()));
    assert_eq!(ours, None);
}

const NUSIC: &str = r#"
    <> a nom:Person ; rdfs:label "Нушић, Бранислав, 1864-1938"@sr-cyrl ; nom:recordNumber "1" ;
        nom:birthDate "1864"^^edtf:EDTF ; nom:deathDate "1938?"^^edtf:EDTF ; nom:gender nom:male ;
        nom:authorizedAccessPoint <#a>, <#b> ; nom:variantAccessPoint <#c> ;
        nom:hasName <#n>, <#m> ; nom:hasIdentifier <#id> ; nom:hasSource <#source> ;
        nom:isMemberOf <3>, <4>, <5> ; nom:hasChild <2> ; nom:hasPseudonym <#stub> ;
        owl:sameAs <6> ; nom:placeOfBirth "Serbia" ; nom:countryName "Serbia" .
    <#a> a nom:AccessPoint ; rdfs:label "Нушић, Бранислав, 1864-1938"@sr-cyrl ; nom:basedOn <#n> .
    <#b> a nom:AccessPoint ; rdfs:label "Nušić, Branislav, 1864-1938"@sr-latn .
    <#c> a nom:AccessPoint ; rdfs:label "Nuša"@und-latn ; nom:basedOn <#m> .
    <#n> a nom:Name ; nom:nameString "Нушић, Бранислав"@sr-cyrl ; nom:hasEarlierName <#m> ;
        nom:entryElement "Нушић" ; nom:restOfName "Бранислав" .
    <#m> a nom:Name ; nom:nameString "Nuša"@und-latn .
    <#id> a nom:Identifier ; nom:identifierScheme "local" ; nom:identifierValue "7" .
    <#source> a nom:Source ; nom:citation "Autobiografija" .
    <#stub> a nom:Stub, nom:Person ; rdfs:label "Ben Akiba" ; nom:isPseudonymOf <> .
    <3> rdfs:label "Academy" ."#;

#[test]
fn ifla_picks_each_property_by_the_kinds_at_its_ends() {
    assert_says(
        &apply(Profile::Ifla, NUSIC),
        r#"<> a frbrer:C1005 ; frad:P4007 <3> ; frad:P4005 <4> ; frad:P4035 <#stub> ;
            frad:P3029 "male" ; frbrer:P3040 "1864/1938?"^^edtf:EDTF ; frad:P2013 <#n> .
        <2> frad:P4051 <> . <#stub> a frbrer:C1005 . <3> rdfs:label "Academy" .
        <#n> a frad:C1006, frad:C1012 ; frad:P4021 <#m> ; frad:P2009 <#a> ."#,
        "<> frad:P4007 <4>, <5> ; frad:P4005 <3>, <5> ; frad:P4049 <2> . <#n> frad:P4031 <#m> .",
    );
}

#[test]
fn ifla_spells_out_what_language_tags_and_links_imply() {
    assert_says(
        &apply(Profile::Ifla, NUSIC),
        r#"<#n> frad:P3026 "sr" ; frad:P3027 "Cyrl" . <#m> frad:P3027 "Latn" .
        <#a> frad:P3008 "authorized" ; frad:P3010 "sr" ; frad:P3012 "Cyrl" ; frad:P4019 <#id> ;
            frad:P3017 "Нушић, Бранислав"@sr-cyrl ; frad:P3016 "Autobiografija" .
        <#c> frad:P3008 "variant" . <#id> frad:P3021 "local" ; rdf:value "7" ."#,
        r#"<#m> frad:P3026 "und" ."#,
    );
}

#[test]
fn ifla_keeps_one_of_two_statements_that_it_declares_incompatible() {
    let result = apply(Profile::Ifla, NUSIC);
    assert_says(&result, "<> frad:P3030 'Serbia' .", "<> frad:P3032 'Serbia' .");
}

#[test]
fn schema_gives_only_certain_dates_and_drops_what_nothing_leads_to() {
    assert_says(
        &apply(Profile::Schema, NUSIC),
        r#"<> a schema:Person ; schema:name "Нушић, Бранислав, 1864-1938"@sr-cyrl ;
            schema:alternateName "Nuša"@und-latn ; schema:familyName "Нушић" ;
            schema:birthDate "1864" ; schema:gender schema:Male ; schema:memberOf <3> ;
            schema:children <2> ; schema:sameAs <6> ; schema:identifier <#id> .
        <#id> a schema:PropertyValue ; schema:value "7" . <3> schema:name "Academy" ."#,
        r#"<> schema:deathDate "1938", "1938?" ; schema:memberOf <4> .
        <#stub> schema:name "Ben Akiba" . <#c> schema:name "Nuša"@und-latn ."#,
    );
}

#[test]
fn skos_keeps_its_integrity_conditions() {
    assert_says(
        &apply(Profile::Skos, NUSIC),
        r#"<> a skos:Concept ; skos:altLabel "Nuša"@und-latn ; skos:exactMatch <6> ;
            skos:prefLabel "Нушић, Бранислав, 1864-1938"@sr-cyrl, "Nušić, Branislav, 1864-1938"@sr-latn ;
            skos:related <2>, <#stub> ; skos:notation "1" ."#,
        "<> skos:related <6>, <#a> . <#a> a skos:Concept .",
    );
    let body = r#"<> a nom:CorporateBody ; rdfs:label "A"@sl ; nom:authorizedAccessPoint <#a>, <#b> ;
            nom:isSubordinateOf <3> ; nom:isRelatedTo <3> .
        <#a> rdfs:label "A"@sl . <#b> rdfs:label "B"@sl ."#;
    assert_says(
        &apply(Profile::Skos, body),
        "<> skos:prefLabel 'A'@sl ; skos:altLabel 'B'@sl ; skos:broader <3> .",
        "<> skos:prefLabel 'B'@sl ; skos:altLabel 'A'@sl ; skos:related <3> .",
    );
}

#[test]
fn a_retired_record_stays_retired_and_classless_in_every_profile() {
    let retiring = "<> owl:deprecated true ; dcterms:isReplacedBy <2> .";
    for profile in Profile::ALL {
        let result = apply(profile, &format!("{retiring} <> rdfs:label 'Old' ."));
        assert_says(&result, retiring, "");
        assert_eq!(result.len(), 3, "{profile}");
    }
}

#[test]
fn the_shared_codes_keep_their_labels() {
    let codes = "<urn:a> a nom:Agency ; rdfs:label 'A' . <urn:b> a nom:Agency ; rdfs:label 'B' .";
    assert_says(&apply(Profile::Ifla, codes), "<urn:b> a frad:C1008 ; rdfs:label 'B' .", "");
}

#[test]
fn tables_name_only_terms_of_the_vocabulary_and_relator_codes() {
    let defined: Vec<_> = ontology(&iris()).into_iter().map(|triple| triple.subject).collect();
    let tables =
        [ifla_table::PROPERTIES, ifla_table::REVERSED, schema::PROPERTIES, skos::PROPERTIES];
    for name in tables.into_iter().flatten().flat_map(|row| row.0.split_whitespace()) {
        assert!(name.len() == 3 || defined.contains(&iris().term(name).into()), "{name}");
    }
}

#[test]
fn a_profile_is_known_by_its_name_or_iri() {
    for (text, profile) in [
        ("IFLA", Some(Profile::Ifla)),
        ("https://schema.org", Some(Profile::Schema)),
        ("http://www.w3.org/2004/02/skos/core#", Some(Profile::Skos)),
        ("https://example.org/ontology", Some(Profile::Nomina)),
        ("http://xmlns.com/foaf/0.1/", None),
    ] {
        assert_eq!(Profile::recognize(text, &iris()), profile, "{text}");
    }
}
