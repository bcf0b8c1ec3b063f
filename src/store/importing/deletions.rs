//! OAI-PMH headers: which record each identifier stands for, and so which one a deletion reaches.

use rustc_hash::FxHashMap;

use super::journal::{Current, Journal};
use super::options::Harvest;
use crate::dialect::oai_record_ids;
use crate::frad::{RecordKey, RecordKind};
use crate::mapping::Origin;
use crate::rdf::Address;
use crate::store::directory::schema::value;
use crate::store::rows::entry::{EntityId, Entry, State};
use crate::store::rows::items::Item;
use crate::store::rows::rank::{Rank, is_older};
use crate::store::rows::versions::Outcome;
use crate::store::{Problem, Result};

const KINDS: [RecordKind; 2] = [RecordKind::Authority, RecordKind::Bibliographic];

struct Deletion {
    origin: Origin,
    identifier: String,
    datestamp: Option<String>,
}

enum Reach {
    Record(Box<Entry>),
    Nothing(String),
    Several(Vec<Entry>),
}

/// Deletions wait for the end of the import, so that the order of its pages does not matter.
#[derive(Default)]
pub(super) struct Deletions {
    waiting: Vec<Deletion>,
    /// For each stem of the source's identifiers, the kinds of record whose numbers have followed it.
    stems: Option<FxHashMap<String, Vec<RecordKind>>>,
}

/// The rank of what is published, against a record that comes under this identifier or none.
pub(super) fn rank_of(
    journal: &Journal,
    current: &Current,
    identifier: Option<&str>,
) -> Result<Rank> {
    let stamp = current.stamp.clone();
    let is_retired = current.state == State::Retired;
    let may_matter = is_retired || (identifier.is_some() && current.state == State::Live);
    let word = if may_matter { Item::latest_of(journal.db, current.id)? } else { None };
    let is_about_it =
        |word: &Item| identifier.is_none_or(|identifier| identifier == word.identifier);
    Ok(match word {
        Some(word) if word.deleted && is_retired && is_about_it(&word) => {
            Rank::of_withdrawal(word.datestamp, stamp)
        }
        // It has moved to another identifier.
        Some(word) if word.deleted && is_retired => Rank::default(),
        word => {
            // One repository has one clock, whichever identifiers it gives the record.
            let is_comparable = |word: &Item| {
                identifier.is_none_or(|identifier| stem(identifier) == stem(&word.identifier))
            };
            let datestamp = word.filter(is_comparable).and_then(|word| word.datestamp);
            Rank { stamp, datestamp, is_withdrawal: false }
        }
    })
}

