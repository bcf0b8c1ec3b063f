//! An entity's triples as they are stored: its own record's, and those that links give it.

use oxigraph::model::vocab::rdfs;
use oxigraph::model::{NamedOrBlankNode, Triple, TripleRef};

use super::pack::Packer;
use crate::rdf::{self, Address, Iris};
use crate::store::Result;

/// Still packed, so that reading is quick and another thread can do the rest.
pub(crate) struct Bundle {
    pub(in crate::store) address: Address,
    pub(in crate::store) own: Vec<u8>,
    pub(in crate::store) links: Vec<Vec<u8>>,
}

impl Bundle {
    pub(in crate::store) fn is_empty(&self) -> bool {
        self.own.is_empty() && self.links.is_empty()
    }

    pub(crate) fn address(&self) -> &Address {
        &self.address
    }

    pub(crate) fn triples(&self, iris: &Iris) -> Result<Vec<Triple>> {
        let mut triples = Vec::with_capacity(self.own.len() / 24);
        self.each(iris, |triple| triples.push(triple.into_owned()))?;
        Ok(triples)
    }

    /// Visits [`Bundle::triples`], most of them without a copy.
    pub(crate) fn each(&self, iris: &Iris, mut visit: impl FnMut(TripleRef<'_>)) -> Result<()> {
        let mut links = Vec::new();
        if !self.links.is_empty() {
            links = unpack(iris, &self.address, &self.links)?;
            // Reciprocal fields say one thing twice.
            rdf::remove_repeats(&mut links);
        }
        if self.own.is_empty() {
            keep_one_label(&mut links);
        }
        let owner = iris.entity(&self.address);
        Packer { owner: owner.as_str(), iris }.each(&self.own, |own| {
            // A decision may repeat an identifier's `owl:sameAs`.
            if own.predicate == rdf::SAME_AS {
                links.retain(|link| link.as_ref() != own);
            }
            visit(own);
        })?;
        links.iter().for_each(|link| visit(link.as_ref()));
        Ok(())
    }
}

pub(in crate::store) fn unpack(
    iris: &Iris,
    address: &Address,
    blobs: &[impl AsRef<[u8]>],
) -> Result<Vec<Triple>> {
    let owner = iris.entity(address);
    let packer = Packer { owner: owner.as_str(), iris };
    let mut triples = Vec::with_capacity(blobs.iter().map(|blob| blob.as_ref().len() / 24).sum());
    blobs.iter().try_for_each(|blob| packer.unpack(blob.as_ref(), &mut triples))?;
    Ok(triples)
}

/// Records may cite one awaited number under different headings. The first in sort order labels
/// it, whichever came first.
fn keep_one_label(triples: &mut Vec<Triple>) {
    let is_label = |triple: &Triple| {
        triple.predicate == rdfs::LABEL
            && matches!(&triple.subject, NamedOrBlankNode::NamedNode(node) if !node.as_str().contains('#'))
    };
    let labels = triples.extract_if(.., |triple| is_label(triple));
    let first = labels.min_by_key(|label| label.object.to_string());
    triples.extend(first);
}
