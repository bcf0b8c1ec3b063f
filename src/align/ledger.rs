//! What has been decided, as it stands after all merges on either side.

use oxigraph::model::NamedNode;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::ours;
use crate::rdf::Address;
use crate::store::{Decision, Result, Verdict, View};

/// Two IRIs in either order, hashed so that millions of decisions take little room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pair(u64);

impl Pair {
    pub fn of(one: &str, other: &str) -> Self {
        Self(xxh3_64_with_seed(one.min(other).as_bytes(), xxh3_64(one.max(other).as_bytes())))
    }
}

#[derive(Default)]
pub(super) struct Ledger(FxHashMap<Pair, Verdict>);

impl Ledger {
    pub fn read(view: &View) -> Result<Self> {
        let mut ledger = Self::default();
        view.each_decision(|decision| {
            let verdict = ledger.0.entry(pair(view, &decision)?).or_insert(decision.verdict);
            // When a merge brings two verdicts together, the rejection holds.
            if decision.verdict == Verdict::Reject {
                *verdict = Verdict::Reject;
            }
            Ok::<_, crate::store::Error>(())
        })?;
        Ok(ledger)
    }

    pub fn verdict(&self, entity: &str, target: &str) -> Option<Verdict> {
        self.0.get(&Pair::of(entity, target)).copied()
    }

    pub fn rejects(&self, entity: &str, target: &str) -> bool {
        self.verdict(entity, target) == Some(Verdict::Reject)
    }
}

/// A decision's two ends, each moved to its survivor if it has one.
pub(super) fn ends(view: &View, decision: &Decision) -> Result<(Address, NamedNode)> {
    let entity = ours::survivor(view, &decision.entity)?.unwrap_or_else(|| decision.entity.clone());
    let local = view.iris().address_of(decision.target.as_str());
    let local = local.map(|address| ours::survivor(view, &address)).transpose()?.flatten();
    Ok((
        entity,
        local.map_or_else(|| decision.target.clone(), |address| view.iris().entity(&address)),
    ))
}

pub(super) fn pair(view: &View, decision: &Decision) -> Result<Pair> {
    let (entity, target) = ends(view, decision)?;
    Ok(Pair::of(view.iris().entity(&entity).as_str(), target.as_str()))
}
