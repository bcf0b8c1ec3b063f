//! One import's entry in the list of imports, and the versions that it stores under it.

use rusqlite::{Connection, OptionalExtension};
use rustc_hash::FxHashSet;

use super::options::Keep;
use crate::dialect::Dialect;
use crate::frad::Finding;
use crate::mapping::{Mapper, Origin};
use crate::marc::Record;
use crate::rdf::{Address, SourceName};
use crate::store::directory::schema::{execute, moment, value};
use crate::store::linking::writer::Writer;
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::imports::Import;
use crate::store::rows::lineage::{Shelved, Stored};
use crate::store::rows::publication::Publication;
use crate::store::rows::rank::Rank;
use crate::store::rows::versions::Outcome;
use crate::store::{Effect, Observer, Problem, Result, Summary};

/// The published version that an incoming one is compared with.
pub(super) struct Current {
    pub(super) id: EntityId,
    pub(super) state: State,
    /// 0 where versions are not kept.
    pub(super) version: Option<i64>,
    pub(super) stamp: Option<String>,
    pub(super) digest: Option<i64>,
    /// The address was not known before.
    pub(super) is_new: bool,
}

/// A version to store.
pub(super) struct Incoming<'r> {
    pub(super) origin: &'r Origin,
    pub(super) record: Option<(&'r Record, Dialect)>,
    pub(super) findings: &'r [Finding],
    pub(super) datestamp: Option<&'r str>,
}

pub(super) struct Journal<'a> {
    pub(super) db: &'a Connection,
    pub(super) mapper: &'a Mapper,
    pub(super) observer: &'a dyn Observer,
    pub(super) source: &'a SourceName,
    pub(super) writer: Writer<'a>,
    pub(super) number: i64,
    pub(super) summary: Summary,
    keep: Keep,
    first_version: i64,
    /// What each stored version did, from the first on.
    effects: Vec<Option<Effect>>,
    /// The tombstones that a late version has come for.
    heirs_of_late: FxHashSet<EntityId>,
}

impl<'a> Journal<'a> {
    pub(super) fn open(
        db: &'a Connection,
        writer: Writer<'a>,
        (mapper, source): (&'a Mapper, &'a SourceName),
        keep: Keep,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let sql =
            "SELECT coalesce(max(id), 0) + 1, coalesce(max(last_version), 0) + 1 FROM imports";
        let (number, first_version) = db.query_row(sql, [], |row| row.try_into())?;
        let (summary, effects) = (Summary::default(), Vec::new());
        Ok(Self {
            db,
            mapper,
            observer,
            source,
            writer,
            number,
            summary,
            keep,
            first_version,
            effects,
            heirs_of_late: FxHashSet::default(),
        })
    }

    pub(super) fn current(&self, address: &Address) -> Result<Current> {
        let sql = "SELECT id, state, version, stamp, digest FROM entities WHERE address = ?";
        let found =
            self.db.prepare_cached(sql)?.query_row([address.as_str()], |row| row.try_into());
        let found = found.optional()?;
        let is_new = found.is_none();
        let (id, state, version, stamp, digest) = match found {
            Some(found) => found,
            None => (entry::insert(self.db, address)?, State::Recordless, None, None, None),
        };
        Ok(Current { id, state, version, stamp, digest, is_new })
    }

    /// Makes a version the published one.
    pub(super) fn publish(
        &mut self,
        (address, current): (&Address, &Current),
        (outcome, incoming): (Outcome, Incoming),
        (stamp, digest): (Option<&str>, Option<i64>),
        publication: Publication,
    ) -> Result<()> {
        let effect = match (publication.state, current.state) {
            (State::Retired, _) => Effect::Retire,
            (_, State::Live) => Effect::Update,
            _ => Effect::Create,
        };
        *self.count_of(outcome, effect) += 1;
        let version = self.store(current, outcome.into(), incoming, Some(effect))?;
        let sql = "UPDATE entities SET version = ?, stamp = ?, digest = ? WHERE id = ?";
        execute(self.db, sql, (version, stamp, digest, current.id))?;
        if outcome == Outcome::Accepted {
            self.observer.effect(effect, address, publication.profile.card.label());
        } else {
            let last = Entry::numbered(self.db, current.id)?.profile;
            self.observer.effect(effect, address, last.as_ref().and_then(|last| last.card.label()));
        }
        self.writer.supersede(current.id, address, current.state, publication)
    }

    /// Retires a record without a last version.
    pub(super) fn withdraw(
        &mut self,
        address: &Address,
        why: Outcome,
        origin: &Origin,
        datestamp: Option<&str>,
    ) -> Result<()> {
        let current = self.current(address)?;
        let rank = Rank::of_withdrawal(datestamp.map(str::to_owned), current.stamp.clone());
        let incoming = Incoming { origin, record: None, findings: &[], datestamp };
        self.publish(
            (address, &current),
            (why, incoming),
            (rank.stamp.as_deref(), None),
            Publication::withdrawn(),
        )
    }

