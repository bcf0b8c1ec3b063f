//! Years and words beside a name that show it to be a namesake's.

use super::forms::Name;
use super::text::{Word, split};
use crate::frad::{Attribute, Entity};
use crate::marc::Field;
use crate::store::rows::key::Key;

/// What tells the erased person from others of the name.
pub(super) struct Marks<'a> {
    /// The words of the headings by which a record cites the person.
    cited: Vec<String>,
    erased: &'a dyn Fn(Key) -> bool,
}

impl<'a> Marks<'a> {
    pub(super) fn new<'h>(
        headings: impl IntoIterator<Item = &'h str>,
        erased: &'a dyn Fn(Key) -> bool,
    ) -> Self {
        let cited = headings.into_iter().flat_map(split).map(|word| word.folded()).collect();
        Self { cited, erased }
    }

    /// Whether the text after a name opens with another life or generation.
    pub(super) fn are_belied_by(&self, name: &[Word], rest: &str) -> bool {
        let rest = rest.trim_start_matches([' ', ',', '(', '[', '*']);
        let end = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let (mark, after) = rest.split_at(end);
        let opens_life = mark.len() == 4
            && mark.bytes().all(|byte| byte.is_ascii_digit())
            && after.trim_start_matches([' ', '?']).starts_with(['-', '‐', '–', '—']);
        (opens_life || is_generation(mark))
            && !self.cited.contains(&mark.to_lowercase())
            && !name.iter().any(|word| (self.erased)(birth_key(&word.folded(), mark)))
    }

    /// The same for an access point, which has the years and additions in subfields of their own.
    pub(super) fn are_belied_in(&self, field: Field) -> bool {
        let is_for_person = field.tag().number().is_some_and(|tag| tag >= 400 && tag % 100 <= 4);
        let is_belying = |(code, text): (char, &str)| {
            matches!(code, 'c' | 'd' | 'f')
                && self.are_belied_by(&split(field.get('a').unwrap_or_default()), text)
        };
        is_for_person && field.subfields().any(is_belying)
    }
}

/// For links that give no years. The year is hashed with a surname, since alone it could be read.
pub(super) fn birth_keys(entity: &Entity) -> Vec<Key> {
    let born = entity.attributes.date(Attribute::BirthDate).and_then(|date| date.year());
    let Some(year) = born else { return Vec::new() };
    let surnames = Name::all_of(entity).into_iter().flat_map(|name| name.surname);
    let words = surnames.filter(|word| word.starts_with(char::is_alphabetic));
    words.map(|word| birth_key(&word, &year.to_string())).collect()
}

fn birth_key(surname: &str, year: &str) -> Key {
    Key::name_form("born", &format!("{surname} {year}"))
}

fn is_generation(word: &str) -> bool {
    let lines = include_str!("generations.txt").lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).any(|listed| listed == word)
}
