//! The `skos` profile: the file as one concept scheme, for thesaurus tools.

use std::sync::LazyLock;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, Triple};
use rustc_hash::FxHashSet;

use super::table::{ANY, Row, Table};
use super::translation::{Translation, as_link, as_text, iri, is};
use crate::rdf::prefixes::{DCTERMS, OWL, SKOS};

pub(super) const UPWARD: &str = "hasBroader isSubordinateOf isPartOf isExpressionOf";

/// Any other link between entities is `skos:related`.
pub(super) const PROPERTIES: &[Row] = &[
    (UPWARD, ANY, ANY, "broader"),
    ("hasNarrower hasSubordinate hasPart hasExpression", ANY, ANY, "narrower"),
    ("hasMainRecord", ANY, ANY, "exactMatch"),
    ("closeMatch", ANY, ANY, "closeMatch"),
    ("recordNumber", ANY, ANY, "notation"),
    ("biography history publicNote", ANY, ANY, "note"),
    ("cataloguerNote", ANY, ANY, "editorialNote"),
];

static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(PROPERTIES));

fn term(name: &str) -> NamedNode {
    iri(SKOS, name)
}

pub(super) fn translate<'a>(to: &mut Translation<'a>, node: &'a NamedNode, triples: &[&'a Triple]) {
    if !to.is_entity(node) {
        return;
    }
    let scheme = NamedNode::new_unchecked(to.iris.base());
    if !to.stated_classes(node).is_empty() {
        to.add(node, rdf::TYPE, term("Concept"));
        to.add(node, term("inScheme"), scheme.clone());
    }
    add_labels(to, node, triples);
    // SKOS forbids a concept to be both related to another and above or below it.
    let mut otherwise_linked = FxHashSet::default();
    for &triple in triples {
        let same = is(triple, OWL, "sameAs").then_some("exactMatch");
        // Only a concept can be matched, which the scheme is not, and neither is a text.
        let is_concept = as_link(&triple.object).is_some_and(|other| *other != scheme);
        let fits = |property: &&str| is_concept || !property.ends_with("Match");
        if let Some(property) = to.look_up(&TABLE, node, triple).or(same).filter(fits) {
            to.add(node, term(property), triple.object.clone());
            otherwise_linked.insert(&triple.object);
        }
        to.keep_if_retiring(triple);
    }
    for triple in triples.iter().filter(|triple| !is(triple, DCTERMS, "isReplacedBy")) {
        let other = as_link(&triple.object).filter(|other| to.is_entity(other));
        if let Some(other) = other.filter(|_| !otherwise_linked.contains(&triple.object)) {
            to.add(node, term("related"), other.clone());
        }
    }
    for source in to.links(node, "hasSource") {
        for citation in to.values(source, "citation") {
            to.add(node, iri(DCTERMS, "source"), citation.clone());
        }
    }
}

/// SKOS allows one preferred label for each language tag, and no label in two roles.
fn add_labels(to: &mut Translation<'_>, entity: &NamedNode, triples: &[&Triple]) {
    let mut preferred: Vec<&Literal> = Vec::new();
    let mut others = to.headings(entity, &["parallelAccessPoint", "variantAccessPoint"]);
    let other_scripts = triples.iter().filter(|triple| is(triple, SKOS, "altLabel"));
    others.extend(other_scripts.filter_map(|triple| as_text(&triple.object)));
    for heading in
        to.label(entity).into_iter().chain(to.headings(entity, &["authorizedAccessPoint"]))
    {
        let taken = preferred.iter().any(|label| label.language() == heading.language());
        if taken { &mut others } else { &mut preferred }.push(heading);
    }
    others.retain(|label| !preferred.contains(label));
    for (property, labels) in [("prefLabel", preferred), ("altLabel", others)] {
        labels.into_iter().for_each(|label| to.add(entity, term(property), label.clone()));
    }
}
