//! Decides, for each thing that an import reads, whether it becomes a record's next version.

use std::sync::Arc;

use rusqlite::{Connection, OptionalExtension};
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::{Candidate, Examined};
use super::options::{ImportOptions, Keep};
use crate::dialect::oai_record_ids;
use crate::frad::{Finding, RecordId, RecordKey, RecordKind, Rule};
use crate::mapping::{Arrival, Delivery, Origin};
use crate::rdf::Address;
use crate::store::directory::schema::{column, execute, value};
use crate::store::linking::writer::Writer;
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::publication::Publication;
use crate::store::rows::versions::Outcome;
use crate::store::{Effect, Error, Observer, Phase, Problem, Result, Summary};

/// The accepted version that an incoming one is compared with.
struct Current {
    id: EntityId,
    state: State,
    stamp: Option<String>,
    digest: Option<i64>,
}

pub(in crate::store) struct Batch<'a> {
    db: &'a Connection,
    writer: Writer<'a>,
    options: &'a ImportOptions,
    keep: Keep,
    observer: &'a dyn Observer,
    summary: Summary,
    /// The file being read, and how many have been begun.
    file: (Arc<str>, u32),
    /// The records met, each with the last file that had it.
    present: FxHashMap<EntityId, u32>,
    accepted: FxHashSet<EntityId>,
    warned: FxHashSet<EntityId>,
    kinds: FxHashSet<RecordKind>,
    /// Part of the input was lost, so a record that seems absent may have been there.
    incomplete: bool,
}

impl<'a> Batch<'a> {
    pub(in crate::store) fn new(
        db: &'a Connection,
        writer: Writer<'a>,
        options: &'a ImportOptions,
        keep: Keep,
        observer: &'a dyn Observer,
    ) -> Self {
        Self {
            db,
            writer,
            options,
            keep,
            observer,
            summary: Summary::default(),
            file: ("".into(), 0),
            present: FxHashMap::default(),
            accepted: FxHashSet::default(),
            warned: FxHashSet::default(),
            kinds: FxHashSet::default(),
            incomplete: false,
        }
    }

    pub(in crate::store) fn receive(&mut self, arrival: Arrival<Result<Examined>>) -> Result<()> {
        let Arrival { origin, delivery, repairs } = arrival;
        if !Arc::ptr_eq(&origin.file, &self.file.0) {
            self.file = (origin.file.clone(), self.file.1 + 1);
            execute(self.db, "DELETE FROM unreadable WHERE file = ?", [&*origin.file])?;
        }
        self.summary.read += u64::from(origin.position.is_some());
        self.observer.progress(Phase::Reading, self.summary.read, None);
        match delivery {
            Delivery::Record(examined) => match examined? {
                Examined::Candidate(candidate) => self.consider(*candidate, origin, repairs),
                Examined::Unreadable { address, cause } => self.unreadable(
                    origin,
                    address.map(|address| address.key().id.to_string()),
                    cause,
                ),
                Examined::Erased(address) => {
                    self.summary.erased += 1;
                    self.skip(origin, &address, "it was erased, and stays so");
                    Ok(())
                }
            },
            Delivery::Deleted { identifier, datestamp } => {
                self.delete(origin, &identifier, datestamp)
            }
            Delivery::Broken(error) => {
                self.incomplete |= error.fatal;
                self.unreadable(origin, error.id.clone(), error.to_string())
            }
            Delivery::Foreign { number } => {
                self.unreadable(origin, number, Delivery::<()>::FOREIGN.into())
            }
            Delivery::Refused(cause) => {
                self.summary.refused_files += 1;
                self.incomplete = true;
                self.observer.rejection(&Problem { origin, number: None, cause });
                Ok(())
            }
            Delivery::Skipped(cause) => {
                self.observer.skipped(&Problem { origin, number: None, cause });
                Ok(())
            }
        }
    }

    pub(in crate::store) fn finish(mut self) -> Result<Summary> {
        let problems = self.summary.problems();
        if self.options.strict && problems > 0 {
            return Err(Error::Strict(problems));
        }
        let nothing_understood = self.present.is_empty() && self.summary.erased == 0;
        if nothing_understood && (problems > 0 || self.options.full) {
            return Err(Error::NothingRead);
        }
        if self.options.full {
            self.retire_absent()?;
        }
        let Self { writer, observer, accepted, mut warned, mut summary, .. } = self;
        writer.finish(observer, |entry, finding| {
            if accepted.contains(&entry.id) {
                warned.insert(entry.id);
                observer.warning(&entry.address, &finding);
            }
        })?;
        summary.warned = warned.len() as u64;
        Ok(summary)
    }

