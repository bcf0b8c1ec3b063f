//! Relationships between entities (FRAD 5.2 and 5.3).

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoStaticStr};

use super::{EntityClass, Issn, LinkNote, NameRelation, RecordId, RecordKind, Text};

/// Another entity, as a record cites it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    pub kind: RecordKind,
    /// Its record's number in this same source; never a number from another agency's file.
    pub number: Option<RecordId>,
    /// A serial's ISSN, which finds its record where no number is given.
    pub issn: Option<Issn>,
    /// What the citing field takes it for.
    pub class: EntityClass,
    /// Its heading in each script given, punctuated as its own record's would be.
    pub headings: Vec<Text>,
    /// Other forms of its name that the citing record gives. They label a stub and never resolve a link.
    pub variants: Vec<Text>,
    /// The citing fields' tag.
    pub tag: String,
    /// The citing fields' places in their record, so that they can be erased.
    pub fields: Vec<usize>,
}

impl Reference {
    /// What [`LinkNote::citation`] is for this reference.
    pub(crate) fn citation(&self) -> (usize, Option<String>) {
        let heading = self.headings.first().map(|heading| heading.value.clone());
        (self.fields.first().copied().unwrap_or_default(), heading)
    }

    /// Its note among those of its record.
    pub(crate) fn note<'n>(&self, notes: &'n [LinkNote]) -> Option<&'n LinkNote> {
        notes.iter().find(|LinkNote { citation: (field, heading), .. }| {
            self.fields.first() == Some(field)
                && (heading.is_none()
                    || self.headings.first().map(|it| &it.value) == heading.as_ref())
        })
    }
}

/// What ties the described entity to the cited one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tie {
    Relation(Relation),
    /// The cited agent's role in this work or publication, coded as in [`super::Code::Role`].
    Role(String),
    /// The cited record describes this same entity, under a parallel heading.
    SameEntity,
}

/// A link from the described entity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relationship {
    pub tie: Tie,
    pub target: Reference,
    /// How this entity's authorized name relates to the target's.
    pub name_relation: Option<NameRelation>,
    /// The record's own words or unknown code, where they say more than the tie.
    pub wording: Option<String>,
}

/// Reads "the described entity ... the cited one".
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, EnumIter, IntoStaticStr,
)]
#[strum(serialize_all = "camelCase")]
pub enum Relation {
    IsRelatedTo,
    HasPseudonym,
    IsPseudonymOf,
    /// One person under two headings, neither stated to be the real one.
    HasAlternateIdentity,
    HasSecularIdentity,
    HasReligiousIdentity,
    HasOfficialIdentity,
    IsOfficialIdentityOf,
    HasWorksAttributedTo,
    HasAttributedWorksFrom,
    CollaboratesWith,
    HasSibling,
    HasSpouse,
    HasParent,
    HasChild,
    HasRelative,
    HasTeacher,
    HasStudent,
    HasMember,
    IsMemberOf,
    HasDescendantFamily,
    HasAncestralFamily,
    HasFounder,
    IsFounderOf,
    HasOwner,
    IsOwnerOf,
    HasSubordinate,
    IsSubordinateOf,
    HasPredecessor,
    HasSuccessor,
    MergedInto,
    IsMergerOf,
    SplitInto,
    IsSplitFrom,
    /// From an agent to a work, expression, manifestation or item.
    IsAssociatedWith,
    HasAssociatedAgent,
    HasExpression,
    IsExpressionOf,
    /// From a work or expression to a manifestation.
    IsEmbodiedIn,
    Embodies,
    HasExemplar,
    IsExemplarOf,
    HasEquivalent,
    HasDerivative,
    IsDerivativeOf,
    HasDescriptiveWork,
    IsDescriptiveWorkOf,
    HasPart,
    IsPartOf,
    Precedes,
    Follows,
    IsAccompaniedBy,
    Accompanies,
    SharesCharacteristicWith,
    HasSubject,
    IsSubjectOf,
    HasBroader,
    HasNarrower,
    WasBornIn,
    IsBirthplaceOf,
    DiedIn,
    IsDeathplaceOf,
    HasAssociatedPlace,
    IsPlaceAssociatedWith,
    HasOccupation,
    IsOccupationOf,
}

type Fit = fn(EntityClass) -> bool;

const ANY: Fit = |_| true;
const PERSON: Fit = |class| class == EntityClass::Person;
const FAMILY: Fit = |class| class == EntityClass::Family;
const AGENT: Fit = EntityClass::is_agent;
const GROUP: Fit = |class| class.is_body() || class == EntityClass::Family;
/// Jurisdictions have places' headings, and act as bodies.
const BODY: Fit = |class| class.is_body() || class == EntityClass::Place;
const AGENT_OR_STATE: Fit = |class| class.is_agent() || class == EntityClass::Place;
const CREATION: Fit = EntityClass::is_creation;
const CONTENT: Fit = |class| class.broad() == EntityClass::Work;
const MANIFESTATION: Fit = |class| class == EntityClass::Manifestation;
const ITEM: Fit = |class| class == EntityClass::Item;
const PLACE: Fit = |class| class == EntityClass::Place;
const CONCEPT: Fit = |class| class == EntityClass::Concept;

