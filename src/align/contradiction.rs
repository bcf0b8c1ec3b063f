//! Links that cannot all be true. `owl:sameAs` is transitive, so two items for one entity, or one
//! item for two entities, tell the world that two things are one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::identity::Key;
use super::ledger::{self, Ledger, Pair};
use super::ours;
use crate::rdf::{Address, Nodes, SAME_AS, iri_of};
use crate::store::{Result, Verdict, View};

/// Nobody has more parallel records and duplicates.
const LARGEST_FAMILY: usize = 64;

/// The published links, as they would stand after some changes.
pub(super) struct Web<'v> {
    view: &'v View,
    /// The new links of each end, ours or another's.
    added: FxHashMap<String, Vec<String>>,
    withdrawn: FxHashSet<Pair>,
}

impl<'v> Web<'v> {
    pub fn new(view: &'v View) -> Self {
        Self { view, added: FxHashMap::default(), withdrawn: FxHashSet::default() }
    }

    pub fn change(&mut self, entity: &str, target: &str, verdict: Verdict) {
        if verdict == Verdict::Accept {
            for (one, other) in [(entity, target), (target, entity)] {
                self.added.entry(one.to_owned()).or_default().push(other.to_owned());
            }
        } else {
            self.withdrawn.insert(Pair::of(entity, target));
        }
    }

    /// Why an entity cannot be the target, given all the other links.
    pub fn contradiction(&self, entity: &str, target: &str) -> Result<Option<String>> {
        let (family, things) = self.reach(entity, Pair::of(entity, target))?;
        if self.address(target).is_some() {
            let (_, theirs) = self.reach(target, Pair::of(entity, target))?;
            let rivals = theirs.iter().filter(|thing| !things.contains(thing));
            for thing in rivals {
                if let Some(other) = self.rival(thing, &things)? {
                    return Ok(Some(format!("one is <{other}> and the other <{thing}>")));
                }
            }
            return Ok(None);
        }
        if let Some(other) = self.rival(target, &things)? {
            return Ok(Some(format!("the entity is also linked to <{other}>, of the same scheme")));
        }
        let iri = |address: Address| self.view.iris().entity(&address).into_string();
        let standing = self.view.claiming(target)?.into_iter().map(iri);
        let mut claimants: Vec<String> =
            standing.filter(|it| !self.withdrawn.contains(&Pair::of(it, target))).collect();
        claimants.extend(self.added.get(target).into_iter().flatten().cloned());
        let source = |iri: &str| self.address(iri).map(|address| address.source().to_owned());
        let other = claimants
            .iter()
            .find(|other| !family.contains(other) && source(other) == source(entity));
        Ok(other.map(|other| format!("the target is also linked to our <{other}>")))
    }

    /// Another of `things` in the scheme of `thing`.
    fn rival<'t>(&self, thing: &str, things: &'t [String]) -> Result<Option<&'t String>> {
        let schemes = ours::schemes(self.view)?;
        let Some(key) = Key::read(thing, schemes) else { return Ok(None) };
        let is_rival = |other: Key| other.scheme == key.scheme && other.number != key.number;
        Ok(things.iter().find(|other| Key::read(other, schemes).is_some_and(is_rival)))
    }

    fn address(&self, iri: &str) -> Option<Address> {
        self.view.iris().address_of(iri).filter(|_| !iri.contains('#'))
    }

    /// Our entities that are this one, and the things elsewhere that they are, without one link.
    fn reach(&self, entity: &str, without: Pair) -> Result<(Vec<String>, Vec<String>)> {
        let (mut family, mut things, mut at) = (vec![entity.to_owned()], Vec::new(), 0);
        while let Some(member) = family.get(at).cloned().filter(|_| at < LARGEST_FAMILY) {
            at += 1;
            let Some(address) = self.address(&member) else { continue };
            let triples = self.view.triples(&address)?;
            let nodes = Nodes::new(&triples, self.view.iris());
            let node = nodes.get(&member);
            // No decision withdraws what the record itself says.
            let schemes = ours::schemes(self.view)?;
            let stated: Vec<String> =
                ours::identifiers(node, schemes).filter_map(|key| key.iri(schemes)).collect();
            let standing = node.foreign(SAME_AS).filter_map(iri_of).filter(|other| {
                !self.withdrawn.contains(&Pair::of(&member, other))
                    || stated.iter().any(|it| it == other)
            });
            let added = self.added.get(&member).into_iter().flatten().map(String::as_str);
            for other in standing.chain(added).filter(|other| Pair::of(&member, other) != without) {
                let list = if self.address(other).is_some() { &mut family } else { &mut things };
                if !list.iter().any(|known| known == other) {
                    list.push(other.to_owned());
                }
            }
        }
        Ok((family, things))
    }
}

/// An accepted link that is in force.
pub(crate) struct Accepted {
    pub entity: Address,
    pub target: String,
    /// What other links say against it.
    pub contradiction: Option<String>,
}

/// The accepted links of live entities, in the order of their addresses.
pub(crate) fn accepted_links(view: &View) -> Result<Vec<Accepted>> {
    let (ledger, web, mut links) = (Ledger::read(view)?, Web::new(view), Vec::new());
    view.each_decision(|decision| {
        let (entity, target) = ledger::ends(view, &decision)?;
        let (iri, target) = (view.iris().entity(&entity).into_string(), target.into_string());
        let is_in_force = iri != target && ledger.verdict(&iri, &target) == Some(Verdict::Accept);
        if is_in_force && view.card(&entity)?.is_some() {
            links.push(Accepted {
                contradiction: web.contradiction(&iri, &target)?,
                entity,
                target,
            });
        }
        Ok::<_, crate::store::Error>(())
    })?;
    links.sort_by(|one, other| (&one.entity, &one.target).cmp(&(&other.entity, &other.target)));
    links.dedup_by(|one, other| (&one.entity, &one.target) == (&other.entity, &other.target));
    Ok(links)
}
