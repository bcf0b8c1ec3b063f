//! Wikidata's items as clusters.

use super::Cluster;
use crate::align::identity::Key;
use crate::align::matching::Portrait;
use crate::align::{Input, Result, wikidata};
use crate::frad::Schemes;

/// Visits each item, with its portrait if `joins` holds, and returns the number that could not be read.
pub(super) fn read(
    input: Input,
    schemes: &Schemes,
    joins: impl Fn(&[Key]) -> Result<bool>,
    visit: &mut impl FnMut(Cluster) -> Result<()>,
) -> Result<u64> {
    wikidata::read(input, |item, text| {
        let Some(members) = item.members(schemes) else { return Ok(()) };
        let mut portrait = joins(&members)?.then(Portrait::default);
        portrait.iter_mut().for_each(|portrait| item.describe(text, portrait));
        visit(Cluster { origin: members[0].to_string(), members, portrait, ..Cluster::default() })
    })
}
