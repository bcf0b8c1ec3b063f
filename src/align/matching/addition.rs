//! What a heading adds to a person's name, and which additions tell relatives apart.

use serde::{Deserialize, Serialize};

use super::lists;
use crate::align::when::start_of_dates;
use crate::spelling::fold;

/// The most words in an addition that is known.
const LONGEST_PHRASE: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Mark {
    Elder,
    Younger,
    Numeral(u8),
    Wife,
}

/// Where a part stands in a name, which tells what a word in it can be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// Before the first comma.
    Entry,
    /// After it, and so perhaps the forenames. `after_whole_name` if several words came before.
    Second { after_whole_name: bool },
    /// After another comma, or in brackets.
    Further,
}

/// One part of a name, sorted.
#[derive(Default)]
pub(super) struct Sorted<'t> {
    pub name: Vec<&'t str>,
    pub additions: Vec<&'t str>,
    pub marks: Vec<Mark>,
}

impl<'t> Sorted<'t> {
    pub fn of(text: &'t str, part: Part) -> Self {
        let (undated, dates) = text.split_at(start_of_dates(text).unwrap_or(text.len()));
        let mut sorted = Self { name: undated.split_whitespace().collect(), ..Self::default() };
        sorted.take_generation(part);
        sorted.take_numeral(part);
        sorted.take_address(part);
        sorted.additions.push(dates);
        sorted
    }

    fn take(&mut self, words: std::ops::Range<usize>, mark: Option<Mark>) {
        self.additions.extend(self.name.drain(words));
        self.marks.extend(mark);
    }

    fn take_generation(&mut self, part: Part) {
        let count = self.name.len();
        let earliest = count.saturating_sub(LONGEST_PHRASE).max(usize::from(part == Part::Entry));
        for start in earliest..count {
            let phrase = fold(&self.name[start..].join(" "));
            let is_alone = start == 0
                && match part {
                    // "Le Brun, D. J." has initials, and "John Smith, Junior" an addition.
                    Part::Second { after_whole_name } => after_whole_name && phrase.len() > 3,
                    _ => true,
                };
            let is =
                |list, alone| lists::has(list, &phrase) || is_alone && lists::has(alone, &phrase);
            if is("younger", "younger alone") {
                return self.take(start..count, Some(Mark::Younger));
            } else if is("elder", "elder alone") {
                return self.take(start..count, Some(Mark::Elder));
            }
        }
    }

    fn take_numeral(&mut self, part: Part) {
        let count = self.name.len();
        let numeral = |(at, word): (usize, &&str)| {
            let letters = word.trim_end_matches('.');
            let could_be_initial = letters.len() == 1
                && match part {
                    Part::Further => count > 1,
                    Part::Entry => letters == "X" || letters != *word && at + 1 < count,
                    Part::Second { .. } => letters != "I" || letters != *word || at == 0,
                };
            let is_first = at == 0 && part == Part::Entry;
            Some((at, roman(letters).filter(|_| !could_be_initial && !is_first)?))
        };
        if let Some((at, value)) = self.name.iter().enumerate().find_map(numeral) {
            self.take(at..at + 1, Some(Mark::Numeral(value)));
        }
    }

    /// Mrs., Sir and the like.
    fn take_address(&mut self, part: Part) {
        let Some(first) = self.name.first().map(|word| fold(word)) else { return };
        if part == Part::Entry && self.name.len() < 3 && !lists::has("wife", &first) {
            return;
        }
        if lists::has("wife", &first) && (part != Part::Entry || self.name.len() > 1) {
            self.take(0..1, Some(Mark::Wife));
        } else if lists::has("honorific", &first) && self.name.len() > 1 {
            self.take(0..1, None);
        }
    }
}

/// Capitals only: Xi and Vi are names. Cyrillic look-alikes are typed for them.
fn roman(word: &str) -> Option<u8> {
    const UNITS: [&str; 10] = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
    if word.is_empty() || !word.chars().all(|c| matches!(c, 'I' | 'V' | 'X' | 'І' | 'Х')) {
        return None;
    }
    let word = word.replace('І', "I").replace('Х', "X");
    let units = word.trim_start_matches('X');
    let value = (word.len() - units.len()) * 10 + UNITS.iter().position(|it| *it == units)?;
    u8::try_from(value).ok()
}
