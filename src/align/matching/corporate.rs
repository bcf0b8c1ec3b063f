//! How alike the names of bodies and of all else but persons are. They are bags of words.

use super::likeness::{Degree, Likeness, listed, sameness, within};
use super::name::Name;
use super::word::Word;

pub(super) fn likeness(one: &Name, other: &Name) -> Likeness {
    fn meaningful(words: &[Word]) -> Vec<&Word> {
        words.iter().filter(|word| !word.is_minor).collect()
    }
    if let Some(same) = sameness(&listed(one.all()), &listed(other.all())) {
        return same;
    }
    let (ours, theirs) = (meaningful(one.all()), meaningful(other.all()));
    if !ours.is_empty() && within(&ours, &theirs) && within(&theirs, &ours) {
        let is_in_order = sameness(&ours, &theirs).is_some();
        return Degree::Reordered.worth(if is_in_order { 0.95 } else { 0.89 });
    }
    let (our_core, their_core) = (one.core(), other.core());
    let shared = overlap(&ours, &theirs);
    if sameness(&our_core, &their_core).is_some() {
        let (ours, theirs) = (listed(one.qualifier()), listed(other.qualifier()));
        return if within(&ours, &theirs) || within(&theirs, &ours) {
            Degree::Fuller.worth(0.88)
        } else {
            Degree::Similar.worth(0.7 + 0.1 * shared)
        };
    }
    if differ_by_initials(one.all(), other.all()) {
        return Degree::Similar.worth(0.85);
    }
    let is_qualified = our_core.len() < ours.len() || their_core.len() < theirs.len();
    let unqualified = if is_qualified { overlap(&our_core, &their_core) } else { shared };
    let shared = shared.max((shared + unqualified) / 2.0);
    let value = (if shared >= 0.55 { 0.82 * shared } else { 0.0 })
        .max(by_proper_names(&our_core, &their_core, shared))
        .max(as_part(&their_core, &our_core, one))
        .max(0.9 * as_part(&our_core, &their_core, other));
    if value > 0.0 { Degree::Similar.worth(value) } else { Likeness::NONE }
}

/// "U.S. Mint" and "United States Mint".
fn differ_by_initials(ours: &[Word], theirs: &[Word]) -> bool {
    let fit = |(one, other): (&Word, &Word)| {
        one.meets(other) || one.abbreviates(other) || other.abbreviates(one)
    };
    ours.len() == theirs.len() && ours.len() > 2 && ours.iter().zip(theirs).all(fit)
}

/// What it is worth that two names differ in general words alone, as a body's and its trust's do.
fn by_proper_names(ours: &[&Word], theirs: &[&Word], shared: f32) -> f32 {
    let [ours, theirs] = [ours, theirs].map(|words| {
        words.iter().copied().filter(|word| word.is_distinctive()).collect::<Vec<_>>()
    });
    let are_same = !ours.is_empty() && within(&ours, &theirs) && within(&theirs, &ours);
    if are_same { 0.4 + 0.25 * shared } else { 0.0 }
}

/// What it is worth that one name stands whole within another, as a university's does in that of
/// its institute. `whole` is the core of `name`.
fn as_part(part: &[&Word], whole: &[&Word], name: &Name) -> f32 {
    if part.is_empty() || !part.iter().any(|word| word.is_distinctive()) {
        return 0.0;
    }
    let is_here = |run: &[&Word]| within(part, run) && within(run, part);
    let share = total(part) / total(whole);
    let Some(start) = whole.windows(part.len()).position(is_here) else {
        return if part.len() > 1 && within(part, whole) {
            0.3 + 0.45 * share.min(1.0)
        } else {
            0.0
        };
    };
    let is_in_order = sameness(&whole[start..start + part.len()], part).is_some();
    let is_break = |at: usize| at == 0 || at == whole.len() || name.core_breaks().contains(&at);
    let breaks = u8::from(is_break(start)) + u8::from(is_break(start + part.len()));
    let value = match (part.len(), breaks) {
        (1, _) if start > 0 => 0.0,
        (1, _) => 0.36 + 0.4 * share,
        // The unit itself comes before the body that it is part of.
        (3.., 2) if start == 0 => 0.76 + 0.04 * share,
        (_, 2) => 0.68 + 0.12 * share,
        _ => 0.4 + 0.08 * f32::from(breaks) + 0.36 * share,
    };
    if is_in_order { value } else { 0.97 * value }
}

