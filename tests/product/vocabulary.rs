//! The ontology, its JSON-LD context and its shapes agree with the code, each other and IFLA.

use std::collections::BTreeSet;

use nomina::frad::{Attribute, EntityClass, FormRelation, Gender, NameRelation, Relation};
use nomina::rdf;
use oxigraph::model::vocab::{rdf as syntax, rdfs};
use oxigraph::model::{Graph, NamedNode, TermRef};
use strum::IntoEnumIterator;

use crate::support::graphs::{self, IFLA, expand, iris, links};

fn ontology() -> Graph {
    Graph::from_iter(rdf::ontology(&iris()))
}

/// The names of our terms that occur anywhere in a graph.
fn mentioned(graph: &Graph) -> BTreeSet<String> {
    let iris = iris();
    let names = graphs::named_nodes(graph).filter_map(|node| iris.local_name(node.as_str()));
    names.map(str::to_owned).collect()
}

fn defined() -> BTreeSet<String> {
    let ontology = ontology();
    mentioned(&ontology.triples_for_predicate(syntax::TYPE).collect())
}

fn names<T: IntoEnumIterator + Into<&'static str>>() -> Vec<&'static str> {
    T::iter().map(Into::into).collect()
}

#[test]
fn every_term_that_the_code_can_emit_is_defined() {
    let emitted = [
        names::<EntityClass>(),
        names::<Attribute>(),
        names::<Gender>(),
        names::<Relation>(),
        names::<NameRelation>(),
        names::<FormRelation>(),
        names::<rdf::StructuralClass>(),
        names::<rdf::StructuralProperty>(),
    ];
    let defined = defined();
    let lacking: Vec<_> = emitted.concat().into_iter().filter(|n| !defined.contains(*n)).collect();
    assert!(lacking.is_empty(), "add {lacking:?} to ontology/, its context and shapes/");
}

#[test]
fn the_ontology_the_context_and_the_shapes_have_the_same_terms() {
    let defined = defined();
    assert_eq!(mentioned(&ontology()), defined);
    assert_eq!(mentioned(&Graph::from_iter(rdf::shapes(&iris()))), defined);
    let context = rdf::context(&iris());
    assert_eq!(context["@context"]["nom"], iris().namespace());
    let ours = context["@context"].as_object().unwrap().iter().filter(|(name, definition)| {
        definition.get("@id").unwrap_or(definition).as_str() == Some(&format!("nom:{name}"))
    });
    assert_eq!(ours.map(|(name, _)| name.clone()).collect::<BTreeSet<_>>(), defined);
}

#[test]
fn every_term_has_two_labels_a_definition_and_a_shape_that_targets_it() {
    let (ontology, shapes) = (ontology(), Graph::from_iter(rdf::shapes(&iris())));
    for name in defined() {
        let term = iris().term(&name);
        let languages = |property| -> BTreeSet<_> {
            let texts = ontology.objects_for_subject_predicate(&term, property);
            texts
                .filter_map(|text| if let TermRef::Literal(t) = text { t.language() } else { None })
                .collect()
        };
        assert_eq!(languages(rdfs::LABEL), ["bg", "en"].into(), "{name}");
        assert_eq!(languages(rdfs::COMMENT), ["bg", "en"].into(), "{name}");
        let kinds = links(&ontology, &term, "rdf:type");
        let target =
            if kinds.contains(&expand("owl:Class")) { "sh:targetClass" } else { "sh:path" };
        let has_shape = shapes.subject_for_predicate_object(&expand(target), &term).is_some();
        assert!(has_shape || kinds == [iris().term("Gender")], "{name} has no shape");
    }
}

