//! Terms as bytes, and the numbers that stand for them.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNode, Literal, LiteralRef, NamedNode, Term, TermRef};
use spareval::ExpressionTerm;

use super::fault::Fault;
use crate::rdf::joined;

/// A term's number.
pub(crate) type Id = u32;

/// From here on a number holds a small integer itself, so years need no look-up.
const FIRST_INTEGER: Id = 0xF000_0000;
const ZERO: i64 = 0xF800_0000;

/// An IRI under the base, which is left out.
const LOCAL: u8 = 0;
const IRI: u8 = 1;
const PLAIN: u8 = 2;
const TAGGED: u8 = 3;
const TYPED: u8 = 4;
const BLANK: u8 = 5;
const INTEGER: u8 = 6;
/// Ends a language tag or a datatype. UTF-8 never has it.
const SEPARATOR: u8 = 0xFF;

pub(crate) fn integer_id(value: i64) -> Option<Id> {
    Id::try_from(value.checked_add(ZERO)?).ok().filter(|id| *id >= FIRST_INTEGER)
}

pub(crate) fn integer_of(id: Id) -> Option<i64> {
    (id >= FIRST_INTEGER).then(|| i64::from(id) - ZERO)
}

/// The number for a new term, when so many have one.
pub(super) fn next_id(terms: usize) -> Result<Id, Fault> {
    let id = Id::try_from(terms).ok().filter(|id| *id < FIRST_INTEGER);
    id.ok_or_else(|| Fault::Failed(format!("it holds at most {FIRST_INTEGER} terms")))
}

/// The number of an encoded term that needs no look-up.
pub(super) fn inline_id(bytes: &[u8]) -> Option<Id> {
    Some(Id::from_le_bytes(bytes.strip_prefix(&[INTEGER])?.try_into().ok()?))
}

/// An encoded IRI that is not under the base.
pub(super) fn foreign_iri(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes.strip_prefix(&[IRI])?).ok()
}

pub(super) fn encode(term: TermRef<'_>, base: &str, out: &mut Vec<u8>) {
    match term {
        TermRef::NamedNode(node) => match node.as_str().strip_prefix(base) {
            Some(path) => push(out, LOCAL, path),
            None => push(out, IRI, node.as_str()),
        },
        TermRef::BlankNode(node) => push(out, BLANK, node.as_str()),
        TermRef::Literal(literal) => match literal.language() {
            Some(language) => {
                push(out, TAGGED, language);
                push(out, SEPARATOR, literal.value());
            }
            None if literal.datatype() == xsd::STRING => push(out, PLAIN, literal.value()),
            None => encode_typed(literal, out),
        },
    }
}

/// A value has one form, as in Oxigraph's own store: `01` is `1`.
fn encode_typed(literal: LiteralRef<'_>, out: &mut Vec<u8>) {
    let value = ExpressionTerm::from(Term::from(literal));
    if let ExpressionTerm::IntegerLiteral(integer) = value
        && let Some(id) = integer_id(integer.into())
    {
        out.push(INTEGER);
        out.extend(id.to_le_bytes());
    } else if let Term::Literal(canonical) = value.into() {
        push(out, TYPED, canonical.datatype().as_str());
        push(out, SEPARATOR, canonical.value());
    }
}

fn push(out: &mut Vec<u8>, mark: u8, text: &str) {
    out.push(mark);
    out.extend_from_slice(text.as_bytes());
}

pub(super) fn decode(bytes: &[u8], base: &str) -> Option<Term> {
    let (kind, content) = bytes.split_first()?;
    let text = |bytes| str::from_utf8(bytes).ok();
    let halves = || {
        let at = content.iter().position(|byte| *byte == SEPARATOR)?;
        text(&content[..at]).zip(text(&content[at + 1..]))
    };
    Some(match *kind {
        LOCAL => joined(base, text(content)?).into(),
        IRI => NamedNode::new_unchecked(text(content)?).into(),
        BLANK => BlankNode::new_unchecked(text(content)?).into(),
        PLAIN => Literal::new_simple_literal(text(content)?).into(),
        TAGGED => {
            let (language, value) = halves()?;
            Literal::new_language_tagged_literal_unchecked(value, language).into()
        }
        TYPED => {
            let (datatype, value) = halves()?;
            Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
        }
        _ => return None,
    })
}

/// What a term is looked up by. Its bytes are then compared, so a collision does no harm.
pub(super) fn hash(bytes: &[u8]) -> u128 {
    xxhash_rust::xxh3::xxh3_128(bytes)
}

/// The part of a hash that is stored.
pub(super) fn short_hash(hash: u128) -> u32 {
    (hash >> 96) as u32
}
