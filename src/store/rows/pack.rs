//! One entity's triples as a blob, with its own IRI, the namespace and the base left out.

use oxigraph::model::vocab::{rdf, rdfs, xsd};
use oxigraph::model::{LiteralRef, NamedNodeRef, TermRef, Triple, TripleRef};
use serde::{Deserialize, Serialize};

use crate::rdf::Iris;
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

    pub(in crate::store) fn unpack(&self, bytes: &[u8], triples: &mut Vec<Triple>) -> Result<()> {
        self.each(bytes, |triple| triples.push(triple.into_owned()))
    }

    /// Visits the triples without making a string for each term.
    pub(in crate::store) fn each(
        &self,
        mut bytes: &[u8],
        mut visit: impl FnMut(TripleRef<'_>),
    ) -> Result<()> {
        let [mut subject, mut predicate, mut object] = [(); 3].map(|()| String::with_capacity(128));
        while !bytes.is_empty() {
            let packed: [Packed<'_>; 3];
            (packed, bytes) = postcard::take_from_bytes(bytes)?;
            let [packed_subject, packed_predicate, packed_object] = packed;
            if !matches!(packed_subject, Packed::Again) {
                self.node(packed_subject, &mut subject)?;
            }
            visit(TripleRef::new(
                NamedNodeRef::new_unchecked(&subject),
                self.node(packed_predicate, &mut predicate)?,
                self.term(packed_object, &mut object)?,
            ));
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

    fn node<'t>(&self, packed: Packed<'_>, iri: &'t mut String) -> Result<NamedNodeRef<'t>> {
        let (start, end) = match packed {
            Packed::Type => ("", rdf::TYPE.as_str()),
            Packed::Label => ("", rdfs::LABEL.as_str()),
            Packed::Own(rest) => (self.owner, rest),
            Packed::Term(name) => (self.iris.namespace(), name),
            Packed::Local(path) => (self.iris.base(), path),
            Packed::Iri(iri) => ("", iri),
            _ => return Err(Error::Damaged("a literal in place of an IRI".into())),
        };
        iri.clear();
        iri.push_str(start);
        iri.push_str(end);
        Ok(NamedNodeRef::new_unchecked(iri))
    }

    fn term<'t>(&self, packed: Packed<'t>, iri: &'t mut String) -> Result<TermRef<'t>> {
        Ok(match packed {
            Packed::Plain(value) => LiteralRef::new_simple_literal(value).into(),
            Packed::Tagged(value, tag) => {
                LiteralRef::new_language_tagged_literal_unchecked(value, tag).into()
            }
            Packed::Typed(value, datatype) => {
                LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(datatype)).into()
            }
            node => self.node(node, iri)?.into(),
        })
    }
}
