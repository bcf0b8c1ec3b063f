//! The words that records use for dates, relationships and titles of persons.
//!
//! They are tables that an operator can add to. A phrase that is in none is not understood, and
//! nothing is concluded from it.

mod sense;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

pub(crate) use self::sense::DateWord;
use self::sense::Sense;
use self::table::TableError;
pub(crate) use self::table::is_in_word;
use self::table::{Entry, key_of};
use super::{NameRelation, Relation, marc_role};

const BUNDLED: [&str; 3] =
    [include_str!("dates.txt"), include_str!("relationships.txt"), include_str!("titles.txt")];

/// Every known phrase with its meanings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    phrases: FxHashMap<String, Vec<Entry>>,
    /// Wordings with `*` for any words: how each begins and ends.
    patterns: Vec<(String, String, Entry)>,
}

/// What a wording means, and whether it says more than that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Worded<T> {
    pub meaning: T,
    /// As "employer" does beside "is member of".
    pub says_more: bool,
}

impl Lexicon {
    pub(crate) fn bundled() -> &'static Self {
        static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
            let mut lexicon = Lexicon::default();
            for table in BUNDLED {
                lexicon.add(table::entries(table).expect("the bundled tables are valid"));
            }
            lexicon
        });
        &LEXICON
    }

    /// This lexicon with an operator's table, whose meanings replace their rivals.
    pub(crate) fn extended(&self, table: &str) -> Result<Self, TableError> {
        let table: String = table.trim_start_matches('\u{feff}').nfc().collect();
        let entries = table::entries(&table.replace("\r\n", "\n").replace('\r', "\n"))?;
        let mut lexicon = self.clone();
        for (key, new) in &entries {
            if let Some(known) = lexicon.phrases.get_mut(&without_articles(key.clone(), new.sense))
            {
                known.retain(|old| {
                    !old.sense.is_rival_of(new.sense)
                        || new.is_local && old.language != new.language
                });
            }
        }
        lexicon.add(entries);
        Ok(lexicon)
    }

    /// The lexicon as a record in this language of cataloguing reads it.
    pub(crate) fn in_language<'a>(&'a self, language: Option<&'a str>) -> Words<'a> {
        Words { lexicon: self, language }
    }

    fn add(&mut self, entries: Vec<(String, Entry)>) {
        self.phrases.reserve(entries.len());
        for (key, entry) in entries {
            if let Some((start, end)) = key.split_once('*') {
                self.patterns.insert(0, (start.to_owned(), end.to_owned(), entry));
                continue;
            }
            self.phrases.entry(without_articles(key, entry.sense)).or_default().push(entry);
        }
    }
}

/// A lexicon, read in one record's language.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    lexicon: &'a Lexicon,
    language: Option<&'a str>,
}

impl Default for Words<'_> {
    fn default() -> Self {
        Lexicon::bundled().in_language(None)
    }
}

