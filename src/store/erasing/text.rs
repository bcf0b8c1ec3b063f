//! A text as its words, with what stands between them.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use unicode_normalization::char::is_combining_mark;

use crate::spelling::{is_silent, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// Also the full stop after an initial.
    Space,
    Hyphen,
    Comma,
    /// The text's start, or any other punctuation.
    Stop,
}

#[derive(Clone, Debug)]
pub(super) struct Word<'t> {
    pub(super) text: &'t str,
    /// With the full stop of an initial.
    pub(super) span: Range<usize>,
    /// What comes before it.
    pub(super) gap: Gap,
}

impl Word<'_> {
    /// In lower case, with its diacritics.
    pub(super) fn folded(&self) -> String {
        words(self.text).concat()
    }

    pub(super) fn is_letter(&self) -> bool {
        let mut letters = self.text.chars().filter(|c| !is_combining_mark(*c));
        letters.next().is_some_and(has_case) && letters.next().is_none()
    }

    pub(super) fn is_initial(&self) -> bool {
        self.span.len() > self.text.len()
    }

    pub(super) fn is_lower_case(&self) -> bool {
        self.text.starts_with(char::is_lowercase)
    }

    /// Whether it could be part of a name.
    pub(super) fn is_name_like(&self) -> bool {
        self.is_initial() || (self.text.starts_with(char::is_uppercase) && !self.is_no_name())
    }

    pub(super) fn is_ideograph(&self) -> bool {
        self.text.starts_with(stands_alone)
    }

    pub(super) fn is_no_name(&self) -> bool {
        static NO_NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
            let lines = include_str!("no-names.txt").lines().filter(|line| !line.starts_with('#'));
            lines.flat_map(str::split_whitespace).collect()
        });
        NO_NAMES.contains(&*self.folded())
    }
}

pub(super) fn has_case(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase()
}

/// Chinese is written without spaces, so each character is a word.
fn stands_alone(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}')
}

pub(super) fn split(text: &str) -> Vec<Word<'_>> {
    let continues =
        |c: char| (c.is_alphanumeric() && !stands_alone(c)) || is_combining_mark(c) || is_silent(c);
    let (mut found, mut at) = (Vec::<Word>::new(), 0);
    while let Some((skipped, first)) = text[at..].char_indices().find(|(_, c)| c.is_alphanumeric())
    {
        let start = at + skipped;
        let rest = &text[start + first.len_utf8()..];
        let length = if stands_alone(first) {
            0
        } else {
            rest.find(|c| !continues(c)).unwrap_or(rest.len())
        };
        let whole = text[start..start + first.len_utf8() + length].trim_end_matches(is_silent);
        let possessor = ["'s", "’s", "'S"].iter().find_map(|ending| whole.strip_suffix(ending));
        let word = possessor.unwrap_or(whole);
        let gap = found.last().map_or(Gap::Stop, |last| gap_of(&text[last.span.end..start]));
        let mut word = Word { text: word, span: start..start + word.len(), gap };
        if word.is_letter() && text[word.span.end..].starts_with('.') {
            word.span.end += 1;
        }
        at = word.span.end.max(start + whole.len()).max(start + first.len_utf8());
        found.push(word);
    }
    found
}

fn gap_of(between: &str) -> Gap {
    match between.trim_matches(|c: char| c.is_whitespace() || c.is_control()) {
        "" => Gap::Space,
        "-" | "‐" | "‑" if !between.contains(' ') => Gap::Hyphen,
        "," => Gap::Comma,
        _ => Gap::Stop,
    }
}
