//! The whole forms of a name, as hashes, and where a text has one.
//!
//! Only hashes are kept, so that a later import can take a name out that the directory no longer holds.

use std::ops::Range;

use rustc_hash::FxHashSet;
use unicode_script::{Script, UnicodeScript};

use super::text::{Gap, Word, has_case, split};
use crate::frad::{Attribute, Entity, EntityClass, Reference, Value};
use crate::spelling::{bare, word_keys};
use crate::store::rows::key::Key;
use crate::store::rows::likeness::name_in;

const MOST_WORDS: usize = 16;
/// Forenames past these are never shortened or left out.
const MOST_FORENAMES: usize = 4;
const MOST_ROMANIZATIONS: usize = 16;
const COMMA: &str = ",";

/// A name in lower case. One that is not inverted is all surname, and has only that form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    pub(super) surname: Vec<String>,
    pub(super) forenames: Vec<String>,
}

impl Name {
    pub(super) fn all_of(entity: &Entity) -> Vec<Self> {
        let mut names = Vec::new();
        for point in &entity.access_points {
            let Some(name) = Self::read(&point.name.string.value, entity.class) else { continue };
            for fuller in point.name.attributes.values(Attribute::FullerFormOfName) {
                let Value::Text(fuller) = fuller else { continue };
                let mut forenames = spelled(&split(&fuller.value));
                forenames.retain(|word| !is_mark(word) && !name.surname.contains(word));
                names.push(Self { surname: name.surname.clone(), forenames });
                let as_heading = format!("{} ({})", point.name.string.value, fuller.value);
                names.push(Self { surname: spelled(&split(&as_heading)), forenames: Vec::new() });
            }
            names.push(name);
        }
        names
    }

    pub(super) fn cited_in(reference: &Reference) -> impl Iterator<Item = Self> {
        reference.headings.iter().chain(&reference.variants).filter_map(|heading| {
            let is_person = reference.class == EntityClass::Person;
            let unqualified = heading.value.split(" (").next().unwrap_or_default();
            Self::read(
                if is_person { name_in(&heading.value) } else { unqualified },
                reference.class,
            )
        })
    }

    /// Titles and subjects are ordinary words, and no names.
    fn read(name: &str, class: EntityClass) -> Option<Self> {
        let inverted = name.split_once(',').filter(|_| class == EntityClass::Person);
        let (surname, forenames) = inverted.unwrap_or((name, ""));
        let (surname, mut forenames) = (spelled(&split(surname)), spelled(&split(forenames)));
        forenames.retain(|word| !is_mark(word));
        (class.is_agent() && !surname.is_empty()).then_some(Self { surname, forenames })
    }

