//! The namespaces that Nomina abbreviates.

use super::Iris;

pub(crate) const DCTERMS: &str = "http://purl.org/dc/terms/";
pub(super) const FRAD: &str = "http://iflastandards.info/ns/fr/frad/";
pub(super) const FRBRER: &str = "http://iflastandards.info/ns/fr/frbr/frbrer/";
pub(super) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(super) const RELATORS: &str = "http://id.loc.gov/vocabulary/relators/";
pub(super) const SCHEMA: &str = "http://schema.org/";
pub(crate) const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

const WELL_KNOWN: [(&str, &str); 17] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", OWL),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("edtf", "http://id.loc.gov/datatypes/edtf/"),
    ("dcterms", DCTERMS),
    ("skos", SKOS),
    ("relators", RELATORS),
    ("frad", FRAD),
    ("frbrer", FRBRER),
    ("schema", SCHEMA),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("void", "http://rdfs.org/ns/void#"),
    ("sd", "http://www.w3.org/ns/sparql-service-description#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("prov", "http://www.w3.org/ns/prov#"),
];

/// Each prefix with its namespace, `nom` first.
pub fn prefixes(iris: &Iris) -> impl Iterator<Item = (&'static str, &str)> + Clone {
    std::iter::once(("nom", iris.namespace())).chain(WELL_KNOWN)
}

pub(super) fn is_prefix(name: &str) -> bool {
    name == "nom" || WELL_KNOWN.iter().any(|(prefix, _)| *prefix == name)
}

/// Abbreviates IRIs, and remembers which prefixes that took.
pub(super) struct Abbreviator<'a> {
    iris: &'a Iris,
    /// One bit for each of [`prefixes`].
    used: u32,
}

impl<'a> Abbreviator<'a> {
    pub fn new(iris: &'a Iris) -> Self {
        Self { iris, used: 0 }
    }

    /// The prefix and local name, if the latter is safe in every syntax.
    pub fn split<'i>(&mut self, iri: &'i str) -> Option<(&'static str, &'i str)> {
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/'])? + 1);
        let (index, (prefix, _)) =
            prefixes(self.iris).enumerate().find(|(_, (_, known))| *known == namespace)?;
        is_plain_name(local).then(|| {
            self.used |= 1 << index;
            (prefix, local)
        })
    }

    pub fn use_all(&mut self) {
        self.used = u32::MAX;
    }

    pub fn used(&self) -> impl Iterator<Item = (&'static str, &'a str)> + use<'a> {
        let used = self.used;
        let marked = prefixes(self.iris).enumerate().filter(move |(at, _)| used & (1 << at) != 0);
        marked.map(|(_, pair)| pair)
    }
}

/// Whether a name needs no escape as a Turtle local name or an XML element name.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().all(is_name_byte)
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_')
}
