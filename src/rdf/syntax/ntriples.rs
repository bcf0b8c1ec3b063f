//! N-Triples: one triple a line, with nothing abbreviated.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{LiteralRef, TermRef, TripleRef};

use super::escape;

pub(super) fn line<'t>(out: &mut String, triple: impl Into<TripleRef<'t>>) {
    let triple = triple.into();
    term(out, triple.subject.into(), iri);
    out.push(' ');
    iri(out, triple.predicate.as_str());
    out.push(' ');
    term(out, triple.object, iri);
    out.push_str(" .\n");
}

pub(super) fn iri(out: &mut String, iri: &str) {
    out.push('<');
    out.push_str(iri);
    out.push('>');
}

/// Appends a term, leaving IRIs to `write_iri` so that Turtle can abbreviate them.
pub(super) fn term(out: &mut String, term: TermRef<'_>, write_iri: impl FnOnce(&mut String, &str)) {
    match term {
        TermRef::NamedNode(node) => write_iri(out, node.as_str()),
        TermRef::BlankNode(node) => out.extend(["_:", node.as_str()]),
        TermRef::Literal(literal) => {
            escape::quoted(out, literal.value());
            if let Some(language) = literal.language() {
                out.extend(["@", language]);
            } else if literal.datatype() != xsd::STRING {
                out.push_str("^^");
                write_iri(out, literal.datatype().as_str());
            }
        }
    }
}

/// Whether a literal is an integer or boolean that Turtle and JSON can write bare and get back.
pub(super) fn is_bare(literal: LiteralRef<'_>) -> bool {
    let value = literal.value();
    if literal.datatype() == xsd::INTEGER {
        value.parse::<i32>().is_ok_and(|number| number.to_string() == value)
    } else {
        literal.datatype() == xsd::BOOLEAN && matches!(value, "true" | "false")
    }
}
