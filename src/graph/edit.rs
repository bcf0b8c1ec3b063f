//! Replaces documents in place, all in one transaction.
//!
//! Each is compared with what the graph has, so doing it twice, as after a crash, does no harm.
//! Terms that fall out of use stay until the next load.

use std::collections::{BTreeMap, BTreeSet};

use heed::RwTxn;
use rustc_hash::FxHashMap;

use super::block::{self, PAIRS, Pair, SLOTS, Slots, block_of, halves, pair, read, write_pairs};
use super::catalog::{Catalog, GraphFigures};
use super::document::Document;
use super::fault::Fault;
use super::reader::Reader;
use super::table::{Key, List, Table};
use super::term::{self, Id};
use crate::store::Stamp;

const DOCUMENTS_AT_ONCE: usize = if cfg!(test) { 3 } else { 20_000 };

/// Brings the graph to `stamp`. After an error, in `documents` too, it is as it was.
pub(crate) fn edit<E: From<Fault>>(
    table: &Table,
    documents: impl Iterator<Item = Result<Document, E>>,
    stamp: Stamp,
) -> Result<GraphFigures, E> {
    let mut write = table.write()?;
    let mut catalog = Reader::new(table, &write)?.catalog;
    if !catalog.stamp.leads_to(stamp) {
        return Err(Fault::Failed("it is ahead of the database".into()).into());
    }
    catalog.stamp = stamp;
    let mut documents = documents.fuse().peekable();
    loop {
        let some = documents.by_ref().take(DOCUMENTS_AT_ONCE).collect::<Result<Vec<_>, E>>()?;
        catalog = replace(table, &mut write, catalog, &some)?;
        if documents.peek().is_none() {
            write.commit().map_err(Fault::from)?;
            return Ok(catalog.figures);
        }
    }
}

fn replace(
    table: &Table,
    write: &mut RwTxn<'_>,
    catalog: Catalog,
    documents: &[Document],
) -> Result<Catalog, Fault> {
    let stored_terms = catalog.terms;
    let mut changes = Changes {
        catalog,
        numbers: FxHashMap::default(),
        terms: BTreeMap::new(),
        rows: BTreeMap::new(),
        lists: BTreeMap::new(),
    };
    {
        let reader = Reader::new(table, write)?;
        documents.iter().try_for_each(|document| changes.compare(&reader, document))?;
        reader.check()?;
    }
    let Changes { mut catalog, terms, rows, lists, .. } = changes;
    write_slots(table, write, Key::Terms, stored_terms, terms)?;
    write_slots(table, write, Key::Rows, stored_terms, rows)?;
    for (list, mut edits) in lists {
        edits.sort_unstable();
        write_list(table, write, list, &edits)?;
    }
    catalog.predicates.retain(|_, usage| usage.triples > 0);
    table.put(write, Key::Catalog, postcard::to_stdvec(&catalog)?)?;
    Ok(catalog)
}

struct Changes<'d> {
    catalog: Catalog,
    numbers: FxHashMap<&'d [u8], Id>,
    terms: BTreeMap<Id, Vec<u8>>,
    rows: BTreeMap<Id, Vec<u8>>,
    /// Pairs, and whether each comes or goes.
    lists: BTreeMap<List, Vec<(Pair, bool)>>,
}

impl<'d> Changes<'d> {
    fn compare(&mut self, reader: &Reader<'_>, document: &'d Document) -> Result<(), Fault> {
        let name = self.number(reader, document.name())?;
        let had: BTreeSet<Id> = reader.parts(name).collect();
        let mut rows: BTreeMap<Id, BTreeSet<Pair>> =
            had.iter().chain([&name]).map(|subject| (*subject, BTreeSet::new())).collect();
        for triple in document.triples() {
            let [subject, predicate, object] = triple.map(|term| self.number(reader, term));
            rows.entry(subject?).or_default().insert(pair(predicate?, object?));
        }
        for (subject, row) in rows {
            if subject != name && had.contains(&subject) == row.is_empty() {
                let edit = (pair(name, subject), !row.is_empty());
                self.lists.entry(List::PARTS).or_default().push(edit);
            }
            self.replace_row(reader, subject, &Vec::from_iter(row));
        }
        Ok(())
    }

