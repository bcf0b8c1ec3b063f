//! Whether two records, or a record and a citation, are of one entity, where a number says they are.
//!
//! It only has to notice a slip, so it is lenient: any spelling, script or fuller form will do.

use crate::frad::{Attribute, Entity, EntityClass, Reference, Usage, Validity};
use crate::spelling::{word_keys, words};

const MOST_WORDS: usize = 12;
const MOST_HEADINGS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::store) enum Resemblance {
    /// Also when one of them has no name to judge by.
    Same,
    /// One name and two lives.
    Namesake,
    /// The names differ, and nothing else tells.
    Unlike,
    /// Both the names and the lives differ.
    Contradicted,
}

/// The romanized keys of one word.
type Word = Vec<String>;

#[derive(Clone, Debug, Default)]
pub(in crate::store) struct Likeness {
    is_person: bool,
    headings: Vec<Vec<Word>>,
    variants: Vec<Vec<Word>>,
    /// In order.
    years: Vec<i32>,
    identifiers: Vec<String>,
}

impl Likeness {
    pub(in crate::store) fn of(entity: &Entity) -> Self {
        let mut likeness =
            Self { is_person: entity.class == EntityClass::Person, ..Self::default() };
        for point in &entity.access_points {
            let name = words_of(&point.name.string.value);
            if point.usage == Usage::Authorized && likeness.headings.len() < MOST_HEADINGS {
                likeness.headings.push(name);
                likeness.add_years_in(&point.label.value);
            } else {
                likeness.variants.push(name);
            }
        }
        let dates =
            [Attribute::BirthDate, Attribute::DeathDate].map(|at| entity.attributes.date(at));
        likeness
            .years
            .extend(dates.into_iter().flatten().filter_map(|date| Some(date.year()?.abs())));
        likeness.years.sort_unstable();
        // Other identifiers may be the record's own number, which strangers share.
        let universal = entity.identifiers.iter().filter(|identifier| {
            identifier.validity == Validity::Current
                && (matches!(identifier.field.as_str(), "017" | "024")
                    || identifier.scheme.as_deref() == Some("ISNI"))
        });
        likeness.identifiers = universal.map(|identifier| identifier.value.clone()).collect();
        likeness
    }

    pub(in crate::store) fn cited(reference: &Reference) -> Self {
        let is_person = reference.class == EntityClass::Person;
        let mut likeness = Self { is_person, ..Self::default() };
        for heading in reference.headings.iter().take(MOST_HEADINGS) {
            let name = if is_person { name_in(&heading.value) } else { &heading.value };
            likeness.headings.push(words_of(name));
            likeness.add_years_in(&heading.value);
        }
        likeness.years.sort_unstable();
        likeness
    }

    pub(in crate::store) fn is_blank(&self) -> bool {
        self.headings.iter().all(Vec::is_empty)
    }

    pub(in crate::store) fn compare(&self, other: &Self) -> Resemblance {
        let shares_identifier =
            self.identifiers.iter().any(|ours| other.identifiers.contains(ours));
        if self.is_blank() || other.is_blank() || shares_identifier {
            return Resemblance::Same;
        }
        let is_near = |year: &i32| other.years.iter().any(|theirs| year.abs_diff(*theirs) <= 2);
        let are_dated = !self.years.is_empty() && !other.years.is_empty();
        let lives_differ = are_dated && !self.years.iter().any(is_near);
        let lives_agree = are_dated && self.years.first() == other.years.first();
        match (self.is_named_by(other) || other.is_named_by(self), lives_differ) {
            (true, false) => Resemblance::Same,
            (true, true) => Resemblance::Namesake,
            (false, true) => Resemblance::Contradicted,
            // A new surname.
            (false, false) if lives_agree && self.ends_alike(other) => Resemblance::Same,
            (false, false) => Resemblance::Unlike,
        }
    }

    /// Whether two headings end in one word, which in a person's is a forename.
    pub(in crate::store) fn ends_alike(&self, other: &Self) -> bool {
        let mut ours = self.headings.iter().filter_map(|name| name.last());
        ours.any(|ours| {
            other.headings.iter().filter_map(|name| name.last()).any(|theirs| alike(ours, theirs))
        })
    }

    fn is_named_by(&self, other: &Self) -> bool {
        let mut theirs = other.headings.iter().chain(&other.variants);
        theirs.any(|theirs| self.headings.iter().any(|ours| self.names_meet(ours, theirs)))
    }

