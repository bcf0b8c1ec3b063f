//! Relationships that a record gives in words instead of a code.
//!
//! `wordings.txt` has a line for each relation, read "the record's entity ... the cited one". RDA's
//! designators and the German words name the cited entity's part; the French ones are verbs. A
//! phrase marked `+` says more than its relation, and `*` stands for any words.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;

use crate::frad::Relation;

/// What a phrase means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wording {
    /// `IsRelatedTo` for a known phrase that has no narrower relation.
    pub relation: Relation,
    /// The phrase tells what the relation alone does not, as "employer" does beside "is member of".
    pub says_more: bool,
}

#[derive(Default)]
struct Table {
    phrases: FxHashMap<&'static str, Wording>,
    /// How a phrase begins and ends.
    patterns: Vec<(&'static str, &'static str, Wording)>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    for (name, phrases) in rows() {
        let Some(relation) = relation_named(name) else { continue };
        for phrase in phrases.split(" | ") {
            let says_more = phrase.contains(['+', '*']) || relation == Relation::IsRelatedTo;
            let (phrase, wording) =
                (phrase.trim_start_matches('+'), Wording { relation, says_more });
            match phrase.split_once('*') {
                Some((start, end)) => table.patterns.push((start, end, wording)),
                None => drop(table.phrases.insert(phrase, wording)),
            }
        }
    }
    table
});

fn rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("wordings.txt").lines().filter_map(|line| line.split_once(": "))
}

fn relation_named(name: &str) -> Option<Relation> {
    Relation::iter().find(|relation| <&str>::from(relation) == name)
}

/// The meaning of a phrase, whatever its case, closing punctuation or bracketed qualifier.
pub fn wording_of(words: &str) -> Option<Wording> {
    let phrase = bare_phrase(words);
    // "Avant 1952 et après 1989, voir" points both ways.
    let is_simple = !phrase.contains(" et après ");
    TABLE.phrases.get(phrase.as_str()).copied().or_else(|| {
        let fits =
            |row: &&(&str, &str, Wording)| phrase.starts_with(row.0) && phrase.ends_with(row.1);
        TABLE.patterns.iter().find(fits).filter(|_| is_simple).map(|row| row.2)
    })
}

/// The relation that a phrase names, if it is narrower than "is related to".
pub fn relation_in_words(words: &str) -> Option<Relation> {
    Some(wording_of(words)?.relation).filter(|relation| *relation != Relation::IsRelatedTo)
}

/// A phrase as the tables have it. "2. Ehefrau (work):" becomes "ehefrau".
pub fn bare_phrase(words: &str) -> String {
    let phrase = words.split(['[', '(', ':']).next().unwrap_or(words);
    let phrase = phrase.trim_start_matches(|c: char| c.is_ascii_digit() || ". ".contains(c));
    phrase.trim_end_matches([' ', '\u{a0}', '.', ',', ']']).to_lowercase().replace('’', "'")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_names_a_relation_and_no_phrase_has_two() {
        assert_eq!(rows().count(), include_str!("wordings.txt").lines().count());
        for (name, _) in rows() {
            assert!(relation_named(name).is_some(), "{name}");
        }
        let listed = rows().flat_map(|row| row.1.split(" | ")).count();
        assert_eq!(listed, TABLE.phrases.len() + TABLE.patterns.len());
    }

    #[test]
    fn each_language_is_read_from_the_right_end() {
        for (words, relation) in [
            ("Successor:", Relation::HasSuccessor),
            ("Real identity:", Relation::IsPseudonymOf),
            ("Adapted as musical theater (work):", Relation::HasDerivative),
            ("Motion picture adaptation of (work):", Relation::IsDerivativeOf),
            ("Sohn", Relation::HasChild),
            ("2. Ehefrau", Relation::HasSpouse),
            ("Fils de", Relation::HasParent),
            ("Après le 25 juin 1991, voir :", Relation::HasSuccessor),
        ] {
            assert_eq!(relation_in_words(words), Some(relation), "{words}");
        }
    }

    #[test]
    fn a_phrase_that_only_resembles_a_known_one_is_not_guessed() {
        assert_eq!(wording_of("Schwiegersohn").unwrap().relation, Relation::HasRelative);
        assert_eq!(wording_of("Sohn des Verlegers"), None);
        assert_eq!(relation_in_words("Friend:"), None);
        assert!(wording_of("Employer:").unwrap().says_more);
    }
}
