//! Removes an entity's data for good, leaving only its address.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::scrub::{Erased, Scrubbed, mentions, name_words};
use crate::frad::{Text, Tie};
use crate::marc::{Field, Record};
use crate::rdf::{Address, Card, Iris};
use crate::store::directory::schema::{self, Meta, column, execute};
use crate::store::linking::link::citations_of;
use crate::store::linking::resolve::{Fate, Resolver};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::key::Key;
use crate::store::rows::publication::heading_keys;
use crate::store::rows::versions::{COLUMNS, Outcome, SourceRecord, digest, replay, versions_of};
use crate::store::{Error, Observer, Phase, Result, WriteLock};

/// What an erasure did.
#[derive(Debug, Default)]
pub struct Erasure {
    /// The record, its merged duplicates and parallel records, and works headed by its name.
    pub erased: BTreeSet<Address>,
    /// Records that cited it, and have lost those fields in every version.
    pub scrubbed: BTreeSet<Address>,
    /// Records whose text has the same name without a link. They may mean a namesake.
    pub mentioning: BTreeSet<Address>,
}

pub(in crate::store) fn erase(
    lock: &WriteLock,
    address: &Address,
    dry_run: bool,
    observer: &dyn Observer,
) -> Result<Erasure> {
    let directory = lock.directory();
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    let mut eraser = Eraser {
        db: &transaction,
        writer: Writer::new(&transaction, directory.iris(), Scope::Some),
        keys: Erased::default(),
        names: Vec::new(),
        done: Erasure::default(),
    };
    let mut doomed = records_of_one_entity(&transaction, address)?;
    while !doomed.is_empty() {
        eraser.remove(&doomed, directory.iris())?;
        doomed = eraser.scrub_versions()?;
    }
    let Eraser { mut writer, keys, mut done, .. } = eraser;
    done.scrubbed.retain(|address| !done.erased.contains(address));
    done.mentioning.retain(|address| !done.erased.contains(address));
    for address in &done.scrubbed {
        let Some(entry) = Entry::at(&transaction, address)?.filter(|entry| entry.profile.is_some())
        else {
            continue;
        };
        let mut versions = versions_of(&transaction, entry.id)?;
        versions.retain(|version| version.outcome != Outcome::Rejected);
        writer.publish(
            entry.id,
            address,
            entry.state,
            &replay(directory.mapper()?, address, &versions)?,
        )?;
    }
    for key in keys.0 {
        execute(&transaction, "INSERT OR IGNORE INTO erased VALUES (?)", [key])?;
    }
    writer.finish(observer, |_, _| {})?;
    if !dry_run {
        schema::start_generation(&transaction)?;
        schema::set_meta(&transaction, Meta::PurgePending, true)?;
        transaction.commit()?;
    }
    Ok(done)
}

pub(in crate::store) fn purge(lock: &WriteLock, observer: &dyn Observer) -> Result<()> {
    if schema::meta(lock.directory().view()?.db(), Meta::PurgePending)? != Some(true) {
        return Ok(());
    }
    observer.progress(Phase::Compacting, 0, None);
    let db = lock.connect()?;
    db.execute_batch("VACUUM")?;
    // Each attempt waits for the readers that still see the old pages.
    while db.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))? {}
    schema::set_meta(&db, Meta::PurgePending, false)
}

/// The records that describe the same entity as `address`: through merges and parallel links.
fn records_of_one_entity(db: &Connection, address: &Address) -> Result<BTreeSet<Address>> {
    Entry::at(db, address)?.ok_or_else(|| Error::NoSuchRecord(address.to_string()))?;
    let end_of = |address: &Address| {
        Ok::<_, Error>(match Resolver::new(db).follow(address)? {
            Fate::Live(end, _) | Fate::Awaited(end) => end,
            _ => address.clone(),
        })
    };
    let mut found = BTreeSet::new();
    let mut pending = vec![address.clone()];
    while let Some(address) = pending.pop() {
        let Some(id) = entry::id_of(db, &address)?.filter(|_| found.insert(address.clone())) else {
            continue;
        };
        let end = end_of(&address)?;
        let sql = "SELECT owner FROM links WHERE contributor = ?1 UNION SELECT contributor FROM links WHERE owner = ?1
                   UNION SELECT entity FROM needs WHERE key = ?2 UNION SELECT ?1";
        for neighbour in column(db, sql, (id, Key::record(&address)))? {
            let neighbour = Entry::numbered(db, neighbour)?;
            if end_of(&neighbour.address)? == end {
                pending.push(neighbour.address.clone());
            }
            let links = citations_of(db, neighbour.id)?.relationships;
            for link in links.iter().filter(|link| link.tie == Tie::SameEntity) {
                let Some(number) = &link.target.number else { continue };
                let pair =
                    [end_of(&address.beside(link.target.kind, number))?, neighbour.address.clone()];
                if pair.contains(&end) && neighbour.address.source() == address.source() {
                    pending.extend(pair);
                }
            }
        }
        pending.push(end);
    }
    Ok(found)
}

