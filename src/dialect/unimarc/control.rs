//! The relationship codes of `$5`, as tables.
//!
//! `$5` is positional: names at 0, works at 2 and agents at 3. A name code describes the name in its
//! own field, so `e` in a 500 means that the 500 holds the pseudonym.

use super::Format;
use crate::frad::{EntityClass, NameRelation, Relation};

/// What a code says of the cited entity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// No code, or one that says only "other" or "unknown".
    Unstated,
    Unknown,
    Names(NameRelation),
    DifferentRules,
    Entities(Relation),
    Broader,
    Narrower,
    /// A relationship for which FRAD has no term, in words.
    Worded(&'static str),
}

/// Position 0.
const NAMES: &[(char, Meaning)] = {
    use {Meaning::*, NameRelation::*};
    &[
        ('a', Names(HasEarlierName)),
        ('b', Names(HasLaterName)),
        ('c', Names(HasOfficialName)),
        ('d', Names(HasAcronym)),
        ('e', Names(HasPseudonymousName)),
        ('f', Names(HasRealName)),
        ('g', Broader),
        ('h', Narrower),
        ('i', Names(HasReligiousName)),
        ('j', Names(HasMarriedName)),
        ('k', Names(HasNameBeforeMarriage)),
        ('l', Names(HasPseudonymousName)),
        ('m', Names(HasSecularName)),
        ('n', DifferentRules),
        ('o', Worded("attributed name or conventional title")),
        ('r', Worded("groups")),
        ('s', Worded("grouped by")),
        ('u', Unstated),
        ('z', Unstated),
    ]
};

/// Position 2. Records use `p` and `q` (whole and part of an expression) both ways round.
const WORKS: &[(char, Meaning)] = {
    use {Meaning::*, Relation::*};
    &[
        ('a', Entities(IsDerivativeOf)),
        ('c', Entities(HasDerivative)),
        ('d', Entities(IsPartOf)),
        ('e', Entities(HasPart)),
        ('f', Entities(IsAccompaniedBy)),
        ('g', Entities(Accompanies)),
        ('h', Entities(Precedes)),
        ('i', Entities(Follows)),
        ('k', Entities(SharesCharacteristicWith)),
        ('l', Worded("inspired by")),
        ('m', Worded("inspiration for")),
        ('n', Entities(HasDerivative)),
        ('o', Entities(IsDerivativeOf)),
        ('p', Worded("whole or part")),
        ('q', Worded("whole or part")),
        ('r', Unstated),
        ('z', Unstated),
    ]
};

/// Position 3, in UNIMARC and in COMARC. COMARC's codes all describe the cited agent (`l` is the
/// body that one belongs to), while several of UNIMARC's describe the record's own.
const AGENTS: &[(char, Relation, Relation)] = {
    use Relation::*;
    &[
        ('c', HasAncestralFamily, HasDescendantFamily),
        ('d', HasDescendantFamily, HasAncestralFamily),
        ('e', HasSpouse, HasSpouse),
        ('g', HasParent, HasParent),
        ('h', HasChild, HasChild),
        ('j', HasSibling, HasSibling),
        ('k', IsMemberOf, HasMember),
        ('l', HasMember, IsMemberOf),
        ('m', IsFounderOf, HasFounder),
        ('n', HasFounder, IsFounderOf),
        ('p', HasSubordinate, HasSubordinate),
        ('q', IsSubordinateOf, IsSubordinateOf),
        ('s', IsOwnerOf, HasOwner),
        ('t', HasOwner, IsOwnerOf),
    ]
};

/// The code at one position, unless that position is not used.
pub(super) fn code_at(control: &str, position: usize) -> Option<char> {
    let code = control.chars().nth(position)?.to_ascii_lowercase();
    (!matches!(code, 'x' | '|' | ' ' | '#')).then_some(code)
}

/// Reads `$5` in a field that leads from one kind of entity to another.
pub(super) fn meaning(
    control: &str,
    format: Format,
    from: EntityClass,
    to: EntityClass,
) -> Meaning {
    let control = if control.trim().len() == 1 { control.trim() } else { control };
    let between_agents = from.is_agent() && to.is_agent();
    // ABES writes agent codes one position early.
    let early = code_at(control, 2).filter(|_| between_agents);
    let agent = code_at(control, 3).or(early).map(|code| agent_meaning(code, format, from, to));
    let work = code_at(control, 2).filter(|_| !between_agents).map(|code| look_up(WORKS, code));
    let name = code_at(control, 0).map(|code| look_up(NAMES, code));
    [agent, work, name]
        .into_iter()
        .flatten()
        .find(|meaning| *meaning != Meaning::Unstated)
        .unwrap_or(Meaning::Unstated)
}

fn look_up(table: &[(char, Meaning)], code: char) -> Meaning {
    table.iter().find(|row| row.0 == code).map_or(Meaning::Unknown, |row| row.1)
}

fn agent_meaning(code: char, format: Format, from: EntityClass, to: EntityClass) -> Meaning {
    let Some(&(_, unimarc, comarc)) = AGENTS.iter().find(|row| row.0 == code) else {
        return if code == 'z' { Meaning::Unstated } else { Meaning::Unknown };
    };
    let (own, other) = if format == Format::Comarc { (comarc, unimarc) } else { (unimarc, comarc) };
    let is_descent = matches!(own, Relation::HasAncestralFamily | Relation::HasDescendantFamily);
    // Records pass between the two formats, and nobody owns a person or is a member of one.
    let possible = |relation: Relation| {
        let owned = if relation == Relation::HasOwner { from } else { to };
        let is_ownership = matches!(relation, Relation::HasOwner | Relation::IsOwnerOf);
        relation.fits(from, to) && !(is_ownership && owned == EntityClass::Person)
    };
    Meaning::Entities(if is_descent && Relation::HasRelative.fits(from, to) {
        Relation::HasRelative
    } else if !possible(own) && possible(other) {
        other
    } else {
        own
    })
}
