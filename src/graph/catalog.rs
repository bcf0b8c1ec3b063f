//! What the graph knows of itself: its state, and counts for queries and their planning.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::block::{Pair, pair};
use super::term::{self, Id};
use crate::rdf::SAME_AS;
use crate::store::Stamp;

/// What a snapshot holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct GraphFigures {
    pub triples: u64,
    /// `owl:sameAs` links by the scheme and host that they lead to.
    pub links: BTreeMap<String, u64>,
}

impl GraphFigures {
    /// Counts a triple in or out, by its encoded predicate and object.
    pub(super) fn count(&mut self, predicate: &[u8], object: &[u8], step: i64) {
        self.triples = self.triples.saturating_add_signed(step);
        if !predicate.ends_with(b"sameAs") || term::foreign_iri(predicate) != Some(SAME_AS.as_str())
        {
            return;
        }
        let Some(object) = term::foreign_iri(object) else { return };
        let site: String = object.split_inclusive('/').take(3).collect();
        let links = self.links.get(&site).copied().unwrap_or_default().saturating_add_signed(step);
        if links == 0 {
            self.links.remove(&site);
        } else {
            self.links.insert(site, links);
        }
    }
}

/// How a predicate is used.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub triples: u64,
    pub subjects: u64,
    /// How many subjects share the object of an average triple, as of the last load.
    pub crowd: f32,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Catalog {
    pub stamp: Stamp,
    pub base: String,
    /// How many numbers have been given out.
    pub terms: Id,
    pub figures: GraphFigures,
    pub predicates: BTreeMap<Id, Usage>,
    /// The exact counts of the predicates and objects that were commonest at the last load, sorted.
    pub common: Vec<(Pair, u64)>,
}

impl Catalog {
    /// Where [`Catalog::common`] has this count.
    pub(super) fn common_at(&self, predicate: Id, object: Id) -> Option<usize> {
        self.common.binary_search_by_key(&pair(predicate, object), |(key, _)| *key).ok()
    }
}
