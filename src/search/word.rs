//! A typed word, and the terms of the index that it may stand for.
//!
//! Each kind of term is looked for once, and only when a search gets that far.

use std::cell::OnceCell;
use std::rc::Rc;

use tantivy::DocId;
use tantivy::postings::TermInfo;
use tantivy::query::FuzzyTermQuery;
use tantivy::schema::Field;

use super::Result;
use super::index::{Reader, each_posting, end_of};
use super::lists::{other_numerals, other_spellings, roman_value, without_ending};
use super::rank::Closeness;
use super::schema::Tag;
use super::terms::{INITIALS, stem, twice};
use super::typed::Typed;
use crate::spelling::{bare, is_han, word_keys};

/// Bounds the words that the first letters of a word may stand for, in each segment.
const MOST_COMPLETIONS: usize = 2000;
/// A longer word without a full stop is not taken for a shortened one.
const LONGEST_SHORTENED: usize = 5;

/// The kinds of term that are looked for together.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Close,
    Begun,
    Mistyped,
    Entry,
    /// What only a loosened search takes.
    Wide,
}

pub(super) struct Term {
    pub segment: u32,
    pub closeness: Closeness,
    field: Field,
    info: TermInfo,
}

impl Term {
    pub(super) fn documents(&self) -> usize {
        self.info.doc_freq as usize
    }

    /// Deleted documents are visited too.
    pub(super) fn each_doc(&self, reader: &Reader, visit: impl FnMut(DocId)) -> Result<()> {
        let index = reader.searcher.segment_reader(self.segment).inverted_index(self.field)?;
        each_posting(&index, &self.info, visit)
    }
}

pub(super) struct Word<'a> {
    reader: &'a Reader,
    pub typed: Typed,
    keys: Vec<String>,
    is_alone: bool,
    may_be_begun: bool,
    may_be_mistyped: bool,
    /// It is the second R of "J. R. R.", which the name's first R does not answer.
    is_repeated: bool,
    /// The words of the search and their keys. Another word does not stand for one of them:
    /// "Ivanov Ivan" is not any Ivanov.
    taken: Rc<[String]>,
    found: [OnceCell<Vec<Term>>; 5],
}

impl<'a> Word<'a> {
    pub(super) fn all(reader: &'a Reader, typed: Vec<Typed>) -> Vec<Self> {
        let (count, mut words) = (typed.len(), Vec::<Self>::new());
        // Alone, a short word is one error away from too many others.
        let (shortest_mistyped, shortest_begun) = if count > 1 { (3, 1) } else { (4, 2) };
        let has_name = typed.iter().any(|typed| typed.shown.contains(char::is_lowercase));
        for (at, typed) in typed.into_iter().enumerate() {
            // Keys drop doubled letters, and would take Henry VII for Henry VIII.
            let is_numeral = has_name
                && typed.length() > 1
                && typed.is_in_capitals()
                && roman_value(&typed.word).is_some();
            if is_numeral {
                words.push(Self { keys: Vec::new(), ..Self::exactly(reader, typed) });
                continue;
            }
            let is_open = at + 1 == count || typed.is_shortened || typed.is_letter();
            let is_repeated = typed.is_letter()
                && typed.is_in_capitals()
                && words.iter().any(|it| it.typed.word == typed.word);
            words.push(Self {
                is_alone: count == 1,
                is_repeated,
                may_be_begun: is_open && !is_repeated && typed.length() >= shortest_begun,
                may_be_mistyped: (shortest_mistyped..=40).contains(&typed.length()),
                ..Self::exactly(reader, typed)
            });
        }
        let taken: Rc<[String]> = words
            .iter()
            .flat_map(|word| word.keys.iter().chain([&word.typed.word]))
            .cloned()
            .collect();
        words.iter_mut().for_each(|word| word.taken = taken.clone());
        words
    }

    /// A word that is taken as it is, or as an initial if it is one letter.
    pub(super) fn exactly(reader: &'a Reader, typed: Typed) -> Self {
        let has_keys = !typed.is_number() && typed.character().is_none();
        Self {
            reader,
            keys: if has_keys { word_keys(&typed.word) } else { Vec::new() },
            is_alone: false,
            may_be_begun: typed.is_letter(),
            may_be_mistyped: false,
            is_repeated: false,
            typed,
            taken: Rc::default(),
            found: Default::default(),
        }
    }

