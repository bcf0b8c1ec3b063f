//! How alike two persons' names are. They have a grammar: a surname, and forenames in order.

use super::likeness::{Degree, Likeness, listed, sameness, within};
use super::lists;
use super::name::{Name, Split};
use super::sound::{self, Sound};
use super::word::Word;

/// In a shorter word, one letter makes another name.
const SHORTEST_MISPRINTED: usize = 7;

pub(super) fn likeness(one: &Name, other: &Name) -> Likeness {
    let mut best = Likeness::NONE;
    let their_splits = readings(other);
    for (our, is_ours_usual) in readings(one) {
        for &(their, is_theirs_usual) in &their_splits {
            let mut found = of_splits(our, their);
            // Read with the surname first, John Paul would be a short form of John Paul Smith.
            if !(is_ours_usual && is_theirs_usual) && found.degree == Degree::Fuller {
                found = Degree::Scant.worth(0.75);
            }
            best = best.or_better(found);
        }
    }
    let (our, their) = (whole(one), whole(other));
    if best.degree < Degree::Scant && our.len() > 1 && their.len() > 1 {
        best = best.or_better(match (within(&our, &their), within(&their, &our)) {
            (true, true) => Degree::Reordered.worth(0.85),
            (false, false) => Likeness::NONE,
            _ => Degree::Similar.worth(0.7),
        });
    }
    best
}

/// Each split of a name, and whether it is a usual one.
fn readings(name: &Name) -> Vec<(Split<'_>, bool)> {
    let surname_first = name
        .surname_first()
        .map(|split| (split, split.0.iter().any(|word| lists::has_slavic_ending(word.key()))));
    name.splits().into_iter().map(|split| (split, true)).chain(surname_first).collect()
}

fn whole(name: &Name) -> Vec<&Word> {
    let (entry, rest) = name.personal();
    rest.iter().chain(entry).collect()
}

fn of_splits((surname, forenames): Split, (their_surname, their_forenames): Split) -> Likeness {
    let ours: Vec<&Word> = forenames.iter().chain(surname).collect();
    let theirs: Vec<&Word> = their_forenames.iter().chain(their_surname).collect();
    let spelled_out = |words: &[&Word]| words.iter().filter(|word| !word.is_initial()).count() > 1;
    if let Some(same) = sameness(&ours, &theirs) {
        let scant = !spelled_out(&ours) && !spelled_out(&theirs);
        return if scant { Degree::Scant.worth(0.8 * same.value) } else { same };
    }
    let same_surname =
        sameness(&ours[forenames.len()..], &theirs[their_forenames.len()..]).is_some();
    let (our, their) = ((surname, forenames), (their_surname, their_forenames));
    match (same_surname, forenames.first().zip(their_forenames.first())) {
        (true, None) => Degree::Similar.worth(0.55),
        (true, Some((first, their_first))) if forenames_fit(forenames, their_forenames) => {
            if first.is_initial() || their_first.is_initial() {
                Degree::Scant.worth(0.72)
            } else {
                Degree::Fuller.worth(0.88)
            }
        }
        _ if is_close(our, their) || is_close(their, our) => Degree::Close.worth(0.74),
        _ if surname[0].is_latin() != their_surname[0].is_latin() => by_sound(our, their),
        _ => by_spelling(our, their),
    }
}

/// Whether one small difference is all that parts the second name from the first.
fn is_close((surname, forenames): Split, (their_surname, their_forenames): Split) -> bool {
    fn without_particles(words: &[Word]) -> Vec<&Word> {
        words.iter().filter(|word| !lists::has("particle", &word.bare)).collect()
    }
    let (Some(first), Some(their_first)) = (forenames.first(), their_forenames.first()) else {
        return false;
    };
    if first.is_initial() && forenames.len() == 1 || their_first.is_initial() {
        return false;
    }
    let (ours, theirs) = (without_particles(surname), without_particles(their_surname));
    if sameness(&ours, &theirs).is_none() {
        return matches!((&ours[..], &theirs[..]), ([one], [other]) if is_misprint(one, other))
            && forenames_fit(forenames, their_forenames);
    }
    // Ken is Kenneth, but Ivan is not Ivana.
    let is_clipped =
        first.bare.strip_prefix(&their_first.bare).is_some_and(|cut| cut.chars().count() > 2);
    let goes_by_middle_name = forenames.len() > 1
        && forenames[1].meets(their_first)
        && forenames_fit(&forenames[1..], their_forenames);
    forenames_fit(forenames, their_forenames)
        || goes_by_middle_name
        || (is_clipped || is_misprint(first, their_first))
            && middle_names_fit(forenames, their_forenames)
}

