//! Where a publication's citation leads when it has no record number, as most of COMARC/B's have not.

use unicode_script::{Script, UnicodeScript};

use super::doubts::DISAGREEMENT;
use super::resolve::{Found, Resolver};
use crate::frad::{
    EntityClass, HeadingKey, LinkNote, RecordKind, Reference, Relation, Relationship, Text, Tie,
    researcher_claim, share_a_sounding_word,
};
use crate::rdf::{Address, Card};
use crate::store::Result;
use crate::store::rows::key::Key;
use crate::store::rows::publication::has_researcher_code;

/// More records than this under one researcher code are a slip, and no person's parallel records.
const MOST_CLAIMANTS: u32 = 8;

/// A person is found by a researcher code or by a heading with years, since a bare name may be any
/// namesake's. A body, meeting, place or subject is found by its heading.
pub(super) fn cited_by_publication(
    resolver: &mut Resolver<'_>,
    citing: &Address,
    link: &Relationship,
    note: Option<&LinkNote>,
) -> Result<Found> {
    use EntityClass::*;
    let reference = &link.target;
    let code = note.and_then(|note| note.researcher_code.as_deref());
    if let Some(code) = code
        && let Some(found) = researcher(resolver, citing.source(), code, reference)?
    {
        return Ok(found);
    }
    let is_subject = link.tie == Tie::Relation(Relation::HasSubject);
    let is_telling = match reference.class {
        _ if reference.kind == RecordKind::Bibliographic => false,
        _ if note.is_some_and(|note| note.is_foreign_term) => false,
        Person => reference.headings.iter().any(has_years),
        // A work's heading has its author's years.
        Family | Work | Expression => is_subject || reference.headings.iter().any(has_years),
        _ => true,
    };
    if !is_telling {
        return Ok(Found::Nobody);
    }
    let classes = match reference.class {
        CorporateBody if note.is_some_and(|note| note.may_be_place) => &[Place, CorporateBody][..],
        // Authority files keep periods among their topics.
        Event => &[Event, Concept],
        _ => std::slice::from_ref(&reference.class),
    };
    for class in classes {
        let headings = reference.headings.iter().map(|heading| heading.value.as_str());
        match resolver.having(citing.source(), *class, headings)? {
            Found::Nobody => {}
            // The citation's code is not this namesake's.
            Found::One(address, _)
                if code.is_some()
                    && !resolver.offering(has_researcher_code(&address))?.is_empty() => {}
            found => return Ok(found),
        }
    }
    Ok(Found::Nobody)
}

/// `None` if no record has the code. A code is easily mistyped, so the heading has to bear it out.
fn researcher(
    resolver: &mut Resolver<'_>,
    source: &str,
    code: &str,
    cited: &Reference,
) -> Result<Option<Found>> {
    let key = Key::thing(&researcher_claim(source, code));
    let claimants = resolver.some_offering(key, MOST_CLAIMANTS + 1)?;
    if claimants.len() > MOST_CLAIMANTS as usize {
        return Ok(Some(Found::Namesakes(claimants.into_iter().map(|it| it.address).collect())));
    }
    let mut profiles =
        claimants.into_iter().filter_map(|it| Some((it.address, it.profile?))).peekable();
    if profiles.peek().is_none() {
        return Ok(None);
    }
    let cited_birth = cited.headings.iter().find_map(year_of_birth);
    let mut claimants: Vec<(Address, Card)> = profiles
        .filter(|(_, profile)| {
            let births = profile.years[0].zip(cited_birth);
            births.is_none_or(|(own, cited)| own.abs_diff(cited) <= DISAGREEMENT)
        })
        .map(|(address, profile)| (address, profile.card))
        .collect();
    let agree = |card: &Card, test: fn(&Text, &Text) -> bool| {
        card.headings.iter().any(|own| cited.headings.iter().any(|it| test(&own.name, it)))
    };
    claimants.retain(|(_, card)| agree(card, may_be_one_person));
    // Of parallel records, the one whose form of the name is cited.
    if claimants.len() > 1 && claimants.iter().any(|(_, card)| agree(card, opens)) {
        claimants.retain(|(_, card)| agree(card, opens));
    }
    Ok(Some(match claimants.len() {
        0 | 1 => claimants.pop().map_or(Found::Nobody, |(address, card)| Found::One(address, card)),
        _ => Found::Namesakes(claimants.into_iter().map(|(address, _)| address).collect()),
    }))
}

fn has_years(heading: &Text) -> bool {
    let digits = |window: &[u8]| window.iter().all(u8::is_ascii_digit);
    heading.value.as_bytes().windows(3).any(digits)
}

/// The year that opens a span: "1950-".
fn year_of_birth(heading: &Text) -> Option<i32> {
    let mut words = heading.value.split([' ', '(']);
    words.find_map(|word| word.split_once('-').filter(|(year, _)| year.len() == 4)?.0.parse().ok())
}

/// A surname may change, but another forename beside it is a relative's.
fn may_be_one_person(one: &Text, other: &Text) -> bool {
    if !share_a_script(one, other) {
        return share_a_sounding_word(&one.value, &other.value);
    }
    let initials = |name: &Text| -> Vec<char> {
        let forenames = name.value.split(',').nth(1).unwrap_or_default().split([' ', '-']);
        forenames.filter_map(|word| word.chars().next()).filter(|c| c.is_uppercase()).collect()
    };
    let (ours, theirs) = (initials(one), initials(other));
    share_a_word(one, other)
        && (ours.is_empty() || theirs.is_empty() || ours.iter().any(|it| theirs.contains(it)))
}

fn share_a_word(one: &Text, other: &Text) -> bool {
    let words = |text: &Text| -> Vec<String> {
        let words = text.value.split(|c: char| !c.is_alphabetic());
        words.filter(|word| word.chars().count() > 1).map(str::to_lowercase).collect()
    };
    let others = words(other);
    words(one).iter().any(|word| others.contains(word))
}

fn share_a_script(one: &Text, other: &Text) -> bool {
    let script = |text: &Text| -> Option<Script> {
        text.value.chars().find(|c| c.is_alphabetic()).map(|c| c.script())
    };
    script(one) == script(other)
}

fn opens(name: &Text, heading: &Text) -> bool {
    let key =
        |text: &Text| HeadingKey::new(EntityClass::Person, &text.value).as_str().to_owned() + " ";
    key(heading).starts_with(&key(name))
}