fn weight(word: &Word) -> f32 {
    word.key().len().min(if word.is_general { 4 } else { 8 }) as f32
}

fn total(words: &[&Word]) -> f32 {
    words.iter().map(|word| weight(word)).sum::<f32>().max(1.0)
}

/// The share of letters that lie in words which both have, allowing for endings and misprints.
fn overlap(ours: &[&Word], theirs: &[&Word]) -> f32 {
    let mut their_best = vec![0.0_f32; theirs.len()];
    let mut found = 0.0;
    for word in ours {
        let (mut best, key) = (0.0_f32, word.key().as_bytes());
        for (other, their_best) in theirs.iter().zip(&mut their_best) {
            let other_key = other.key().as_bytes();
            let close = if key.first() != other_key.first() {
                continue;
            } else if key.len() > 4 && key.get(1) == other_key.get(1) {
                word.resemblance(other)
            } else {
                f32::from(word.meets(other))
            };
            if close >= 0.75 {
                (best, *their_best) = (best.max(close), their_best.max(close));
            }
        }
        found += best * weight(word);
    }
    found += theirs.iter().zip(their_best).map(|(word, best)| best * weight(word)).sum::<f32>();
    found / (total(ours) + total(theirs))
}

/// Whether a variant is the heading with a superior body before it.
pub(super) fn names_a_superior(variant: &Name, heading: &Name) -> bool {
    let (variant, own) = (variant.core(), heading.core());
    let (superior, rest) = variant.split_at(variant.len().saturating_sub(own.len()));
    let is_new = |word: &&Word| !heading.unqualified().contains(word);
    // A place alone, or a legal form, names no body.
    sameness(rest, &own).is_some()
        && superior.len() > 1
        && superior.iter().any(|word| word.is_general)
        && superior.iter().any(|word| word.is_distinctive() && is_new(word))
}

/// Whether a variant is a name of its own, as far as can be told: no acronym, and not the heading
/// in another script or language, which would keep its proper names and many of its roots.
pub(super) fn is_another_name(variant: &Name, heading: &Name) -> bool {
    let (words, own) = (variant.core(), heading.core());
    let is_kept = |word: &&&Word| own.iter().any(|other| word.is_akin(other));
    let is_translated = |word: &&&Word| is_kept(word) && !own.contains(word);
    let keeps_a_proper_name =
        own.iter().any(|word| word.is_distinctive() && words.iter().any(|it| it.is_akin(word)));
    words.iter().filter(|word| !word.is_initial()).count() > 1
        && own.first().is_some_and(|first| words.iter().all(|it| it.is_latin() == first.is_latin()))
        && !keeps_a_proper_name
        && words.iter().filter(is_translated).count() == 0
        && words.iter().filter(is_kept).count() < words.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees() {
        for (one, other, expected) in [
            ("Mestna knjižnica (Kranj)", "Mestna Knjiznica. Kranj", Degree::Same),
            ("Матица српска", "Matica srpska", Degree::Transliterated),
            ("The Brill and Orrin Trust, Inc.", "Brill & Orrin Trust", Degree::Reordered),
            ("Mestna knjižnica (Kranj)", "Mestna knjižnica", Degree::Fuller),
            ("Mestna knjižnica (Kranj)", "Mestna knjižnica (Piran)", Degree::Similar),
            ("Slavic Congress (II)", "Slavic Congress (III)", Degree::Similar),
            (
                "Centre for Peat and Bog Studies, Orrin University",
                "Orrin University",
                Degree::Similar,
            ),
            ("Mestna knjižnica", "Narodna galerija", Degree::Unlike),
        ] {
            assert_eq!(likeness(&Name::new(one), &Name::new(other)).degree, expected, "{one}");
        }
    }
}
