//! One transaction's changes to the derived tables, and the relinking that they call for.

use std::collections::BTreeMap;

use oxigraph::model::{NamedOrBlankNode, Triple};
use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::changes::{self, Document};
use super::link::{Linker, citations_of};
use super::parallels;
use super::resolve::Fates;
use crate::frad::{Code, Finding};
use crate::mapping::Mapper;
use crate::rdf::{Address, Iris};
use crate::store::directory::schema::{blob, column, execute, value};
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::key::Key;
use crate::store::rows::lineage::{Stored, current_rank, in_order};
use crate::store::rows::pack::Packer;
use crate::store::rows::publication::{Ledger, Publication};
use crate::store::rows::versions::{digest, replay};
use crate::store::{Error, Observer, Phase, Result};

/// How much of the database a transaction replaces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::store) enum Scope {
    /// Some records, so the records that depend on them must be found.
    Some,
    /// The first records of a database.
    First,
    /// Every record, once, after the shared tables were emptied. Old blobs may be of another
    /// encoding, so they are compared but never read.
    Rebuild,
}

pub(in crate::store) struct Writer<'a> {
    db: &'a Connection,
    iris: &'a Iris,
    scope: Scope,
    /// The moment of all this transaction's versions.
    pub(in crate::store) now: i64,
    to_link: Vec<EntityId>,
    touched: FxHashSet<Key>,
    changed: Vec<EntityId>,
    /// Records that may have gained or lost a parallel record.
    to_regroup: Vec<EntityId>,
    /// Records whose own triples differ, with a hash of those they had, to which they may yet return.
    altered: FxHashMap<EntityId, u64>,
    code_uses: FxHashMap<Code, i64>,
}

/// What a record's rows held before.
#[derive(Default)]
struct Before {
    profile: Vec<u8>,
    ledger: Ledger,
    triples: Vec<u8>,
}

impl<'a> Writer<'a> {
    pub(in crate::store) fn new(db: &'a Connection, iris: &'a Iris, scope: Scope) -> Self {
        Self {
            db,
            iris,
            scope,
            now: jiff::Timestamp::now().as_second(),
            to_link: Vec::new(),
            touched: FxHashSet::default(),
            changed: Vec::new(),
            to_regroup: Vec::new(),
            altered: FxHashMap::default(),
            code_uses: FxHashMap::default(),
        }
    }

    /// Replaces what a record has published. `was` is its state so far.
    pub(in crate::store) fn publish(
        &mut self,
        id: EntityId,
        address: &Address,
        was: State,
        publication: &Publication,
    ) -> Result<()> {
        let Publication { state, profile, citations, ledger, triples } = publication;
        let before = if was == State::Recordless { Before::default() } else { self.take_back(id)? };
        let profile_bytes = postcard::to_stdvec(profile)?;
        let class: &str = profile.card.class.into();
        let sql = "UPDATE entities SET state = ?, class = ?, profile = ? WHERE id = ?";
        execute(self.db, sql, (state, class, &profile_bytes, id))?;
        let sql = "INSERT OR REPLACE INTO publications VALUES (?, ?, ?)";
        execute(self.db, sql, (id, postcard::to_stdvec(ledger)?, triples))?;
        if !citations.is_empty() {
            execute(
                self.db,
                "INSERT INTO citations VALUES (?, ?)",
                (id, postcard::to_stdvec(citations)?),
            )?;
        }
        for key in &ledger.offers {
            execute(self.db, "INSERT OR IGNORE INTO offers VALUES (?, ?)", (key, id))?;
        }
        self.count_codes(&ledger.codes, 1);
        if was != *state || before.profile != profile_bytes || before.ledger.offers != ledger.offers
        {
            self.touch(address, before.ledger.offers.iter().chain(&ledger.offers));
        }
        if was == State::Recordless {
            self.changed.push(id);
        } else if before.triples != *triples
            && *self.altered.entry(id).or_insert_with(|| xxh3_64(&before.triples))
                == xxh3_64(triples)
        {
            self.altered.remove(&id);
        }
        if was != State::Recordless || *state == State::Retired || !citations.is_empty() {
            self.to_link.push(id);
        }
        Ok(())
    }

    /// Like [`Writer::publish`], but a tombstone inherits from what it replaces.
    pub(in crate::store) fn supersede(
        &mut self,
        id: EntityId,
        address: &Address,
        was: State,
        mut publication: Publication,
    ) -> Result<()> {
        if publication.state == State::Retired {
            let profile = Entry::numbered(self.db, id)?.profile;
            publication.inherit(
                address,
                profile.zip(Some(citations_of(self.db, id)?)),
                self.iris,
            )?;
        }
        self.publish(id, address, was, &publication)
    }