    /// Each word of the shorter name is in the longer; of a title or a body's name, most words.
    fn names_meet(&self, one: &[Word], other: &[Word]) -> bool {
        let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
        let whole = short.iter().filter(|word| long.iter().any(|other| alike(word, other))).count();
        let is_found = |word: &&Word| {
            long.iter()
                .any(|other| alike(word, other) || begins(word, other) || begins(other, word))
        };
        let needed = if self.is_person { short.len() } else { (short.len() * 2).div_ceil(3) };
        whole > 0 && short.iter().filter(is_found).count() >= needed
    }

    /// Years are only compared, so their era and doubt do not matter.
    fn add_years_in(&mut self, heading: &str) {
        let numbers = heading.split(|c: char| !c.is_alphanumeric());
        let years = numbers.filter(|number| matches!(number.len(), 3 | 4) && self.is_person);
        self.years.extend(years.filter_map(|year| year.parse::<i32>().ok()));
    }
}

/// A person's heading up to its dates or its qualifier.
pub(in crate::store) fn name_in(heading: &str) -> &str {
    let parts = heading.match_indices(", ").map(|(at, _)| at).enumerate();
    let is_dates = |at: usize| {
        let part = heading[at + 2..].split([',', '(']).next().unwrap_or_default();
        part.split(|c: char| !c.is_alphanumeric())
            .any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
    };
    let additions = parts.into_iter().find(|(index, at)| *index > 0 || is_dates(*at));
    let end = additions.map(|(_, at)| at).into_iter().chain(heading.find(" (")).min();
    &heading[..end.unwrap_or(heading.len())]
}

fn words_of(name: &str) -> Vec<Word> {
    words(name).iter().take(MOST_WORDS).map(|word| word_keys(word)).collect()
}

fn alike(one: &Word, other: &Word) -> bool {
    let close = |one: &str, other: &str| {
        let typos = (one.chars().count().min(other.chars().count()) / 4).min(2);
        one == other
            || (one.len().max(other.len()) < 64 && strsim::osa_distance(one, other) <= typos)
    };
    one.iter().any(|one| other.iter().any(|other| close(one, other)))
}

/// Whether a word is the initial of another.
fn begins(initial: &Word, word: &Word) -> bool {
    let mut letters = initial.iter().filter(|key| key.chars().count() == 1);
    letters.any(|letter| word.iter().any(|key| key.starts_with(letter)))
}

#[cfg(test)]
mod tests {
    use super::Resemblance::*;
    use super::*;
    use crate::dialect::Dialect;
    use crate::marc::Record;

    fn person(fields: &str) -> Likeness {
        let text = format!("000 ## $x1\n001 ## $an$bx$ca\n200 #1 {fields}\n");
        Likeness::of(
            &Dialect::Comarc.describe(&Record::from_line_text(&text).unwrap()).unwrap().entity,
        )
    }

    #[test]
    fn corrections_are_told_from_strangers() {
        let known = person("$aLipovšek$bMarta$f1921-1990");
        for (fields, expected) in [
            ("$aLipovsek$bMarta Ana", Same),
            ("$aLipovšk$bM.$f1922-1990", Same),
            ("$aЛиповшек$bМарта", Same),
            ("$aJereb$bMarta$f1921-", Same),
            ("$aJereb$bMica\n400 #1 $aLipovšek$bMarta", Same),
            ("$aLipovšek$bMarta$f1840-1902", Namesake),
            ("$aLipovšek$bTone", Unlike),
            ("$aLipovšek$bTone$f1921-1990", Unlike),
            ("$aJereb$bMarta", Unlike),
            ("$aLipovšek$bTone$f1950-", Contradicted),
        ] {
            assert_eq!(known.compare(&person(fields)), expected, "{fields}");
            assert_eq!(person(fields).compare(&known), expected, "{fields}");
        }
    }

    #[test]
    fn a_name_ends_before_dates_and_additions() {
        assert_eq!(name_in("Jereb, Marta, 1921-1990"), "Jereb, Marta");
        assert_eq!(name_in("Jereb, M. (Marta), Dame, 1921-"), "Jereb, M.");
        assert_eq!(name_in("Mica, ca. 1921"), "Mica");
    }
}
