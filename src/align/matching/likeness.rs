//! How alike two names are. Persons' names have a grammar; other names are bags of words.

use super::name::{Name, Word};

/// The ways in which two names can be alike, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Degree {
    Unlike,
    Similar,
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
            Self::Similar => "similar name",
            Self::Scant => "same short form of name",
            Self::Reordered => "same words in another order",
            Self::Fuller => "fuller form of name",
            Self::Respelled => "same name in another spelling",
            Self::Transliterated => "same name in another script",
            Self::Same => "same name",
        }
    }

    fn worth(self, value: f32) -> Likeness {
        Likeness { degree: self, value }
    }
}

impl Likeness {
    pub const NONE: Self = Self { degree: Degree::Unlike, value: 0.0 };

    pub fn or_better(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }
}

pub(super) fn of_persons(one: &Name, other: &Name) -> Likeness {
    let (ours, theirs) = (one.splits(), other.splits());
    let mut best = Likeness::NONE;
    for &our in &ours {
        for &their in &theirs {
            best = best.or_better(of_splits(our, their));
        }
    }
    let (our, their) = (whole(one), whole(other));
    let numerals = |words: &[&Word]| -> Vec<String> {
        words.iter().filter(|word| word.is_roman()).map(|word| word.bare.clone()).collect()
    };
    let both_direct = one.personal().1.is_empty() && other.personal().1.is_empty();
    if both_direct && best.degree > Degree::Similar && numerals(&our) != numerals(&their) {
        return Degree::Similar.worth(0.55);
    }
    if best.degree < Degree::Scant && our.len() > 1 && their.len() > 1 {
        best = best.or_better(match (within(&our, &their), within(&their, &our)) {
            (true, true) => Degree::Reordered.worth(0.85),
            (false, false) => Likeness::NONE,
            _ => Degree::Similar.worth(0.7),
        });
    }
    best
}

fn whole(name: &Name) -> Vec<&Word> {
    let (entry, rest) = name.personal();
    rest.iter().chain(entry).collect()
}

fn within(some: &[&Word], all: &[&Word]) -> bool {
    some.iter().all(|word| all.iter().any(|other| word.meets(other)))
}

type Split<'n> = (&'n [Word], &'n [Word]);

fn of_splits((surname, forenames): Split, (their_surname, their_forenames): Split) -> Likeness {
    let ours: Vec<&Word> = forenames.iter().chain(surname).collect();
    let theirs: Vec<&Word> = their_forenames.iter().chain(their_surname).collect();
    let spelled_out = |words: &[&Word]| words.iter().filter(|word| !word.is_initial()).count() > 1;
    if let Some(same) = sameness(&ours, &theirs) {
        let scant = !spelled_out(&ours) && !spelled_out(&theirs);
        return if scant { Degree::Scant.worth(0.8 * same.value) } else { same };
    }
    let (our_surname, their_surname) = (&ours[forenames.len()..], &theirs[their_forenames.len()..]);
    let same_surname = sameness(our_surname, their_surname).is_some();
    let firsts = forenames.first().zip(their_forenames.first());
    match (same_surname, firsts) {
        (true, None) => Degree::Similar.worth(0.55),
        (true, Some((first, their_first))) if forenames_fit(forenames, their_forenames) => {
            if first.is_initial() || their_first.is_initial() {
                Degree::Scant.worth(0.72)
            } else {
                Degree::Fuller.worth(0.88)
            }
        }
        (_, firsts) => {
            let pairs = our_surname
                .iter()
                .flat_map(|one| their_surname.iter().map(move |other| (one, other)));
            let long = pairs.filter(|(one, other)| one.key().len() > 2 && other.key().len() > 2);
            let surnames = long.map(|(one, other)| one.resemblance(other)).fold(0.0, f32::max);
            let forenames = firsts.map_or(0.6, |(one, other)| {
                let shortened =
                    one.key().starts_with(other.key()) || other.key().starts_with(one.key());
                one.resemblance(other).max(if shortened { 0.7 } else { 0.0 })
            });
            if surnames >= 0.7 && forenames >= 0.5 {
                Degree::Similar.worth(0.72 * (2.0 * surnames + forenames) / 3.0)
            } else {
                Likeness::NONE
            }
        }
    }
}