/// One letter inside a long word. Another ending may be another person's: Ivanov and Ivanova.
fn is_misprint(one: &Word, other: &Word) -> bool {
    let ends = |word: &Word| {
        (word.bare.chars().next(), word.bare.chars().rev().take(2).collect::<String>())
    };
    [one, other].iter().all(|word| word.bare.chars().count() >= SHORTEST_MISPRINTED)
        && ends(one) == ends(other)
        && strsim::levenshtein(&one.bare, &other.bare) == 1
}

fn long_pairs<'w>(
    ours: &'w [Word],
    theirs: &'w [Word],
) -> impl Iterator<Item = (&'w Word, &'w Word)> {
    let long = |words: &'w [Word]| words.iter().filter(|word| word.key().len() > 2);
    long(ours).flat_map(move |one| long(theirs).map(move |other| (one, other)))
}

fn by_spelling((surname, forenames): Split, (their_surname, their_forenames): Split) -> Likeness {
    let pairs = long_pairs(surname, their_surname);
    let surnames = pairs.map(|(one, other)| one.resemblance(other)).fold(0.0, f32::max);
    let forenames = forenames.first().zip(their_forenames.first()).map_or(0.6, |(one, other)| {
        let shortened = one.key().starts_with(other.key()) || other.key().starts_with(one.key());
        one.resemblance(other).max(if shortened { 0.7 } else { 0.0 })
    });
    if surnames >= 0.7 && forenames >= 0.5 {
        Degree::Similar.worth(0.72 * (2.0 * surnames + forenames) / 3.0)
    } else {
        Likeness::NONE
    }
}

pub(super) fn sound_alike(ours: &[Word], theirs: &[Word]) -> f32 {
    let joined =
        |words: &[Word]| words.iter().flat_map(Word::sounds).copied().collect::<Vec<Sound>>();
    match (ours, theirs) {
        ([one], [other]) if one.meets(other) => 1.0,
        ([one], [other]) => sound::likeness(one.sounds(), other.sounds()),
        _ => sound::likeness(&joined(ours), &joined(theirs)),
    }
}

fn by_sound((surname, forenames): Split, (their_surname, their_forenames): Split) -> Likeness {
    let alike = |(one, other): (&Word, &Word)| {
        sound_alike(std::slice::from_ref(one), std::slice::from_ref(other))
    };
    let mut surnames = sound_alike(surname, their_surname);
    if surname.len() + their_surname.len() > 2 {
        let parts = long_pairs(surname, their_surname).map(alike);
        surnames = surnames.max(0.95 * parts.fold(0.0, f32::max));
    }
    if surnames < 0.55 {
        return Likeness::NONE;
    }
    let firsts = forenames.first().zip(their_forenames.first());
    let is_initial = firsts.is_some_and(|(one, other)| one.is_initial() || other.is_initial());
    let first = firsts.map_or(0.5, alike).min(if is_initial { 0.6 } else { 1.0 });
    let middles_agree = || {
        let mut middles = forenames.iter().zip(their_forenames).skip(1);
        middles.all(|(one, other)| fit(one, other) || alike((one, other)) == 1.0)
    };
    let value = 0.78 * (2.0 * surnames + first) / 3.0;
    if surnames == 1.0 && first == 1.0 && middles_agree() {
        Degree::Sounded.worth(0.8)
    } else if surnames >= 0.7 && first >= 0.5 {
        Degree::Similar.worth(value)
    } else if surnames.max(first) >= 0.9 {
        Degree::Faint.worth(value)
    } else {
        Likeness::NONE
    }
}

fn fit(one: &Word, other: &Word) -> bool {
    one.meets(other) || one.abbreviates(other) || other.abbreviates(one)
}

/// The first forenames agree, and so do the rest. Neither list may be empty.
pub(super) fn forenames_fit(one: &[Word], other: &[Word]) -> bool {
    fit(&one[0], &other[0]) && middle_names_fit(one, other)
}

/// After the first, the forenames of the shorter list are found in order in the longer.
fn middle_names_fit(one: &[Word], other: &[Word]) -> bool {
    let (shorter, longer) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let mut rest = longer.iter().skip(1);
    shorter[1..].iter().all(|word| rest.any(|other| fit(word, other)))
}

