//! The same words with their spaces elsewhere: "JM" as two initials, "IvanVazov" as two words.

use std::ops::Range;

use tantivy::Term;

use super::Result;
use super::index::Reader;
use super::typed::Typed;
use super::word::Word;
use crate::spelling::word_keys;

/// Bounds the work of one search.
const MOST_RESPACINGS: usize = 4;

/// Some of the typed words, and what stands in their place.
pub(super) struct Respacing<'a> {
    range: Range<usize>,
    instead: Vec<Word<'a>>,
    /// It holds for persons only: in another name, capitals are an acronym.
    pub is_of_person: bool,
}

impl<'a> Respacing<'a> {
    fn new(reader: &'a Reader, range: Range<usize>, instead: Vec<String>) -> Self {
        let word = |word| Word::exactly(reader, Typed::plain(word));
        Self { range, instead: instead.into_iter().map(word).collect(), is_of_person: false }
    }

    fn initials(reader: &'a Reader, at: usize, typed: &Typed) -> Self {
        let letters = typed.word.chars().map(String::from).collect();
        Self { is_of_person: true, ..Self::new(reader, at..at + 1, letters) }
    }

    pub(super) fn of<'w>(&'w self, words: &'w [Word<'a>]) -> Vec<&'w Word<'a>> {
        let (before, after) = (&words[..self.range.start], &words[self.range.end..]);
        before.iter().chain(&self.instead).chain(after).collect()
    }
}

fn may_be_initials(typed: &Typed) -> bool {
    (2..=3).contains(&typed.length()) && typed.word.chars().all(char::is_alphabetic)
}

/// What the text may well mean: "D.A.N." is an acronym, and "JM" beside a name are initials.
pub(super) fn likely<'a>(reader: &'a Reader, words: &[Word<'a>]) -> Result<Vec<Respacing<'a>>> {
    let (mut found, mut at) = (Vec::new(), 0);
    let has_name = words.iter().any(|word| word.typed.shown.contains(char::is_lowercase));
    for run in words.chunk_by(|one, next| one.typed.is_letter() && next.typed.is_letter()) {
        let (first, joined) = (&run[0].typed, joined(run));
        // Two letters beside other words are a person's initials.
        if (run.len() > 2 || (run.len() == 2 && words.len() == 2)) && is_known(reader, &joined)? {
            found.push(Respacing::new(reader, at..at + run.len(), vec![joined]));
        } else if has_name && words.len() <= 3 && first.is_in_capitals() && may_be_initials(first) {
            found.push(Respacing::initials(reader, at, first));
        }
        at += run.len();
    }
    found.truncate(MOST_RESPACINGS);
    Ok(found)
}

/// One space taken out or put in, where that gives words of the index.
pub(super) fn mistaken<'a>(reader: &'a Reader, words: &[Word<'a>]) -> Result<Vec<Respacing<'a>>> {
    let mut changes = vec![(0..words.len(), vec![joined(words)])];
    for (at, Word { typed, .. }) in words.iter().enumerate() {
        changes.extend(words.get(at..at + 2).map(|pair| (at..at + 2, vec![joined(pair)])));
        let cuts =
            typed.word.char_indices().skip(2).take(24).map(|(cut, _)| typed.word.split_at(cut));
        let halves = cuts.filter(|(_, tail)| tail.chars().count() > 1);
        changes.extend(halves.map(|(head, tail)| (at..at + 1, vec![head.into(), tail.into()])));
    }
    changes.dedup();
    let mut found = Vec::new();
    'changes: for (range, instead) in
        changes.into_iter().filter(|(range, it)| range.len() != it.len())
    {
        for word in &instead {
            if found.len() == MOST_RESPACINGS || !is_known(reader, word)? {
                continue 'changes;
            }
        }
        found.push(Respacing::new(reader, range, instead));
    }
    // "jrr tolkien". With a vowel it is more likely a forename.
    let has_no_vowel = |typed: &Typed| {
        !word_keys(&typed.word.replace(['j', 'y'], ""))[0].contains(['a', 'e', 'i', 'o', 'u'])
    };
    let is_initials = |(_, word): &(usize, &Word<'_>)| {
        words.len() > 1
            && may_be_initials(&word.typed)
            && (word.typed.is_in_capitals() || has_no_vowel(&word.typed))
    };
    let initials = words.iter().enumerate().find(is_initials);
    found.extend(initials.map(|(at, word)| Respacing::initials(reader, at, &word.typed)));
    Ok(found)
}

fn joined(words: &[Word<'_>]) -> String {
    words.iter().map(|word| word.typed.word.as_str()).collect()
}

fn is_known(reader: &Reader, word: &str) -> Result<bool> {
    let key = Term::from_field_text(reader.fields.key, &word_keys(word)[0]);
    Ok(reader.searcher.doc_freq(&key)? > 0)
}