impl Words<'_> {
    /// All that a phrase, in lower case and with single blanks, can mean in a date.
    pub(crate) fn in_dates(self, key: &str) -> Vec<DateWord> {
        let meanings = self.meanings(key, |sense| match sense {
            Sense::Date(word) => Some(word),
            _ => None,
        });
        meanings.into_iter().map(|word| word.meaning).collect()
    }

    /// The relation that a wording names; `IsRelatedTo` for a known one that has no narrower.
    pub(crate) fn relation(self, wording: &str) -> Option<Worded<Relation>> {
        let key = self.wording_key(wording)?;
        let relation = |sense| match sense {
            Sense::Relation(relation) => Some(relation),
            _ => None,
        };
        let by_pattern = || {
            let fits = |(start, end, _): &&(String, String, Entry)| {
                key.starts_with(start) && key.ends_with(end)
            };
            // "Avant 1952 et après 1989, voir" points both ways.
            let points = |word| key.split(' ').any(|own| self.in_dates(own).contains(&word));
            let (.., entry) = self.lexicon.patterns.iter().find(fits)?;
            let meaning = relation(entry.sense)?;
            (!points(DateWord::Before) || !points(DateWord::After))
                .then_some(Worded { meaning, says_more: true })
        };
        // "Composer of" is a role read from the agent's end.
        let by_role = || {
            self.role(key.strip_suffix(" of")?)?;
            Some(Worded { meaning: Relation::IsRelatedTo, says_more: true })
        };
        only(self.meanings(&key, relation)).or_else(by_pattern).or_else(by_role)
    }

    /// The kind of name that a wording names.
    pub(crate) fn kind_of_name(self, wording: &str) -> Option<Worded<NameRelation>> {
        only(self.meanings(&self.wording_key(wording)?, |sense| match sense {
            Sense::Name(kind) => Some(kind),
            _ => None,
        }))
    }

    /// The MARC relator that a wording names, by a table or by the relator's own label.
    pub(crate) fn role(self, wording: &str) -> Option<Worded<&'static str>> {
        let key = self.wording_key(wording)?;
        let listed = only(self.meanings(&key, |sense| match sense {
            Sense::Role(role) => Some(role),
            _ => None,
        }));
        let label = || marc_role(&key).or_else(|| marc_role(wording.trim_matches([' ', ':', ','])));
        listed.or_else(|| Some(Worded { meaning: label()?, says_more: false }))
    }

    /// Whether an addition to a person's name is a title of rank or office.
    pub(crate) fn is_title(self, addition: &str) -> bool {
        let is_title = |key: &str| self.has(key, Sense::Title);
        let key = key_of(addition);
        // German headings put the territory first: "Sachsen-Weimar, Herzog".
        let after_territory = addition.rsplit_once(", ").map(|(_, title)| key_of(title));
        key.split(' ').take(2).chain([key.as_str()]).chain(after_territory.as_deref()).any(is_title)
    }

    /// "2. Ehefrau (work):" is "ehefrau". `None` if a word in brackets may change the meaning, as
    /// in "Father (alleged)".
    fn wording_key(self, wording: &str) -> Option<String> {
        let wording = wording.trim_start_matches(|c: char| c.is_ascii_digit() || ". [".contains(c));
        let mut parts = wording.split(['[', '(', ':']).map(key_of);
        let phrase = parts.next()?;
        parts
            .all(|part| !part.contains(char::is_alphabetic) || self.has(&part, Sense::Qualifier))
            .then(|| without_articles(phrase, Sense::Qualifier))
    }

    fn has(self, key: &str, wanted: Sense) -> bool {
        !self.meanings(key, |sense| (sense == wanted).then_some(())).is_empty()
    }

    /// Those of the record's own language, or if it has none, those of all others.
    fn meanings<T: PartialEq>(
        self,
        key: &str,
        of_kind: impl Fn(Sense) -> Option<T>,
    ) -> Vec<Worded<T>> {
        let Some(entries) = self.lexicon.phrases.get(key) else { return Vec::new() };
        let language = self.language.and_then(table::language_of);
        let is_own = |entry: &Entry| Some(&entry.language) == language.as_ref();
        let has_own = entries.iter().any(|entry| is_own(entry) && of_kind(entry.sense).is_some());
        let mut meanings: Vec<Worded<T>> = Vec::new();
        for entry in entries.iter().filter(|it| if has_own { is_own(it) } else { !it.is_local }) {
            if let Some(meaning) = of_kind(entry.sense)
                && meanings.iter().all(|known| known.meaning != meaning)
            {
                meanings.push(Worded { meaning, says_more: entry.says_more });
            }
        }
        meanings
    }
}

fn only<T>(mut meanings: Vec<T>) -> Option<T> {
    meanings.pop().filter(|_| meanings.is_empty())
}

/// RDA's designators once had articles: "product of a merger". In a date, "a" is a word that counts.
fn without_articles(key: String, sense: Sense) -> String {
    match sense {
        Sense::Date(_) => key,
        _ if !key.contains(' ') => key,
        _ => key.replace(" a ", " ").replace(" an ", " ").replace(" the ", " "),
    }
}
