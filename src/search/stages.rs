//! The stages of a search, from strict to loose. Each runs only if those before it have failed.

use rustc_hash::FxHashMap;

use super::Result;
use super::filters::Sieve;
use super::identifiers::Holder;
use super::index::Reader;
use super::loosening::{Candidate, candidates};
use super::matching::each_match;
use super::rank::{Found, Loosening, Rank};
use super::schema::Tag;
use super::spacing::{self, Respacing};
use super::word::Word;

/// How far a search may go from what was typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Leniency {
    /// One name has every word, spelt as it was typed.
    Strict,
    /// One name has every word, perhaps with a typing error.
    #[default]
    Forgiving,
    /// Words may also be left out, or be found elsewhere than in one name.
    Loose,
}

/// The terms on which a name that has all of some words is a hit.
#[derive(Clone, Copy, Default)]
struct Reading {
    typos: u8,
    is_of_person: bool,
    loosening: Option<Loosening>,
}

pub(super) struct Search<'a> {
    reader: &'a Reader,
    sieve: &'a Sieve,
    /// The best name of each entity.
    pub best: FxHashMap<u64, Found>,
    /// Some name has every word, spelt as it was typed.
    is_answered: bool,
    /// That is a person's name or a whole one, so the text did not just happen to be part of it.
    is_settled: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(reader: &'a Reader, sieve: &'a Sieve) -> Self {
        Self { reader, sieve, best: FxHashMap::default(), is_answered: false, is_settled: false }
    }

    pub(super) fn by_numbers(&mut self, holders: &[Holder]) -> Result<()> {
        for (place, holder) in holders.iter().enumerate() {
            for doc in self.reader.tagged(Tag::Owner, holder.address.as_str())? {
                let columns = &self.reader.columns()?[doc.segment_ord as usize];
                let shape = columns.shape(doc.doc_id);
                if shape.is_label && self.sieve.admits(columns, doc.doc_id, shape) {
                    let (rank, group) =
                        (Rank::by_number(place), columns.groups.get_val(doc.doc_id));
                    self.keep(Found { rank, group, doc, loosening: None, left_out: 0 });
                    self.is_settled = true;
                }
            }
        }
        Ok(())
    }

    pub(super) fn by_words(&mut self, words: &[Word<'a>], leniency: Leniency) -> Result<()> {
        let as_typed: Vec<_> = words.iter().collect();
        let typos = u8::from(leniency != Leniency::Strict);
        self.by_all_of(&as_typed, Reading { typos, ..Reading::default() })?;
        for respacing in spacing::likely(self.reader, words)? {
            self.by_respacing(words, &respacing, None)?;
        }
        if leniency == Leniency::Strict {
            return Ok(());
        }
        if self.best.is_empty() {
            for respacing in spacing::mistaken(self.reader, words)? {
                self.by_respacing(words, &respacing, Some(Loosening::Spacing))?;
            }
        }
        if self.is_settled || words.len() < 2 {
            return Ok(());
        }
        let mut loose = if leniency == Leniency::Loose {
            candidates(self.reader, words, self.sieve)?
        } else {
            Vec::new()
        };
        if !self.best.is_empty() {
            loose.retain(|it| it.cost == (0, 0) && (it.is_convincing || !self.is_answered));
            loose.retain(|it| !self.best.contains_key(&it.found.group));
        } else if loose.iter().all(|candidate| candidate.cost.0 > 0) {
            // A second typing error is likelier than a word too many.
            self.by_all_of(&as_typed, Reading { typos: 2, ..Reading::default() })?;
            loose.retain(|_| self.best.is_empty());
        }
        loose.into_iter().for_each(|Candidate { found, .. }| self.keep(found));
        Ok(())
    }

    fn by_respacing(
        &mut self,
        words: &[Word<'a>],
        respacing: &Respacing<'a>,
        loosening: Option<Loosening>,
    ) -> Result<()> {
        let reading = Reading { typos: 0, is_of_person: respacing.is_of_person, loosening };
        self.by_all_of(&respacing.of(words), reading)
    }

    fn by_all_of(&mut self, words: &[&Word<'_>], reading: Reading) -> Result<()> {
        let Reading { typos, is_of_person, loosening } = reading;
        let (reader, lettered) =
            (self.reader, words.iter().filter(|it| !it.typed.is_number()).count() as u8);
        let columns = reader.columns()?;
        each_match(reader, words, typos > 0, |doc, tally| {
            let columns = &columns[doc.segment_ord as usize];
            let shape = columns.shape(doc.doc_id);
            let is_too_far = tally.typos() > typos || (typos == 0 && tally.is_spelt_otherwise());
            if is_too_far
                || (is_of_person && !shape.is_person())
                || !self.sieve.admits(columns, doc.doc_id, shape)
            {
                return;
            }
            if tally.typos() == 0 {
                self.is_answered = true;
                self.is_settled |= shape.is_person()
                    || (!shape.is_publication() && tally.is_whole(shape, lettered));
            }
            self.keep(Found {
                rank: Rank::by_name(tally, shape, lettered),
                group: columns.groups.get_val(doc.doc_id),
                doc,
                loosening: loosening.or(tally.is_spelt_otherwise().then_some(Loosening::Spelling)),
                left_out: 0,
            });
        })
    }

    fn keep(&mut self, found: Found) {
        let best = self.best.entry(found.group).or_insert(found);
        *best = found.min(*best);
    }
}
