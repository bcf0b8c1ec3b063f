//! The keys under which portraits that may match are filed together.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::name::Name;
use super::portrait::{Portrait, Role};
use super::sound::skeletons;
use super::title::Title;
use super::word::Word;
use crate::align::identity::Key;
use crate::frad::EntityClass;

/// Only the first names of a portrait are filed by their sound.
const SOUNDED_NAMES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Filing,
    Seeking,
}

/// Keys of one portrait, hashed.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    /// An identifier, a whole name, or a surname with a year or a title. A match and its rivals
    /// share one.
    pub narrow: Vec<u64>,
    /// The sound of a person's name, which is sought in the other script and a year to either side,
    /// and the core of a body's, which is sought within longer names too.
    pub loose: Vec<u64>,
    /// Single words and their beginnings, which find other spellings where they are rare enough.
    pub wide: Vec<u64>,
}

pub(super) fn of_identifier(key: &Key) -> u64 {
    hash(key)
}

pub(super) fn of_title(title: &Title) -> u64 {
    hash(("title", title.proper()))
}

fn hash(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl Blocks {
    pub fn of(portrait: &Portrait, purpose: Purpose) -> Self {
        let mut blocks = Self::default();
        blocks.narrow.extend(portrait.identifiers.iter().map(of_identifier));
        let is_person = portrait.class.map(|class| class == EntityClass::Person);
        let years: Vec<(usize, i32)> =
            (0..2).flat_map(|end| portrait.years(end).map(move |year| (end, year))).collect();
        let names = portrait.names(Role::Heading).chain(portrait.names(Role::Variant));
        for (place, name) in names.enumerate() {
            if is_person != Some(false) {
                blocks.add_personal(name, &years, &portrait.titles);
                if place < SOUNDED_NAMES {
                    blocks.add_sounds(name, &years, purpose);
                }
            }
            if is_person != Some(true) {
                blocks.add_other(name, purpose);
            }
        }
        for keys in [&mut blocks.narrow, &mut blocks.loose, &mut blocks.wide] {
            keys.sort_unstable();
            keys.dedup();
        }
        blocks
    }

    fn add_personal(&mut self, name: &Name, years: &[(usize, i32)], titles: &[Title]) {
        let (entry, rest) = name.personal();
        // Bare initials are shared by thousands, and would make any name look common.
        if rest.is_empty() || !rest.iter().all(Word::is_initial) {
            self.add_whole(entry.iter().chain(rest));
        }
        for (surname, forenames) in name.likely_splits() {
            let forename = forenames.first();
            let initials: Vec<Option<char>> = match forename {
                Some(word) => word.keys.iter().map(|key| key.chars().next()).collect(),
                None => vec![None],
            };
            let joined: String = surname.iter().map(Word::key).collect();
            let parts =
                surname.iter().filter(|word| word.key().len() > 2).flat_map(|word| &word.keys);
            for key in parts.chain([&joined]) {
                self.wide.push(hash(key));
                self.wide.extend(years.iter().map(|year| hash((key, year))));
                self.narrow.extend(titles.iter().map(|title| hash((key, &title.proper()[..2]))));
                let stem: String = key.chars().take(4).collect();
                self.wide.push(hash((stem, forename.map(Word::key))));
                for initial in &initials {
                    self.wide.push(hash((key, initial)));
                    self.narrow.extend(years.iter().map(|year| hash((key, initial, year))));
                }
            }
        }
        // Some are known by forename and patronymic alone.
        if let [first, second, ..] = if rest.is_empty() { entry } else { rest }
            && !second.is_initial()
        {
            let pair = ("forenames", first.key(), second.key());
            self.wide.push(hash(pair));
            self.wide.extend(years.iter().map(|year| hash((pair, year))));
        }
    }

    fn add_sounds(&mut self, name: &Name, years: &[(usize, i32)], purpose: Purpose) {
        let reach = i32::from(purpose == Purpose::Seeking);
        let near = |&(end, year): &(usize, i32)| {
            (year - reach..=year + reach).map(move |year| (end, year))
        };
        let years: Vec<(usize, i32)> = years.iter().flat_map(near).collect();
        let (entry, rest) = name.personal();
        let forename = rest.first().or(entry.first().filter(|_| entry.len() > 1));
        let forenames = forename.map(|word| skeletons(word.sounds())).unwrap_or_default();
        for (place, word) in entry.iter().enumerate().filter(|(_, word)| !word.is_initial()) {
            let script = word.is_latin() == (purpose == Purpose::Filing);
            for skeleton in skeletons(word.sounds()) {
                self.loose.extend(years.iter().map(|year| hash((script, &skeleton, year))));
                for forename in forenames.iter().take(2).filter(|_| place > 0 || !rest.is_empty()) {
                    let both = (script, &skeleton, forename);
                    self.loose.push(hash(both));
                    self.loose.extend(years.iter().map(|year| hash((both, year))));
                }
            }
        }
    }

    fn add_other(&mut self, name: &Name, purpose: Purpose) {
        self.add_whole(name.all().iter());
        let core = name.core();
        let of_run = |run: &[&Word]| hash(("core", sorted_keys(run.iter().copied())));
        self.loose.push(of_run(&core));
        // Spaces come and go.
        self.loose.push(hash(core.iter().map(|word| word.bare.as_str()).collect::<String>()));
        if purpose == Purpose::Seeking {
            for (start, end) in (1..core.len()).map(|at| core.split_at(at)) {
                let runs = [start, end].into_iter();
                self.loose.extend(
                    runs.filter(|run| run.iter().any(|it| it.is_distinctive())).map(of_run),
                );
            }
        }
        let substantial: Vec<&Word> =
            name.all().iter().filter(|word| word.key().len() > 3).collect();
        self.wide.extend(substantial.iter().flat_map(|word| &word.keys).map(hash));
        self.wide.extend(substantial.windows(2).map(|pair| hash((pair[0].key(), pair[1].key()))));
    }

    fn add_whole<'w>(&mut self, words: impl Iterator<Item = &'w Word>) {
        let keys = sorted_keys(words);
        if !keys.is_empty() {
            self.narrow.push(hash(keys));
        }
    }
}

fn sorted_keys<'w>(words: impl Iterator<Item = &'w Word>) -> Vec<&'w str> {
    let mut keys: Vec<&str> = words.map(Word::key).collect();
    keys.sort_unstable();
    keys
}