    /// Whether it is shortened on purpose, and not just unfinished.
    fn is_abbreviation(&self) -> bool {
        !self.is_alone && (self.typed.is_shortened || self.typed.is_letter())
    }

    /// Within each segment, the closest come first.
    pub(super) fn terms(&self, reach: Reach) -> Result<&[Term]> {
        let cell = &self.found[reach as usize];
        if let Some(terms) = cell.get() {
            return Ok(terms);
        }
        let mut finder = Finder { reader: self.reader, taken: &self.taken, terms: Vec::new() };
        match reach {
            Reach::Close => self.find_close(&mut finder)?,
            Reach::Begun if self.may_be_begun => self.find_begun(&mut finder)?,
            Reach::Mistyped if self.may_be_mistyped => self.find_mistyped(&mut finder)?,
            Reach::Entry => self.find_entries(&mut finder)?,
            Reach::Wide => self.find_wide(&mut finder)?,
            Reach::Begun | Reach::Mistyped => {}
        }
        Ok(cell.get_or_init(|| finder.terms))
    }

    fn find_close(&self, finder: &mut Finder<'_>) -> Result<()> {
        let (fields, word) = (&self.reader.fields, self.typed.word.as_str());
        if self.is_repeated {
            let mut terms = self.keys.iter().map(|key| Tag::Initial.term(&twice(key)));
            return terms.try_for_each(|term| finder.exact(fields.tag, &term, Closeness::Exact));
        }
        if let Some(previous) = self.typed.follows {
            finder.exact(fields.word, &format!("{previous}{word}"), Closeness::Exact)?;
            // A Han character means something by itself, wherever it stands. A syllable does not.
            if word.starts_with(is_han) {
                finder.exact(fields.word, word, Closeness::Unaccented)?;
            }
            return Ok(());
        }
        finder.exact(fields.word, word, Closeness::Exact)?;
        if self.keys.is_empty() && roman_value(word).is_some() {
            let in_cyrillic = word.replace('i', "\u{456}").replace('x', "\u{445}");
            finder.exact(fields.word, &in_cyrillic, Closeness::Romanized)?;
        }
        if !self.keys.is_empty() {
            let bare = bare(word);
            if bare != word {
                finder.exact(fields.word, &bare, Closeness::Unaccented)?;
            }
            finder.exact(fields.tag, &Tag::Bare.term(&bare), Closeness::Unaccented)?;
        }
        self.keys.iter().try_for_each(|key| finder.exact(fields.key, key, Closeness::Romanized))?;
        let is_initial =
            self.typed.is_letter() && (self.typed.is_shortened || !self.typed.is_in_capitals());
        for numeral in other_numerals(word).iter().filter(|_| !self.is_alone && !is_initial) {
            finder.exact(fields.word, numeral, Closeness::Varied)?;
        }
        self.other_keys()
            .iter()
            .try_for_each(|key| finder.exact(fields.key, key, Closeness::Varied))
    }

    fn other_keys(&self) -> Vec<String> {
        let Some(key) = self.keys.first() else { return Vec::new() };
        let spellings = other_spellings(&self.typed.word, key).into_iter();
        let keys = spellings.chain(self.typed.without_apostrophe()).flat_map(|it| word_keys(&it));
        keys.filter(|key| !self.keys.contains(key)).collect()
    }

    fn find_begun(&self, finder: &mut Finder<'_>) -> Result<()> {
        let (fields, word) = (&self.reader.fields, self.typed.word.as_str());
        // Whoever is still typing may be in the first word of the heading, which has no initials.
        let is_unfinished = self.is_alone || (self.may_be_begun && !self.typed.is_shortened);
        let closeness =
            if self.is_abbreviation() { Closeness::Abbreviated } else { Closeness::Begun };
        let needs_range = |length: usize| length > INITIALS[1] || (is_unfinished && length > 1);
        for key in &self.keys {
            let length = key.chars().count();
            if !self.is_alone && (1..=INITIALS[0]).contains(&length) {
                finder.exact(fields.tag, &Tag::Initial.term(key), closeness)?;
            }
            if needs_range(length) {
                finder.completions(fields.key, key, closeness)?;
            }
        }
        // Half of a digraph has another key than the whole: "Dostoy", "Sh".
        if !self.keys.is_empty() && needs_range(self.typed.length()) {
            finder.completions(fields.word, word, closeness)?;
        }
        Ok(())
    }

