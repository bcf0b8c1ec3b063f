//! What our graph holds, in a form that is small enough to compare with an engine's.

use xxhash_rust::xxh3::xxh3_64;

use super::statement::subject_of;
use crate::graph::vocabulary_triples;
use crate::store::{Result, View};

#[derive(Default)]
pub(super) struct Census {
    pub triples: u64,
    /// Sorted hashes.
    subjects: Vec<u64>,
}

impl Census {
    /// Reads the whole graph.
    pub(super) fn of(view: &View) -> Result<Self> {
        let mut census = Self::default();
        let mut add = |subject: &str| {
            let hash = xxh3_64(subject.as_bytes());
            census.triples += 1;
            if census.subjects.last() != Some(&hash) {
                census.subjects.push(hash);
            }
        };
        vocabulary_triples(view)?.iter().for_each(|triple| add(subject_of(triple.as_ref())));
        view.each_bundle(|bundle| bundle.each(view.iris(), |triple| add(subject_of(triple))))?;
        census.subjects.sort_unstable();
        Ok(census)
    }

    pub(super) fn has_subject(&self, subject: &str) -> bool {
        self.subjects.binary_search(&xxh3_64(subject.as_bytes())).is_ok()
    }
}
