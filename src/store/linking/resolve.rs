//! Where numbers and headings lead, through merges, and never by a guess.
//!
//! The resolver notes every key that it consults. When a record later changes what it offers under
//! a key, exactly the records that consulted it are linked again, so the graph does not depend on
//! the order in which records arrive.
//!
//! What lies beyond a tombstone is noted by that tombstone alone, which passes a change on to those
//! who reached it. So a chain of merges costs no more than its length.

use std::cell::RefCell;

use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::frad::{EntityClass, HeadingKey, RecordKind, Reference};
use crate::rdf::{Address, Card};
use crate::store::Result;
use crate::store::directory::schema::{column, value};
use crate::store::rows::entry::{Entry, State};
use crate::store::rows::key::{Cited, Key};

/// What a URI answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Never served.
    Unknown,
    Live,
    /// Cited, but its record has not been loaded.
    Awaited,
    /// With its final survivor.
    Merged(Address),
    Split(Vec<Address>),
    Deleted,
    Erased,
}

/// Where an address ends after its merges.
#[derive(Clone)]
pub(in crate::store) enum Fate {
    Live(Address, Card),
    Awaited(Address),
    Split(Address, Vec<Address>),
    /// Deleted, or merged in a loop.
    Gone {
        in_loop: bool,
    },
    Erased,
}

/// The fates of the tombstones followed so far. It holds for as long as no record changes.
#[derive(Default)]
pub(in crate::store) struct Fates(RefCell<FxHashMap<Address, Fate>>);

/// What a heading finds.
pub(in crate::store) enum Found {
    Nobody,
    One(Address, Card),
    /// Some of them.
    Namesakes(Vec<Address>),
}

pub(in crate::store) struct Successors {
    pub(in crate::store) known: Vec<Address>,
    /// A split stays one even while only one successor can be found.
    pub(in crate::store) split: bool,
}

pub(in crate::store) struct Resolver<'a> {
    db: &'a Connection,
    fates: &'a Fates,
    pub(in crate::store) consulted: Vec<Key>,
}

impl<'a> Resolver<'a> {
    pub(in crate::store) fn new(db: &'a Connection, fates: &'a Fates) -> Self {
        Self { db, fates, consulted: Vec::new() }
    }

    pub(in crate::store) fn entry(&mut self, address: &Address) -> Result<Option<Entry>> {
        self.consulted.push(Key::record(address));
        Entry::at(self.db, address)
    }

    pub(in crate::store) fn offering(&mut self, key: Key) -> Result<Vec<Entry>> {
        self.some_offering(key, u32::MAX)
    }

    /// A common name has thousands of bearers, and a few are enough to show that.
    pub(in crate::store) fn some_offering(&mut self, key: Key, most: u32) -> Result<Vec<Entry>> {
        self.consulted.push(key);
        // SQLite would plan the statement again for each value of a bare `LIMIT ?`.
        let sql = "SELECT entity FROM offers WHERE key = ? LIMIT ? + 0";
        let ids = column(self.db, sql, (key, most))?;
        let mut entries =
            ids.into_iter().map(|id| Entry::numbered(self.db, id)).collect::<Result<Vec<_>>>()?;
        entries.sort_by(|one, other| one.address.cmp(&other.address));
        Ok(entries)
    }

    pub(in crate::store) fn standing(&mut self, address: &Address) -> Result<Standing> {
        let Some(entry) = self.entry(address)? else { return Ok(Standing::Unknown) };
        let (id, state) = (entry.id, entry.state);
        let has_row =
            |sql| Ok::<_, crate::store::Error>(value::<i64>(self.db, sql, [id])?.is_some());
        if state == State::Recordless && !has_row("SELECT 1 FROM links WHERE owner = ?")? {
            let was_served = has_row("SELECT 1 FROM changes WHERE entity = ?")?;
            return Ok(if was_served { Standing::Deleted } else { Standing::Unknown });
        }
        Ok(match self.follow_entry(address, Some(entry))? {
            Fate::Live(end, _) | Fate::Awaited(end) | Fate::Split(end, _) if end != *address => {
                Standing::Merged(end)
            }
            Fate::Live(..) => Standing::Live,
            Fate::Awaited(_) => Standing::Awaited,
            Fate::Split(_, successors) => Standing::Split(successors),
            Fate::Erased if state == State::Erased => Standing::Erased,
            Fate::Gone { .. } | Fate::Erased => Standing::Deleted,
        })
    }