/// Whether the words are the same, wherever spaces and hyphens fall.
fn sameness(ours: &[&Word], theirs: &[&Word]) -> Option<Likeness> {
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

/// The first forenames agree, and the rest of the shorter list is found in order in the longer.
fn forenames_fit(one: &[Word], other: &[Word]) -> bool {
    let fit = |one: &Word, other: &Word| {
        one.meets(other) || one.abbreviates(other) || other.abbreviates(one)
    };
    let (shorter, longer) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let mut rest = longer.iter().skip(1);
    fit(&shorter[0], &longer[0])
        && shorter[1..].iter().all(|word| rest.any(|other| fit(word, other)))
}

/// One surname and first forename with middle names that cannot be one: John A. and John B.
pub(super) fn middle_names_clash(one: &Name, other: &Name) -> bool {
    match (one.personal(), other.personal()) {
        (
            ([surname, ..], ours @ [first, _, ..]),
            ([their_surname, ..], theirs @ [their_first, _, ..]),
        ) => {
            surname.meets(their_surname) && first.meets(their_first) && !forenames_fit(ours, theirs)
        }
        _ => false,
    }
}

pub(super) fn of_others(one: &Name, other: &Name) -> Likeness {
    fn listed(words: &[Word]) -> Vec<&Word> {
        words.iter().collect()
    }
    let (ours, theirs) = (listed(one.all()), listed(other.all()));
    if let Some(same) = sameness(&ours, &theirs) {
        return same;
    }
    if ours.len() > 1 && within(&ours, &theirs) && within(&theirs, &ours) {
        return Degree::Reordered.worth(0.9);
    }
    let shared = overlap(one.all(), other.all());
    if sameness(&listed(one.unqualified()), &listed(other.unqualified())).is_some() {
        let (ours, theirs) = (listed(one.qualifier()), listed(other.qualifier()));
        return if within(&ours, &theirs) || within(&theirs, &ours) {
            Degree::Fuller.worth(0.88)
        } else {
            Degree::Similar.worth(0.7 + 0.1 * shared)
        };
    }
    let unqualified = overlap(one.unqualified(), other.unqualified());
    let shared = shared.max((shared + unqualified) / 2.0);
    if shared >= 0.55 { Degree::Similar.worth(0.82 * shared) } else { Likeness::NONE }
}

/// The share of letters that lie in words which both have, allowing for endings and misprints.
fn overlap(ours: &[Word], theirs: &[Word]) -> f32 {
    let weight = |word: &Word| word.key().len().min(8) as f32;
    let close = |one: &Word, other: &Word| {
        let worth_measuring = one.key().len() > 4 && one.key().get(..2) == other.key().get(..2);
        if worth_measuring { one.resemblance(other) } else { f32::from(one.meets(other)) }
    };
    let found = |words: &[Word], others: &[Word]| -> f32 {
        let best = |word| others.iter().map(|other| close(word, other)).fold(0.0, f32::max);
        words
            .iter()
            .map(|word| (best(word), word))
            .filter(|(best, _)| *best >= 0.75)
            .map(|(best, word)| best * weight(word))
            .sum()
    };
    let total: f32 = ours.iter().chain(theirs).map(weight).sum();
    (found(ours, theirs) + found(theirs, ours)) / total.max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn persons() {
        for (one, other, expected) in [
            ("Vazov, Ivan, 1850-1921", "Ivan VAZOV", Degree::Same),
            ("Le Blanc, Thomas, écrivain", "LeBlanc, Thomas", Degree::Same),
            ("Gogh, Vincent van", "Van Gogh, Vincent", Degree::Same),
            ("Йовков, Йордан", "Yovkov, Yordan", Degree::Transliterated),
            ("Jovkov, Jordan", "Yovkov, Yordan", Degree::Respelled),
            ("Вазов, Иван Минчов", "Vazov, Ivan M.", Degree::Fuller),
            ("Thomas, Paul", "Paul, Thomas", Degree::Reordered),
            ("Smith, J.", "Smith, J.", Degree::Scant),
            ("Smith, J.", "Smith, John", Degree::Scant),
            ("Smith, John A.", "Smith, John B.", Degree::Similar),
            ("Ivanov, Ivan", "Ivanova, Ivana", Degree::Similar),
            ("Ivan Asen I", "Ivan Asen II", Degree::Similar),
            ("Grimm, Jacob", "Grimm, Wilhelm", Degree::Unlike),
            ("", "", Degree::Unlike),
        ] {
            let (one_name, other_name) = (Name::new(one), Name::new(other));
            assert_eq!(of_persons(&one_name, &other_name).degree, expected, "{one} and {other}");
            assert_eq!(of_persons(&other_name, &one_name).degree, expected, "{other} and {one}");
        }
    }

    #[test]
    fn bodies() {
        for (one, other, expected) in [
            ("Mestna knjižnica (Kranj)", "Mestna Knjiznica. Kranj", Degree::Same),
            ("Матица српска", "Matica srpska", Degree::Transliterated),
            ("Mestna knjižnica (Kranj)", "Mestna knjižnica", Degree::Fuller),
            ("Mestna knjižnica (Kranj)", "Mestna knjižnica (Piran)", Degree::Similar),
            ("Slavic Congress (II)", "Slavic Congress (III)", Degree::Similar),
            ("Mestna knjižnica", "Narodna galerija", Degree::Unlike),
        ] {
            assert_eq!(of_others(&Name::new(one), &Name::new(other)).degree, expected, "{one}");
        }
    }
}
