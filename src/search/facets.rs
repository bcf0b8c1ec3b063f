//! The values that filters choose by, and how many of the entities found have each.

use rustc_hash::FxHashMap;
use strum::{EnumIter, IntoEnumIterator, IntoStaticStr};
use xxhash_rust::xxh3::xxh3_64;

use crate::frad::EntityClass;
use crate::spelling::words;

/// No filter offers more values than these.
const MOST_VALUES: usize = 50;

/// Named as its parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Facet {
    Occupation,
    Place,
    Country,
    Language,
}

impl Facet {
    /// A value as one number, whose first byte is the facet. Case and punctuation do not count.
    pub(super) fn id(self, value: &str) -> u64 {
        (self as u64) << 56 | xxh3_64(words(value).join(" ").as_bytes()) >> 8
    }

    /// Whether two texts are one value.
    pub(crate) fn is_same(self, one: &str, other: &str) -> bool {
        self.id(one) == self.id(other)
    }
}

/// How many entities each further filter would leave, most first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Breakdown {
    /// Corporate bodies include meetings.
    pub kinds: Vec<(EntityClass, usize)>,
    pub values: Vec<(Facet, String, usize)>,
}

impl Breakdown {
    pub(crate) fn of(&self, facet: Facet) -> impl Iterator<Item = (&str, usize)> {
        let values = self.values.iter().filter(move |value| value.0 == facet);
        values.map(|(_, value, count)| (value.as_str(), *count))
    }
}

#[derive(Default)]
pub(super) struct Counter {
    classes: [usize; 32],
    values: FxHashMap<u64, usize>,
}

impl Counter {
    pub(super) fn add(&mut self, class: u8, values: impl Iterator<Item = u64>, count: usize) {
        self.classes[usize::from(class) % self.classes.len()] += count;
        values.for_each(|value| *self.values.entry(value).or_default() += count);
    }

    /// `text_of` knows no text for a value that is only the beginning of others.
    pub(super) fn finish<E>(
        mut self,
        mut text_of: impl FnMut(u64) -> Result<Option<String>, E>,
    ) -> Result<Breakdown, E> {
        use std::cmp::Reverse;
        self.classes[EntityClass::CorporateBody as usize] +=
            self.classes[EntityClass::Meeting as usize];
        let kinds = EntityClass::iter().map(|class| (class, self.classes[class as usize]));
        let mut breakdown =
            Breakdown { kinds: kinds.filter(|kind| kind.1 > 0).collect(), values: Vec::new() };
        breakdown.kinds.sort_by_key(|kind| Reverse(kind.1));
        for facet in Facet::iter() {
            let own = self.values.iter().filter(|(id, _)| *id >> 56 == facet as u64);
            let mut ranked: Vec<_> = own.map(|(id, count)| (Reverse(*count), *id)).collect();
            ranked.sort_unstable();
            let mut named = Vec::new();
            for (count, id) in ranked {
                named.extend(text_of(id)?.map(|text| (count, text)));
                if named.len() == MOST_VALUES {
                    break;
                }
            }
            named.sort_unstable();
            breakdown.values.extend(named.into_iter().map(|(count, text)| (facet, text, count.0)));
        }
        Ok(breakdown)
    }
}
