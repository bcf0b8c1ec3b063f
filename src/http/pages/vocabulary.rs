//! The ontology and the codes in use, as readable pages with an anchor for each IRI.

use crate::http::representation::Representation;
use askama::Template;
use oxigraph::model::vocab::{rdf as rdf_terms, rdfs};
use oxigraph::model::{NamedNodeRef, NamedOrBlankNode, Triple};

use super::Visit;
use super::phrase::{Format, Phrase, Row, rows};
use crate::frad::Code;
use crate::rdf::{self, Node, Nodes, iri_of, text_of};

/// The statements that a term's entry shows.
const TIES: [&str; 9] = [
    "subClassOf",
    "subPropertyOf",
    "equivalentClass",
    "equivalentProperty",
    "inverseOf",
    "domain",
    "range",
    "disjointWith",
    "seeAlso",
];

#[derive(Template)]
#[template(path = "ontology.html")]
struct OntologyPage<'a> {
    visit: &'a Visit,
    title: String,
    comment: Phrase,
    formats: Vec<Format>,
    sections: [Section<'a>; 3],
}

struct Section<'a> {
    name: &'static str,
    terms: Vec<Entry<'a>>,
}

impl Section<'_> {
    fn index(&self) -> std::collections::BTreeSet<&str> {
        self.terms.iter().map(|term| term.name).collect()
    }
}

struct Entry<'a> {
    name: &'a str,
    label: &'a str,
    comment: Phrase,
    ties: Vec<Row>,
}

pub(in crate::http) fn ontology(visit: &Visit, triples: &[Triple]) -> Representation {
    let nodes = Nodes::new(triples, visit.iris());
    let section = |name| Section { name, terms: Vec::new() };
    let mut sections = ["ontology-classes", "ontology-properties", "ontology-values"].map(section);
    let (mut title, mut comment) = (visit.t("ontology").to_owned(), Phrase::default());
    for iri in labelled(triples) {
        let node = nodes.get(iri);
        let is_a = |suffix| {
            node.foreign(rdf_terms::TYPE).filter_map(iri_of).any(|class| class.ends_with(suffix))
        };
        if is_a("#Ontology") {
            (title, comment) = (
                in_our_language(visit, node, rdfs::LABEL).text,
                in_our_language(visit, node, rdfs::COMMENT),
            );
        } else if let Some(name) = visit.iris().local_name(iri) {
            let (label, comment) =
                (visit.locale.term(name), in_our_language(visit, node, rdfs::COMMENT));
            let place = ["#Class", "Property"].into_iter().position(is_a).unwrap_or(2);
            sections[place].terms.push(Entry {
                name,
                label,
                comment,
                ties: ties(visit, node, triples),
            });
        }
    }
    visit.render(&OntologyPage {
        visit,
        title,
        comment,
        formats: visit.formats("ontology"),
        sections,
    })
}

/// The subjects that have a label, each once, in order.
fn labelled(triples: &[Triple]) -> impl Iterator<Item = &str> {
    let mut seen = rustc_hash::FxHashSet::default();
    triples
        .iter()
        .filter(|it| it.predicate == rdfs::LABEL)
        .filter_map(subject)
        .filter(move |iri| seen.insert(*iri))
}

fn subject(triple: &Triple) -> Option<&str> {
    if let NamedOrBlankNode::NamedNode(node) = &triple.subject { Some(node.as_str()) } else { None }
}

fn in_our_language(visit: &Visit, node: Node<'_>, property: NamedNodeRef<'static>) -> Phrase {
    let texts = node.foreign(property).filter_map(text_of);
    let distance = |tag: Option<&str>| (tag != Some(visit.locale.tag), tag != Some("en"));
    texts
        .min_by_key(|text| distance(text.language.as_deref()))
        .map(Phrase::from)
        .unwrap_or_default()
}

fn ties(visit: &Visit, term: Node<'_>, ontology: &[Triple]) -> Vec<Row> {
    let stated = term.triples().filter_map(|triple| {
        let name =
            triple.predicate.as_str().rsplit('#').next().filter(|name| TIES.contains(name))?;
        Some((visit.t(&format!("rdf-{name}")).to_owned(), visit.iri(iri_of(&triple.object)?)))
    });
    let is_below = |it: &&Triple| {
        iri_of(&it.object) == Some(term.iri())
            && (it.predicate == rdfs::SUB_CLASS_OF || it.predicate == rdfs::SUB_PROPERTY_OF)
    };
    let narrower = ontology.iter().filter(is_below).filter_map(subject);
    rows(stated.chain(narrower.map(|iri| (visit.t("rdf-narrower").to_owned(), visit.iri(iri)))))
}

#[derive(Template)]
#[template(path = "terms.html")]
struct TermsPage<'a> {
    visit: &'a Visit,
    formats: Vec<Format>,
    sections: Vec<(&'static str, Vec<Phrase>)>,
}

pub(in crate::http) fn terms(visit: &Visit, triples: &[Triple]) -> Representation {
    let titles =
        ["terms-rules", "terms-agencies", "terms-languages", "terms-countries", "terms-roles"];
    let mut sections = Vec::from(titles.map(|title| (title, Vec::new())));
    for iri in labelled(triples) {
        let Some(code) = rdf::code_of(iri, visit.iris()) else { continue };
        let (place, text) = match &code {
            Code::Rules(text) => (0, text),
            Code::Agency(text) => (1, text),
            Code::Language(text) => (2, text),
            Code::Country(text) => (3, text),
            Code::Role(text) => (4, text),
        };
        let label = visit.locale.code(&code);
        let phrase = Phrase::plain(&label).noting((label != *text).then(|| text.clone()));
        sections[place].1.push(if iri.contains('#') {
            phrase.anchoring(iri)
        } else {
            phrase.to(visit.link(iri))
        });
    }
    sections.retain(|(_, codes)| !codes.is_empty());
    sections.iter_mut().for_each(|(_, codes)| {
        codes.sort_by_cached_key(|code: &Phrase| crate::search::fold(&code.text))
    });
    visit.render(&TermsPage { visit, formats: visit.formats(rdf::TERMS_PATH), sections })
}

#[derive(Template)]
#[template(path = "shapes.html")]
struct ShapesPage<'a> {
    visit: &'a Visit,
    formats: Vec<Format>,
    turtle: String,
}

pub(in crate::http) fn shapes(visit: &Visit) -> Representation {
    visit.render(&ShapesPage {
        visit,
        formats: visit.formats("shapes"),
        turtle: rdf::shapes_turtle(visit.iris()),
    })
}
