//! Fills a new file, by appending in the order of its keys.
//!
//! Terms go to the file as they get their numbers. Memory holds a hash of each, and 8 bytes for
//! each triple.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::{PAIRS, Pair, SLOTS, Slots, block_of, halves, pair, write_pairs};
use super::catalog::{Catalog, GraphFigures, Usage};
use super::document::Document;
use super::fault::Fault;
use super::table::{Access, Key, List, Table};
use super::term::{self, Id};
use crate::store::Stamp;

const VALUES_A_COMMIT: usize = 8192;
/// The rows of so many triples are put together at a time.
const TRIPLES_A_PASS: usize = if cfg!(test) { 50 } else { 1 << 25 };
/// A predicate and object that make this share of all triples have their count stored.
const COMMON_ONE_IN: u64 = 4096;

/// 96 bits of a hash stand for a term here, which no two of all possible numbers are likely to share.
type Hash = [u32; 3];

pub(crate) struct Loader {
    file: Appender,
    base: String,
    /// Split by the first byte of the hash, so that growing never doubles all of it.
    numbers: Vec<FxHashMap<Hash, Id>>,
    terms: usize,
    newest_terms: Slots,
    parts: Vec<Pair>,
    lists: FxHashMap<Id, Vec<Pair>>,
    figures: GraphFigures,
}

impl Loader {
    pub(crate) fn new(folder: &Path, base: &str) -> Result<Self, Fault> {
        Ok(Self {
            file: Appender { table: Table::open(folder, Access::Fill)?, pending: Vec::new() },
            base: base.into(),
            numbers: vec![FxHashMap::default(); 256],
            terms: 0,
            newest_terms: Slots::new(),
            parts: Vec::new(),
            lists: FxHashMap::default(),
            figures: GraphFigures::default(),
        })
    }

    pub(crate) fn add(&mut self, document: &Document) -> Result<(), Fault> {
        let name = self.number(document.name())?;
        let (mut last_subject, mut subject_id) = (document.name(), name);
        for [subject, predicate, object] in document.triples() {
            if subject != last_subject {
                (last_subject, subject_id) = (subject, self.number(subject)?);
                self.parts.extend((subject_id != name).then(|| pair(name, subject_id)));
            }
            self.figures.count(predicate, object, 1);
            let (predicate, object) = (self.number(predicate)?, self.number(object)?);
            self.lists.entry(predicate).or_default().push(pair(object, subject_id));
        }
        Ok(())
    }

    fn number(&mut self, term: &[u8]) -> Result<Id, Fault> {
        if let Some(id) = term::inline_id(term) {
            return Ok(id);
        }
        let hash = term::hash(term);
        let hash = [term::short_hash(hash), (hash >> 32) as u32, hash as u32];
        match self.numbers[hash[0] as usize >> 24].entry(hash) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => {
                let id = *new.insert(term::next_id(self.terms)?);
                self.terms += 1;
                if self.newest_terms.push(|out| out.extend_from_slice(term)) {
                    self.file.add(Key::Terms(block_of(id)), self.newest_terms.take())?;
                }
                Ok(id)
            }
        }
    }

    /// Writes the rest, and puts the file on disk.
    pub(crate) fn finish(self, stamp: Stamp) -> Result<GraphFigures, Fault> {
        let Self { mut file, base, numbers, terms, mut newest_terms, parts, lists, figures } = self;
        let terms = term::next_id(terms)?;
        if !(terms as usize).is_multiple_of(SLOTS) {
            file.add(Key::Terms(block_of(terms)), newest_terms.take())?;
        }
        for share in numbers {
            let hashes = share.into_iter().map(|(hash, id)| pair(hash[0], id));
            file.add_list(List::HASHES, &sorted(hashes.collect()))?;
        }
        file.add_list(List::PARTS, &sorted(parts))?;
        let lists: BTreeMap<Id, Vec<Pair>> =
            lists.into_iter().map(|(predicate, pairs)| (predicate, sorted(pairs))).collect();
        let (predicates, common) = Default::default();
        let mut catalog = Catalog { stamp, base, terms, figures, predicates, common };
        for (predicate, pairs) in &lists {
            file.add_list(List::of(*predicate), pairs)?;
            count_objects(&mut catalog, *predicate, pairs);
        }
        let lengths = count_subjects(&mut catalog, &lists);
        add_rows(&mut file, &lists, &lengths)?;
        file.add(Key::Catalog, postcard::to_stdvec(&catalog)?)?;
        file.commit()?;
        file.table.sync()?;
        Ok(catalog.figures)
    }
}

