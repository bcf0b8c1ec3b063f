//! What it takes to accept two bodies as one, or two of anything else but persons.

use super::comparison::{Comparison, Prospect};
use super::corporate::{is_another_name, names_a_superior};
use super::likeness::{Degree, listed, within};
use super::name::Name;
use super::pair::Pair;
use super::portrait::{Portrait, Role, Trait};
use super::word::Word;
use crate::align::country;
use crate::frad::EntityClass;

/// A name that is less alike than this is not worth a look.
const LEAST_WORTH: f32 = 0.42;

/// Adds what is known of the whereabouts, and says why the pair is in doubt if it is.
pub(super) fn apply(pair: &Pair, found: &mut Comparison) -> Option<&'static str> {
    let Pair { ours, theirs, names, .. } = pair;
    let is_body = ours.class.or(theirs.class).is_some_and(EntityClass::is_body);
    weigh_whereabouts(pair, found);
    if names.worth < LEAST_WORTH {
        found.lower_prospect(Prospect::Hopeless);
    }
    let headings = || ours.names(Role::Heading);
    let degree = names.headings.degree;
    let is_same = degree >= Degree::Transliterated;
    let has_variant = |test: fn(&Name, &Name) -> bool| {
        let passes = |variant: &&Name| headings().all(|heading| test(variant, heading));
        is_body && names.shared_variants.iter().any(passes)
    };
    // A translation cannot always be told from a former name, so the town must agree as well.
    let is_in_one_town =
        pair.agree_on(Trait::Place) == Some(true) || is_same && headings().any(names_a_town);
    let is_elsewhere = is_qualified_otherwise(ours, theirs) || is_qualified_otherwise(theirs, ours);
    if found.shares_identifier {
        (!found.alike).then_some("the names differ")
    } else if is_elsewhere && !is_same {
        Some("the qualifier names another place")
    } else if is_same && found.agreeing_dates > 0
        || degree >= Degree::Reordered && found.agreeing_dates > 1
        || is_one_meeting(pair)
    {
        None
    } else if degree >= Degree::Fuller && has_variant(names_a_superior) {
        found.support.push("the same superior body".into());
        None
    } else if !is_same {
        Some("the headings are not the same")
    } else if is_body && names.shares_variant && !headings().any(Name::is_distinctive) {
        Some("other bodies may bear so general a name")
    } else if is_in_one_town && has_variant(is_another_name) {
        None
    } else if names.shares_variant {
        Some("the variant may be only an acronym or a translation")
    } else {
        Some("nothing but the heading agrees")
    }
}

fn weigh_whereabouts(pair: &Pair, found: &mut Comparison) {
    for (kind, name, prospect) in
        [(Trait::Country, "country", Prospect::Hopeless), (Trait::Place, "place", Prospect::Slim)]
    {
        match pair.agree_on(kind) {
            Some(true) => {
                found.points += 4.0;
                found.support.push(format!("same {name}"));
            }
            Some(false) => {
                found.points -= 8.0;
                found.conflicts.push(format!("the {name} differs"));
                // A country that is not known by name may be the same in another language.
                let is_known = |side: &Portrait| side.traits(Trait::Country).all(country::is_code);
                let is_certain = is_known(pair.ours) && is_known(pair.theirs);
                found.lower_prospect(if is_certain { prospect } else { Prospect::Slim });
            }
            None => {}
        }
    }
}

fn qualifier(heading: &Name) -> Vec<&Word> {
    heading.qualifier().iter().filter(|word| !word.is_number()).collect()
}

fn as_country(words: &[&Word]) -> String {
    country::key(&words.iter().map(|word| word.bare.as_str()).collect::<Vec<_>>().join(" "))
}

fn names_a_town(heading: &Name) -> bool {
    let words = qualifier(heading);
    !words.is_empty() && !country::is_code(&as_country(&words))
}

/// Whether one's heading has a qualifier, and that is none of the places which the other states.
fn is_qualified_otherwise(one: &Portrait, other: &Portrait) -> bool {
    let is_other = |heading: &Name| {
        let words = qualifier(heading);
        let country = as_country(&words);
        let (kind, own) = if country::is_code(&country) {
            (Trait::Country, country)
        } else {
            (Trait::Place, words.iter().map(|word| word.key()).collect::<Vec<_>>().join(" "))
        };
        let mut stated = other.traits(kind).peekable();
        !words.is_empty()
            && stated.peek().is_some()
            && !stated.any(|place| format!(" {own} ").contains(&format!(" {place} ")))
    };
    one.names(Role::Heading).all(is_other)
}

/// A meeting's heading holds its date, and its number if it has one.
fn is_one_meeting(Pair { ours, theirs, names, .. }: &Pair) -> bool {
    let numbers = |heading: &Name| -> Vec<String> {
        let numbers = heading.all().iter().filter(|word| word.is_number() || word.is_roman());
        numbers.map(|word| word.bare.clone()).collect()
    };
    let has_same_numbers = |heading: &Name| {
        heading.has_year()
            && theirs.names(Role::Heading).any(|other| numbers(other) == numbers(heading))
    };
    let is_same = names.headings.degree >= Degree::Transliterated;
    let is_in_its_town = |heading: &Name| {
        let town = qualifier(heading);
        !town.is_empty()
            && theirs.names(Role::Heading).any(|other| within(&town, &listed(other.all())))
    };
    let is_named_alike = names.headings.degree >= Degree::Similar
        && names.to_heading.degree >= Degree::Fuller
        && names.to_heading != names.headings
        && ours.names(Role::Heading).any(is_in_its_town);
    ours.class == Some(EntityClass::Meeting)
        && (is_same || is_named_alike)
        && ours.names(Role::Heading).any(has_same_numbers)
}
