//! The profiles use other vocabularies as their owners define them.

use std::collections::BTreeSet;
use std::process::Command;
use std::sync::LazyLock;

use nomina::frad::{Attribute, EntityClass, FormRelation, NameRelation, Relation};
use nomina::rdf::{self, Profile};
use oxigraph::model::{Graph, NamedNode, Term, Triple};
use strum::IntoEnumIterator;

use crate::support::graphs::{self, IFLA, expand, iris, links, turtle};
use crate::support::peer;

static ONTOLOGY: LazyLock<Graph> = LazyLock::new(|| Graph::from_iter(rdf::ontology(&iris())));

/// Two entities with every attribute, and every relationship that their classes allow.
fn everything(from: EntityClass, to: EntityClass) -> Vec<Triple> {
    let mut text = String::new();
    for (id, class) in [(1, from), (2, to)] {
        let broad = if class == EntityClass::Meeting { EntityClass::CorporateBody } else { class };
        text += &format!(
            "<{id}> a nom:{class:?}, nom:{broad:?} ; rdfs:label 'x' ; nom:recordNumber '{id}' ;
                nom:hasName <{id}#n> ; nom:authorizedAccessPoint <{id}#a> ; nom:hasIdentifier <{id}#i> ;
                nom:gender nom:female, nom:male ; owl:sameAs <{id}0> .
            <{id}#a> a nom:AccessPoint ; rdfs:label 'x' ; nom:basedOn <{id}#n> ;
                nom:governedBy <urn:r> ; nom:createdBy <urn:a> ; nom:modifiedBy <urn:a> .
            <{id}#n> a nom:Name ; nom:nameString 'x'@sl-latn .
            <{id}#i> a nom:Identifier ; nom:identifierScheme 's' ; nom:identifierValue 'v' .
            <urn:r> a nom:Rules ; nom:rulesIdentifier 'r' . <urn:a> a nom:Agency ; rdfs:label 'a' ."
        );
    }
    for name in Attribute::iter().filter(|_| from == to).map(<&str>::from) {
        let subject = match &links(&ONTOLOGY, &iris().term(name), "rdfs:domain")[..] {
            [class] if *class == expand("nom:Name") => "<1#n>",
            [class] if *class == expand("nom:AccessPoint") => "<1#a>",
            _ => "<1>",
        };
        text += &format!("{subject} nom:{name} '{name}', 'the same for all' .");
    }
    let mut link = |part: &str, name: &str| text += &format!("<1{part}> {name} <2{part}> .");
    for relation in Relation::iter().filter(|relation| relation.fits(from, to)) {
        link("", &format!("nom:{}", <&str>::from(relation)));
    }
    if Relation::HasAssociatedAgent.fits(from, to) {
        for role in ["aut", "cmp", "trl", "edt", "ill", "pbl"] {
            link("", &format!("relators:{role}"));
        }
    }
    NameRelation::iter()
        .for_each(|relation| link("#n", &format!("nom:{}", <&str>::from(relation))));
    FormRelation::iter()
        .for_each(|relation| link("#a", &format!("nom:{}", <&str>::from(relation))));
    turtle(&text)
}

fn for_every_pair(profile: Profile, mut check: impl FnMut([EntityClass; 2], Vec<Triple>)) {
    for from in EntityClass::iter() {
        for to in EntityClass::iter() {
            check([from, to], profile.apply(everything(from, to), &iris(), &|_| None));
        }
    }
}

#[test]
fn a_reasoner_learns_no_new_class_and_no_contradiction_from_the_ifla_profile() {
    let Some(ifla) = graphs::ifla() else { return };
    let mut used = BTreeSet::new();
    for_every_pair(Profile::Ifla, |classes, triples| {
        let graph = Graph::from_iter(&triples);
        for triple in triples.iter().filter(|triple| triple.predicate.as_str().starts_with(IFLA)) {
            let property = &triple.predicate;
            let ends = [Term::from(triple.subject.clone()), triple.object.clone()];
            let inverses = links(&ifla, property, "owl:inverseOf").into_iter().map(|p| (p, [1, 0]));
            for (implied, order) in inverses.chain([(property.clone(), [0, 1])]) {
                assert!(graphs::is_current(&ifla, &implied), "{implied}");
                for (axiom, end) in ["rdfs:domain", "rdfs:range"].into_iter().zip(order) {
                    for required in links(&ifla, &implied, axiom) {
                        let Term::NamedNode(node) = &ends[end] else { panic!("{triple}") };
                        let stated = links(&graph, node, "rdf:type");
                        assert!(
                            stated.contains(&required),
                            "{classes:?}: {triple} needs {required}"
                        );
                    }
                }
            }
            for disjoint in links(&ifla, property, "owl:propertyDisjointWith") {
                let clash = Triple { predicate: disjoint, ..triple.clone() };
                assert!(!graph.contains(&clash), "{triple} contradicts {clash}");
            }
            used.insert(property.clone());
        }
        let stated =
            links(&graph, &NamedNode::new_unchecked("https://example.org/id/auth/1"), "rdf:type");
        assert!(stated.iter().all(|class| graphs::is_current(&ifla, class)));
        assert_eq!(stated.contains(&expand("frbrer:C1005")), classes[0] == EntityClass::Person);
        for body in ["frad:C1003", "frbrer:C1006"] {
            assert_eq!(stated.contains(&expand(body)), classes[0].is_body());
        }
    });
    assert!(used.len() > 150, "only {} properties were reached", used.len());
}

#[test]
fn the_schema_and_skos_profiles_use_only_terms_that_rdflib_knows() {
    let Some(python) = peer("python3") else { return };
    for (profile, prefix, list) in
        [(Profile::Schema, "schema:", "SDO"), (Profile::Skos, "skos:", "SKOS")]
    {
        let (namespace, mut used) = (expand(prefix), BTreeSet::new());
        for_every_pair(profile, |_, triples| {
            let graph = Graph::from_iter(triples);
            let names = graphs::named_nodes(&graph)
                .filter_map(|n| n.as_str().strip_prefix(namespace.as_str()));
            used.extend(names.map(str::to_owned));
        });
        let script = format!("import rdflib; print(*rdflib.{list}.__annotations__)");
        let output = Command::new(&python).args(["-c", &script]).output().unwrap();
        let known = String::from_utf8(output.stdout).unwrap();
        let known: BTreeSet<_> = known.split_whitespace().map(str::to_owned).collect();
        assert!(used.len() > 8, "{used:?}");
        assert_eq!(&used - &known, BTreeSet::new());
    }
}
