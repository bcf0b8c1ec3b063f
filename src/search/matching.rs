//! Finds the names of one segment that have every typed word, and notes how closely.
//!
//! Term frequencies say nothing about a name, so tantivy's scoring is not used: the postings of
//! each word are laid over one small tally for each document, closest spelling first.

use tantivy::query::{DfaWrapper, FuzzyTermQuery};
use tantivy::schema::Field;
use tantivy::{DocId, SegmentReader, Term};

use super::document::is_number;
use super::index::{each_doc, each_posting};
use super::schema::{Fields, Tag};
use super::{Result, word_keys};
use crate::spelling::bare;

/// Bounds the words that the first letters of a word may stand for, in each segment.
const MOST_COMPLETIONS: usize = 2000;

/// How a typed word was matched, closest first.
#[derive(Clone, Copy)]
enum Closeness {
    Exact,
    Unaccented,
    Romanized,
    Begun,
    Mistyped,
}

/// How a name has fared so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// How many of the conditions, in order, it has met.
    met: u8,
    /// Grows with each word that differs in accents or script.
    pub respelt: u8,
    /// One for a word that was only begun, [`Tally::TYPO`] for each typing error.
    pub inexact: u8,
    /// Whether the heading's first word was typed.
    pub entered: bool,
}

impl Tally {
    pub(super) const TYPO: u8 = 2;
}

/// A typed word with all that it may stand for.
pub(super) struct Word {
    typed: String,
    bare: String,
    keys: Vec<String>,
    may_be_begun: bool,
    near: Vec<(Field, DfaWrapper)>,
}

impl Word {
    pub(super) fn prepare(words: &[String], fields: &Fields) -> Result<Vec<Self>> {
        // Alone, a short word is one error away from too many others.
        let (shortest_mistyped, shortest_begun) = if words.len() > 1 { (3, 1) } else { (4, 2) };
        let prepare = |(at, typed): (usize, &String)| {
            let (length, lettered) = (typed.chars().count(), !is_number(typed));
            let keys = if lettered { word_keys(typed) } else { Vec::new() };
            let mut near = Vec::new();
            if lettered && (shortest_mistyped..=40).contains(&length) {
                let keys =
                    keys.iter().filter(|key| key.len() >= 3).take(3).map(|key| (fields.key, key));
                for (field, text) in keys.chain([(fields.word, typed)]) {
                    let query = FuzzyTermQuery::new(Term::from_field_text(field, text), 1, true);
                    near.push((field, query.automaton()?));
                }
            }
            let is_last = at + 1 == words.len();
            let may_be_begun = length >= shortest_begun && (is_last || length == 1);
            Ok(Self { typed: typed.clone(), bare: bare(typed), keys, may_be_begun, near })
        };
        words.iter().enumerate().map(prepare).collect()
    }

    fn is(&self, term: &[u8]) -> bool {
        self.typed.as_bytes() == term || self.keys.iter().any(|key| key.as_bytes() == term)
    }
}

