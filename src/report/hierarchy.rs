//! Bodies and concepts that come out above themselves.

use std::collections::{BTreeMap, BTreeSet};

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
        self.0.iter().filter_map(|(address, superiors)| {
            let through = superiors.iter().find(|superior| self.rises_to(superior, address))?;
            Some((
                address,
                Finding::new(
                    Rule::HierarchyCycle,
                    "5XX",
                    format!("it is below {through}, which is in turn below it"),
                ),
            ))
        })
    }

    fn rises_to(&self, start: &Address, goal: &Address) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(address) = pending.pop() {
            if address == goal {
                return true;
            }
            pending.extend(
                self.0.get(address).into_iter().flatten().filter(|next| seen.insert(*next)),
            );
        }
        false
    }
}
