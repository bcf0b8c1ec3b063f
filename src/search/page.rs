//! Takes the entities that were found, counts them, and keeps those of one page.

use std::sync::{Arc, PoisonError};

use tantivy::{DocAddress, DocId};

use super::Result;
use super::facets::Counter;
use super::filters::Sieve;
use super::index::{Reader, each_posting, end_of};
use super::rank::{Found, Rank, Ranked, Tally};
use super::schema::Columns;

/// So many hits of filters alone are remembered, and so many choices of filters.
const REMEMBERED_HITS: usize = 400;
const REMEMBERED_FILTERS: usize = 256;

/// Ranks the entities that a text has found. Each comes once.
pub(super) fn of_found(
    reader: &Reader,
    found: impl Iterator<Item = Found>,
    (wanted, with_counts): (usize, bool),
) -> Result<Arc<Ranked>> {
    let mut page = Page::new(reader, wanted, with_counts)?;
    found.for_each(|found| page.add(found));
    page.finish()
}

/// Filters alone may admit most of the file, and many visitors choose the same. So their first
/// pages are remembered until the index changes.
pub(super) fn of_filters(
    reader: &Reader,
    sieve: &Sieve,
    (wanted, with_counts): (usize, bool),
) -> Result<Arc<Ranked>> {
    let remembered = || reader.remembered.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (wanted <= REMEMBERED_HITS).then(|| (sieve.clone(), with_counts));
    if let Some(ranked) = key.as_ref().and_then(|key| remembered().get(key).cloned()) {
        return Ok(ranked);
    }
    let mut page = Page::new(reader, wanted.max(REMEMBERED_HITS), with_counts)?;
    page.add_all(sieve)?;
    let (ranked, mut remembered) = (page.finish()?, remembered());
    if remembered.len() >= REMEMBERED_FILTERS {
        remembered.clear();
    }
    remembered.extend(key.map(|key| (key, ranked.clone())));
    Ok(ranked)
}

struct Page<'a> {
    reader: &'a Reader,
    columns: &'a [Columns],
    /// How many of the best are wanted.
    wanted: usize,
    best: Vec<Found>,
    /// Whatever is worse than this is not wanted.
    bar: Option<Found>,
    counter: Option<Counter>,
    total: usize,
}

impl<'a> Page<'a> {
    fn new(reader: &'a Reader, wanted: usize, with_counts: bool) -> Result<Self> {
        let (columns, counter) = (reader.columns()?, with_counts.then(Counter::default));
        Ok(Self { reader, columns, wanted, best: Vec::new(), bar: None, counter, total: 0 })
    }

    fn add(&mut self, found: Found) {
        self.total += 1;
        if let Some(counter) = &mut self.counter {
            let (columns, doc) = (&self.columns[found.doc.segment_ord as usize], found.doc.doc_id);
            counter.add(columns.shape(doc).class, columns.facets.values_for_doc(doc));
        }
        if self.bar.is_none_or(|bar| found < bar) {
            self.best.push(found);
            if self.best.len() > self.wanted.saturating_mul(2).max(1024) {
                self.bar = Some(*self.best.select_nth_unstable(self.wanted).1);
                self.best.truncate(self.wanted);
            }
        }
    }

    /// Takes every entity that the filters admit, by the label of its main record.
    fn add_all(&mut self, sieve: &Sieve) -> Result<()> {
        let reader = self.reader;
        for ((ordinal, segment), columns) in reader.segments().zip(self.columns) {
            let visit = |doc: DocId| {
                let shape = columns.shape(doc);
                if shape.is_label
                    && !shape.is_parallel
                    && !segment.is_deleted(doc)
                    && sieve.admits(columns, doc, shape)
                {
                    self.add(Found {
                        rank: Rank::by_name(Tally::default(), shape, 0),
                        group: columns.groups.get_val(doc),
                        doc: DocAddress::new(ordinal, doc),
                        loosening: None,
                        left_out: 0,
                    });
                }
            };
            let Some(id) = sieve.values.first().map(|id| id.to_be_bytes()) else {
                (0..segment.max_doc()).for_each(visit);
                continue;
            };
            // One term for each spelling of the value, and an entity may have several.
            let (index, mut docs) = (segment.inverted_index(reader.fields.value)?, Vec::new());
            let mut terms = index.terms().range().ge(id).lt(end_of(&id)).into_stream()?;
            while let Some((_, info)) = terms.next() {
                each_posting(&index, info, |doc| docs.push(doc))?;
            }
            docs.sort();
            docs.dedup();
            docs.into_iter().for_each(visit);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Arc<Ranked>> {
        self.best.sort_unstable();
        self.best.truncate(self.wanted);
        let counts = self.counter.map(|counter| counter.finish(|id| self.reader.value_text(id)));
        Ok(Arc::new(Ranked { total: self.total, best: self.best, counts: counts.transpose()? }))
    }
}