    pub(super) fn reject(&mut self, current: &Current, incoming: Incoming) -> Result<()> {
        let sql = "SELECT outcome = 'rejected' AND record IS ? FROM versions WHERE entity = ? ORDER BY id DESC";
        let text = incoming.record.map(|(record, _)| record.stored());
        if value(self.db, sql, (text, current.id))? != Some(true) {
            self.store(current, Outcome::Rejected.into(), incoming, None)?;
        }
        Ok(())
    }

    /// Keeps a version that is older than the published one, as a tombstone may inherit from it.
    pub(super) fn shelve(&mut self, current: &Current, incoming: Incoming) -> Result<()> {
        let sql = "SELECT 1 FROM versions WHERE entity = ? AND record = ? AND outcome IN ('accepted', 'late')";
        let text = incoming.record.map(|(record, _)| record.stored());
        if value::<i64>(self.db, sql, (current.id, text))?.is_none()
            && self.store(current, Shelved::Late.into(), incoming, None)? > 0
            && current.state == State::Retired
        {
            self.heirs_of_late.insert(current.id);
        }
        Ok(())
    }

    pub(super) fn skip(&self, origin: Origin, address: &Address, cause: &str) {
        let number = Some(address.key().id.to_string());
        self.observer.skipped(&Problem { origin, number, cause: cause.to_owned() });
    }

    /// Takes back a record's new versions if they only retrace old ones to where it stood, as when a
    /// file that has its number twice is imported again. Says whether it did.
    pub(super) fn forget_retraced(&mut self, id: EntityId) -> Result<bool> {
        let mut versions = Stored::all_of(self.db, id)?;
        versions.retain(|version| version.shelved != Some(Shelved::Undone));
        let (old, new) =
            versions.split_at(versions.partition_point(|version| version.id < self.first_version));
        let known: FxHashSet<_> = old.iter().map(text_of).collect();
        let [before, after] = [old, &versions]
            .map(|versions| versions.iter().rfind(|version| version.was_published()).map(text_of));
        if new.is_empty()
            || before != after
            || new.iter().any(|version| !known.contains(&text_of(version)))
        {
            return Ok(false);
        }
        for version in new {
            execute(self.db, "DELETE FROM versions WHERE id = ?", [version.id])?;
            if let Some(effect) = self.effects[(version.id - self.first_version) as usize] {
                *self.count_of(version.source.outcome, effect) -= 1;
                self.summary.unchanged += 1;
            }
        }
        self.writer.republish(id, self.mapper).map(|()| true)
    }

    /// Links what has changed, and lists the import unless it had no files.
    pub(super) fn close(
        mut self,
        files: Vec<String>,
        warn: impl FnMut(&Entry, Finding),
    ) -> Result<Summary> {
        for id in &self.heirs_of_late {
            self.writer.republish(*id, self.mapper)?;
        }
        let (at, next_version) = (moment(self.writer.now), self.next_version());
        self.writer.finish(self.observer, warn)?;
        if !files.is_empty() {
            let counts =
                self.summary.tally().map(|(count, what)| (count, what.to_owned())).collect();
            let (number, source) = (self.number, self.source.to_string());
            let versions = self.first_version..=next_version - 1;
            Import { number, at, source, files, counts, versions, undone: None }.insert(self.db)?;
        }
        Ok(self.summary)
    }

    fn count_of(&mut self, outcome: Outcome, effect: Effect) -> &mut u64 {
        match effect {
            Effect::Retire if outcome == Outcome::Absent => &mut self.summary.absent,
            Effect::Retire => &mut self.summary.retired,
            Effect::Update => &mut self.summary.updated,
            Effect::Create => &mut self.summary.created,
        }
    }

    fn next_version(&self) -> i64 {
        self.first_version + self.effects.len() as i64
    }

    fn store(
        &mut self,
        current: &Current,
        outcome: &str,
        incoming: Incoming,
        effect: Option<Effect>,
    ) -> Result<i64> {
        // Even a scratch database needs the versions of a record whose tombstone comes first.
        let begins_retired = current.version.is_none() && effect == Some(Effect::Retire);
        if self.keep == Keep::Nothing && !begins_retired && current.version <= Some(0) {
            return Ok(0);
        }
        let Incoming { origin, record, findings, datestamp } = incoming;
        let findings = (!findings.is_empty()).then(|| serde_json::json!(findings).to_string());
        let (text, dialect) =
            record.map(|(record, dialect)| (record.stored(), dialect.to_string())).unzip();
        let (id, origin) = (self.next_version(), origin.to_string());
        let row =
            (id, current.id, self.writer.now, outcome, origin, dialect, findings, text, datestamp);
        execute(self.db, "INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
        self.effects.push(effect);
        Ok(id)
    }
}

fn text_of(version: &Stored) -> Option<&str> {
    version.source.record.as_ref().map(|(record, _)| record.stored())
}