/// The forenames of two names, under each surname that they share.
fn forenames_beside<'n>(one: &'n Name, other: &'n Name) -> Vec<(&'n [Word], &'n [Word])> {
    let mut pairs = Vec::new();
    for (surname, ours) in one.splits() {
        for (their_surname, theirs) in other.splits() {
            let is_same = sameness(&listed(surname), &listed(their_surname)).is_some();
            pairs.extend(
                (is_same && !ours.is_empty() && !theirs.is_empty()).then_some((ours, theirs)),
            );
        }
    }
    pairs
}

/// One surname and first forename with middle names that cannot be one: John A. and John B.
pub(super) fn middle_names_clash(one: &Name, other: &Name) -> bool {
    let clash = |(ours, theirs): (&[Word], &[Word])| {
        ours[0].meets(&theirs[0]) && !forenames_fit(ours, theirs)
    };
    forenames_beside(one, other).into_iter().any(clash)
}

/// Whether the second name writes out an initial of the first.
pub(super) fn is_written_out(short: &Name, long: &Name) -> bool {
    forenames_beside(short, long).into_iter().any(|(short, long)| {
        let mut pairs = short.iter().zip(long);
        forenames_fit(short, long)
            && pairs.any(|(one, other)| one.abbreviates(other) && !other.is_initial())
    })
}

/// The name with these words for its forenames, if they say more of the same ones.
pub(super) fn fuller_form(name: &Name, words: &[Word]) -> Option<Name> {
    let (surname, forenames) = *name.splits().first()?;
    let is_forename = |word: &&Word| !word.is_number() && !surname.contains(word);
    let fuller: Vec<Word> = words.iter().take_while(is_forename).cloned().collect();
    let fits = !forenames.is_empty() && !fuller.is_empty() && forenames_fit(forenames, &fuller);
    let letters = |words: &[Word]| words.iter().map(|word| word.bare.len()).sum::<usize>();
    (fits && letters(&fuller) > letters(forenames)).then(|| Name::inverted((surname, &fuller)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees() {
        for (one, other, expected) in [
            ("Vazov, Ivan, 1850-1921", "Ivan VAZOV", Degree::Same),
            ("Le Blanc, Thomas, écrivain", "LeBlanc, Thomas", Degree::Same),
            ("Gogh, Vincent van", "Van Gogh, Vincent", Degree::Same),
            ("Йовков, Йордан", "Yovkov, Yordan", Degree::Transliterated),
            ("Jovkov, Jordan", "Yovkov, Yordan", Degree::Respelled),
            ("Müller, Jürgen", "Juergen Mueller", Degree::Respelled),
            ("Čehov, Anton", "Anton Chekhov", Degree::Respelled),
            ("Вазов, Иван Минчов", "Vazov, Ivan M.", Degree::Fuller),
            ("Вазов, Иван", "Vazov Ivan Minchov", Degree::Fuller),
            ("Ruiz Soler, Ana María", "Ana Ruiz Soler", Degree::Fuller),
            ("Thomas, Paul", "Paul, Thomas", Degree::Reordered),
            ("Smith, J.", "Smith, J.", Degree::Scant),
            ("Smith, J.", "Smith, John", Degree::Scant),
            ("John Paul", "John Paul Smith", Degree::Scant),
            ("Brill, Christopher", "Chris Brill", Degree::Close),
            ("Brill, Otis Henry", "Henry Brill", Degree::Close),
            ("Джойс, Джеймс", "James Joyce", Degree::Sounded),
            ("Smith, John A.", "Smith, John B.", Degree::Similar),
            ("Ivanov, Ivan", "Ivanova, Ivana", Degree::Similar),
            ("Zhou, Lan", "Zou, Lan", Degree::Similar),
            ("Jang, Min", "Yang, Min", Degree::Similar),
            ("Zhelev, Petar", "Zelev, Petar", Degree::Similar),
            ("Желев, Петър", "Зелев, Петър", Degree::Similar),
            ("Grimm, Jacob", "Grimm, Wilhelm", Degree::Unlike),
            ("", "", Degree::Unlike),
        ] {
            let (one_name, other_name) = (Name::new(one), Name::new(other));
            assert_eq!(likeness(&one_name, &other_name).degree, expected, "{one} and {other}");
            assert_eq!(likeness(&other_name, &one_name).degree, expected, "{other} and {one}");
        }
    }
}
