//! A name taken apart into words, each with the keys under which it meets its other spellings.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::frad::EntityClass;
use crate::search::{fold, word_keys, words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Word {
    /// Without case or diacritics, in its own script.
    pub bare: String,
    /// Likeliest first.
    pub keys: Vec<String>,
}

impl Word {
    pub fn key(&self) -> &str {
        self.keys.first().map_or(&self.bare, String::as_str)
    }

    /// The same word, perhaps in another script or romanization.
    pub fn meets(&self, other: &Self) -> bool {
        self.bare == other.bare
            || (!self.is_numeral()
                && !other.is_numeral()
                && self.keys.iter().any(|key| other.keys.contains(key)))
    }

    /// From 0 to 1, by edit distance.
    pub fn resemblance(&self, other: &Self) -> f32 {
        if self.meets(other) {
            1.0
        } else if self.is_numeral() || other.is_numeral() {
            0.0
        } else {
            strsim::normalized_levenshtein(self.key(), other.key()) as f32
        }
    }

    pub fn is_initial(&self) -> bool {
        let mut letters = self.bare.chars();
        letters.next().is_some_and(|c| c.is_lowercase()) && letters.next().is_none()
    }

    /// Whether this is the other word's initial.
    pub fn abbreviates(&self, other: &Self) -> bool {
        let begins = |key: &String| other.keys.iter().any(|whole| whole.starts_with(key));
        self.is_initial() && (other.bare.starts_with(&self.bare) || self.keys.iter().any(begins))
    }

    pub fn is_number(&self) -> bool {
        self.bare.starts_with(|c: char| c.is_ascii_digit())
    }

    /// A number or a Roman numeral, whose doubled letters the keys would lose.
    fn is_numeral(&self) -> bool {
        self.is_number() || (self.bare.len() > 1 && self.is_roman())
    }

    pub fn is_roman(&self) -> bool {
        self.bare.chars().all(|c| matches!(c, 'i' | 'v' | 'x'))
    }

    pub fn is_latin(&self) -> bool {
        self.bare.is_ascii()
    }
}

/// One name of an entity. Which of its readings applies depends on the kind of entity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Name {
    /// The words outside brackets, and then those inside.
    words: Vec<Word>,
    /// Where the words end that come before the first comma, before the second, and outside brackets.
    ends: [usize; 3],
}

/// No real name has more words, and comparing costs their square.
const MOST_WORDS: usize = 40;

impl Name {
    pub fn new(text: &str) -> Self {
        let (mut outside, mut inside, mut depth) = (String::new(), String::new(), 0_u32);
        for c in text.chars() {
            match c {
                '(' | '<' | '[' => depth += 1,
                ')' | '>' | ']' => depth = depth.saturating_sub(1),
                _ if depth > 0 => inside.push(c),
                _ => outside.push(c),
            }
            if matches!(c, '(' | '<' | '[') {
                inside.push(' ');
            }
        }
        let mut name = Self { words: Vec::new(), ends: [0; 3] };
        let mut parts = outside.splitn(3, [',', '，', '،']);
        for end in 0..3 {
            name.add_words(parts.next().unwrap_or_default());
            name.ends[end] = name.words.len();
        }
        name.add_words(&inside);
        name
    }

    fn add_words(&mut self, text: &str) {
        let word = |word: String| Word { bare: fold(&word), keys: word_keys(&word) };
        let room = MOST_WORDS - self.words.len();
        self.words.extend(words(text).into_iter().take(room).map(word));
    }

    pub fn all(&self) -> &[Word] {
        &self.words
    }

    /// The words without the bracketed qualifier.
    pub fn unqualified(&self) -> &[Word] {
        &self.words[..self.ends[2]]
    }

    pub fn qualifier(&self) -> &[Word] {
        &self.words[self.ends[2]..]
    }

    pub fn has_year(&self) -> bool {
        self.words.iter().any(|word| word.is_number() && word.bare.len() == 4)
    }

    /// As a person's name, without dates and titles: the entry element and the rest.
    pub fn personal(&self) -> (&[Word], &[Word]) {
        let undated = |range: std::ops::Range<usize>| {
            let words = &self.words[range];
            &words[..words.iter().position(Word::is_number).unwrap_or(words.len())]
        };
        (undated(0..self.ends[0]), undated(self.ends[0]..self.ends[1]))
    }

    /// Each way to split a person's name into surname and forenames. One without a comma has two.
    pub fn splits(&self) -> Vec<(&[Word], &[Word])> {
        match self.personal() {
            ([], _) => Vec::new(),
            (direct @ [_, _, ..], []) => {
                let (forenames, surname) = direct.split_at(direct.len() - 1);
                vec![(surname, forenames), direct.split_at(1)]
            }
            inverted => vec![inverted],
        }
    }

    pub fn short_forms(&self, class: Option<EntityClass>) -> Vec<String> {
        let mut forms = Vec::new();
        if class.is_none_or(|class| class == EntityClass::Person) {
            let first = |(surname, forenames): (&[Word], &[Word])| {
                spaced(surname.iter().chain(forenames.first()))
            };
            forms.extend(self.splits().into_iter().map(first));
        }
        if class != Some(EntityClass::Person) {
            forms.push(spaced(self.unqualified()));
        }
        forms
    }
}

fn spaced<'w>(words: impl IntoIterator<Item = &'w Word>) -> String {
    words.into_iter().map(|word| word.bare.as_str()).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [entry, rest, outside] = self.ends;
        let parts = [0..entry, entry..rest, rest..outside].map(|part| spaced(&self.words[part]));
        f.write_str(parts.join(", ").trim_end_matches([',', ' ']))?;
        match self.qualifier() {
            [] => Ok(()),
            qualifier => write!(f, " ({})", spaced(qualifier)),
        }
    }
}
