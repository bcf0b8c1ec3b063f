//! The degrees to which two names are alike.

use super::name::Name;
use super::word::Word;

/// The ways in which two names can be alike, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumIter)]
pub(super) enum Degree {
    Unlike,
    /// In two scripts, and only the surnames or only the forenames sound alike.
    Faint,
    Similar,
    /// In two scripts, and they can be read alike.
    Sounded,
    /// They differ as catalogues do about one person: by a clipped forename, a particle or a misprint.
    Close,
    /// The same as far as they go, which is initials or a single word.
    Scant,
    Reordered,
    /// One has a middle name or a qualifier that the other lacks or abbreviates.
    Fuller,
    /// Two romanizations, or two spellings, of one sound.
    Respelled,
    Transliterated,
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Likeness {
    pub degree: Degree,
    /// From 0 to 1.
    pub value: f32,
}

impl Degree {
    pub fn wording(self) -> &'static str {
        match self {
            Self::Unlike => "different name",
            Self::Faint => "partly similar name",
            Self::Similar => "similar name",
            Self::Sounded => "same name by its sound",
            Self::Close => "nearly the same name",
            Self::Scant => "same short form of name",
            Self::Reordered => "same words in another order",
            Self::Fuller => "fuller form of name",
            Self::Respelled => "same name in another spelling",
            Self::Transliterated => "same name in another script",
            Self::Same => "same name",
        }
    }

    pub fn worth(self, value: f32) -> Likeness {
        Likeness { degree: self, value }
    }
}

impl Likeness {
    pub const NONE: Self = Self { degree: Degree::Unlike, value: 0.0 };

    pub fn or_better(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }
}

pub(super) type Measure = fn(&Name, &Name) -> Likeness;

pub(super) fn best_of<'n>(
    ours: impl Iterator<Item = &'n Name>,
    theirs: impl Iterator<Item = &'n Name> + Clone,
    measure: Measure,
) -> Likeness {
    let found = ours.flat_map(|one| theirs.clone().map(move |other| measure(one, other)));
    found.fold(Likeness::NONE, Likeness::or_better)
}

pub(super) fn listed(words: &[Word]) -> Vec<&Word> {
    words.iter().collect()
}

pub(super) fn within(some: &[&Word], all: &[&Word]) -> bool {
    some.iter().all(|word| all.iter().any(|other| word.meets(other)))
}

/// Whether the words are the same, wherever spaces and hyphens fall.
pub(super) fn sameness(ours: &[&Word], theirs: &[&Word]) -> Option<Likeness> {
    fn letters<'w>(words: &'w [&Word]) -> impl Iterator<Item = u8> + 'w {
        words.iter().flat_map(|word| word.bare.bytes())
    }
    if ours.is_empty() {
        return None;
    }
    if letters(ours).eq(letters(theirs)) {
        return Some(Degree::Same.worth(1.0));
    }
    let pairs = || ours.iter().zip(theirs);
    if ours.len() != theirs.len() || !pairs().all(|(one, other)| one.meets(other)) {
        return None;
    }
    Some(if pairs().any(|(one, other)| one.is_latin() != other.is_latin()) {
        Degree::Transliterated.worth(0.97)
    } else {
        Degree::Respelled.worth(0.92)
    })
}
