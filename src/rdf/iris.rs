//! The IRIs that one installation mints.

use iri_string::types::{UriAbsoluteStr, UriStr};
use oxigraph::model::{NamedNode, Term, Triple};

use super::Address;

/// A base or namespace that cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum BadIri {
    #[error(
        "{0:?} cannot be the base: give an http or https address in ASCII, without a query or \
         fragment, such as https://names.example.org/"
    )]
    Base(String),
    #[error("{0:?} cannot be the namespace: give an absolute IRI in ASCII that ends in # or /")]
    Namespace(String),
}

/// The base of all URIs and the namespace of the vocabulary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Iris {
    base: String,
    path_start: usize,
    namespace: String,
}

impl Iris {
    /// A missing last slash is added. The namespace defaults to `{base}ontology#`.
    pub fn new(base: &str, namespace: Option<&str>) -> Result<Self, BadIri> {
        let bad_base = || BadIri::Base(base.to_owned());
        let base = if base.ends_with('/') { base.to_owned() } else { format!("{base}/") };
        let parsed = UriAbsoluteStr::new(&base).map_err(|_| bad_base())?;
        let has_host = parsed.authority_components().is_some_and(|at| !at.host().is_empty());
        let on_the_web = matches!(parsed.scheme_str(), "http" | "https") && has_host;
        if !on_the_web || parsed.query().is_some() || parsed.path_str().contains("//") {
            return Err(bad_base());
        }
        let path_start = base.len() - parsed.path_str().len();
        let namespace = match namespace {
            None => format!("{base}ontology#"),
            Some(given) if UriStr::new(given).is_ok() && given.ends_with(['#', '/']) => {
                given.to_owned()
            }
            Some(given) => return Err(BadIri::Namespace(given.to_owned())),
        };
        Ok(Self { base, path_start, namespace })
    }

    /// Ends in a slash.
    pub fn base(&self) -> &str {
        &self.base
    }

    /// The base's path, which begins and ends with a slash.
    pub fn base_path(&self) -> &str {
        &self.base[self.path_start..]
    }

    pub fn namespace(&self) -> &str {
        &self.namespace
    }

    pub fn entity(&self, address: &Address) -> NamedNode {
        NamedNode::new_unchecked([&self.base, "id/", address.as_str()].concat())
    }

    /// The entity that an IRI names, or is a fragment of.
    pub fn address_of(&self, iri: &str) -> Option<Address> {
        let path = iri.strip_prefix(&self.base)?.strip_prefix("id/")?;
        Address::parse(path.split('#').next()?)
    }

    /// The entity that is a triple's object, unless that is a literal, a part or a foreign thing.
    pub fn object_address(&self, triple: &Triple) -> Option<Address> {
        match &triple.object {
            Term::NamedNode(object) if !object.as_str().contains('#') => {
                self.address_of(object.as_str())
            }
            _ => None,
        }
    }

    /// A term of the vocabulary.
    pub fn term(&self, local_name: &str) -> NamedNode {
        joined(&self.namespace, local_name)
    }

    /// The name of a term of the vocabulary; `None` for any other IRI.
    pub fn local_name<'a>(&self, iri: &'a str) -> Option<&'a str> {
        iri.strip_prefix(&self.namespace)
    }
}

/// An IRI of two parts. It runs for nearly every triple, so it avoids the generic `concat`.
pub(crate) fn joined(start: &str, end: &str) -> NamedNode {
    let mut iri = String::with_capacity(start.len() + end.len());
    iri.push_str(start);
    iri.push_str(end);
    NamedNode::new_unchecked(iri)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_base_may_have_a_path() {
        let iris = Iris::new("https://example.org/names", None).unwrap();
        assert_eq!(iris.base_path(), "/names/");
        assert_eq!(iris.term("Person").as_str(), "https://example.org/names/ontology#Person");
        let address = iris.address_of("https://example.org/names/id/auth/7#name-1").unwrap();
        assert_eq!(iris.entity(&address).as_str(), "https://example.org/names/id/auth/7");
    }

    #[test]
    fn a_base_that_cannot_be_resolved_is_refused() {
        for base in
            ["example.org", "urn:x:", "https://a b/", "https://a/#", "https://a/?q", "http:///"]
        {
            assert!(Iris::new(base, None).is_err(), "{base}");
        }
    }
}
