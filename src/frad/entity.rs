//! FRAD's bibliographic entities.

use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumString, IntoStaticStr};

use super::{
    AccessPoint, Attribute, Attributes, Identifier, LinkNote, NameRelation, Reference, Relation,
    Relationship, Tie, Usage, Value,
};

/// The kinds of thing that a record can describe.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    EnumIter,
    EnumString,
    IntoStaticStr,
)]
pub enum EntityClass {
    Person,
    Family,
    CorporateBody,
    /// A corporate body too.
    Meeting,
    Work,
    Expression,
    Manifestation,
    Item,
    Concept,
    Object,
    Event,
    Place,
    /// A reference or explanatory record, which guides the reader and describes no entity.
    Explanation,
}

impl EntityClass {
    pub fn is_body(self) -> bool {
        matches!(self, Self::CorporateBody | Self::Meeting)
    }

    pub fn is_agent(self) -> bool {
        self.is_body() || matches!(self, Self::Person | Self::Family)
    }

    /// A work, expression, manifestation or item.
    pub fn is_creation(self) -> bool {
        matches!(self, Self::Work | Self::Expression | Self::Manifestation | Self::Item)
    }

    /// The class under which headings are compared, since citing fields blur these pairs.
    pub fn broad(self) -> Self {
        match self {
            Self::Meeting => Self::CorporateBody,
            Self::Expression => Self::Work,
            other => other,
        }
    }
}

/// A source that was consulted to establish a heading.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub citation: Option<String>,
    /// What the source said, which often holds a birthday.
    pub information: Option<String>,
    pub url: Option<String>,
}

/// An entity with all that one record says of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entity {
    pub class: EntityClass,
    /// In the record's order. A manifestation's one authorized access point is its title.
    pub access_points: Vec<AccessPoint>,
    pub attributes: Attributes,
    pub identifiers: Vec<Identifier>,
    pub relationships: Vec<Relationship>,
    pub sources: Vec<Source>,
    /// Codes of the rules that govern the authorized access points: `RDA`, `PPIAK`.
    pub rules: Vec<String>,
    /// Codes of the agencies that created the authorized access points.
    pub created_by: Vec<String>,
    pub modified_by: Vec<String>,
}

impl Entity {
    pub fn new(class: EntityClass) -> Self {
        Self {
            class,
            access_points: Vec::new(),
            attributes: Attributes::default(),
            identifiers: Vec::new(),
            relationships: Vec::new(),
            sources: Vec::new(),
            rules: Vec::new(),
            created_by: Vec::new(),
            modified_by: Vec::new(),
        }
    }

    /// Keeps what the field that cites `target` says beside the link, if it says anything.
    pub(crate) fn note(&mut self, target: &Reference, note: LinkNote) {
        if note != LinkNote::default() {
            let note = LinkNote { citation: target.citation(), ..note };
            self.attributes.particulars_mut().links.push(note);
        }
    }

    /// The note of the field that cites `target`, to add to.
    pub(crate) fn note_on(&mut self, target: &Reference) -> &mut LinkNote {
        let notes = &mut self.attributes.particulars_mut().links;
        let known = target.note(notes).and_then(|own| notes.iter().position(|note| note == own));
        let at = known.unwrap_or_else(|| {
            notes.push(LinkNote { citation: target.citation(), ..LinkNote::default() });
            notes.len() - 1
        });
        &mut notes[at]
    }

    /// Whether the record shows its heading to be an assumed name.
    pub(crate) fn is_pseudonym(&self) -> bool {
        let says_so =
            |point: &AccessPoint| match point.usage {
                Usage::Authorized => point.name.attributes.values(Attribute::TypeOfName).any(
                    |kind| matches!(kind, Value::Text(kind) if kind.value.ends_with("pseudonym")),
                ),
                _ => point.name_relation == Some(NameRelation::HasRealName),
            };
        self.access_points.iter().any(says_so)
            || self
                .relationships
                .iter()
                .any(|link| link.tie == Tie::Relation(Relation::IsPseudonymOf))
    }

    /// Adds a reference in words. It may give a mere example, so only a record is linked.
    pub(crate) fn refer_to(&mut self, target: Reference) {
        self.note(
            &target,
            LinkNote { is_referral: true, only_if_found: true, ..LinkNote::default() },
        );
        let tie = Tie::Relation(Relation::IsRelatedTo);
        self.relationships.push(Relationship { tie, target, name_relation: None, wording: None });
    }

    /// The authorized access points: one for each script. The first is the entity's label.
    pub fn authorized(&self) -> impl Iterator<Item = &AccessPoint> + Clone {
        self.access_points.iter().filter(|point| point.usage == Usage::Authorized)
    }
}