    /// Publishes whatever a record's stored versions now amount to, which may be nothing.
    pub(in crate::store) fn republish(&mut self, id: EntityId, mapper: &Mapper) -> Result<()> {
        let (entry, versions) = (Entry::numbered(self.db, id)?, Stored::all_of(self.db, id)?);
        let Some(current) = versions.iter().rfind(|version| version.was_published()) else {
            let was_published = matches!(entry.state, State::Live | State::Retired);
            return if was_published {
                self.clear(id, &entry.address, State::Recordless)
            } else {
                Ok(())
            };
        };
        let stamp = current_rank(&versions).and_then(|rank| rank.stamp);
        let digest =
            current.source.record.as_ref().map(|(record, dialect)| digest(record, *dialect));
        let sql = "UPDATE entities SET version = ?, stamp = ?, digest = ? WHERE id = ?";
        execute(self.db, sql, (current.id, stamp, digest, id))?;
        let publication = replay(mapper, &entry.address, &in_order(versions))?;
        self.publish(id, &entry.address, entry.state, &publication)
    }

    /// Leaves nothing of a record but its address.
    pub(in crate::store) fn clear(
        &mut self,
        id: EntityId,
        address: &Address,
        state: State,
    ) -> Result<()> {
        let before = self.take_back(id)?;
        execute(self.db, "DELETE FROM publications WHERE entity = ?", [id])?;
        let sql = "UPDATE entities
                   SET state = ?, version = NULL, stamp = NULL, digest = NULL, class = NULL, profile = NULL
                   WHERE id = ?";
        execute(self.db, sql, (state, id))?;
        self.touch(address, &before.ledger.offers);
        self.changed.push(id);
        self.to_link.push(id);
        Ok(())
    }

    /// Has a record's links made again, for a reason other than a new version.
    pub(in crate::store) fn relink(&mut self, id: EntityId) {
        self.to_link.push(id);
    }

    /// Links again every record whose links lead to or through an address.
    pub(in crate::store) fn relink_around(&mut self, address: &Address) {
        self.touched.insert(Key::record(address));
    }

    pub(in crate::store) fn mark_all_changed(&mut self) -> Result<()> {
        let sql = "SELECT entity FROM publications UNION SELECT owner FROM links";
        self.changed.extend(column::<EntityId>(self.db, sql, [])?);
        Ok(())
    }

    /// Links all that needs it, and logs each document that now differs.
    pub(in crate::store) fn finish(
        mut self,
        observer: &dyn Observer,
        mut warn: impl FnMut(&Entry, Finding),
    ) -> Result<()> {
        self.find_dependents()?;
        let fates = Fates::default();
        let to_link = sorted(std::mem::take(&mut self.to_link));
        let mut needs = Vec::new();
        for (done, id) in (0..).zip(&to_link) {
            observer.progress(Phase::Linking, done, Some(to_link.len() as u64));
            let entry = Entry::numbered(self.db, *id)?;
            let mut linker = Linker::new(self.db, self.iris, &fates);
            let triples = linker.triples(&entry, &citations_of(self.db, *id)?)?;
            self.replace_links(&entry, &triples)?;
            needs.extend(linker.resolver.consulted.into_iter().map(|key| (key, *id)));
            linker.warnings.into_iter().for_each(|finding| warn(&entry, finding));
        }
        // Needs that no longer hold stay, since they cost only a relinking that changes nothing.
        for need in sorted(needs) {
            execute(self.db, "INSERT OR IGNORE INTO needs VALUES (?, ?)", need)?;
        }
        let to_regroup = sorted(std::mem::take(&mut self.to_regroup));
        self.changed.extend(parallels::regroup(self.db, self.iris, &to_regroup)?);
        if self.write_codes()? {
            changes::log_document(self.db, &Document::Terms)?;
        }
        self.changed.extend(self.altered.into_keys());
        changes::log_entities(self.db, &sorted(self.changed), &fates)
    }

    /// Queues the records that consulted a touched key, and those whose links pass through them.
    fn find_dependents(&mut self) -> Result<()> {
        let sql = "SELECT id, CASE state WHEN 2 THEN address END
                   FROM needs JOIN entities ON id = entity WHERE key = ?";
        let mut select = self.db.prepare_cached(sql)?;
        let mut pending: Vec<Key> = self.touched.iter().copied().collect();
        while let Some(key) = pending.pop() {
            for row in select.query_map([key], |row| <(EntityId, Option<String>)>::try_from(row))? {
                let (id, tombstone) = row?;
                self.to_link.push(id);
                let onward = tombstone.map(|address| Key::record(&Address::from_stored(address)));
                pending.extend(onward.filter(|key| self.touched.insert(*key)));
            }
        }
        Ok(())
    }

