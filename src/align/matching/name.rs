//! A name taken apart into words.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::addition::{Mark, Part, Sorted};
use super::word::Word;
use crate::frad::EntityClass;
use crate::spelling::words;

/// A person's surname and forenames.
pub(super) type Split<'n> = (&'n [Word], &'n [Word]);

/// One name of an entity. Which of its readings applies depends on the kind of entity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Name {
    /// The words outside brackets, and then those inside.
    words: Vec<Word>,
    /// Where the words end that come before the first comma, before the second, and outside brackets.
    /// Dates and additions count as coming after the second comma, wherever they stood.
    ends: [usize; 3],
    pub marks: Vec<Mark>,
}

/// No real name has more words, and comparing costs their square.
const MOST_WORDS: usize = 40;
/// As in "de la Vega Ruiz".
const LONGEST_SURNAME: usize = 4;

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
                inside.push(',');
            }
        }
        let mut name = Self { words: Vec::new(), ends: [0; 3], marks: Vec::new() };
        let (mut parts, mut additions) = (outside.split([',', '，', '،']), Vec::new());
        for end in 0..2 {
            let second = Part::Second { after_whole_name: name.words.len() > 1 };
            let sorted = Sorted::of(parts.next().unwrap_or_default(), [Part::Entry, second][end]);
            sorted.name.iter().for_each(|word| name.add_words(word));
            name.ends[end] = name.words.len();
            name.marks.extend(sorted.marks);
            additions.extend(sorted.additions);
        }
        additions.into_iter().chain(parts.clone()).for_each(|text| name.add_words(text));
        name.ends[2] = name.words.len();
        name.add_words(&inside);
        for part in parts.chain(inside.split([',', ';'])).filter(|part| !part.is_empty()) {
            name.marks.extend(Sorted::of(part, Part::Further).marks);
        }
        let is_slavic = name.words.iter().any(|word| word.is_slavic);
        name.words.iter_mut().for_each(|word| word.is_slavic = is_slavic);
        name
    }

    /// An inverted name of these words.
    pub fn inverted((surname, forenames): Split) -> Self {
        let words = [surname, forenames].concat();
        Self { ends: [surname.len(), words.len(), words.len()], words, marks: Vec::new() }
    }

    fn add_words(&mut self, text: &str) {
        let room = MOST_WORDS - self.words.len();
        self.words.extend(words(text).iter().take(room).map(|word| Word::new(word)));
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

    /// The words outside brackets that carry the meaning.
    pub fn core(&self) -> Vec<&Word> {
        self.unqualified().iter().filter(|word| !word.is_minor).collect()
    }

    /// How many words of the [`Name::core`] stand before the first comma and before the second.
    pub fn core_breaks(&self) -> [usize; 2] {
        [0, 1].map(|end| self.words[..self.ends[end]].iter().filter(|word| !word.is_minor).count())
    }

    /// Whether a body's name has a word of its own, such as a place or a patron.
    pub fn is_distinctive(&self) -> bool {
        self.words.iter().any(Word::is_distinctive)
    }

    /// As a person's name, without dates and titles: the entry element and the rest.
    pub fn personal(&self) -> Split<'_> {
        (&self.words[..self.ends[0]], &self.words[self.ends[0]..self.ends[1]])
    }

    /// Each way to split a person's name into surname and forenames, the likeliest first.
    pub fn splits(&self) -> Vec<Split<'_>> {
        match self.personal() {
            ([], _) => Vec::new(),
            (direct @ [_, _, ..], []) => (1..direct.len())
                .rev()
                .take(LONGEST_SURNAME)
                .map(|at| (&direct[at..], &direct[..at]))
                .collect(),
            inverted => vec![inverted],
        }
    }

    /// A name without a comma may also have its surname first.
    pub fn surname_first(&self) -> Option<Split<'_>> {
        match self.personal() {
            (direct @ [_, _, ..], []) => Some(direct.split_at(1)),
            _ => None,
        }
    }

    /// The usual split, and the one with the surname first.
    pub fn likely_splits(&self) -> impl Iterator<Item = Split<'_>> {
        self.splits().into_iter().take(1).chain(self.surname_first())
    }

    pub fn short_forms(&self, class: Option<EntityClass>) -> Vec<String> {
        let mut forms = Vec::new();
        if class.is_none_or(|class| class == EntityClass::Person) {
            let first =
                |(surname, forenames): Split| spaced(surname.iter().chain(forenames.first()));
            forms.extend(self.likely_splits().map(first));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn additions_are_no_part_of_the_name() {
        use Mark::*;
        for (text, name, marks) in [
            ("Brill, Otis, Jr., 1900-1950", "brill otis", &[Younger][..]),
            ("Otis Brill Sr.", "otis brill", &[Elder]),
            ("Otis Brill, Jr.", "otis brill", &[Younger]),
            ("Kos, Anton (ml.)", "kos anton", &[Younger]),
            ("Brill, Otis, III", "brill otis", &[Numeral(3)]),
            ("Jan I Brill", "jan brill", &[Numeral(1)]),
            ("Karl V., Kaiser", "karl kaiser", &[Numeral(5)]),
            ("Mrs. Otis Brill", "otis brill", &[Wife]),
            ("Sir Otis Brill", "otis brill", &[]),
            ("Brill, Otis I.", "brill otis i", &[]),
            ("Otis V. Brill", "otis v brill", &[]),
            ("Le Brun, D. J.", "le brun d j", &[]),
            ("Wei, Xi", "wei xi", &[]),
            ("Otis de Jonge", "otis de jonge", &[]),
            ("Odo of Brill, fl. 1211-1240", "odo of brill", &[]),
            ("Otis B. 1850-1921", "otis b", &[]),
        ] {
            let read = Name::new(text);
            let (entry, rest) = read.personal();
            assert_eq!((spaced(entry.iter().chain(rest)).as_str(), &read.marks[..]), (name, marks));
        }
    }
}