impl Deletions {
    pub(super) fn add(&mut self, origin: Origin, identifier: String, datestamp: Option<String>) {
        self.waiting.push(Deletion { origin, identifier, datestamp });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Keeps the header that a record came under, and takes up any deletion that came before it.
    pub(super) fn meet(&mut self, journal: &Journal, origin: &Origin, item: Item) -> Result<()> {
        let known = Item::under(journal.db, journal.source.as_str(), &item.identifier)?;
        if known.contains(&item) {
            return Ok(());
        }
        let came_early = |early: &&Item| {
            early.entity.is_none()
                && early.datestamp.is_some()
                && item.datestamp.is_some()
                && !is_older(early.datestamp.as_deref(), item.datestamp.as_deref())
        };
        if let Some(early) = known.iter().find(came_early) {
            self.add(origin.clone(), early.identifier.clone(), early.datestamp.clone());
        }
        item.insert(journal.db, journal.source.as_str(), journal.number)
    }

    /// Returns the records that the deletions named.
    pub(super) fn apply(
        mut self,
        journal: &mut Journal,
        harvest: Option<&Harvest>,
    ) -> Result<Vec<EntityId>> {
        let (mut named, mut unmatched) = (Vec::new(), 0);
        for Deletion { origin, identifier, datestamp } in std::mem::take(&mut self.waiting) {
            if harvest.is_some_and(|it| it.stands(&identifier, datestamp.as_deref())) {
                journal.summary.older += 1;
                continue;
            }
            let known = Item::under(journal.db, journal.source.as_str(), &identifier)?;
            let reach = self.reach(journal, &identifier, &known)?;
            let mut item = Item { identifier, datestamp, deleted: true, entity: None };
            let problem = |cause: String| Problem {
                cause: format!("the deletion of {} retires nothing: {cause}", item.identifier),
                origin: origin.clone(),
                number: None,
            };
            match reach {
                Reach::Record(entry) => {
                    named.push(entry.id);
                    item.entity = Some(entry.id);
                    if !delete(journal, &entry, &origin, &item)? {
                        continue;
                    }
                }
                Reach::Nothing(cause) => {
                    unmatched += 1;
                    journal.observer.skipped(&problem(cause));
                }
                Reach::Several(entries) => {
                    let addresses: Vec<&str> =
                        entries.iter().map(|entry| entry.address.as_str()).collect();
                    journal.summary.rejected += 1;
                    journal.observer.rejection(&problem(format!(
                        "it fits {}. Import the deleted record itself, or the whole source with --full",
                        addresses.join(" and ")
                    )));
                    continue;
                }
            }
            if !known.contains(&item) {
                item.insert(journal.db, journal.source.as_str(), journal.number)?;
            }
        }
        if unmatched > 0 {
            journal.observer.note(&format!("{unmatched} deletion(s) matched no record"));
        }
        Ok(named)
    }

    fn reach(&mut self, journal: &Journal, identifier: &str, known: &[Item]) -> Result<Reach> {
        let mut fitting: Vec<Entry> = Vec::new();
        for id in known.iter().filter_map(|item| item.entity) {
            let entry = Entry::numbered(journal.db, id)?;
            if fitting.iter().all(|newer| newer.address.kind() != entry.address.kind()) {
                fitting.push(entry);
            }
        }
        let by_number = fitting.is_empty();
        if by_number {
            fitting = numbered_like(journal, identifier)?;
        }
        if fitting.len() > 1 && (!by_number || any_without_identifier(journal, &fitting)?) {
            return Ok(Reach::Several(fitting));
        }
        let Some(entry) = fitting.pop().filter(|entry| entry.state != State::Recordless) else {
            return Ok(Reach::Nothing(
                "no record came under that identifier or has its number".into(),
            ));
        };
        let address = &entry.address;
        Ok(match Item::latest_of(journal.db, entry.id)? {
            Some(other) if other.identifier != identifier => {
                Reach::Nothing(format!("{address} came under {}", other.identifier))
            }
            None if !self.may_number(journal, identifier, address.kind())? => {
                Reach::Nothing(format!(
                    "{address} has its number, but the identifiers of that repository have stood for other records"
                ))
            }
            _ => Reach::Record(Box::new(entry)),
        })
    }

    /// A repository that has given only publications, or only identifiers that are not record
    /// numbers, does not mean the authority record that happens to have these digits.
    fn may_number(
        &mut self,
        journal: &Journal,
        identifier: &str,
        kind: RecordKind,
    ) -> Result<bool> {
        if self.stems.is_none() {
            let mut stems: FxHashMap<String, Vec<RecordKind>> = FxHashMap::default();
            let sql = "SELECT identifier, address FROM items JOIN entities ON id = entity WHERE NOT deleted";
            let mut select = journal.db.prepare(sql)?;
            for row in select.query_map([], |row| <(String, String)>::try_from(row))? {
                let (identifier, address) = row?;
                let address = Address::from_stored(address);
                if address.source() == journal.source.as_str() {
                    let kinds = stems.entry(stem(&identifier).to_owned()).or_default();
                    if !kinds.contains(&address.kind())
                        && oai_record_ids(&identifier).contains(&address.key().id)
                    {
                        kinds.push(address.kind());
                    }
                }
            }
            self.stems = Some(stems);
        }
        let kinds = self.stems.as_ref().and_then(|stems| stems.get(stem(identifier)));
        Ok(kinds.is_none_or(|kinds| kinds.contains(&kind)))
    }
}

fn stem(identifier: &str) -> &str {
    identifier.rsplit_once([':', '/']).map_or("", |(stem, _)| stem)
}

/// The records, published or not, whose number an identifier may hold.
fn numbered_like(journal: &Journal, identifier: &str) -> Result<Vec<Entry>> {
    let mut fitting = Vec::new();
    for id in oai_record_ids(identifier) {
        for kind in KINDS {
            let address = Address::new(journal.source, &RecordKey { kind, id: id.clone() });
            let Some(entry) = Entry::at(journal.db, &address)? else { continue };
            let sql = "SELECT 1 FROM versions WHERE entity = ? AND outcome = 'rejected'";
            if entry.state != State::Recordless
                || value::<i64>(journal.db, sql, [entry.id])?.is_some()
            {
                fitting.push(entry);
            }
        }
    }
    Ok(fitting)
}

fn any_without_identifier(journal: &Journal, entries: &[Entry]) -> Result<bool> {
    let words = entries.iter().map(|entry| Item::latest_of(journal.db, entry.id));
    Ok(words.collect::<Result<Vec<_>>>()?.contains(&None))
}

/// `false` if the record has changed since.
fn delete(journal: &mut Journal, entry: &Entry, origin: &Origin, item: &Item) -> Result<bool> {
    let datestamp = item.datestamp.as_deref();
    let day = Rank::of_withdrawal(item.datestamp.clone(), None).stamp;
    let harvested = Item::latest_of(journal.db, entry.id)?.and_then(|word| word.datestamp);
    let stamp = journal.current(&entry.address)?.stamp;
    if is_older(day.as_deref(), stamp.as_deref()) || is_older(datestamp, harvested.as_deref()) {
        journal.summary.older += 1;
        journal.skip(origin.clone(), &entry.address, "a newer version is already published");
        return Ok(false);
    }
    if entry.state == State::Live {
        journal.withdraw(&entry.address, Outcome::Deleted, origin, datestamp)?;
    } else {
        journal.summary.unchanged += 1;
    }
    Ok(true)
}
