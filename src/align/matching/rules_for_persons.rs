//! What it takes to accept two persons as one.

use super::addition::Mark;
use super::comparison::{Comparison, Prospect};
use super::likeness::{Degree, best_of};
use super::name::Name;
use super::pair::Pair;
use super::personal::{is_written_out, likeness, middle_names_clash, sound_alike};
use super::portrait::{Portrait, Role, Trait};

const TITLE_POINTS: f32 = 20.0;
const TRAIT_POINTS: f32 = 4.0;
/// A name that is less alike than this needs something else to be worth a look.
const LEAST_ALONE: f32 = 0.7;

/// Whether one year may be a little off, if the other agrees. Relatives come that close.
pub(super) fn allows_a_slip(pair: &Pair) -> bool {
    pair.names.headings.degree >= Degree::Fuller
        && [pair.ours, pair.theirs].iter().all(|side| side.marks(Role::Heading).next().is_none())
}

/// Adds what is peculiar to persons, and says why the pair is in doubt if it is.
pub(super) fn apply(pair: &Pair, found: &mut Comparison) -> Option<&'static str> {
    if pair.shares_title() {
        found.shares_title = true;
        found.points += TITLE_POINTS;
        found.support.push("a title in common".into());
    }
    let agreeing_traits = weigh_traits(pair, found);
    let about_relatives = weigh_marks(pair, found);
    let names = &pair.names;
    if names.headings.degree > Degree::Similar
        && (fuller_forms_differ(pair.ours, pair.theirs)
            || fuller_forms_differ(pair.theirs, pair.ours))
    {
        found.points -= 15.0;
        found.conflicts.push("the fuller forms differ".into());
        found.lower_prospect(Prospect::Slim);
    }
    let is_unconfirmed = found.agreeing_dates == 0 && !found.shares_title;
    let is_weak = names.to_heading.degree < Degree::Fuller;
    if is_weak
        && (found.has_conflict() && found.agreeing_dates < 2
            || is_unconfirmed && names.worth < LEAST_ALONE)
    {
        found.lower_prospect(Prospect::Hopeless);
    }
    doubt_about_names(pair, found, agreeing_traits)
        .or(about_relatives.filter(|_| !found.shares_identifier))
}

fn doubt_about_names(
    pair: &Pair,
    found: &mut Comparison,
    agreeing_traits: u8,
) -> Option<&'static str> {
    let Pair { ours, theirs, names, lifetimes } = pair;
    let clash = || {
        let clashes = |one| theirs.names(Role::Heading).any(|other| middle_names_clash(one, other));
        ours.names(Role::Heading).any(clashes)
    };
    let least = if lifetimes.agree_at_both_ends() { Degree::Fuller } else { Degree::Respelled };
    let is_confirmed = names.to_heading.degree >= least;
    let agreeing = found.agreeing_dates + 2 * u8::from(found.shares_title);
    let needed = match names.headings.degree {
        // Files list a pseudonym among its bearer's variants, and clusters join the two.
        Degree::Unlike | Degree::Faint => {
            return Some("the headings differ, as a pseudonym's and its bearer's would");
        }
        _ if found.shares_identifier => return None,
        Degree::Similar | Degree::Close if clash() => return Some("the middle names differ"),
        Degree::Similar | Degree::Sounded | Degree::Close if is_confirmed => {
            found.needs_rare_name |= agreeing < 2;
            1
        }
        Degree::Similar => return Some("the names are only similar"),
        // A whole birthday is not enough: twins share it.
        Degree::Sounded | Degree::Close => {
            let is_enough =
                lifetimes.agree_at_both_ends() || found.shares_title && found.agreeing_dates > 0;
            return (!is_enough).then_some("this form of the name needs both years");
        }
        Degree::Scant | Degree::Reordered if !is_confirmed => 2,
        _ => 1,
    };
    if agreeing < 2 && pair.agree_on(Trait::Birthplace) == Some(false) {
        return Some("the places of birth differ");
    }
    let is_known_otherwise = || {
        (found.shares_circumstance && agreeing_traits > 1)
            || names.shared_variants.iter().any(|variant| is_another_name(variant, ours))
    };
    match agreeing {
        _ if agreeing >= needed => None,
        0 if names.headings.degree >= Degree::Respelled && is_known_otherwise() => {
            found.needs_rare_name = true;
            None
        }
        0 => Some("no date, title or identifier confirms the name"),
        _ => Some("one year is too little for this form of the name"),
    }
}

