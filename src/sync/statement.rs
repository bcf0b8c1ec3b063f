//! Triples in one form, whether they are ours or an engine's answer.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use serde::Deserialize;

use crate::rdf::Iris;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Statement {
    pub subject: String,
    pub predicate: String,
    pub object: Object,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Object {
    Link(String),
    /// Anything but an IRI, as SPARQL writes it.
    Value(String),
}

impl Statement {
    pub(super) fn link(&self) -> Option<&str> {
        if let Object::Link(iri) = &self.object { Some(iri) } else { None }
    }

    pub(super) fn line(&self) -> String {
        let Self { subject, predicate, object } = self;
        match object {
            Object::Link(iri) => format!("<{subject}> <{predicate}> <{iri}> ."),
            Object::Value(value) => format!("<{subject}> <{predicate}> {value} ."),
        }
    }
}

impl From<TripleRef<'_>> for Statement {
    fn from(triple: TripleRef<'_>) -> Self {
        Self {
            subject: subject_of(triple).into(),
            predicate: triple.predicate.as_str().into(),
            object: match triple.object {
                TermRef::NamedNode(node) => Object::Link(node.as_str().into()),
                value => Object::Value(value.to_string()),
            },
        }
    }
}

pub(super) fn subject_of(triple: TripleRef<'_>) -> &str {
    match triple.subject {
        NamedOrBlankNodeRef::NamedNode(node) => node.as_str(),
        NamedOrBlankNodeRef::BlankNode(node) => node.as_str(),
    }
}

/// The entity of which a subject is a part, or else the subject itself. Every part can be reached
/// from its entity by links, which is how an engine's old parts are found without a scan.
pub(super) fn root_of<'a>(subject: &'a str, iris: &Iris) -> &'a str {
    let is_entity = subject.strip_prefix(iris.base()).is_some_and(|path| path.starts_with("id/"));
    subject.split_once('#').filter(|_| is_entity).map_or(subject, |(entity, _)| entity)
}

/// A term in SPARQL's JSON results.
#[derive(Deserialize)]
pub(super) struct Binding {
    #[serde(rename = "type")]
    kind: String,
    pub value: String,
    datatype: Option<String>,
    #[serde(rename = "xml:lang")]
    language: Option<String>,
}

impl Binding {
    /// `None` for anything that could not go back into a request as an IRI.
    pub(super) fn iri(&self) -> Option<&str> {
        let is_unfit = |c: char| c <= ' ' || "<>\"{}|^`\\".contains(c);
        (self.kind == "uri" && !self.value.contains(is_unfit)).then_some(&self.value)
    }

    /// Undoes the rewriting that engines are known for. Any other only has a value sent again.
    pub(super) fn object(&self) -> Object {
        if let Some(iri) = self.iri() {
            return Object::Link(iri.into());
        }
        let value = self.value.as_str();
        let literal =
            match (&self.language, self.datatype.as_deref().map(NamedNodeRef::new_unchecked)) {
                (Some(language), _) => {
                    Literal::new_language_tagged_literal_unchecked(value, language.to_lowercase())
                }
                (_, Some(xsd::BOOLEAN)) => Literal::from(matches!(value, "1" | "true")),
                (_, Some(xsd::INT)) => Literal::new_typed_literal(value, xsd::INTEGER),
                (_, datatype) => Literal::new_typed_literal(value, datatype.unwrap_or(xsd::STRING)),
            };
        Object::Value(literal.to_string())
    }
}