struct Eraser<'a> {
    db: &'a Connection,
    writer: Writer<'a>,
    keys: Erased,
    names: Vec<Text>,
    done: Erasure,
}

impl Eraser<'_> {
    fn remove(&mut self, doomed: &BTreeSet<Address>, iris: &Iris) -> Result<()> {
        let mut headings = Vec::new();
        for address in doomed {
            let id = entry::register(self.db, address)?;
            for (record, dialect) in
                versions_of(self.db, id)?.into_iter().filter_map(|version| version.record)
            {
                let Ok(description) = dialect.describe(&record) else { continue };
                let card = Card::of(&description.entity);
                headings.extend(heading_keys(address, &card));
                self.names.extend(card.headings.into_iter().map(|heading| heading.name));
            }
            self.writer.erase(id, address)?;
            execute(self.db, "DELETE FROM versions WHERE entity = ?", [id])?;
            execute(
                self.db,
                "DELETE FROM unreadable WHERE replace(number, ' ', '') = ?",
                [address.key().id.as_str()],
            )?;
            let sql = "DELETE FROM decisions WHERE entity = ? OR target = ?";
            execute(self.db, sql, (id, iris.entity(address).as_str()))?;
            self.keys.0.insert(Key::record(address));
        }
        for heading in headings {
            // A namesake keeps the links that cite the heading.
            if Resolver::new(self.db)
                .offering(heading)?
                .iter()
                .all(|entry| entry.state != State::Live)
            {
                self.keys.0.insert(heading);
            }
        }
        self.done.erased.extend(doomed.iter().cloned());
        Ok(())
    }

    /// Scrubs every stored version, and returns the records that cannot do without the name.
    fn scrub_versions(&mut self) -> Result<BTreeSet<Address>> {
        let names: BTreeSet<Vec<&str>> = self.names.iter().map(name_words).collect();
        let (mut consumed, mut rewritten) = (BTreeSet::new(), Vec::new());
        let sql = format!(
            "SELECT {COLUMNS}, address, versions.id, entity, versions.id IS version
             FROM versions JOIN entities ON entities.id = entity"
        );
        let mut select = self.db.prepare(&sql)?;
        let mut rows = select.query([])?;
        while let Some(row) = rows.next()? {
            let Some((mut record, dialect)) = SourceRecord::read(row)?.record else { continue };
            let Ok(description) = dialect.describe(&record) else { continue };
            let (address, version, id): (_, i64, EntityId) =
                (Address::from_stored(row.get(6)?), row.get(7)?, row.get(8)?);
            match self.keys.scrub(&address, &record, dialect, &description) {
                Scrubbed::Untouched => {}
                Scrubbed::Consumed if row.get(9)? => drop(consumed.insert(address.clone())),
                Scrubbed::Consumed => {
                    rewritten.push((address, id, version, None));
                    continue;
                }
                Scrubbed::Changed(scrubbed) => {
                    record = scrubbed.0;
                    rewritten.push((address.clone(), id, version, Some((record.clone(), dialect))));
                }
            }
            if names.iter().any(|name| is_named_in(&record, name)) {
                self.done.mentioning.insert(address);
            }
        }
        for (address, id, version, record) in rewritten {
            match record {
                Some((record, dialect)) => {
                    let sql = "UPDATE versions SET record = ?, findings = NULL WHERE id = ?";
                    execute(self.db, sql, (record.stored(), version))?;
                    let sql = "UPDATE entities SET digest = ? WHERE id = ? AND version = ?";
                    execute(self.db, sql, (digest(&record, dialect), id, version))?
                }
                None => execute(self.db, "DELETE FROM versions WHERE id = ?", [version])?,
            };
            self.done.scrubbed.insert(address);
        }
        Ok(consumed)
    }
}

fn is_named_in(record: &Record, name: &[&str]) -> bool {
    let text =
        |field: Field<'_>| field.subfields().map(|(_, text)| text).collect::<Vec<_>>().join(" ");
    name.iter().all(|word| record.stored().contains(word))
        && record.fields().any(|field| mentions(&text(field), name))
}