    fn take_back(&mut self, id: EntityId) -> Result<Before> {
        let sql = "SELECT profile, ledger, triples FROM entities JOIN publications ON entity = id WHERE id = ?";
        let mut before = Before::default();
        if let Some(row) = self.db.prepare_cached(sql)?.query([id])?.next()? {
            (before.profile, before.triples) = (blob(row, 0)?.to_vec(), blob(row, 2)?.to_vec());
            if self.scope != Scope::Rebuild {
                before.ledger = postcard::from_bytes(blob(row, 1)?)?;
            }
        }
        execute(self.db, "DELETE FROM citations WHERE entity = ?", [id])?;
        for key in &before.ledger.offers {
            execute(self.db, "DELETE FROM offers WHERE key = ? AND entity = ?", (key, id))?;
        }
        self.count_codes(&before.ledger.codes, -1);
        Ok(before)
    }

    fn touch<'k>(&mut self, address: &Address, offers: impl IntoIterator<Item = &'k Key>) {
        if self.scope == Scope::Some {
            self.touched.insert(Key::record(address));
            self.touched.extend(offers);
        }
    }

    fn count_codes(&mut self, codes: &[Code], step: i64) {
        for code in codes {
            match self.code_uses.get_mut(code) {
                Some(uses) => *uses += step,
                None => drop(self.code_uses.insert(code.clone(), step)),
            }
        }
    }

    /// Whether a code came into use or went out of it.
    fn write_codes(&self) -> Result<bool> {
        let mut added = false;
        for (code, step) in self.code_uses.iter().filter(|(_, step)| **step != 0) {
            let sql = "INSERT INTO codes VALUES (?1, ?2)
                       ON CONFLICT DO UPDATE SET uses = uses + ?2 RETURNING uses";
            added |= value(self.db, sql, (postcard::to_stdvec(code)?, step))? == Some(*step);
        }
        Ok(execute(self.db, "DELETE FROM codes WHERE uses <= 0", [])? > 0 || added)
    }

    fn replace_links(&mut self, contributor: &Entry, triples: &[Triple]) -> Result<()> {
        let sql = "SELECT owner, triples FROM links WHERE contributor = ?";
        let mut old: FxHashMap<EntityId, Vec<u8>> = (self.db.prepare_cached(sql)?)
            .query_map([contributor.id], |row| Ok((row.get(0)?, row.get(1)?)))?
            .collect::<rusqlite::Result<_>>()?;
        let joined = old.iter().filter(|(_, packed)| parallels::may_join(packed));
        self.to_regroup.extend(joined.map(|(owner, _)| owner));
        for (owner_iri, triples) in by_owner(triples) {
            let owner =
                self.iris.address_of(owner_iri).ok_or_else(|| Error::Damaged(owner_iri.into()))?;
            let id = if owner == contributor.address {
                contributor.id
            } else {
                entry::register(self.db, &owner)?
            };
            let packed = Packer { owner: owner_iri, iris: self.iris }.pack(triples)?;
            self.to_regroup.extend(parallels::may_join(&packed).then_some(id));
            if old.remove(&id).as_ref() != Some(&packed) {
                execute(
                    self.db,
                    "INSERT OR REPLACE INTO links VALUES (?, ?, ?)",
                    (id, contributor.id, packed),
                )?;
                self.changed.push(id);
            }
        }
        for owner in old.into_keys() {
            execute(
                self.db,
                "DELETE FROM links WHERE owner = ? AND contributor = ?",
                (owner, contributor.id),
            )?;
            self.changed.push(owner);
        }
        Ok(())
    }
}

/// The IRI of the entity that a triple is about, or about a part of.
pub(in crate::store) fn owner_of(triple: &Triple) -> &str {
    let NamedOrBlankNode::NamedNode(subject) = &triple.subject else { return "" };
    subject.as_str().split('#').next().unwrap_or_default()
}

fn by_owner(triples: &[Triple]) -> BTreeMap<&str, Vec<&Triple>> {
    let mut groups: BTreeMap<&str, Vec<&Triple>> = BTreeMap::new();
    for triple in triples {
        groups.entry(owner_of(triple)).or_default().push(triple);
    }
    groups
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