    pub(in crate::store) fn follow(&mut self, address: &Address) -> Result<Fate> {
        let entry = self.entry(address)?;
        self.follow_entry(address, entry)
    }

    /// Follows a citation's number, obeying any order to relink the citing publication.
    pub(in crate::store) fn follow_citation(
        &mut self,
        citing: &Address,
        cited: Address,
    ) -> Result<Fate> {
        let mut passed = vec![cited];
        loop {
            let cited = &passed[passed.len() - 1];
            let entry = self.entry(cited)?;
            let orders =
                entry.iter().flat_map(|entry| &entry.profile).flat_map(|profile| &profile.relinks);
            let mut orders = orders.filter(|_| citing.kind() == RecordKind::Bibliographic);
            let order = orders.rfind(|order| order.publications.contains(&citing.key().id));
            match order.map(|order| cited.beside(cited.kind(), &order.to)) {
                Some(next) if !passed.contains(&next) => passed.push(next),
                _ => return self.follow_entry(cited, entry),
            }
        }
    }

    fn follow_entry(&mut self, start: &Address, mut entry: Option<Entry>) -> Result<Fate> {
        let mut address = start.clone();
        let (mut passed, mut own_needs) = (FxHashSet::default(), None);
        let fate = loop {
            let state = entry.as_ref().map_or(State::Recordless, |entry| entry.state);
            if state == State::Retired {
                own_needs.get_or_insert(self.consulted.len());
                if let Some(known) = self.fates.0.borrow().get(&address) {
                    break known.clone();
                }
            }
            let mut successors = match entry {
                Some(Entry { state: State::Live, profile: Some(profile), .. }) => {
                    break Fate::Live(address, profile.card);
                }
                Some(Entry { state: State::Erased, .. }) => break Fate::Erased,
                _ => self.successors(&address, entry.as_ref())?,
            };
            if successors.split && !successors.known.is_empty() {
                break Fate::Split(address, successors.known);
            }
            let Some(next) = successors.known.pop() else {
                let awaited = state == State::Recordless;
                break if awaited { Fate::Awaited(address) } else { Fate::Gone { in_loop: false } };
            };
            passed.insert(address);
            if passed.contains(&next) {
                break Fate::Gone { in_loop: true };
            }
            entry = self.entry(&next)?;
            address = next;
        };
        if let Some(own_needs) = own_needs {
            self.consulted.truncate(own_needs);
            self.fates.0.borrow_mut().extend(passed.into_iter().map(|past| (past, fate.clone())));
        }
        Ok(fate)
    }

    /// The direct successors of an address that is not live: those that its own record names, or
    /// else its new numbers, the records that claim its number, or the one that claims its heading.
    pub(in crate::store) fn successors(
        &mut self,
        address: &Address,
        entry: Option<&Entry>,
    ) -> Result<Successors> {
        let profile = entry.and_then(|entry| entry.profile.as_ref());
        let named = profile.map_or(&[][..], |profile| &profile.successors);
        let (mut known, mut unfound) = (Vec::new(), 0);
        for reference in named {
            match self.successor(address, reference)? {
                Some(successor) if known.contains(&successor) => {}
                Some(successor) => known.push(successor),
                None => unfound += 1,
            }
        }
        if known.is_empty() {
            known = self.renumbered(entry)?;
            if known.is_empty() {
                known = self.claimants(address)?;
            }
            unfound = usize::from(unfound > 1);
        }
        if let (true, Some(profile)) = (known.is_empty() && named.is_empty(), profile) {
            known.extend(self.heading_claimant(address, &profile.card)?);
        }
        Ok(Successors { split: known.len() + unfound > 1, known })
    }

