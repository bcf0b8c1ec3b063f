//! Every entity of an index in a compact form, for searches by filters alone.
//!
//! Such a search may admit most of the file. Entities that have the same class and values share
//! one entry for them, so those are tested and counted once.

use rustc_hash::FxHashMap;
use tantivy::{DocAddress, Searcher};

use super::facets::Counter;
use super::filters::Sieve;
use super::rank::{Found, Rank, Tally};
use super::schema::{Columns, Period};

pub(super) struct Roll {
    entities: Vec<Entity>,
    sorts: Vec<Sort>,
}

/// By the label of its main record.
struct Entity {
    rank: Rank,
    group: u64,
    doc: DocAddress,
    period: u32,
    sort: u32,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Sort {
    class: u8,
    values: Vec<u64>,
}

impl Roll {
    pub(super) fn of(searcher: &Searcher, columns: &[Columns]) -> Self {
        let mut roll = Self { entities: Vec::new(), sorts: Vec::new() };
        let (mut numbers, mut sort) = (FxHashMap::default(), Sort::default());
        for ((ordinal, segment), columns) in (0..).zip(searcher.segment_readers()).zip(columns) {
            for doc in segment.doc_ids_alive() {
                let shape = columns.shape(doc);
                if !shape.is_label || shape.is_parallel {
                    continue;
                }
                sort.class = shape.class;
                sort.values.clear();
                sort.values.extend(columns.facets.values_for_doc(doc));
                let number = numbers.get(&sort).copied().unwrap_or_else(|| {
                    roll.sorts.push(sort.clone());
                    *numbers.entry(sort.clone()).or_insert(roll.sorts.len() as u32 - 1)
                });
                roll.entities.push(Entity {
                    rank: Rank::by_name(Tally::default(), shape, 0),
                    group: columns.groups.get_val(doc),
                    doc: DocAddress::new(ordinal, doc),
                    period: columns.periods.get_val(doc) as u32,
                    sort: number,
                });
            }
        }
        roll
    }

    /// Visits the entities that the filters admit, and adds them to the counter.
    pub(super) fn sift(
        &self,
        sieve: &Sieve,
        counter: Option<&mut Counter>,
        mut visit: impl FnMut(Found),
    ) {
        let admits = |sort: &Sort| sieve.admits_sort(sort.class, |id| sort.values.contains(&id));
        let mut counts: Vec<Option<usize>> =
            self.sorts.iter().map(|sort| admits(sort).then_some(0)).collect();
        for &Entity { rank, group, doc, period, sort } in &self.entities {
            if let Some(count) = &mut counts[sort as usize]
                && sieve.admits_period(|| Period::unpack(period.into()))
            {
                *count += 1;
                visit(Found { rank, group, doc, loosening: None, left_out: 0 });
            }
        }
        let Some(counter) = counter else { return };
        for (sort, count) in self.sorts.iter().zip(counts) {
            if let Some(count @ 1..) = count {
                counter.add(sort.class, sort.values.iter().copied(), count);
            }
        }
    }
}