fn sorted(mut pairs: Vec<Pair>) -> Vec<Pair> {
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs
}

fn count_objects(catalog: &mut Catalog, predicate: Id, pairs: &[Pair]) {
    let least = (catalog.figures.triples / COMMON_ONE_IN).max(8);
    let mut squares = 0.0;
    for run in pairs.chunk_by(|one, next| halves(*one).0 == halves(*next).0) {
        let count = run.len() as u64;
        squares += (count as f64).powi(2);
        catalog.common.extend((count >= least).then(|| (pair(predicate, halves(run[0]).0), count)));
    }
    let (triples, crowd) = (pairs.len() as u64, (squares / pairs.len() as f64) as f32);
    catalog.predicates.insert(predicate, Usage { triples, subjects: 0, crowd });
}

/// Returns the length of each number's row.
fn count_subjects(catalog: &mut Catalog, lists: &BTreeMap<Id, Vec<Pair>>) -> Vec<u32> {
    let mut lengths = vec![0; catalog.terms as usize];
    let mut last_predicates = vec![Id::MAX; lengths.len()];
    for ((predicate, pairs), usage) in lists.iter().zip(catalog.predicates.values_mut()) {
        for subject in pairs.iter().map(|pair| halves(*pair).1 as usize) {
            lengths[subject] += 1;
            let last = std::mem::replace(&mut last_predicates[subject], *predicate);
            usage.subjects += u64::from(last != *predicate);
        }
    }
    lengths
}

/// Going through the lists in order leaves each row sorted.
fn add_rows(
    file: &mut Appender,
    lists: &BTreeMap<Id, Vec<Pair>>,
    lengths: &[u32],
) -> Result<(), Fault> {
    let (mut first, mut slots) = (0, Slots::new());
    while first < lengths.len() {
        let (mut places, mut total) = (Vec::new(), 0);
        for length in &lengths[first..] {
            places.push(total);
            total += *length as usize;
            if total >= TRIPLES_A_PASS {
                break;
            }
        }
        let mut rows = vec![0; total];
        for (predicate, pairs) in lists {
            for (object, subject) in pairs.iter().copied().map(halves) {
                if let Some(place) = places.get_mut((subject as usize).wrapping_sub(first)) {
                    rows[*place] = pair(*predicate, object);
                    *place += 1;
                }
            }
        }
        for (subject, end) in (first..).zip(&places) {
            let row = &rows[end - lengths[subject] as usize..*end];
            if slots.push(|out| write_pairs(row, out)) || subject + 1 == lengths.len() {
                file.add(Key::Rows(block_of(subject as Id)), slots.take())?;
            }
        }
        first += places.len();
    }
    Ok(())
}

/// LMDB keeps a transaction's pages in memory, so a load is many.
struct Appender {
    table: Arc<Table>,
    pending: Vec<(Key, Vec<u8>)>,
}

impl Appender {
    fn add(&mut self, key: Key, value: Vec<u8>) -> Result<(), Fault> {
        self.pending.push((key, value));
        if self.pending.len() < VALUES_A_COMMIT { Ok(()) } else { self.commit() }
    }

    fn add_list(&mut self, list: List, pairs: &[Pair]) -> Result<(), Fault> {
        pairs.chunks(PAIRS).try_for_each(|block| {
            let mut bytes = Vec::with_capacity(size_of_val(block) + 8);
            write_pairs(block, &mut bytes);
            self.add(Key::List(list, block[block.len() - 1]), bytes)
        })
    }

    fn commit(&mut self) -> Result<(), Fault> {
        let mut write = self.table.write()?;
        for (key, value) in self.pending.drain(..) {
            self.table.append(&mut write, key, value)?;
        }
        Ok(write.commit()?)
    }
}
