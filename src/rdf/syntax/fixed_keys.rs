//! The keys of the JSON of fixed shape. They follow from the bundled shapes, so a new term of the
//! vocabulary needs no entry here.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use oxigraph::model::vocab::{rdfs, xsd};
use oxigraph::model::{Literal, NamedNodeRef, Term, TermRef};

use super::ntriples;
use crate::frad::Code;
use crate::rdf::{self, EDTF, Iris, Node, Nodes, iri_of, literal_of};

const SHACL: &str = "http://www.w3.org/ns/shacl#";
/// Numbers and codes, which have no language.
const CODES: [&str; 5] =
    ["recordNumber", "identifierScheme", "identifierValue", "agencyCode", "rulesIdentifier"];
/// One shape of the entity allows only one of each.
const SINGLE: [&str; 3] = ["recordNumber", "birthDate", "deathDate"];
/// A copy is described by its publication's record, although the shapes allow it one of its own.
const COPIES: &str = "hasExemplar";

pub(super) const ROLE_PREFIX: &str = "role_";

/// The keys that a document has even when they are empty.
pub(super) const ALWAYS: [&str; 8] = [
    "authorizedAccessPoint",
    "variantAccessPoint",
    "parallelAccessPoint",
    "hasName",
    "hasIdentifier",
    "hasSource",
    "sameAs",
    "isReplacedBy",
];

/// The keys whose properties are not of our vocabulary.
pub(super) const FOREIGN: [(&str, NamedNodeRef<'_>, Kind, bool); 6] = [
    ("label", rdfs::LABEL, Kind::Text, false),
    ("altLabel", rdf::ALT_LABEL, Kind::Text, true),
    ("sameAs", rdf::SAME_AS, Kind::Link, true),
    ("deprecated", rdf::DEPRECATED, Kind::Boolean, false),
    ("isReplacedBy", rdf::IS_REPLACED_BY, Kind::Link, true),
    ("subPropertyOf", rdfs::SUB_PROPERTY_OF, Kind::Link, true),
];

/// What the values of a key are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Text,
    Code,
    Date,
    Integer,
    Boolean,
    Link,
    /// A node with all that is said of it.
    Part,
}

impl Kind {
    pub(super) fn admits(self, value: TermRef<'_>) -> bool {
        let TermRef::Literal(literal) = value else {
            return matches!(self, Self::Link | Self::Part);
        };
        let datatype = literal.datatype();
        match self {
            Self::Text => datatype == xsd::STRING || literal.language().is_some(),
            Self::Code => datatype == xsd::STRING,
            Self::Date => datatype == EDTF,
            Self::Integer => datatype == xsd::INTEGER && ntriples::is_bare(literal),
            Self::Boolean => datatype == xsd::BOOLEAN && ntriples::is_bare(literal),
            Self::Link | Self::Part => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Key {
    pub name: String,
    pub kind: Kind,
    pub repeats: bool,
}

/// A term of the vocabulary.
#[derive(Default)]
pub(super) struct Entry {
    /// A property that takes several kinds of value has a key for each.
    pub keys: Vec<Key>,
    /// In English.
    pub label: Option<Literal>,
    pub comment: Option<Literal>,
}

/// By local name.
pub(super) static TERMS: LazyLock<BTreeMap<String, Entry>> = LazyLock::new(|| {
    let iris = Iris::new("https://example.org/", None).expect("a valid base");
    let (ontology, shapes) = (rdf::ontology(&iris), rdf::shapes(&iris));
    let shapes = Nodes::new(&shapes, &iris);
    let mut terms = BTreeMap::<_, Entry>::new();
    for triple in &ontology {
        let TermRef::NamedNode(term) = triple.subject.as_ref().into() else { continue };
        let Some(name) = iris.local_name(term.as_str()) else { continue };
        let entry = terms.entry(name.to_owned()).or_insert_with(|| {
            let shape = format!("{}shapes#{name}", iris.base());
            Entry { keys: keys_of_shape(name, shapes.get(&shape)), ..Entry::default() }
        });
        let english = literal_of(&triple.object).filter(|text| text.language() == Some("en"));
        match english.cloned() {
            Some(text) if triple.predicate == rdfs::LABEL => entry.label = Some(text),
            Some(text) if triple.predicate == rdfs::COMMENT => entry.comment = Some(text),
            _ => {}
        }
    }
    terms
});

fn keys_of_shape(name: &str, shape: Node<'_>) -> Vec<Key> {
    let given = |parameter| -> Option<&Term> {
        let mut triples = shape.triples();
        let found = triples.find(|it| it.predicate.as_str().strip_prefix(SHACL) == Some(parameter));
        found.map(|triple| &triple.object)
    };
    let named = |parameter| iri_of(given(parameter)?)?.rsplit('#').next();
    if named("targetSubjectsOf") != Some(name) {
        return Vec::new();
    }
    let kinds: &[Kind] = match named("node").or(named("datatype")).or(named("nodeKind")) {
        Some("Text") if CODES.contains(&name) => &[Kind::Code],
        Some("Text") => &[Kind::Text],
        Some("Date") => &[Kind::Date],
        Some("integer") => &[Kind::Integer],
        Some("boolean") => &[Kind::Boolean],
        Some("Literal") => &[Kind::Date, Kind::Text],
        Some("IRI") if given("class").is_some() || name == COPIES => &[Kind::Part],
        // What is only warned of is published.
        Some("IRI") if given("severity").is_none() => &[Kind::Link],
        _ => &[Kind::Link, Kind::Text],
    };
    let repeats =
        given("maxCount").is_none() && !SINGLE.contains(&name) && kinds != [Kind::Boolean];
    let key = |(&kind, suffix)| Key { name: [name, suffix].concat(), kind, repeats };
    kinds.iter().zip(["", "Text"]).map(key).collect()
}

/// The keys of a property: none if it is unknown.
pub(super) fn keys_of(property: NamedNodeRef<'_>, iris: &Iris) -> Vec<Key> {
    if let Some(name) = iris.local_name(property.as_str()) {
        return TERMS.get(name).map(|entry| entry.keys.clone()).unwrap_or_default();
    }
    if let Some(Code::Role(role)) = rdf::code_of(property.as_str(), iris) {
        let name = [ROLE_PREFIX, &role].concat();
        let is_plain = role.bytes().all(|byte| byte.is_ascii_alphanumeric());
        return Vec::from_iter(is_plain.then_some(Key { name, kind: Kind::Link, repeats: true }));
    }
    let foreign = FOREIGN.into_iter().filter(|(_, iri, ..)| *iri == property);
    foreign.map(|(name, _, kind, repeats)| Key { name: name.into(), kind, repeats }).collect()
}
