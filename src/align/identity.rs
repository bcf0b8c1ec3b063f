//! Identifiers in the one spelling under which they can be compared.

use serde::{Deserialize, Serialize};

use crate::frad::{Scheme, Schemes};

/// The name of that scheme.
pub(super) const WIKIDATA: &str = "Wikidata";

/// A number within its scheme. For an IRI of no known scheme, the scheme is its namespace.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Key {
    pub scheme: String,
    pub number: String,
}

impl Key {
    pub fn new(scheme: &Scheme, number: String) -> Self {
        Self { scheme: scheme.name().to_owned(), number }
    }

    /// Reads a text that tells its own scheme: an IRI, or `viaf:123`.
    pub fn read(text: &str, schemes: &Schemes) -> Option<Self> {
        if let Some((scheme, number)) = schemes.identify(text) {
            return Some(Self::new(scheme, number));
        }
        let iri = absolute_iri(text)?;
        let (namespace, number) =
            iri.split_at(iri.trim_end_matches('/').rfind(['/', ':', '='])? + 1);
        Some(Self { scheme: namespace.to_owned(), number: number.to_owned() })
    }

    /// Reads a text that is said to be of a scheme, and may be a bare number.
    pub fn in_scheme(scheme: &Scheme, text: &str, schemes: &Schemes) -> Option<Self> {
        let (scheme, number) = schemes.interpret(Some(scheme.name()), text).into_iter().next()?;
        Some(Self::new(scheme, number))
    }

    /// The IRI of the thing, if the scheme has any.
    pub fn iri(&self, schemes: &Schemes) -> Option<String> {
        match schemes.iter().find(|scheme| scheme.name() == self.scheme) {
            Some(scheme) => scheme.thing(&self.number),
            None => Some([self.scheme.as_str(), &self.number].concat()),
        }
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let gap = if self.scheme.ends_with(['/', ':', '=']) { "" } else { " " };
        write!(f, "{}{gap}{}", self.scheme, self.number)
    }
}

/// The IRI of the thing that a text names, however it is spelled, or else what is wrong with the text.
pub(super) fn thing(text: &str, schemes: &Schemes) -> Result<String, &'static str> {
    match schemes.identify(text) {
        Some((scheme, number)) => {
            scheme.thing(&number).ok_or("belongs to a scheme that has no IRIs for things")
        }
        None if schemes.claims(text) => Err("is not a valid number of its scheme"),
        None => absolute_iri(text)
            .map(str::to_owned)
            .ok_or("is neither an IRI nor an identifier such as viaf:24602065"),
    }
}

/// Whether a text is the number of an item, or an IRI that ends in one.
pub(super) fn is_wikidata_item(text: &str) -> bool {
    let number = text.rsplit('/').next().and_then(|last| last.strip_prefix('Q'));
    number.is_some_and(|number| number.parse::<u64>().is_ok())
}

/// The text without angle brackets, if it is an IRI of a kind that names things.
pub(super) fn absolute_iri(text: &str) -> Option<&str> {
    let iri = text.trim().trim_start_matches('<').trim_end_matches('>');
    let parsed = iri_string::types::IriStr::new(iri).ok()?;
    let has_host = parsed.authority_components().is_some_and(|at| !at.host().is_empty());
    match parsed.scheme_str() {
        "http" | "https" if has_host => Some(iri),
        "urn" | "info" | "tag" => Some(iri),
        _ => None,
    }
}
