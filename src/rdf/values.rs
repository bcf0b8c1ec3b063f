//! Attributes' values as terms.

use oxigraph::model::{Literal, NamedNode, NamedNodeRef, Term};

use super::codes::code_iri;
use super::iris::Iris;
use super::statements::literal;
use crate::frad::Value;

pub const EDTF: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://id.loc.gov/datatypes/edtf/EDTF");

pub(super) fn object(value: &Value, iris: &Iris) -> Term {
    match value {
        Value::Text(text) => literal(text).into(),
        Value::Date(date) => Literal::new_typed_literal(date.to_string(), EDTF).into(),
        Value::Code(code) => code_iri(code, iris).into(),
        Value::Gender(gender) => iris.term(gender.into()).into(),
        Value::Flag(flag) => Literal::from(*flag).into(),
        Value::Link(link) => link_or_text(link),
    }
}

/// An address that is no IRI stays as text, which its shape then warns of.
pub(super) fn link_or_text(link: &str) -> Term {
    NamedNode::new(link).map_or_else(|_| Literal::from(link).into(), Term::from)
}
