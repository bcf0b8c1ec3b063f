//! Finds what may be a name: in any spelling or script, inflected, or with other words in it.
//! It only ever lists, so it errs towards finding.

use rustc_hash::FxHashMap;

use super::forms::Name;
use super::text::{Gap, Word, split};
use crate::marc::{Field, Record};
use crate::spelling::word_keys;

/// How many words from the surname a forename may stand.
const REACH: usize = 3;
const LONGEST_ENDING: usize = 3;

type Keys = Vec<String>;

/// Whether each word met so far resembles a surname. Most words recur, and keys are slow to make.
#[derive(Default)]
pub(super) struct Seen(FxHashMap<String, bool>);

#[derive(Default)]
pub(super) struct Lookout {
    /// The words of each name, of which any of the first and any of the second make a mention.
    names: Vec<(Vec<Keys>, Vec<Keys>)>,
    /// The places of the names that have a surname with this stem.
    by_stem: FxHashMap<String, Vec<usize>>,
}

impl Lookout {
    pub(super) fn new(names: &[Name]) -> Self {
        let keys = |words: &[String]| {
            let words = words.iter().filter(|word| word.starts_with(char::is_alphanumeric));
            words.map(|word| word_keys(word)).collect::<Vec<_>>()
        };
        let parts = names.iter().map(|name| {
            let (mut surname, mut forenames) = (keys(&name.surname), keys(&name.forenames));
            if forenames.is_empty() && surname.len() > 1 {
                forenames = surname.drain(..surname.len() - 1).collect();
            }
            if surname.iter().any(|keys| keys[0].len() > 3) {
                // Particles.
                surname.retain(|keys| keys[0].len() > 2);
            }
            (surname, forenames)
        });
        let mut names: Vec<_> = parts.collect();
        names.sort();
        names.dedup();
        let mut by_stem: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (place, (surname, _)) in names.iter().enumerate() {
            for key in surname.iter().flatten() {
                by_stem.entry(stem_of(key).to_owned()).or_default().push(place);
            }
        }
        Self { names, by_stem }
    }

    /// The fields that may have the name. With `bare`, a surname that stands alone is enough.
    pub(super) fn fields_in<'r>(
        &self,
        record: &'r Record,
        bare: bool,
        seen: &mut Seen,
    ) -> Vec<Field<'r>> {
        let has_name = |field: &Field| {
            let text: Vec<&str> = field.subfields().map(|(_, text)| text).collect();
            !self.names.is_empty() && self.finds(&text.join(", "), bare, seen)
        };
        record.fields().filter(has_name).collect()
    }

    pub(super) fn is_in(&self, text: &str) -> bool {
        self.finds(text, false, &mut Seen::default())
    }

    fn finds(&self, text: &str, bare: bool, seen: &mut Seen) -> bool {
        let words = split(text);
        (0..words.len()).any(|at| {
            self.may_be_surname(&words[at], seen)
                && ((bare && stands_alone(&words, at)) || self.is_named_at(&words, at))
        })
    }

    fn may_be_surname(&self, word: &Word, seen: &mut Seen) -> bool {
        if let Some(known) = seen.0.get(word.text) {
            return *known;
        }
        let resembles = self.forenames_with(&word_keys(&word.folded())).next().is_some();
        seen.0.insert(word.text.to_owned(), resembles);
        resembles
    }

    fn is_named_at(&self, words: &[Word], at: usize) -> bool {
        let keys = word_keys(&words[at].folded());
        let near = at.saturating_sub(REACH)..words.len().min(at + REACH + 1);
        let near: Vec<(&Word, Keys)> = (near.filter(|other| *other != at))
            .map(|other| (&words[other], word_keys(&words[other].folded())))
            .collect();
        let is_near = |forename: &Keys| {
            near.iter().any(|(word, keys)| {
                let is_initial = word.is_letter() && (word.is_initial() || !word.is_lower_case());
                inflects(keys, forename)
                    || (is_initial && begins(keys, forename))
                    || (forename[0].len() == 1 && !word.is_lower_case() && begins(forename, keys))
            })
        };
        self.forenames_with(&keys).any(|forenames| {
            forenames.iter().any(is_near) || (forenames.is_empty() && !words[at].is_lower_case())
        })
    }

    /// The forenames of each name whose surname a word may be.
    fn forenames_with(&self, word: &Keys) -> impl Iterator<Item = &[Keys]> {
        let stems = word.iter().flat_map(|key| {
            (key.len().saturating_sub(LONGEST_ENDING)..=key.len()).filter_map(|end| key.get(..end))
        });
        let names =
            stems.filter_map(|stem| self.by_stem.get(stem)).flatten().map(|at| &self.names[*at]);
        let fitting = names.filter(|(surname, _)| surname.iter().any(|name| inflects(word, name)));
        fitting.map(|(_, forenames)| forenames.as_slice())
    }
}

/// Not beside a forename, which would make it somebody else's.
fn stands_alone(words: &[Word], at: usize) -> bool {
    let before =
        words[..at].last().filter(|word| words[at].gap == Gap::Space && word.is_name_like());
    let after = words.get(at + 1).filter(|word| word.gap == Gap::Comma && word.is_name_like());
    !words[at].is_lower_case() && before.is_none() && after.is_none()
}

/// Whether a word is a name, perhaps with a case ending.
fn inflects(word: &Keys, name: &Keys) -> bool {
    let fits = |word: &String, name: &String| {
        let stem = stem_of(name);
        let longest_ending = (stem.len() / 3 + 1).min(LONGEST_ENDING);
        let is_inflected = |ending: &str| stem.len() > 1 && ending.len() <= longest_ending;
        word == name || word.strip_prefix(stem).is_some_and(is_inflected)
    };
    word.iter().any(|word| name.iter().any(|name| fits(word, name)))
}

fn stem_of(key: &str) -> &str {
    key.strip_suffix(['a', 'e', 'i', 'o']).filter(|stem| stem.len() > 1).unwrap_or(key)
}

fn begins(initial: &Keys, word: &Keys) -> bool {
    initial
        .iter()
        .any(|initial| !initial.is_empty() && word.iter().any(|key| key.starts_with(initial)))
}