pub(super) struct Matcher<'a> {
    segment: &'a SegmentReader,
    fields: &'a Fields,
    tallies: Vec<Tally>,
    /// The documents that have met every condition so far.
    survivors: Vec<DocId>,
    conditions: u8,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(segment: &'a SegmentReader, fields: &'a Fields) -> Self {
        let tallies = vec![Tally::default(); segment.max_doc() as usize];
        Self { segment, fields, tallies, survivors: Vec::new(), conditions: 0 }
    }

    /// Keeps the names that have the term.
    pub(super) fn require_tag(&mut self, term: &str) -> Result<()> {
        self.begin_condition();
        self.meet(self.fields.tag, term, Closeness::Exact)
    }

    pub(super) fn require_words(&mut self, words: &[Word]) -> Result<()> {
        for word in words {
            if self.conditions > 0 && self.survivors.is_empty() {
                return Ok(());
            }
            self.begin_condition();
            self.meet_as_typed(word)?;
            self.meet_loosely(word, words)?;
        }
        words.iter().try_for_each(|word| self.note_entry(word, words.len() == 1))
    }

    /// The live names that have met every condition; all of them if there was none.
    pub(super) fn each_match(&self, mut visit: impl FnMut(DocId, Tally)) {
        let visit = |doc: DocId| visit(doc, self.tallies[doc as usize]);
        if self.conditions == 0 {
            self.segment.doc_ids_alive().for_each(visit);
        } else {
            self.survivors
                .iter()
                .copied()
                .filter(|&doc| !self.segment.is_deleted(doc))
                .for_each(visit);
        }
    }

    fn begin_condition(&mut self) {
        self.survivors.clear();
        self.conditions += 1;
    }

    fn meet_as_typed(&mut self, word: &Word) -> Result<()> {
        let fields = self.fields;
        self.meet(fields.word, &word.typed, Closeness::Exact)?;
        if word.bare != word.typed {
            self.meet(fields.word, &word.bare, Closeness::Unaccented)?;
        }
        self.meet(fields.tag, &Tag::Bare.term(&word.bare), Closeness::Unaccented)?;
        word.keys.iter().try_for_each(|key| self.meet(fields.key, key, Closeness::Romanized))
    }

    /// A term that another typed word is does not count: "Ivanov Ivan" is not any Ivanov.
    fn meet_loosely(&mut self, word: &Word, all: &[Word]) -> Result<()> {
        let is_taken = |term: &[u8]| all.iter().any(|word| word.is(term));
        for key in word.keys.iter().filter(|key| word.may_be_begun && !key.is_empty()) {
            if key.len() == 1 && all.len() > 1 {
                self.meet(self.fields.tag, &Tag::Initial.term(key), Closeness::Begun)?;
            } else if key.len() > 1 {
                self.each_completion(self.fields.key, key, is_taken, |this, doc| {
                    this.count(doc, Closeness::Begun)
                })?;
            }
        }
        // Half of a digraph has another key than the whole: "Dostoy", "Sh".
        if word.may_be_begun && !word.keys.is_empty() && word.typed.chars().count() > 1 {
            self.each_completion(self.fields.word, &word.typed, is_taken, |this, doc| {
                this.count(doc, Closeness::Begun)
            })?;
        }
        for (field, automaton) in &word.near {
            let index = self.segment.inverted_index(*field)?;
            let mut terms = index.terms().search(automaton).into_stream()?;
            while let Some((term, info)) = terms.next() {
                if !is_taken(term) {
                    each_posting(&index, info, |doc| self.count(doc, Closeness::Mistyped))?;
                }
            }
        }
        Ok(())
    }

    fn note_entry(&mut self, word: &Word, is_alone: bool) -> Result<()> {
        for key in &word.keys {
            let term = Tag::Entry.term(key);
            let enter = |this: &mut Self, doc: DocId| this.tallies[doc as usize].entered = true;
            if is_alone && word.may_be_begun && key.len() > 1 {
                self.each_completion(self.fields.tag, &term, |_| false, enter)?;
            } else {
                each_doc(self.segment, self.fields.tag, &term, |doc| enter(self, doc))?;
            }
        }
        Ok(())
    }

    fn each_completion(
        &mut self,
        field: Field,
        beginning: &str,
        skip: impl Fn(&[u8]) -> bool,
        visit: impl Fn(&mut Self, DocId),
    ) -> Result<()> {
        let index = self.segment.inverted_index(field)?;
        // No byte of UTF-8 is 0xff.
        let end = [beginning.as_bytes(), &[0xff]].concat();
        let mut terms = index.terms().range().ge(beginning).lt(end).into_stream()?;
        for _ in 0..MOST_COMPLETIONS {
            let Some((term, info)) = terms.next() else { break };
            if !skip(term) {
                each_posting(&index, info, |doc| visit(self, doc))?;
            }
        }
        Ok(())
    }

    fn meet(&mut self, field: Field, term: &str, closeness: Closeness) -> Result<()> {
        each_doc(self.segment, field, term, |doc| self.count(doc, closeness))
    }

    fn count(&mut self, doc: DocId, closeness: Closeness) {
        let tally = &mut self.tallies[doc as usize];
        if tally.met + 1 != self.conditions {
            return;
        }
        tally.met += 1;
        match closeness {
            Closeness::Exact => {}
            Closeness::Unaccented => tally.respelt += 1,
            Closeness::Romanized => tally.respelt += 2,
            Closeness::Begun => tally.inexact |= 1,
            Closeness::Mistyped => tally.inexact += Tally::TYPO,
        }
        self.survivors.push(doc);
    }
}