    fn consider(
        &mut self,
        mut candidate: Candidate,
        origin: Origin,
        repairs: Vec<String>,
    ) -> Result<()> {
        let address = &candidate.address;
        let current = self.current(address)?;
        self.kinds.insert(address.kind());
        let repeated = self.present.insert(current.id, self.file.1) == Some(self.file.1);
        if !candidate.violations.is_empty() {
            return self.reject(current.id, &candidate, origin);
        }
        if is_older(candidate.stamp.as_deref(), current.stamp.as_deref()) {
            self.skip_older(origin, address);
            return Ok(());
        }
        for private in &candidate.withheld {
            *self.summary.withheld.entry(*private).or_default() += 1;
        }
        if current.digest == Some(candidate.digest) {
            self.summary.unchanged += 1;
            return Ok(());
        }
        // Only what a later report could not work out again is stored.
        let mut findings: Vec<Finding> = repairs
            .into_iter()
            .map(|repair| Finding::new(Rule::RepairedInput, "", repair))
            .collect();
        if repeated && candidate.stamp == current.stamp {
            let message =
                format!("{} has this number more than once; the last one stands", origin.file);
            findings.push(Finding::new(Rule::RepeatedNumber, "001", message));
        }
        let version =
            self.store(current.id, Outcome::Accepted, &origin, Some(&candidate), &findings)?;
        self.make_current(current.id, version, candidate.stamp.as_deref(), Some(candidate.digest))?;
        findings.append(&mut candidate.warnings);
        findings.iter().for_each(|finding| self.observer.warning(address, finding));
        if !findings.is_empty() {
            self.warned.insert(current.id);
        }
        self.accepted.insert(current.id);
        let (effect, count) = match (candidate.publication.state, current.state) {
            (State::Retired, _) => (Effect::Retire, &mut self.summary.retired),
            (_, State::Live) => (Effect::Update, &mut self.summary.updated),
            _ => (Effect::Create, &mut self.summary.created),
        };
        *count += 1;
        self.observer.effect(effect, address, candidate.publication.profile.card.label());
        self.writer.supersede(current.id, address, current.state, candidate.publication)
    }

    fn reject(&mut self, id: EntityId, candidate: &Candidate, origin: Origin) -> Result<()> {
        let sql = "SELECT outcome = 'rejected' AND record IS ? FROM versions WHERE entity = ? ORDER BY id DESC";
        if value(self.db, sql, (candidate.record.stored(), id))? != Some(true) {
            let reasons =
                candidate.violations.iter().map(|reason| Finding::new(Rule::Rejected, "", reason));
            self.store(
                id,
                Outcome::Rejected,
                &origin,
                Some(candidate),
                &reasons.collect::<Vec<_>>(),
            )?;
        }
        self.summary.rejected += 1;
        let number = Some(candidate.address.key().id.to_string());
        self.observer.rejection(&Problem {
            origin,
            number,
            cause: candidate.violations.join("; "),
        });
        Ok(())
    }

    fn unreadable(&mut self, origin: Origin, number: Option<String>, cause: String) -> Result<()> {
        self.summary.rejected += 1;
        let known = self.known(number.as_deref().and_then(RecordId::new))?;
        self.incomplete |= known.is_empty();
        self.present.extend(known.iter().map(|entry| (entry.id, self.file.1)));
        if known.iter().all(|entry| entry.state != State::Erased) {
            let row = (&*origin.file, origin.to_string(), &number, &cause);
            execute(self.db, "INSERT INTO unreadable VALUES (?, ?, ?, ?)", row)?;
        }
        self.observer.rejection(&Problem { origin, number, cause });
        Ok(())
    }

    fn delete(
        &mut self,
        origin: Origin,
        identifier: &str,
        datestamp: Option<String>,
    ) -> Result<()> {
        let numbers = oai_record_ids(identifier);
        let known = self
            .known(numbers.iter().cloned())?
            .into_iter()
            .min_by_key(|entry| entry.state == State::Recordless);
        let address = match (known, numbers.into_iter().next()) {
            (Some(entry), _) => entry.address,
            (None, Some(id)) => {
                Address::new(&self.options.source, &RecordKey { kind: RecordKind::Authority, id })
            }
            (None, None) => {
                return self.unreadable(origin, None, "a deleted header has no identifier".into());
            }
        };
        let current = self.current(&address)?;
        self.present.insert(current.id, 0);
        // A datestamp is in UTC and 005 in local time, so only their days compare.
        let day = datestamp
            .map(|stamp| stamp.chars().filter(char::is_ascii_digit).take(8).collect::<String>());
        if is_older(day.as_deref(), current.stamp.as_deref()) {
            self.skip_older(origin, &address);
        } else if matches!(current.state, State::Retired | State::Erased) {
            self.summary.unchanged += 1;
        } else {
            self.summary.retired += 1;
            let stamp = day.max(current.stamp.clone());
            self.withdraw(&address, &Current { stamp, ..current }, Outcome::Deleted, &origin)?;
        }
        Ok(())
    }

