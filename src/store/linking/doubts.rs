//! Links that a record states and that other records speak against.

use super::resolve::{Fate, Resolver};
use crate::frad::{
    EntityClass, HeadingKey, LinkNote, Reference, Relation, Relationship, Text, Tie,
    share_a_sounding_word,
};
use crate::rdf::{Address, Card};
use crate::store::Result;
use crate::store::rows::entry::Profile;
use crate::store::rows::publication::{cited_as_pseudonym, variant_of_body};

/// Two records of one person may differ by this many years on a birth or a death.
pub(super) const DISAGREEMENT: u32 = 10;
/// Two spellings of one surname are at least this alike.
const LIKENESS: f64 = 0.5;

/// Where a number that another system may have put there leads, if its record has the link's heading.
pub(super) fn by_likely_number(
    resolver: &mut Resolver<'_>,
    citing: &Address,
    cited: &Reference,
    note: Option<&LinkNote>,
) -> Result<Option<(Address, Card)>> {
    let Some(number) = note.and_then(|note| note.likely_number.as_ref()) else { return Ok(None) };
    let Fate::Live(address, card) = resolver.follow(&citing.beside(cited.kind, number))? else {
        return Ok(None);
    };
    let has_heading = |heading: &Text| {
        let key = HeadingKey::new(cited.class, &heading.value);
        card.headings.iter().any(|own| HeadingKey::new(card.class, &own.label.value) == key)
    };
    Ok(cited.headings.iter().any(has_heading).then_some((address, card)))
}

/// The link as one between alternate identities, if the one whom it takes for the real person is
/// known as a pseudonym.
pub(super) fn between_pseudonyms(
    resolver: &mut Resolver<'_>,
    (address, card): (&Address, &Card),
    link: &Relationship,
    target: Option<&Address>,
) -> Result<Option<Relationship>> {
    let mut is_pseudonym = false;
    match (&link.tie, target) {
        (Tie::Relation(Relation::HasPseudonym), _) => {
            let labels = card.headings.iter().map(|heading| Some(&heading.label));
            for label in labels.chain([None]) {
                let citing = resolver.some_offering(cited_as_pseudonym(address, label), 2)?;
                is_pseudonym |= citing.iter().any(|entry| entry.address != *address);
            }
        }
        (Tie::Relation(Relation::IsPseudonymOf), Some(real)) => {
            is_pseudonym = profile(resolver, real)?.is_some_and(|real| real.is_pseudonym);
        }
        _ => {}
    }
    let tie = Tie::Relation(Relation::HasAlternateIdentity);
    Ok(is_pseudonym.then(|| Relationship { tie, name_relation: None, ..link.clone() }))
}

/// Whether both the name and the years of a parallel record contradict the link to it.
pub(super) fn is_slip(
    resolver: &mut Resolver<'_>,
    own: &Profile,
    link: &Relationship,
    target: &Address,
) -> Result<bool> {
    if link.tie != Tie::SameEntity {
        return Ok(false);
    }
    let Some(other) = profile(resolver, target)? else { return Ok(false) };
    let ([born, died], [other_born, other_died]) = (own.years, other.years);
    let differ = |(ours, theirs): (i32, i32)| ours.abs_diff(theirs) > DISAGREEMENT;
    let precedes = |(end, start): (i32, i32)| end < start;
    let lives_are_apart =
        died.zip(other_born).is_some_and(precedes) || other_died.zip(born).is_some_and(precedes);
    let years_differ = born.zip(other_born).is_some_and(differ)
        || died.zip(other_died).is_some_and(differ)
        || lives_are_apart;
    // A system may fill in the link's heading from the very record that the wrong number names.
    let cited = link.target.headings.iter().filter(|_| !lives_are_apart);
    let mut names = own.card.headings.iter().map(|heading| &heading.name).chain(cited);
    let is_theirs = |name: &Text| other.card.headings.iter().any(|it| is_alike(name, &it.name));
    Ok(years_differ && !names.any(is_theirs))
}

/// Whether a heading that begins another is also a variant of some body, which may be the one meant.
pub(super) fn is_variant_of_another(
    resolver: &mut Resolver<'_>,
    heading: &str,
    found: &Address,
) -> Result<bool> {
    let bearers = resolver.some_offering(variant_of_body(found.source(), heading), 2)?;
    Ok(bearers.iter().any(|bearer| bearer.address != *found))
}

fn profile(resolver: &mut Resolver<'_>, address: &Address) -> Result<Option<Profile>> {
    Ok(resolver.entry(address)?.and_then(|entry| entry.profile))
}

/// Whether the word that one name is entered under is in the other, however it is spelt.
fn is_alike(name: &Text, other: &Text) -> bool {
    let key = |text: &Text| HeadingKey::new(EntityClass::Person, &text.value);
    let (name, other) = (key(name), key(other));
    let is_cyrillic = |word: &str| word.starts_with(|c| ('Ѐ'..='ӿ').contains(&c));
    // A key begins with its class.
    name.as_str().split(' ').nth(1).is_some_and(|entry| {
        let mut words = other.as_str().split(' ').skip(1);
        words.any(|word| {
            strsim::normalized_levenshtein(entry, word) > LIKENESS
                || is_cyrillic(entry) != is_cyrillic(word) && share_a_sounding_word(entry, word)
        })
    })
}