    fn find_mistyped(&self, finder: &mut Finder<'_>) -> Result<()> {
        let fields = &self.reader.fields;
        let keys =
            self.keys.iter().filter(|key| key.len() >= 3).take(3).map(|key| (fields.key, key));
        let word = (!self.keys.is_empty()).then_some((fields.word, &self.typed.word));
        keys.chain(word).try_for_each(|(field, text)| finder.near(field, text))
    }

    fn find_entries(&self, finder: &mut Finder<'_>) -> Result<()> {
        let tag = self.reader.fields.tag;
        let character = self.typed.character().filter(|_| self.typed.follows.is_none());
        for key in self.other_keys().into_iter().chain(character.map(String::from)) {
            finder.exact(tag, &Tag::Entry.term(&key), Closeness::Entry)?;
        }
        for key in &self.keys {
            match self.is_alone && self.may_be_begun && key.len() > 1 {
                true => finder.completions(tag, &Tag::Entry.term(key), Closeness::Entry)?,
                false => finder.exact(tag, &Tag::Entry.term(key), Closeness::Entry)?,
            }
        }
        Ok(())
    }

    fn find_wide(&self, finder: &mut Finder<'_>) -> Result<()> {
        let (fields, typed) = (&self.reader.fields, &self.typed);
        for key in self.keys.iter().flat_map(|key| without_ending(key)) {
            finder.exact(fields.key, &key, Closeness::Varied)?;
            finder.exact(fields.tag, &Tag::Entry.term(&key), Closeness::Entry)?;
        }
        if !self.may_be_begun && (2..=LONGEST_SHORTENED).contains(&typed.length()) {
            self.find_begun(finder)?;
        }
        if let Some(first) =
            typed.word.chars().next().filter(|_| !self.keys.is_empty() && !typed.is_letter())
        {
            for key in word_keys(&first.to_string()) {
                finder.exact(fields.key, &key, Closeness::Abridged)?;
            }
        }
        for key in word_keys(&typed.word).iter().chain(&self.other_keys()) {
            let term = Tag::Context.term(stem(key));
            match typed.is_shortened && !typed.is_letter() {
                true => finder.completions(fields.tag, &term, Closeness::Context)?,
                false => finder.exact(fields.tag, &term, Closeness::Context)?,
            }
        }
        Ok(())
    }
}

/// Looks terms up in every segment.
struct Finder<'a> {
    reader: &'a Reader,
    taken: &'a [String],
    terms: Vec<Term>,
}

impl Finder<'_> {
    fn exact(&mut self, field: Field, text: &str, closeness: Closeness) -> Result<()> {
        for (segment, reader) in self.reader.segments() {
            let info = reader.inverted_index(field)?.terms().get(text)?;
            self.terms.extend(info.map(|info| Term { segment, closeness, field, info }));
        }
        Ok(())
    }

    fn completions(&mut self, field: Field, beginning: &str, closeness: Closeness) -> Result<()> {
        for (segment, reader) in self.reader.segments() {
            let index = reader.inverted_index(field)?;
            let range = index.terms().range().ge(beginning).lt(end_of(beginning.as_bytes()));
            let mut terms = range.into_stream()?;
            for _ in 0..MOST_COMPLETIONS {
                let Some((text, info)) = terms.next() else { break };
                self.add(text, Term { segment, closeness, field, info: info.clone() });
            }
        }
        Ok(())
    }

    /// The terms that are one typing error away.
    fn near(&mut self, field: Field, text: &str) -> Result<()> {
        let query = FuzzyTermQuery::new(tantivy::Term::from_field_text(field, text), 1, true);
        let (automaton, closeness) = (query.automaton()?, Closeness::Mistyped);
        for (segment, reader) in self.reader.segments() {
            let index = reader.inverted_index(field)?;
            let mut terms = index.terms().search(&automaton).into_stream()?;
            while let Some((text, info)) = terms.next() {
                // "Q893" is an identifier, and no slip for the year 1893.
                if !text.iter().all(u8::is_ascii_digit) {
                    self.add(text, Term { segment, closeness, field, info: info.clone() });
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, text: &[u8], term: Term) {
        let is_tag = term.field == self.reader.fields.tag;
        if is_tag || self.taken.iter().all(|taken| taken.as_bytes() != text) {
            self.terms.push(term);
        }
    }
}
