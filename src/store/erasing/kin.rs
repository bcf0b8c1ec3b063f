//! The records that describe one entity: through merges and parallel links, and never through a slip.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use crate::frad::{Reference, Tie};
use crate::rdf::Address;
use crate::store::Result;
use crate::store::directory::schema::column;
use crate::store::linking::link::citations_of;
use crate::store::linking::resolve::{Fates, Resolver};
use crate::store::rows::entry::{Entry, State};
use crate::store::rows::key::Key;
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::rows::lineage::Headed;

#[derive(Default)]
pub(super) struct Kin {
    pub(super) sure: BTreeMap<Address, Likeness>,
    /// Tied to it by a number, which their names and years belie.
    pub(super) doubtful: BTreeSet<Address>,
    /// Numbers without a record that it gives as its successor or its parallel.
    pub(super) expected: BTreeSet<Address>,
}

/// How one record leads to another.
enum Bond {
    Merge,
    /// With the 7XX that says so, and whether it stands in the record that is already known.
    Parallel(Box<Reference>, bool),
}

impl Kin {
    pub(super) fn gather(&mut self, db: &Connection, start: &Address) -> Result<()> {
        let fates = Fates::default();
        let mut resolver = Resolver::new(db, &fates);
        let mut pending = vec![(start.clone(), likeness_at(db, start)?)];
        while let Some((address, likeness)) = pending.pop() {
            if self.sure.contains_key(&address) {
                continue;
            }
            for (other, bonds) in bonds_of(db, &mut resolver, &address)? {
                let entry = Entry::at(db, &other)?;
                let state = entry.as_ref().map_or(State::Recordless, |entry| entry.state);
                if state == State::Erased || self.sure.contains_key(&other) {
                    continue;
                }
                if state == State::Recordless && resolver.claimants(&other)?.is_empty() {
                    self.expected.insert(other);
                    continue;
                }
                let theirs = likeness_at(db, &other)?;
                if !is_one_entity(&likeness, &theirs, &bonds) {
                    self.doubtful.insert(other);
                } else {
                    pending
                        .push((other, if theirs.is_blank() { likeness.clone() } else { theirs }));
                }
            }
            self.sure.insert(address, likeness);
        }
        Ok(())
    }
}

fn is_one_entity(ours: &Likeness, theirs: &Likeness, bonds: &[Bond]) -> bool {
    let resemblance = ours.compare(theirs);
    let is_stated_by = |known: bool| {
        bonds.iter().any(|bond| matches!(bond, Bond::Parallel(_, by_known) if *by_known == known))
    };
    // Names in scripts that cannot be compared: the link must give the heading of its far end.
    let names_far_end = |bond: &Bond| match bond {
        Bond::Merge => false,
        Bond::Parallel(link, by_known) => {
            let cited = Likeness::cited(link);
            !cited.is_blank()
                && cited.compare(if *by_known { theirs } else { ours }) == Resemblance::Same
        }
    };
    let is_firm = bonds.iter().any(|bond| matches!(bond, Bond::Merge))
        || (is_stated_by(true) && is_stated_by(false));
    match resemblance {
        Resemblance::Same => true,
        Resemblance::Namesake => is_firm,
        Resemblance::Unlike => is_firm || bonds.iter().any(names_far_end),
        Resemblance::Contradicted => false,
    }
}

fn likeness_at(db: &Connection, address: &Address) -> Result<Likeness> {
    let headed =
        Entry::at(db, address)?.map(|entry| Headed::published(db, entry.id)).transpose()?;
    Ok(headed.flatten().map(|headed| Likeness::of(&headed.description.entity)).unwrap_or_default())
}

fn bonds_of(
    db: &Connection,
    resolver: &mut Resolver,
    address: &Address,
) -> Result<BTreeMap<Address, Vec<Bond>>> {
    let mut bonds: BTreeMap<Address, Vec<Bond>> = BTreeMap::new();
    let Some(entry) = Entry::at(db, address)? else { return Ok(bonds) };
    let sql = "SELECT owner FROM links WHERE contributor = ?1
               UNION SELECT entity FROM needs WHERE key = ?2 UNION SELECT ?1";
    for id in column(db, sql, (entry.id, Key::record(address)))? {
        let near = Entry::numbered(db, id)?;
        if near.address.kind() != address.kind() || near.address.source() != address.source() {
            continue;
        }
        let mut leads = Vec::new();
        if matches!(near.state, State::Retired | State::Recordless) {
            let successors = resolver.successors(&near.address, Some(&near))?;
            leads.extend(
                successors
                    .known
                    .into_iter()
                    .filter(|_| !successors.split)
                    .map(|to| (to, Bond::Merge)),
            );
        }
        for link in citations_of(db, id)?
            .relationships
            .into_iter()
            .filter(|link| link.tie == Tie::SameEntity)
        {
            let to =
                link.target.number.as_ref().map(|number| address.beside(link.target.kind, number));
            leads.extend(to.map(|to| (to, Bond::Parallel(Box::new(link.target), id == entry.id))));
        }
        for (to, bond) in leads {
            if id == entry.id && to != *address {
                bonds.entry(to).or_default().push(bond);
            } else if id != entry.id && to == *address {
                bonds.entry(near.address.clone()).or_default().push(bond);
            }
        }
    }
    Ok(bonds)
}
