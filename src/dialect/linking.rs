//! The relation that a general code stands for between two kinds of entity.

use crate::frad::{EntityClass, NameRelation, Relation};

/// The relationship between two entities whose names are so related, if their kinds allow it.
pub fn between_entities(
    names: NameRelation,
    from: EntityClass,
    to: EntityClass,
) -> Option<Relation> {
    use {NameRelation::*, Relation::*};
    let candidates: &[Relation] = match names {
        HasEarlierName => &[HasPredecessor, Follows],
        HasLaterName => &[HasSuccessor, Precedes],
        HasPseudonymousName => &[HasPseudonym],
        HasRealName => &[IsPseudonymOf],
        HasReligiousName => &[HasReligiousIdentity],
        HasSecularName => &[HasSecularIdentity],
        HasOfficialName => &[HasOfficialIdentity],
        _ => &[],
    };
    let names_alone = match names {
        HasEarlierName | HasLaterName | HasAcronym | HasOfficialName => from.broad() == to.broad(),
        HasMarriedName | HasNameBeforeMarriage => HasSpouse.fits(from, to),
        _ => false,
    };
    let fitting = candidates.iter().copied().find(|relation| relation.fits(from, to));
    fitting.or(names_alone.then_some(IsRelatedTo))
}

/// What it means for `to` to be the broader term of `from`, if their kinds allow it.
pub fn under_broader(from: EntityClass, to: EntityClass) -> Option<Relation> {
    let is_term = |class| matches!(class, EntityClass::Concept | EntityClass::Place);
    if from.is_body() && to.is_body() {
        Some(Relation::IsSubordinateOf)
    } else if Relation::IsPartOf.fits(from, to) {
        Some(Relation::IsPartOf)
    } else {
        (is_term(to) || is_term(from)).then_some(Relation::HasBroader)
    }
}

/// The most that can be said of a link that has no code.
pub fn associated(from: EntityClass, to: EntityClass) -> Relation {
    if from.is_agent() && to.is_creation() {
        Relation::IsAssociatedWith
    } else if from.is_creation() && to.is_agent() {
        Relation::HasAssociatedAgent
    } else {
        Relation::IsRelatedTo
    }
}
