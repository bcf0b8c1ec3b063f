//! Takes the entities that were found, counts them, and keeps those of one page.

use super::Result;
use super::facets::Counter;
use super::filters::Sieve;
use super::index::Reader;
use super::rank::{Found, Ranked};

/// Ranks the entities that a text has found. Each comes once.
pub(super) fn of_found(
    reader: &Reader,
    found: impl Iterator<Item = Found>,
    (wanted, with_counts): (usize, bool),
) -> Result<Ranked> {
    let (mut page, mut counter) = (Page::new(wanted), with_counts.then(Counter::default));
    let columns = reader.columns()?;
    for found in found {
        if let Some(counter) = &mut counter {
            let (columns, doc) = (&columns[found.doc.segment_ord as usize], found.doc.doc_id);
            counter.add(columns.shape(doc).class, columns.facets.values_for_doc(doc), 1);
        }
        page.add(found);
    }
    page.finish(reader, counter)
}

pub(super) fn of_filters(
    reader: &Reader,
    sieve: &Sieve,
    (wanted, with_counts): (usize, bool),
) -> Result<Ranked> {
    let (mut page, mut counter) = (Page::new(wanted), with_counts.then(Counter::default));
    reader.roll()?.sift(sieve, counter.as_mut(), |found| page.add(found));
    page.finish(reader, counter)
}

struct Page {
    /// How many of the best are wanted.
    wanted: usize,
    best: Vec<Found>,
    /// Whatever is worse than this is not wanted.
    bar: Option<Found>,
    total: usize,
}

impl Page {
    fn new(wanted: usize) -> Self {
        Self { wanted, best: Vec::new(), bar: None, total: 0 }
    }

    fn add(&mut self, found: Found) {
        self.total += 1;
        if self.bar.is_none_or(|bar| found < bar) {
            self.best.push(found);
            if self.best.len() > self.wanted.saturating_mul(2).max(1024) {
                self.bar = Some(*self.best.select_nth_unstable(self.wanted).1);
                self.best.truncate(self.wanted);
            }
        }
    }

    fn finish(mut self, reader: &Reader, counter: Option<Counter>) -> Result<Ranked> {
        self.best.sort_unstable();
        self.best.truncate(self.wanted);
        let counts = counter.map(|counter| counter.finish(|id| reader.value_text(id)));
        Ok(Ranked { total: self.total, best: self.best, counts: counts.transpose()? })
    }
}