    fn successor(&mut self, retired: &Address, reference: &Reference) -> Result<Option<Address>> {
        if let Some(number) = &reference.number {
            return Ok(Some(retired.beside(reference.kind, number)));
        }
        Ok(match self.by_heading(retired, reference)? {
            Found::One(address, _) => Some(address),
            Found::Nobody | Found::Namesakes(_) => None,
        })
    }

    /// The operator's latest table outranks what 035 says.
    fn renumbered(&self, entry: Option<&Entry>) -> Result<Vec<Address>> {
        let Some(entry) = entry.filter(|entry| entry.state == State::Retired) else {
            return Ok(Vec::new());
        };
        let sql = "SELECT DISTINCT address FROM renumberings JOIN entities ON id = new
                   WHERE old = ?1
                     AND by_table * import = (SELECT max(by_table * import) FROM renumberings WHERE old = ?1)
                   ORDER BY address";
        Ok(column(self.db, sql, [entry.id])?.into_iter().map(Address::from_stored).collect())
    }

    /// The records that cancel a number. A tombstone's claim yields to a live record's.
    pub(in crate::store) fn claimants(&mut self, address: &Address) -> Result<Vec<Address>> {
        let mut claimants = self.offering(Key::cancelled(address))?;
        claimants.retain(|claimant| claimant.address != *address);
        if claimants.iter().any(|claimant| claimant.state == State::Live) {
            claimants.retain(|claimant| claimant.state == State::Live);
        }
        Ok(claimants.into_iter().map(|claimant| claimant.address).collect())
    }

    fn heading_claimant(&mut self, address: &Address, card: &Card) -> Result<Option<Address>> {
        let Some(label) = card.label() else { return Ok(None) };
        let mut claimants =
            self.offering(Key::replaced_heading(address.source(), card.class, &label.value))?;
        claimants.retain(|claimant| claimant.state == State::Live);
        Ok(claimants.pop().filter(|_| claimants.is_empty()).map(|claimant| claimant.address))
    }

    /// The live record that has a reference's heading in any of its scripts.
    pub(in crate::store) fn by_heading(
        &mut self,
        citing: &Address,
        reference: &Reference,
    ) -> Result<Found> {
        let headings = reference.headings.iter().map(|heading| heading.value.as_str());
        self.having(citing.source(), reference.class, headings)
    }

    /// A citation that may have meant an erased namesake does not pass to the one who is left.
    pub(in crate::store) fn unless_doubted(
        &self,
        found: Found,
        citing: &Address,
        reference: &Reference,
    ) -> Result<Found> {
        let Found::One(address, _) = &found else { return Ok(found) };
        let key = Key::citation(Cited::Either, citing, reference);
        let doubted = value::<i64>(self.db, "SELECT 1 FROM bars WHERE key = ?", [key])?.is_some();
        Ok(if doubted { Found::Namesakes(vec![address.clone()]) } else { found })
    }

    pub(in crate::store) fn having<'h>(
        &mut self,
        source: &str,
        class: EntityClass,
        headings: impl IntoIterator<Item = &'h str>,
    ) -> Result<Found> {
        let key = |heading| Key::heading(source, &HeadingKey::new(class, heading));
        self.under(headings.into_iter().map(key))
    }

    /// The live record that can be found under any of these keys.
    pub(in crate::store) fn under(&mut self, keys: impl IntoIterator<Item = Key>) -> Result<Found> {
        let mut found: Vec<Entry> = Vec::new();
        for key in keys {
            for entry in self.some_offering(key, 3)? {
                if found.iter().all(|other| other.id != entry.id) {
                    found.push(entry);
                }
            }
        }
        // An undifferentiated heading stands for several people by itself.
        let is_shared =
            |entry: &Entry| entry.profile.as_ref().is_some_and(|it| it.is_undifferentiated);
        if found.len() > 1 || found.iter().any(is_shared) {
            return Ok(Found::Namesakes(found.into_iter().map(|entry| entry.address).collect()));
        }
        Ok(match found.pop() {
            Some(Entry { address, profile: Some(profile), .. }) => {
                Found::One(address, profile.card)
            }
            _ => Found::Nobody,
        })
    }
}