    /// The first forename with any of the others, each whole or as an initial.
    fn given_names(&self) -> Vec<Vec<String>> {
        let mut choices = vec![Vec::new()];
        for (place, forename) in self.forenames.iter().enumerate() {
            let mut options = vec![Some(forename.clone())];
            if let Some(initial) = initial_of(forename).filter(|_| place < MOST_FORENAMES) {
                options.push(Some(initial));
                options.extend((place > 0).then_some(None));
            }
            options.dedup();
            let extend = |given: &Vec<String>| {
                options.iter().map(|next| [given, next.as_slice()].concat()).collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(extend).collect();
        }
        choices
    }

    fn forms(&self) -> Vec<Vec<String>> {
        if self.forenames.is_empty() {
            return vec![self.surname.clone()];
        }
        let (surname, comma) = (self.surname.as_slice(), [COMMA.to_owned()]);
        let initials: Vec<String> = surname.iter().filter_map(|word| initial_of(word)).collect();
        let mut forms = Vec::new();
        for given in self.given_names() {
            let given = given.as_slice();
            forms.extend([[given, surname].concat(), [surname, given].concat()]);
            forms.push([surname, &comma, given].concat());
            if !initials.is_empty()
                && given.iter().all(|word| initial_of(word).as_ref() == Some(word))
            {
                forms.push([given, &initials].concat());
            }
        }
        forms
    }
}

/// The keys of every form of one entity's names.
pub(super) fn keys_of(names: &[Name]) -> FxHashSet<Key> {
    let mut names = names.to_vec();
    // "Kos, Ana Marija" and "Jereb, Ana" make "Ana Marija Jereb".
    let fullest = names.iter().max_by_key(|name| name.forenames.len()).cloned();
    for name in names.clone() {
        let fuller = fullest.iter().filter(|fullest| {
            !name.forenames.is_empty() && fullest.forenames.starts_with(&name.forenames)
        });
        names.extend(fuller.map(|fuller| Name { surname: name.surname.clone(), ..fuller.clone() }));
    }
    names.sort();
    names.dedup();
    let scripts: Vec<Option<&str>> = names.iter().map(|name| script_of(&name.surname)).collect();
    let mut keys = FxHashSet::default();
    for (name, script) in names.iter().zip(&scripts) {
        // Romanization blurs names, so it stands in only for a script that the record lacks.
        let other = script.map(|script| if script == "Latn" { "Cyrl" } else { "Latn" });
        let lacking = other.filter(|other| !scripts.contains(&Some(other)));
        for form in name.forms() {
            let plain: Vec<String> = form
                .iter()
                .map(|word| if is_mark(word) { word.clone() } else { bare(word) })
                .collect();
            keys.extend([&form, &plain].map(|form| Key::name_form("", &form.join(" "))));
            keys.extend(lacking.into_iter().flat_map(|script| romanized_keys(script, &form)));
        }
    }
    keys
}

/// The longest run of words from `start` that is a form.
pub(super) fn form_at(
    words: &[Word],
    start: usize,
    is_form: &dyn Fn(Key) -> bool,
) -> Option<Range<usize>> {
    let longest = spelled(&words[start..words.len().min(start + MOST_WORDS)]);
    let ends = (1..=longest.len()).filter(|end| !is_mark(&longest[end - 1]));
    let ends: Vec<usize> = ends.collect();
    let count = ends.iter().rposition(|end| is_spelling_of_form(&longest[..*end], is_form))?;
    Some(start..start + count + 1)
}

/// Whether any form of these names is a form.
pub(super) fn is_among(names: &[Name], is_form: &dyn Fn(Key) -> bool) -> bool {
    names.iter().any(|name| {
        let first = name.forenames.iter().take(1);
        let shortest: Vec<String> = first.chain(&name.surname).cloned().collect();
        let whole = [name.forenames.as_slice(), &name.surname].concat();
        is_spelling_of_form(&whole, is_form) || is_spelling_of_form(&shortest, is_form)
    })
}

fn is_spelling_of_form(words: &[String], is_form: &dyn Fn(Key) -> bool) -> bool {
    let script = script_of(words).filter(|_| words.len() <= MOST_FORENAMES + 2);
    is_form(Key::name_form("", &words.join(" ")))
        || script.is_some_and(|script| romanized_keys(script, words).any(is_form))
}

/// The words in lower case, and a mark for each comma or stop between them.
fn spelled(words: &[Word]) -> Vec<String> {
    let mut spelled = Vec::new();
    for (place, word) in words.iter().enumerate() {
        match word.gap {
            Gap::Comma if place > 0 => spelled.push(COMMA.to_owned()),
            Gap::Stop if place > 0 => spelled.push(".".to_owned()),
            _ => {}
        }
        spelled.push(word.folded());
    }
    spelled
}

fn is_mark(word: &str) -> bool {
    matches!(word, COMMA | ".")
}

fn initial_of(word: &str) -> Option<String> {
    word.chars().next().filter(|first| has_case(*first)).map(String::from)
}

fn script_of(words: &[String]) -> Option<&'static str> {
    match words.first()?.chars().next()?.script() {
        Script::Latin => Some("Latn"),
        Script::Cyrillic => Some("Cyrl"),
        _ => None,
    }
}

fn romanized_keys(script: &str, words: &[String]) -> impl Iterator<Item = Key> {
    let mut readings = vec![String::new()];
    for word in words {
        let keys = if is_mark(word) { vec![word.clone()] } else { word_keys(word) };
        let longer = keys
            .iter()
            .flat_map(|key| readings.iter().map(move |so_far| format!("{so_far} {key}")));
        readings = longer.take(MOST_ROMANIZATIONS).collect();
    }
    readings.into_iter().map(move |reading| Key::name_form(script, &reading))
}
