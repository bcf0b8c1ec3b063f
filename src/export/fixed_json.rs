//! One entity as JSON of a fixed shape, with the class and label of everything that it links to.

use std::collections::{BTreeMap, BTreeSet};

use oxigraph::model::vocab::{rdf as rdf_terms, rdfs};
use oxigraph::model::{NamedOrBlankNode, Triple};

use super::credits::licence;
use crate::rdf::{self, About, Address, StructuralProperty, iri_of};
use crate::store::{Result, Standing, View};

/// `triples` are those of the entity's document.
pub(crate) fn fixed_json(
    view: &View,
    address: &Address,
    standing: &Standing,
    mut triples: Vec<Triple>,
) -> Result<Vec<u8>> {
    let iris = view.iris();
    let mut linked = BTreeMap::<Address, BTreeSet<&str>>::new();
    for iri in triples.iter().filter_map(|triple| iri_of(&triple.object)) {
        if let Some(other) = iris.address_of(iri).filter(|other| other != address) {
            linked.entry(other).or_default().insert(iri);
        }
    }
    let mut introductions = Vec::new();
    for (other, nodes) in &linked {
        introductions.extend(introduce(view, other, nodes)?);
    }
    triples.extend(introductions);
    let status = match standing {
        Standing::Live => "live",
        Standing::Awaited | Standing::Unknown => "awaited",
        Standing::Merged(_) => "merged",
        Standing::Split(_) => "split",
        Standing::Deleted => "deleted",
        Standing::Erased => "erased",
    };
    let about = About { address, status, licence: licence(view.directory().settings()) };
    Ok(rdf::write_fixed_json(&triples, &about, iris))
}

/// What another record's document calls these nodes, which are its entity or its parts.
fn introduce(view: &View, address: &Address, nodes: &BTreeSet<&str>) -> Result<Vec<Triple>> {
    let iris = view.iris();
    let mut triples = view.own_triples(address)?;
    // A number that has no record is described by those who cite it.
    if triples.is_empty() {
        triples = view.triples(address)?;
    }
    let name_string = iris.term(StructuralProperty::NameString.into());
    let properties = [rdf_terms::TYPE, rdfs::LABEL, name_string.as_ref()];
    triples.retain(|triple| {
        properties.contains(&triple.predicate.as_ref())
            && matches!(&triple.subject, NamedOrBlankNode::NamedNode(node) if nodes.contains(node.as_str()))
    });
    Ok(triples)
}
