//! Bodies and concepts that come out above themselves.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::frad::{Finding, Relation, Rule};
use crate::mapping::Mapped;
use crate::rdf::Address;
use crate::store::{Result, View};

/// Each entity's direct superiors.
#[derive(Default)]
pub(super) struct Hierarchy(BTreeMap<Address, BTreeSet<Address>>);

impl Hierarchy {
    pub(super) fn add(&mut self, view: &View, mapped: &Mapped) -> Result<()> {
        let (address, entity) = (&mapped.address, &mapped.description.entity);
        if entity.relationships.is_empty() && !entity.class.is_body() {
            return Ok(());
        }
        let subject = view.iris().entity(address).into();
        for triple in view.own_triples(address)?.iter().filter(|triple| triple.subject == subject) {
            let name = view.iris().local_name(triple.predicate.as_str());
            let is = |relations: [Relation; 2]| {
                relations.iter().any(|relation| Some(relation.into()) == name)
            };
            let (lower, upper) = match view.iris().object_address(triple) {
                Some(other) if is([Relation::IsSubordinateOf, Relation::HasBroader]) => {
                    (address.clone(), other)
                }
                Some(other) if is([Relation::HasSubordinate, Relation::HasNarrower]) => {
                    (other, address.clone())
                }
                _ => continue,
            };
            self.0.entry(lower).or_default().insert(upper);
        }
        Ok(())
    }

    pub(super) fn cycles(&self) -> impl Iterator<Item = (&Address, Finding)> {
        let knots = self.knots();
        self.0.iter().filter_map(move |(address, superiors)| {
            let through = superiors.iter().find(|superior| knots[superior] == knots[address])?;
            let message = format!("it is below {through}, which is in turn below it");
            Some((address, Finding::new(Rule::HierarchyCycle, "5XX", message)))
        })
    }

    /// Gives each entity a number, which it shares with those both above and below it. These are
    /// the strongly connected components, by Kosaraju's two passes and without recursion.
    fn knots(&self) -> FxHashMap<&Address, usize> {
        let superiors = |address| self.0.get(address).into_iter().flatten();
        let mut below: FxHashMap<&Address, Vec<&Address>> = FxHashMap::default();
        let (mut seen, mut finished) = (FxHashSet::default(), Vec::new());
        for start in self.0.keys() {
            let mut path = Vec::from_iter(seen.insert(start).then(|| (start, superiors(start))));
            while let Some((address, above)) = path.last_mut() {
                let Some(superior) = above.next() else {
                    finished.extend(path.pop().map(|(address, _)| address));
                    continue;
                };
                below.entry(superior).or_default().push(address);
                if seen.insert(superior) {
                    path.push((superior, superiors(superior)));
                }
            }
        }
        let mut knots = FxHashMap::default();
        for (knot, start) in finished.into_iter().rev().enumerate() {
            let mut pending = vec![start];
            while let Some(address) = pending.pop() {
                if let Entry::Vacant(vacant) = knots.entry(address) {
                    vacant.insert(knot);
                    pending.extend(below.get(address).into_iter().flatten());
                }
            }
        }
        knots
    }
}