#[test]
fn inverses_and_implied_relationships_are_those_of_the_code() {
    let ontology = ontology();
    let check = |name: &str, inverse: &str, implied: Option<&str>| {
        let term = iris().term(name);
        let symmetric =
            links(&ontology, &term, "rdf:type").contains(&expand("owl:SymmetricProperty"));
        let stated =
            if symmetric { vec![term.clone()] } else { links(&ontology, &term, "owl:inverseOf") };
        assert_eq!(stated, [iris().term(inverse)], "{name}");
        let wider = links(&ontology, &term, "rdfs:subPropertyOf");
        assert!(implied.is_none_or(|implied| wider.contains(&iris().term(implied))), "{name}");
    };
    Relation::iter().for_each(|r| check(r.into(), r.inverse().into(), r.implied().map(Into::into)));
    NameRelation::iter()
        .for_each(|r| check(r.into(), r.inverse().into(), r.implied().map(Into::into)));
    FormRelation::iter().for_each(|r| check(r.into(), r.into(), None));
}

#[test]
fn another_namespace_leaves_no_placeholder() {
    let iris = rdf::Iris::new("https://a.example/names/", Some("https://b.example/frad/")).unwrap();
    let queries = rdf::example_queries(&iris).into_iter().map(|query| query.text);
    let files =
        [rdf::ontology_turtle(&iris), rdf::shapes_turtle(&iris), rdf::context(&iris).to_string()];
    for text in queries.chain(files) {
        assert!(!text.contains("nomina.example"), "{text}");
    }
    assert_eq!(rdf::ontology(&iris)[0].subject.to_string(), "<https://b.example/frad/>");
}

fn cited_from_ifla() -> BTreeSet<NamedNode> {
    let ontology = ontology();
    let is_term = |iri: &str| iri.starts_with(IFLA) && !iri.ends_with('/');
    graphs::named_nodes(&ontology).filter(|node| is_term(node.as_str())).map(Into::into).collect()
}

#[test]
fn every_ifla_term_that_is_cited_is_current() {
    let Some(ifla) = graphs::ifla() else { return };
    let withdrawn: Vec<_> =
        cited_from_ifla().into_iter().filter(|t| !graphs::is_current(&ifla, t)).collect();
    assert!(withdrawn.is_empty(), "{withdrawn:?}");
    assert!(!graphs::is_current(&ifla, &expand("frad:P4048")), "the check sees a deprecated term");
}

#[test]
fn every_attribute_and_relationship_of_frad_has_a_term() {
    let Some(ifla) = graphs::ifla() else { return };
    let cited = cited_from_ifla();
    let is_property = |iri: &str| iri.starts_with(&format!("{IFLA}frad/P"));
    let properties = graphs::named_nodes(&ifla).filter(|node| is_property(node.as_str()));
    let lacking: BTreeSet<_> = properties
        .filter(|term| {
            !cited.contains(&term.into_owned()) && graphs::is_current(&ifla, &term.into_owned())
        })
        .collect();
    assert_eq!(lacking, BTreeSet::new());
}

/// A property of ours that implies IFLA's passes on its subject and object, so they must fit.
#[test]
fn our_properties_imply_iflas_only_within_their_domains_and_ranges() {
    let Some(ifla) = graphs::ifla() else { return };
    let ontology = ontology();
    let wider =
        |term: &NamedNode, ties: [&str; 2]| ties.map(|tie| links(&ontology, term, tie)).concat();
    let mut checked = 0;
    for ours in defined().iter().map(|name| iris().term(name)) {
        for theirs in wider(&ours, ["rdfs:subPropertyOf", "owl:equivalentProperty"]) {
            for inverse in links(&ifla, &theirs, "owl:inverseOf") {
                assert!(graphs::is_current(&ifla, &inverse), "{ours} implies withdrawn {inverse}");
            }
            for end in ["rdfs:domain", "rdfs:range"] {
                for required in links(&ifla, &theirs, end) {
                    let classes = links(&ontology, &ours, end);
                    let ties = ["rdfs:subClassOf", "owl:equivalentClass"];
                    let fits = classes.iter().any(|class| wider(class, ties).contains(&required));
                    assert!(fits, "{ours} is wider than {theirs}, whose {end} is {required}");
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 50, "{checked}");
}
