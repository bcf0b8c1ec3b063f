//! The keys under which portraits that may match are filed together.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::name::{Name, Word};
use super::{Portrait, Role};
use crate::align::identity::Key;
use crate::frad::EntityClass;

/// Keys of one portrait, hashed.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    /// An identifier, a whole name, or a surname with a year. A match and its rivals share one.
    pub narrow: Vec<u64>,
    /// Single words and their beginnings, which find other spellings where they are rare enough.
    pub wide: Vec<u64>,
}

pub(super) fn of_identifier(key: &Key) -> u64 {
    hash(key)
}

fn hash(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl Blocks {
    pub fn of(portrait: &Portrait) -> Self {
        let mut blocks = Self::default();
        blocks.narrow.extend(portrait.identifiers.iter().map(of_identifier));
        let is_person = portrait.class.map(|class| class == EntityClass::Person);
        for name in portrait.names(Role::Heading).chain(portrait.names(Role::Variant)) {
            if is_person != Some(false) {
                blocks.add_personal(name, portrait);
            }
            if is_person != Some(true) {
                blocks.add_other(name);
            }
        }
        for keys in [&mut blocks.narrow, &mut blocks.wide] {
            keys.sort_unstable();
            keys.dedup();
        }
        blocks
    }

    fn add_personal(&mut self, name: &Name, portrait: &Portrait) {
        let (entry, rest) = name.personal();
        // Bare initials are shared by thousands, and would make any name look common.
        if rest.is_empty() || !rest.iter().all(Word::is_initial) {
            self.add_whole(entry.iter().chain(rest));
        }
        for (surname, forenames) in name.splits() {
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
                let stem: String = key.chars().take(4).collect();
                self.wide.push(hash((stem, forename.map(Word::key))));
                for initial in &initials {
                    self.wide.push(hash((key, initial)));
                    for (event, when) in portrait.life.iter().enumerate() {
                        let year = when.and_then(|when| when.year());
                        self.narrow.extend(year.map(|year| hash((key, initial, event, year))));
                    }
                }
            }
        }
    }

    fn add_other(&mut self, name: &Name) {
        self.add_whole(name.all().iter());
        // Under this key a qualified name is found by the same name without a qualifier.
        self.wide.push(hash(sorted_keys(name.unqualified().iter())));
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
