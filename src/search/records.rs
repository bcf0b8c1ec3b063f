//! From an address to the live records that it stands for.

use crate::rdf::{Address, Node, Nodes};
use crate::store::{Result, Standing, View};

/// No entity has more parallel records or successors than this; more are a cataloguing accident.
pub(super) const MOST_RECORDS: usize = 32;

/// Where an address leads through merges and splits.
#[derive(Default)]
pub(super) struct Ends {
    pub live: Vec<Address>,
    /// Every address on the way, the first and the live ones included.
    pub passed: Vec<Address>,
}

pub(super) fn ends_of(view: &View, address: &Address) -> Result<Ends> {
    let (mut ends, mut pending) = (Ends::default(), vec![address.clone()]);
    while let Some(next) = pending.pop().filter(|_| ends.passed.len() < 4 * MOST_RECORDS) {
        if ends.passed.contains(&next) {
            continue;
        }
        match view.standing(&next)? {
            Standing::Live => ends.live.push(next.clone()),
            Standing::Merged(survivor) => pending.push(survivor),
            Standing::Split(successors) => pending.extend(successors.into_iter().rev()),
            _ => {}
        }
        ends.passed.push(next);
    }
    Ok(ends)
}

/// Reads what a record itself says of its entity.
pub(super) fn with_record<T>(
    view: &View,
    address: &Address,
    read: impl FnOnce(Node<'_>) -> Result<T>,
) -> Result<T> {
    let (triples, iri) = (view.own_triples(address)?, view.iris().entity(address));
    read(Nodes::new(&triples, view.iris()).get(iri.as_str()))
}