/// Each relation with its inverse, and the kinds of entity that it runs from and to.
const RELATIONS: &[(Relation, Relation, Fit, Fit)] = {
    use Relation::*;
    &[
        (IsRelatedTo, IsRelatedTo, ANY, ANY),
        (HasPseudonym, IsPseudonymOf, PERSON, PERSON),
        (HasAlternateIdentity, HasAlternateIdentity, PERSON, PERSON),
        (HasSecularIdentity, HasReligiousIdentity, PERSON, PERSON),
        (HasOfficialIdentity, IsOfficialIdentityOf, PERSON, AGENT),
        (HasWorksAttributedTo, HasAttributedWorksFrom, PERSON, PERSON),
        (CollaboratesWith, CollaboratesWith, AGENT, AGENT),
        (HasSibling, HasSibling, PERSON, PERSON),
        (HasSpouse, HasSpouse, PERSON, PERSON),
        (HasParent, HasChild, PERSON, PERSON),
        (HasRelative, HasRelative, PERSON, PERSON),
        (HasTeacher, HasStudent, PERSON, PERSON),
        (HasMember, IsMemberOf, GROUP, AGENT_OR_STATE),
        (HasDescendantFamily, HasAncestralFamily, FAMILY, FAMILY),
        (HasFounder, IsFounderOf, GROUP, AGENT_OR_STATE),
        (HasOwner, IsOwnerOf, ANY, AGENT_OR_STATE),
        (HasSubordinate, IsSubordinateOf, BODY, BODY),
        (HasPredecessor, HasSuccessor, BODY, BODY),
        (MergedInto, IsMergerOf, BODY, BODY),
        (SplitInto, IsSplitFrom, BODY, BODY),
        (IsAssociatedWith, HasAssociatedAgent, AGENT_OR_STATE, CREATION),
        (HasExpression, IsExpressionOf, CONTENT, CONTENT),
        (IsEmbodiedIn, Embodies, CONTENT, MANIFESTATION),
        (HasExemplar, IsExemplarOf, MANIFESTATION, ITEM),
        (HasEquivalent, HasEquivalent, CREATION, CREATION),
        (HasDerivative, IsDerivativeOf, CREATION, CREATION),
        (HasDescriptiveWork, IsDescriptiveWorkOf, CREATION, CREATION),
        (HasPart, IsPartOf, CREATION, CREATION),
        (Precedes, Follows, CREATION, CREATION),
        (IsAccompaniedBy, Accompanies, CREATION, CREATION),
        (SharesCharacteristicWith, SharesCharacteristicWith, CREATION, CREATION),
        (HasSubject, IsSubjectOf, CREATION, ANY),
        (HasBroader, HasNarrower, ANY, ANY),
        (WasBornIn, IsBirthplaceOf, PERSON, PLACE),
        (DiedIn, IsDeathplaceOf, PERSON, PLACE),
        (HasAssociatedPlace, IsPlaceAssociatedWith, ANY, PLACE),
        (HasOccupation, IsOccupationOf, AGENT, CONCEPT),
    ]
};

impl Relation {
    /// The same relationship read from its other end.
    pub fn inverse(self) -> Self {
        let inverse = |&(one, other, ..): &(Self, Self, Fit, Fit)| {
            if one == self { Some(other) } else { (other == self).then_some(one) }
        };
        RELATIONS.iter().find_map(inverse).unwrap_or(self)
    }

    /// Whether the relation makes sense from one kind of entity to the other.
    pub fn fits(self, from: EntityClass, to: EntityClass) -> bool {
        RELATIONS.iter().any(|&(one, other, subject, object)| {
            (one == self && subject(from) && object(to))
                || (other == self && object(from) && subject(to))
        })
    }

    /// The wider relationship that this one implies, and that is stated beside it.
    pub fn implied(self) -> Option<Self> {
        match self {
            Self::MergedInto | Self::SplitInto => Some(Self::HasSuccessor),
            Self::IsMergerOf | Self::IsSplitFrom => Some(Self::HasPredecessor),
            Self::HasSibling | Self::HasSpouse | Self::HasParent | Self::HasChild => {
                Some(Self::HasRelative)
            }
            _ => None,
        }
    }

    /// The widest relationship that still shows whether two statements contradict each other.
    pub(crate) fn broad(self) -> Self {
        self.implied().filter(|wider| *wider != Self::HasRelative).unwrap_or(self)
    }
}

/// The partner of `value` in a table of pairs, or `value` itself if it has none.
pub(super) fn other_of_pair<T: Copy + PartialEq>(pairs: &[(T, T)], value: T) -> T {
    let partner = |&(one, other): &(T, T)| {
        if one == value { Some(other) } else { (other == value).then_some(one) }
    };
    pairs.iter().find_map(partner).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::*;

    #[test]
    fn every_relation_has_one_row() {
        for relation in Relation::iter() {
            let rows = RELATIONS.iter().filter(|row| row.0 == relation || row.1 == relation);
            assert_eq!(rows.count(), 1, "{relation:?}");
        }
    }

    #[test]
    fn a_quartet_has_no_pseudonym() {
        assert!(Relation::HasPseudonym.fits(EntityClass::Person, EntityClass::Person));
        assert!(!Relation::HasPseudonym.fits(EntityClass::CorporateBody, EntityClass::Person));
        assert!(Relation::IsMemberOf.fits(EntityClass::Person, EntityClass::CorporateBody));
        assert!(!Relation::IsMemberOf.fits(EntityClass::CorporateBody, EntityClass::Person));
    }
}
