//! What the index keeps of one record, read from its published triples.

use serde::{Deserialize, Serialize};

use super::schema::{Period, Tag, compact};
use crate::frad::{Attribute, Date, EntityClass, Relation, Text};
use crate::rdf::{Node, SAME_AS, StructuralProperty as Property, iri_of};

/// How long someone is taken to have lived when only one end of the life is known.
const LIFE: i32 = 90;

/// Links to a name without a record that make it one of the entity's own.
const OTHER_IDENTITIES: [Relation; 7] = [
    Relation::HasPseudonym,
    Relation::IsPseudonymOf,
    Relation::HasAlternateIdentity,
    Relation::HasSecularIdentity,
    Relation::HasReligiousIdentity,
    Relation::HasPredecessor,
    Relation::HasSuccessor,
];

/// What a matched name is to its entity, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum NameKind {
    Authorized,
    Parallel,
    Variant,
    /// The heading of a record that was merged into this one, or split.
    Former,
    /// A pseudonym, predecessor or the like that has no record of its own.
    Related,
    /// An identifier or record number.
    Identifier,
}

pub(super) struct Name {
    pub kind: NameKind,
    pub heading: Text,
    /// The heading without dates and additions.
    pub name: Option<String>,
}

/// What holds for all names of an entity.
pub(super) struct Traits {
    pub class: EntityClass,
    pub years: [Option<i32>; 2],
    pub period: Option<Period>,
    /// Countries and languages.
    pub tags: String,
}

impl Traits {
    pub(super) fn of(entity: Node<'_>, class: EntityClass) -> Self {
        let mut tags = String::new();
        for (attribute, tag) in
            [(Attribute::Country, Tag::Country), (Attribute::Language, Tag::Language)]
        {
            entity
                .values(attribute)
                .filter_map(iri_of)
                .for_each(|iri| tag.write(&code(iri), &mut tags));
        }
        Self { class, years: entity.years(), period: period(entity, class), tags }
    }
}

/// The code that ends a country's or language's IRI, in lower case.
pub fn code(iri: &str) -> String {
    compact(iri.rsplit(['/', '#']).next().unwrap_or(iri).trim_start_matches("country-"))
}

fn period(entity: Node<'_>, class: EntityClass) -> Option<Period> {
    use Attribute::*;
    let range = |date| Date::from_edtf(entity.string(date)?).map(|date| date.year_range());
    let (born, ended) = (range(BirthDate), range(DeathDate).or_else(|| range(EndDate)));
    let began = born.or_else(|| range(StartDate));
    let others =
        [ActivityStartDate, ActivityEndDate, PublicationDate, DateOfWork, DateOfExpression];
    let known = others.into_iter().filter_map(range).chain(began).chain(ended);
    let (mut first, mut last) = known.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    match (class, began, ended) {
        (EntityClass::Person, Some((_, birth)), None) => last = last.max(birth + LIFE),
        (EntityClass::Person, None, Some((death, _))) => first = first.min(death - LIFE),
        (EntityClass::CorporateBody | EntityClass::Family, Some(_), None) => last = i16::MAX.into(),
        _ => {}
    }
    Some(Period(first.try_into().ok()?, last.try_into().ok()?))
}

/// Every name of a live entity, its label first.
pub(super) fn names(entity: Node<'_>) -> Vec<Name> {
    let mut names = Vec::new();
    for (property, kind) in [
        (Property::AuthorizedAccessPoint, NameKind::Authorized),
        (Property::ParallelAccessPoint, NameKind::Parallel),
        (Property::VariantAccessPoint, NameKind::Variant),
    ] {
        for point in entity.linked(property) {
            let name =
                point.linked(Property::BasedOn).find_map(|name| name.string(Property::NameString));
            names.extend(point.label().map(|heading| Name {
                kind,
                heading,
                name: name.map(Into::into),
            }));
        }
    }
    if names.is_empty() {
        let name = entity.string(Attribute::Title).map(Into::into);
        names.extend(entity.label().map(|heading| Name {
            kind: NameKind::Authorized,
            heading,
            name,
        }));
    }
    let cited = OTHER_IDENTITIES.into_iter().flat_map(|relation| entity.linked(relation));
    for stub in cited.filter(|other| other.iri().contains('#')) {
        let other_scripts = stub.foreign(crate::rdf::ALT_LABEL).filter_map(crate::rdf::text_of);
        let related = |heading| Name { kind: NameKind::Related, heading, name: None };
        names.extend(stub.label().into_iter().chain(other_scripts).map(related));
    }
    names
}

/// The terms under which an entity's identifiers are found: bare, after their scheme, and as IRIs.
pub(super) fn identifier_tags(entity: Node<'_>, base: &str, tags: &mut String) {
    for identifier in entity.linked(Property::HasIdentifier) {
        let Some(value) = identifier.string(Property::IdentifierValue).map(compact) else {
            continue;
        };
        Tag::Identifier.write(&value, tags);
        if let Some(scheme) = identifier.string(Property::IdentifierScheme) {
            Tag::Identifier.write(&(compact(scheme) + &value), tags);
        }
    }
    for iri in entity.foreign(SAME_AS).filter_map(iri_of).filter(|iri| !iri.starts_with(base)) {
        Tag::Identifier.write(&compact(last_segment(iri)), tags);
    }
}

pub(super) fn last_segment(address: &str) -> &str {
    let path = address.split(['#', '?']).next().unwrap_or(address);
    path.trim_end_matches('/').rsplit('/').next().unwrap_or(path)
}
