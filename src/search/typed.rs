//! What somebody typed, as words that remember how they were written.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::era::{before_christ, eras, is_number};
use super::lists;
use crate::frad::{DateWord, Words};
use crate::spelling::{is_silent, is_unspaced, search_words};

/// Words past these are ignored.
const MOST_WORDS: usize = 24;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Typed {
    pub word: String,
    /// The text that it was part of: "д-р" for both of its letters.
    pub shown: String,
    /// A full stop follows it.
    pub is_shortened: bool,
    /// In a script without spaces, the character just before it.
    pub follows: Option<char>,
}

impl Typed {
    pub(super) fn read(text: &str) -> Vec<Self> {
        let is_in_chunk = |c: char| {
            c.is_alphanumeric() || is_combining_mark(c) || is_silent(c) || "-\"”“׳״".contains(c)
        };
        let text: String = text.nfc().collect();
        let mut typed: Vec<Self> = Vec::new();
        for piece in text.split_inclusive(|c| !is_in_chunk(c)) {
            let (chunk, start) = (piece.trim_end_matches(|c| !is_in_chunk(c)), typed.len());
            let shown = chunk.trim_matches(['-', '"', '”', '“']);
            for word in search_words(chunk).into_iter().take(MOST_WORDS - start) {
                let mut next = Self { shown: shown.to_owned(), ..Self::plain(word) };
                if next.character().is_some() {
                    next.follows = typed[start..].last().and_then(Self::character);
                    next.shown.clone_from(&next.word);
                }
                typed.push(next);
            }
            if let Some(last) = typed[start..].last_mut() {
                last.is_shortened = piece.ends_with('.');
            }
        }
        let words: Vec<String> = typed.iter().map(|it| it.word.clone()).collect();
        for era in eras(&words).into_iter().rev() {
            for number in typed[era.numbers].iter_mut().filter(|_| era.is_before_christ) {
                number.word = before_christ(&number.word);
            }
            typed.drain(era.phrase);
        }
        typed
    }

    pub(super) fn plain(word: String) -> Self {
        Self { word, ..Self::default() }
    }

    pub(super) fn is_number(&self) -> bool {
        is_number(&self.word)
    }

    pub(super) fn length(&self) -> usize {
        self.word.chars().count()
    }

    /// The word, if it is one character of a script without spaces.
    pub(super) fn character(&self) -> Option<char> {
        self.word.chars().next().filter(|c| is_unspaced(*c))
    }

    pub(super) fn is_letter(&self) -> bool {
        self.length() == 1 && !self.is_number() && self.character().is_none()
    }

    pub(super) fn is_in_capitals(&self) -> bool {
        self.shown.chars().count() == self.length() && self.shown.chars().all(char::is_uppercase)
    }

    /// The longer side of an apostrophe: "Alembert" of "d'Alembert", "Ibsen" of "Ibsen's".
    pub(super) fn without_apostrophe(&self) -> Option<String> {
        let sides = self.shown.contains(['\'', '’']).then(|| self.shown.split(['\'', '’']))?;
        let words = sides.flat_map(search_words).filter(|side| self.word.contains(side.as_str()));
        words.max_by_key(String::len).filter(|side| side.chars().count() > 2)
    }

    /// Whether it is an article, a title or the like, or a word of a date beside a year.
    pub(super) fn is_minor(&self, beside_a_year: bool) -> bool {
        let words = Words::default();
        let is_of_date = || {
            let is_vague = |meaning: &DateWord| !matches!(meaning, DateWord::Month(_));
            beside_a_year && words.in_dates(&self.word).iter().any(is_vague)
        };
        let is_initial = self.is_letter() && self.is_shortened;
        // The lexicon would take "King-Smith" for a title, by its first word.
        let is_title = || {
            let is_one_word = !self.shown.contains('-') || self.length() <= 3;
            is_one_word && words.is_title(&self.shown)
        };
        match is_initial && !self.shown.contains('-') {
            true => !self.is_in_capitals() && is_of_date(),
            false => {
                lists::is_minor(&self.shown)
                    || lists::is_minor(&self.word)
                    || is_title()
                    || is_of_date()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<String> {
        Typed::read(text).into_iter().map(|typed| typed.word).collect()
    }

    #[test]
    fn an_era_goes_into_its_years() {
        assert_eq!(words("Ovid, 43 B.C.-17 A.D."), ["ovid", "43bc", "17"]);
        assert_eq!(words("Платон 427–347 г. пр. Хр."), ["платон", "427bc", "347bc"]);
        assert_eq!(words("B. C. Smith 1950"), ["b", "c", "smith", "1950"]);
    }

    #[test]
    fn an_initial_is_no_minor_word() {
        let minor = |text| Vec::from_iter(Typed::read(text).iter().map(|it| it.is_minor(true)));
        assert_eq!(minor("д-р И. Вазов и Ботев"), [true, true, false, false, true, false]);
        assert_eq!(minor("B. Kos b. 1900"), [false, false, true, false]);
    }
}