    /// Retires the live records that the files lack, of the kinds that the files hold.
    fn retire_absent(&mut self) -> Result<()> {
        let source = &self.options.source;
        let sql = "SELECT id FROM entities
                   WHERE state = 1 AND address > ?1 || '/' AND address < ?1 || '0'
                     AND (substr(address, length(?1) + 1, 5) = '/bib/') = ?2";
        let mut absent = Vec::new();
        let mut live = 0;
        for kind in &self.kinds {
            let ids = column::<EntityId>(
                self.db,
                sql,
                (source.as_str(), *kind == RecordKind::Bibliographic),
            )?;
            live += ids.len() as u64;
            absent.extend(ids.into_iter().filter(|id| !self.present.contains_key(id)));
        }
        let (count, live) = (
            absent.len() as u64,
            (live + self.summary.retired).saturating_sub(self.summary.created),
        );
        if !self.options.force && count * 10 > live {
            return Err(Error::TooManyAbsent { absent: count, live });
        }
        if !self.options.force && self.incomplete {
            self.summary.spared = count;
            return Ok(());
        }
        self.summary.absent = count;
        let origin = Origin { file: self.file.0.clone(), position: None };
        for id in absent {
            let address = Entry::numbered(self.db, id)?.address;
            self.withdraw(&address, &self.current(&address)?, Outcome::Absent, &origin)?;
        }
        Ok(())
    }

    fn withdraw(
        &mut self,
        address: &Address,
        current: &Current,
        why: Outcome,
        origin: &Origin,
    ) -> Result<()> {
        let version = self.store(current.id, why, origin, None, &[])?;
        self.make_current(current.id, version, current.stamp.as_deref(), None)?;
        let profile = Entry::numbered(self.db, current.id)?.profile;
        self.observer.effect(
            Effect::Retire,
            address,
            profile.as_ref().and_then(|profile| profile.card.label()),
        );
        self.writer.supersede(current.id, address, current.state, Publication::withdrawn())
    }

    fn current(&self, address: &Address) -> Result<Current> {
        let sql = "SELECT id, state, stamp, digest FROM entities WHERE address = ?";
        let read = |row: &rusqlite::Row<'_>| {
            Ok(Current {
                id: row.get(0)?,
                state: row.get(1)?,
                stamp: row.get(2)?,
                digest: row.get(3)?,
            })
        };
        Ok(match self.db.prepare_cached(sql)?.query_row([address.as_str()], read).optional()? {
            Some(current) => current,
            None => Current {
                id: entry::insert(self.db, address)?,
                state: State::Recordless,
                stamp: None,
                digest: None,
            },
        })
    }

    /// The entries that bare numbers may stand for, authorities first.
    fn known(&self, numbers: impl IntoIterator<Item = RecordId>) -> Result<Vec<Entry>> {
        let mut known = Vec::new();
        for id in numbers {
            for kind in [RecordKind::Authority, RecordKind::Bibliographic] {
                let key = RecordKey { kind, id: id.clone() };
                known.extend(Entry::at(self.db, &Address::new(&self.options.source, &key))?);
            }
        }
        Ok(known)
    }

    fn store(
        &self,
        id: EntityId,
        outcome: Outcome,
        origin: &Origin,
        candidate: Option<&Candidate>,
        findings: &[Finding],
    ) -> Result<i64> {
        if self.keep == Keep::Nothing {
            return Ok(0);
        }
        let findings = (!findings.is_empty()).then(|| serde_json::json!(findings).to_string());
        let dialect = candidate.map(|candidate| candidate.dialect.to_string());
        let record = candidate.map(|candidate| candidate.record.stored());
        let row = (
            id,
            self.writer.now,
            <&str>::from(outcome),
            origin.to_string(),
            dialect,
            findings,
            record,
        );
        execute(self.db, "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)?;
        Ok(self.db.last_insert_rowid())
    }

    fn make_current(
        &self,
        id: EntityId,
        version: i64,
        stamp: Option<&str>,
        digest: Option<i64>,
    ) -> Result<()> {
        let sql = "UPDATE entities SET version = ?, stamp = ?, digest = ? WHERE id = ?";
        execute(self.db, sql, (version, stamp, digest, id)).map(drop)
    }

    fn skip_older(&mut self, origin: Origin, address: &Address) {
        self.summary.older += 1;
        self.skip(origin, address, "a newer version is already published");
    }

    fn skip(&self, origin: Origin, address: &Address, cause: &str) {
        let number = Some(address.key().id.to_string());
        self.observer.skipped(&Problem { origin, number, cause: cause.to_owned() });
    }
}

/// Compares as many digits as both stamps have: some agencies give a bare date.
fn is_older(incoming: Option<&str>, current: Option<&str>) -> bool {
    let (Some(incoming), Some(current)) = (incoming, current) else { return false };
    let first_difference = incoming.bytes().zip(current.bytes()).find(|(one, other)| one != other);
    first_difference.is_some_and(|(incoming, current)| incoming < current)
}