    fn number(&mut self, reader: &Reader<'_>, term: &'d [u8]) -> Result<Id, Fault> {
        if let Some(id) = self.numbers.get(term) {
            return Ok(*id);
        }
        let id = match reader.id_of_encoded(term) {
            Some(id) => id,
            None => {
                let id = term::next_id(self.catalog.terms as usize)?;
                self.catalog.terms += 1;
                self.terms.insert(id, term.to_vec());
                self.rows.insert(id, Vec::new());
                let hashed = pair(term::short_hash(term::hash(term)), id);
                self.lists.entry(List::HASHES).or_default().push((hashed, true));
                id
            }
        };
        self.numbers.insert(term, id);
        Ok(id)
    }

    fn replace_row(&mut self, reader: &Reader<'_>, subject: Id, new: &[Pair]) {
        let old: Vec<Pair> = reader.row(subject).iter().map(read).collect();
        if old == new {
            return;
        }
        for (row, other, step) in [(&old[..], new, -1), (new, &old[..], 1)] {
            for run in row.chunk_by(|one, next| halves(*one).0 == halves(*next).0) {
                let usage = self.catalog.predicates.entry(halves(run[0]).0).or_default();
                usage.subjects = usage.subjects.saturating_add_signed(step);
            }
            for only_here in row.iter().filter(|pair| other.binary_search(pair).is_err()) {
                self.note(reader, subject, halves(*only_here), step);
            }
        }
        write_pairs(new, self.rows.entry(subject).or_default());
    }

    fn note(&mut self, reader: &Reader<'_>, subject: Id, (predicate, object): (Id, Id), step: i64) {
        self.lists.entry(List::of(predicate)).or_default().push((pair(object, subject), step > 0));
        let encoded = |id| self.terms.get(&id).map_or_else(|| reader.encoded(id), Vec::as_slice);
        self.catalog.figures.count(encoded(predicate), encoded(object), step);
        let usage = self.catalog.predicates.entry(predicate).or_default();
        usage.triples = usage.triples.saturating_add_signed(step);
        if let Some(at) = self.catalog.common_at(predicate, object) {
            let count = &mut self.catalog.common[at].1;
            *count = count.saturating_add_signed(step);
        }
    }
}

/// Writes the blocks that have a changed slot. Those of the first `stored` numbers exist.
fn write_slots(
    table: &Table,
    write: &mut RwTxn<'_>,
    key: fn(u32) -> Key,
    stored: Id,
    changed: BTreeMap<Id, Vec<u8>>,
) -> Result<(), Fault> {
    let mut slots = Slots::new();
    for number in changed.keys().copied().map(block_of).collect::<BTreeSet<_>>() {
        let first = number * SLOTS as Id;
        let old = if first < stored { table.get(write, key(number))? } else { &[] };
        for id in (first..).take(SLOTS) {
            let bytes = changed.get(&id).map(Vec::as_slice).or_else(|| block::slot(old, id));
            slots.push(|out| out.extend_from_slice(bytes.unwrap_or_default()));
        }
        table.put(write, key(number), slots.take())?;
    }
    Ok(())
}

/// Applies sorted edits, one block at a time.
fn write_list(
    table: &Table,
    write: &mut RwTxn<'_>,
    list: List,
    mut edits: &[(Pair, bool)],
) -> Result<(), Fault> {
    while let Some((first, _)) = edits.first() {
        let (block, reach) = match table.block_from(write, list, *first)? {
            block @ [.., last] => (block, read(last)),
            [] => (table.last_block(write, list)?, Pair::MAX),
        };
        let mut pairs: Vec<Pair> = block.iter().map(read).collect();
        if let Some(last) = pairs.last() {
            table.delete(write, Key::List(list, *last))?;
        }
        let here;
        (here, edits) = edits.split_at(edits.partition_point(|(pair, _)| *pair <= reach));
        pairs.retain(|pair| here.binary_search(&(*pair, false)).is_err());
        pairs.extend(here.iter().filter(|(_, comes)| *comes).map(|(pair, _)| pair));
        pairs.sort();
        let even_share = pairs.len().div_ceil(pairs.len().div_ceil(PAIRS).max(1)).max(1);
        for block in pairs.chunks(even_share) {
            let mut bytes = Vec::new();
            write_pairs(block, &mut bytes);
            table.put(write, Key::List(list, block[block.len() - 1]), bytes)?;
        }
    }
    Ok(())
}
