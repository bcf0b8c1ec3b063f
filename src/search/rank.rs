//! The order of hits.

use tantivy::DocAddress;

use super::facets::Breakdown;
use super::schema::Shape;

/// How a term answers a typed word, closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    Exact,
    Unaccented,
    Romanized,
    /// Another form of the word: "Saint" for "St", "VIII" for "8".
    Varied,
    /// The word is begun, and a full stop says so.
    Abbreviated,
    Begun,
    Mistyped,
    /// The name has only the word's initial.
    Abridged,
    /// The word is not in the name, but describes the entity.
    Context,
    /// The word is the first of the heading.
    Entry,
}

/// How closely a name has the typed words.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Grows with each word that differs in accents or script, or is abbreviated.
    pub respelt: u8,
    /// One for any words that were begun or varied, and [`Tally::TYPO`] for each typing error.
    inexact: u8,
    is_varied: bool,
    /// Whether the heading's first word was typed.
    pub entered: bool,
}

impl Tally {
    const TYPO: u8 = 2;

    pub(super) fn note(&mut self, closeness: Closeness) {
        match closeness {
            Closeness::Exact | Closeness::Context => {}
            Closeness::Unaccented => self.respelt += 1,
            Closeness::Romanized => self.respelt += 2,
            Closeness::Abbreviated => self.respelt += 3,
            Closeness::Varied => (self.inexact, self.is_varied) = (self.inexact | 1, true),
            Closeness::Begun | Closeness::Abridged => self.inexact |= 1,
            Closeness::Mistyped => self.inexact += Self::TYPO,
            Closeness::Entry => self.entered = true,
        }
    }

    pub(super) fn typos(self) -> u8 {
        self.inexact / Self::TYPO
    }

    pub(super) fn is_spelt_otherwise(self) -> bool {
        self.is_varied || self.typos() > 0
    }

    /// `typed` counts the words that the name has, numbers aside.
    pub(super) fn is_whole(self, shape: Shape, typed: u8) -> bool {
        let is_begun = typed == 1 && self.inexact == 1 && !self.is_varied;
        !is_begun && shape.is_whole(typed)
    }
}

/// For each document of a segment, how many of the words it has had, in their order, and how closely.
#[derive(Default)]
pub(super) struct Tallies {
    pub met: Vec<u8>,
    pub closeness: Vec<Tally>,
}

/// Lower is better. Its bytes are criteria, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u64);

impl Rank {
    /// For the holder of a number, by its place among the holders.
    pub(super) fn by_number(place: usize) -> Self {
        Self(place as u64)
    }

    /// That place, unless the rank is a name's.
    pub(super) fn place(self) -> Option<usize> {
        (self.0 >> 56 == 0).then_some(self.0 as usize)
    }

    pub(super) fn by_name(tally: Tally, shape: Shape, typed: u8) -> Self {
        let is_whole = tally.is_whole(shape, typed);
        // Only its whole title, typed right, puts a publication ahead of any name.
        let tier = match (shape.is_publication(), tally.inexact) {
            (false, 0) => 1,
            (true, 0) if is_whole => 2,
            (false, inexact) => 2 + inexact,
            (true, inexact) => 128 + inexact,
        };
        let fit = u8::from(!is_whole) << 1 | u8::from(!tally.entered);
        // Of those who share a surname, the best known comes first and not the shortest.
        let is_surname = typed == 1 && shape.is_person();
        let extra_words = if is_surname { 0 } else { shape.heading_words.saturating_sub(typed) };
        let standing = shape.kind << 4 | shape.class;
        let undated = u8::from(is_whole && shape.numbers > 0);
        Self(u64::from_be_bytes([
            tier,
            fit,
            tally.respelt,
            standing,
            extra_words,
            undated,
            !shape.names,
            shape.is_parallel.into(),
        ]))
    }
}

/// How a search was loosened to find a name.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Loosening {
    Spelling,
    Spacing,
    Shortened,
    /// The words are spread over several names, or over a name and what describes the entity.
    Combined,
    LeftOut,
}

/// A name that was found. Ties go by the group's hash, so that pages hold still while segments
/// are merged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    pub rank: Rank,
    pub group: u64,
    pub doc: DocAddress,
    pub loosening: Option<Loosening>,
    /// One bit for each typed word that was left out.
    pub left_out: u32,
}

/// The best of the entities that were found, in order.
pub(super) struct Ranked {
    pub total: usize,
    pub best: Vec<Found>,
    pub counts: Option<Breakdown>,
}
