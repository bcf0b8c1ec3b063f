//! One entity's triples as a blob, with its own IRI, the namespace and the base left out.

use oxigraph::model::vocab::{rdf, rdfs, xsd};
use oxigraph::model::{Literal, NamedNode, NamedOrBlankNode, Term, TermRef, Triple};
use serde::{Deserialize, Serialize};

use crate::rdf::{Iris, joined};
use crate::store::{Error, Result};

#[derive(Serialize, Deserialize)]
enum Packed<'a> {
    /// The subject of the triple before.
    Again,
    Type,
    Label,
    Own(&'a str),
    Term(&'a str),
    Local(&'a str),
    Iri(&'a str),
    Plain(&'a str),
    Tagged(&'a str, &'a str),
    Typed(&'a str, &'a str),
}

/// Packs and unpacks the triples of one entity.
pub(in crate::store) struct Packer<'a> {
    pub(in crate::store) owner: &'a str,
    pub(in crate::store) iris: &'a Iris,
}

impl Packer<'_> {
    pub(in crate::store) fn pack<'t>(
        &self,
        triples: impl IntoIterator<Item = &'t Triple>,
    ) -> Result<Vec<u8>> {
        let triples = triples.into_iter();
        let mut bytes = Vec::with_capacity(triples.size_hint().0 * 40);
        let mut last_subject = None;
        for triple in triples {
            let again = last_subject.replace(&triple.subject) == Some(&triple.subject);
            let subject =
                if again { Packed::Again } else { self.shorten(triple.subject.as_ref().into())? };
            let predicate = self.shorten(triple.predicate.as_ref().into())?;
            let packed = (subject, predicate, self.shorten(triple.object.as_ref())?);
            postcard::to_io(&packed, &mut bytes)?;
        }
        Ok(bytes)
    }

    pub(in crate::store) fn unpack(
        &self,
        mut bytes: &[u8],
        triples: &mut Vec<Triple>,
    ) -> Result<()> {
        while !bytes.is_empty() {
            let ((subject, predicate, object), rest) = postcard::take_from_bytes(bytes)?;
            let subject: NamedOrBlankNode = match (subject, triples.last()) {
                (Packed::Again, Some(last)) => last.subject.clone(),
                (subject, _) => self.node(subject)?.into(),
            };
            triples.push(Triple::new(subject, self.node(predicate)?, self.term(object)?));
            bytes = rest;
        }
        Ok(())
    }

    fn shorten<'t>(&self, term: TermRef<'t>) -> Result<Packed<'t>> {
        Ok(match term {
            TermRef::NamedNode(node) => {
                let iri = node.as_str();
                let whole = || match node {
                    rdf::TYPE => Packed::Type,
                    rdfs::LABEL => Packed::Label,
                    _ => Packed::Iri(iri),
                };
                (iri.strip_prefix(self.owner).map(Packed::Own))
                    .or_else(|| self.iris.local_name(iri).map(Packed::Term))
                    .or_else(|| iri.strip_prefix(self.iris.base()).map(Packed::Local))
                    .unwrap_or_else(whole)
            }
            TermRef::Literal(literal) => match (literal.language(), literal.datatype()) {
                (Some(language), _) => Packed::Tagged(literal.value(), language),
                (None, xsd::STRING) => Packed::Plain(literal.value()),
                (None, datatype) => Packed::Typed(literal.value(), datatype.as_str()),
            },
            TermRef::BlankNode(_) => return Err(Error::Damaged("a blank node".into())),
        })
    }

    fn node(&self, packed: Packed<'_>) -> Result<NamedNode> {
        Ok(match packed {
            Packed::Type => rdf::TYPE.into(),
            Packed::Label => rdfs::LABEL.into(),
            Packed::Own(rest) => joined(self.owner, rest),
            Packed::Term(name) => self.iris.term(name),
            Packed::Local(path) => joined(self.iris.base(), path),
            Packed::Iri(iri) => NamedNode::new_unchecked(iri),
            _ => return Err(Error::Damaged("a literal in place of an IRI".into())),
        })
    }

    fn term(&self, packed: Packed<'_>) -> Result<Term> {
        Ok(match packed {
            Packed::Plain(value) => Literal::new_simple_literal(value).into(),
            Packed::Tagged(value, tag) => {
                Literal::new_language_tagged_literal_unchecked(value, tag).into()
            }
            Packed::Typed(value, datatype) => {
                Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
            }
            node => self.node(node)?.into(),
        })
    }
}
