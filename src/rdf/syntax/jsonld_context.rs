//! The short names that JSON-LD gives to IRIs, and the inline context that defines them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Term, TermRef, Triple};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::escape;
use super::outline::Outline;
use crate::rdf::Iris;
use crate::rdf::ontology::CONTEXT;
use crate::rdf::prefixes::{Abbreviator, SCHEMA, is_prefix};

/// What a term takes a bare string for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Coercion {
    #[default]
    Text,
    Link,
    Date,
}

pub(super) const EDTF: &str = "http://id.loc.gov/datatypes/edtf/EDTF";

struct Definition {
    name: &'static str,
    prefix: &'static str,
    coercion: Coercion,
    json: String,
}

static BUNDLED: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(CONTEXT).expect("the embedded context is JSON"));

/// The bundled context's terms, by the local names of their IRIs.
static TERMS: LazyLock<FxHashMap<&str, Definition>> = LazyLock::new(|| {
    let entries = BUNDLED["@context"].as_object().into_iter().flatten();
    let terms = entries.filter_map(|(name, value)| {
        let id = value.as_str().or(value["@id"].as_str()).filter(|id| !id.contains('/'))?;
        let coercion = match value["@type"].as_str() {
            None => Coercion::Text,
            Some("@id") => Coercion::Link,
            Some(_) => Coercion::Date,
        };
        let (prefix, local) = id.split_once(':')?;
        Some((local, Definition { name, prefix, coercion, json: value.to_string() }))
    });
    terms.collect()
});

/// Which names a document uses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    /// The terms of the bundled context.
    Terms,
    /// The bare names of schema.org, which is what search engines look for.
    Schema,
    /// Whole IRIs only.
    Unabbreviated,
}

impl Naming {
    pub fn of(outline: &Outline<'_>) -> Self {
        let is_confusable = |triple: &Triple| {
            [
                triple.subject.as_ref().into(),
                triple.predicate.as_ref().into(),
                triple.object.as_ref(),
            ]
            .into_iter()
            .any(looks_abbreviated)
        };
        let is_schema_class = |triple: &&Triple| {
            triple.predicate == rdf::TYPE
                && matches!(&triple.object, Term::NamedNode(class) if class.as_str().starts_with(SCHEMA))
        };
        if outline.triples().any(is_confusable) {
            Self::Unabbreviated
        } else if outline.triples().next().filter(is_schema_class).is_some() {
            Self::Schema
        } else {
            Self::Terms
        }
    }
}

/// Whether a parser would take an IRI's scheme for one of our prefixes or terms, as in `owl:x`.
fn looks_abbreviated(term: TermRef<'_>) -> bool {
    let iri = match term {
        TermRef::NamedNode(node) => node.as_str(),
        TermRef::Literal(literal) => literal.datatype().as_str(),
        TermRef::BlankNode(_) => return false,
    };
    iri.split_once(':').is_some_and(|(scheme, rest)| {
        !rest.starts_with("//") && (is_prefix(scheme) || BUNDLED["@context"].get(scheme).is_some())
    })
}

/// Names IRIs, and remembers what the context must then define.
pub(super) struct Context<'a> {
    naming: Naming,
    abbreviator: Abbreviator<'a>,
    terms: BTreeMap<&'static str, &'static str>,
}

impl<'a> Context<'a> {
    pub fn new(naming: Naming, iris: &'a Iris) -> Self {
        Self { naming, abbreviator: Abbreviator::new(iris), terms: BTreeMap::new() }
    }

    /// A context with every prefix and term, for a stream whose content is not known yet.
    pub fn complete(naming: Naming, iris: &'a Iris) -> Self {
        let mut context = Self::new(naming, iris);
        if naming != Naming::Unabbreviated {
            context.abbreviator.use_all();
        }
        if naming == Naming::Terms {
            context.terms.extend(TERMS.values().map(|term| (term.name, term.json.as_str())));
        }
        context
    }

    /// Appends the quoted name of a property or class.
    pub fn name(&mut self, out: &mut String, iri: &str) -> Coercion {
        let parts = (self.naming != Naming::Unabbreviated).then(|| self.abbreviator.split(iri));
        let Some((prefix, local)) = parts.flatten() else {
            escape::json(out, iri);
            return Coercion::Text;
        };
        match (self.naming, TERMS.get(local).filter(|term| term.prefix == prefix)) {
            (Naming::Terms, Some(term)) => {
                out.extend(["\"", term.name, "\""]);
                self.terms.insert(term.name, &term.json);
                if term.coercion == Coercion::Date {
                    self.abbreviator.split(EDTF);
                }
                return term.coercion;
            }
            (Naming::Schema, _) if prefix == "schema" => out.extend(["\"", local, "\""]),
            _ => out.extend(["\"", prefix, ":", local, "\""]),
        }
        Coercion::Text
    }

    /// Appends the context's object, with `line_break` before each entry.
    pub fn write(&self, out: &mut String, line_break: &str) {
        let vocabulary = (self.naming == Naming::Schema).then_some(("@vocab", SCHEMA));
        let mut separator = "";
        out.push('{');
        for (name, namespace) in vocabulary.into_iter().chain(self.abbreviator.used()) {
            out.extend([separator, line_break, "\"", name, "\": \"", namespace, "\""]);
            separator = ",";
        }
        for (name, json) in &self.terms {
            out.extend([separator, line_break, "\"", name, "\": ", json]);
            separator = ",";
        }
        out.extend([line_break.strip_suffix("  ").unwrap_or(""), "}"]);
    }
}