/// Whether a variant is a pseudonym or an earlier name, rather than the heading spelled otherwise.
fn is_another_name(variant: &Name, person: &Portrait) -> bool {
    let words = |name: &Name| [name.personal().0, name.personal().1].concat();
    let theirs = words(variant);
    let is_readable = theirs.iter().all(|word| word.sounds().len() > 3);
    is_readable
        && person.names(Role::Heading).flat_map(words).all(|own| {
            let own = std::slice::from_ref(&own);
            !own[0].sounds().is_empty() && theirs.chunks(1).all(|word| sound_alike(word, own) < 0.5)
        })
}

/// Counts the traits that agree, apart from the country, which too many share.
fn weigh_traits(pair: &Pair, found: &mut Comparison) -> u8 {
    let mut agreeing = 0;
    for (kind, name, is_circumstance) in [
        (Trait::Birthplace, "place of birth", true),
        (Trait::Deathplace, "place of death", true),
        (Trait::Affiliation, "affiliation", true),
        (Trait::Occupation, "occupation", false),
        (Trait::Place, "place", false),
        (Trait::Country, "country", false),
    ] {
        // Two languages name one thing differently, so a difference says little.
        if pair.agree_on(kind) == Some(true) {
            found.points += TRAIT_POINTS * (1.0 + f32::from(is_circumstance));
            found.shares_circumstance |= is_circumstance;
            found.support.push(format!("same {name}"));
            agreeing += u8::from(is_circumstance || kind == Trait::Occupation);
        }
    }
    agreeing
}

/// Jr., a numeral or Mrs. Says why the pair is in doubt if only one side has such an addition.
fn weigh_marks(pair: &Pair, found: &mut Comparison) -> Option<&'static str> {
    let generations = |side: &Portrait, role| -> Vec<Mark> {
        side.marks(role).filter(|mark| *mark != Mark::Wife).collect()
    };
    let sides = [pair.ours, pair.theirs];
    let in_headings = sides.map(|side| generations(side, Role::Heading));
    let [ours, theirs] = [0, 1].map(|at| match in_headings[at].as_slice() {
        [] => generations(sides[at], Role::Variant),
        marks => marks.to_vec(),
    });
    let agree = ours.iter().any(|mark| theirs.contains(mark));
    if !agree && !ours.is_empty() && !theirs.is_empty() {
        found.points -= 20.0;
        found.conflicts.push("the additions name different generations".into());
        if !pair.lifetimes.agree_at_both_ends() {
            found.lower_prospect(Prospect::Hopeless);
        }
        return None;
    }
    let [is_wife, is_their_wife] =
        sides.map(|side| side.marks(Role::Heading).any(|it| it == Mark::Wife));
    if is_wife != is_their_wife {
        found.points -= 11.0;
        return Some("a wife may go by her husband's name");
    }
    let is_one_sided = !agree && in_headings.iter().any(|marks| !marks.is_empty());
    found.points -= 2.0 * f32::from(is_one_sided);
    (is_one_sided && found.agreeing_dates < 2).then_some("only one has Jr., a numeral or the like")
}

/// Whether what one's initials stand for fits none of the other's fullest names.
fn fuller_forms_differ(one: &Portrait, other: &Portrait) -> bool {
    fn fullest(person: &Portrait) -> Vec<&Name> {
        let stated: Vec<&Name> = person.names(Role::Fuller).collect();
        let writes_out = |long: &&Name| {
            person.names(Role::Heading).take(1).any(|short| is_written_out(short, long))
        };
        if stated.is_empty() {
            person.names(Role::Variant).filter(writes_out).collect()
        } else {
            stated
        }
    }
    let ours = fullest(one);
    if ours.is_empty() {
        return false;
    }
    let mut theirs = fullest(other);
    if theirs.is_empty() {
        theirs.extend(other.names(Role::Heading));
    }
    best_of(ours.into_iter(), theirs.iter().copied(), likeness).degree < Degree::Sounded
}
