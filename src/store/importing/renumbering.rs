//! After a change of system: which new record an old number leads to, once its own is retired.

use rusqlite::Connection;

use super::candidate::Candidate;
use super::journal::Journal;
use super::options::Keep;
use crate::dialect::Provenance;
use crate::mapping::Origin;
use crate::rdf::{Address, SourceName};
use crate::store::directory::schema::{execute, value};
use crate::store::linking::resolve::{Fates, Resolver};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::rows::entry::{self, EntityId, Entry, State};
use crate::store::rows::likeness::{Likeness, Resemblance};
use crate::store::rows::lineage::Headed;
use crate::store::rows::versions::Outcome;
use crate::store::{Error, Observer, Problem, Result, Summary, WriteLock};

/// How many retired records a row's new number is followed through, so that a long chain stays quick.
const MOST_STEPS: usize = 8;

/// Notes the old records that a record's 035 names, and returns how many they are.
pub(super) fn by_035(journal: &mut Journal, id: EntityId, candidate: &Candidate) -> Result<u64> {
    let (db, address, mut found) = (journal.db, &candidate.address, 0);
    for former in &candidate.former {
        let old = Entry::at(db, &address.beside(address.kind(), &former.id))?;
        let Some(old) = old.filter(|old| matches!(old.state, State::Live | State::Retired)) else {
            continue;
        };
        if value::<i64>(db, "SELECT 1 FROM renumberings WHERE old = ? AND new = ?", (old.id, id))?
            .is_some()
        {
            continue;
        }
        let (Some(was), Ok(now)) =
            (Headed::published(db, old.id)?, candidate.dialect.describe(&candidate.record))
        else {
            continue;
        };
        let theirs = Provenance::of(&was.record, was.dialect, &was.description);
        let ours = Provenance::of(&candidate.record, candidate.dialect, &now);
        // Any agency may have a record with these digits, so the agency or the name must bear it out.
        let is_its_agency =
            former.agency.as_deref().zip(theirs.numberer()).map(|(cited, own)| cited == own);
        let holds = match Likeness::of(&was.description.entity).compare(&Likeness::of(&now.entity))
        {
            Resemblance::Same => is_its_agency != Some(false),
            Resemblance::Unlike => is_its_agency == Some(true) && ours.keeper != theirs.keeper,
            Resemblance::Namesake | Resemblance::Contradicted => false,
        };
        if holds {
            note(journal, &old, id, false)?;
            found += 1;
        }
    }
    Ok(found)
}

fn note(journal: &mut Journal, old: &Entry, new: EntityId, by_table: bool) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO renumberings VALUES (?, ?, ?, ?)";
    execute(journal.db, sql, (old.id, new, journal.number, by_table))?;
    journal.writer.relink(old.id);
    journal.writer.relink_around(&old.address);
    Ok(())
}

/// Whether `start` redirects to `end`.
fn leads_to(db: &Connection, start: &Address, end: &Address) -> Result<bool> {
    let fates = Fates::default();
    let (mut resolver, mut pending) = (Resolver::new(db, &fates), vec![start.clone()]);
    for _ in 0..MOST_STEPS {
        let Some(address) = pending.pop() else { break };
        if let Some(entry) = Entry::at(db, &address)?.filter(|it| it.state == State::Retired) {
            pending.extend(resolver.successors(&address, Some(&entry))?.known);
        }
        if pending.contains(end) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An operator's table of old and new numbers.
pub(crate) struct Renumbering<'a> {
    pub(crate) file: String,
    pub(crate) source: &'a SourceName,
    /// Also retires an old record that seems to be of somebody else than the new one.
    pub(crate) force: bool,
    pub(crate) dry_run: bool,
}

/// A row of such a table, or why it cannot be read.
type Row = (Origin, Result<[Address; 2], String>);

impl Renumbering<'_> {
    /// It is an import, and can be undone as one.
    pub(crate) fn apply(
        self,
        lock: &WriteLock,
        rows: impl Iterator<Item = Result<Row>>,
        observer: &dyn Observer,
    ) -> Result<Summary> {
        let (directory, mut db) = (lock.directory(), lock.connect()?);
        let transaction = db.transaction()?;
        let writer = Writer::new(&transaction, directory.iris(), Scope::Some);
        let mapping = (directory.publishing_mapper()?, self.source);
        let mut journal = Journal::open(&transaction, writer, mapping, Keep::Records, observer)?;
        for row in rows {
            let (origin, pair) = row?;
            journal.summary.read += 1;
            let refusal = match pair {
                Ok([old, new]) => self.redirect(&mut journal, &origin, &old, &new)?,
                Err(cause) => Some(cause),
            };
            if let Some(cause) = refusal {
                journal.summary.rejected += 1;
                observer.rejection(&Problem { origin, number: None, cause });
            }
        }
        if journal.summary.rejected == journal.summary.read {
            return Err(Error::refusal(
                "no row of the table could be applied, so nothing was done".into(),
            ));
        }
        let summary = journal.close(vec![self.file], |_, _| {})?;
        if !self.dry_run {
            transaction.commit()?;
        }
        Ok(summary)
    }

    /// Returns why not, if the row is refused.
    fn redirect(
        &self,
        journal: &mut Journal,
        origin: &Origin,
        old: &Address,
        new: &Address,
    ) -> Result<Option<String>> {
        let db = journal.db;
        let successor =
            Entry::at(db, new)?.filter(|new| matches!(new.state, State::Live | State::Retired));
        let Some(successor) = successor else {
            return Ok(Some(format!(
                "there is no record {new}; import the new system's records first"
            )));
        };
        let sql = "SELECT 1 FROM renumberings WHERE old = ?1 AND new = ?2 AND by_table
                     AND import = (SELECT max(import) FROM renumberings WHERE old = ?1 AND by_table)";
        let entry = Entry::numbered(db, entry::register(db, old)?)?;
        let is_done = entry.state == State::Retired
            && value::<i64>(db, sql, (entry.id, successor.id))?.is_some();
        if old == new || is_done {
            journal.summary.unchanged += 1;
            return Ok(None);
        }
        if entry.state == State::Erased {
            return Ok(Some(format!(
                "{old} was erased; if {new} is the same entity, erase that too"
            )));
        }
        if old.kind() != new.kind() {
            return Ok(Some(format!("{old} and {new} are not records of one kind")));
        }
        if leads_to(db, new, old)? {
            return Ok(Some(format!(
                "{new} already leads to {old}, so neither would be left; are the columns swapped?"
            )));
        }
        if let (Some(was), Some(now)) =
            (Headed::published(db, entry.id)?, Headed::published(db, successor.id)?)
        {
            let [was, now] = [was, now].map(|headed| Likeness::of(&headed.description.entity));
            if was.compare(&now) != Resemblance::Same && !self.force {
                return Ok(Some(format!(
                    "{old} and {new} seem not to be one entity; if they are, add --force"
                )));
            }
        }
        if entry.state == State::Retired {
            journal.summary.updated += 1;
        } else {
            journal.withdraw(old, Outcome::Absent, origin, None)?;
        }
        note(journal, &entry, successor.id, true).map(|()| None)
    }
}
