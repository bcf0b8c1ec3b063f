//! What the index keeps of one record, read from its published triples.

use serde::{Deserialize, Serialize};

use super::references::{Referral, is_suppressed, traced_entities, traced_variant};
use super::schema::{Period, Tag, compact};
use crate::frad::{Attribute, Date, EntityClass, Relation, Text};
use crate::rdf::{
    ALT_LABEL, Address, Card, FurtherProperty, Iris, Node, SAME_AS, StructuralProperty as Property,
    iri_of, text_of,
};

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

/// Links to a title without a record that comes with a publication, or is bound with it.
const EMBEDDED: [Relation; 2] = [Relation::IsAccompaniedBy, Relation::IsRelatedTo];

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
    pub purpose: Purpose,
    pub referral: Referral,
}

/// Where a name shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Both,
    Search,
    /// The A to Z list, among the headings of this class.
    List(EntityClass),
}

impl Name {
    pub(super) fn new(kind: NameKind, heading: Text, purpose: Purpose) -> Self {
        Self { kind, heading, name: None, purpose, referral: Referral::default() }
    }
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
            let Some(heading) = point.label() else { continue };
            let name = point.linked(Property::BasedOn).next();
            let purpose = if is_suppressed(point) { Purpose::Search } else { Purpose::Both };
            let traced = name.filter(|_| kind == NameKind::Variant).and_then(traced_variant);
            names.push(Name {
                name: name.and_then(|name| name.string(Property::NameString)).map(Into::into),
                referral: Referral { traced, ..Referral::default() },
                ..Name::new(kind, heading, purpose)
            });
        }
    }
    let mut cited = &OTHER_IDENTITIES[..];
    if names.first().is_none_or(|first| first.kind != NameKind::Authorized)
        && let Some(title) = entity.label()
    {
        let name = entity.string(Attribute::Title).map(Into::into);
        names.insert(0, Name { name, ..Name::new(NameKind::Authorized, title, Purpose::Both) });
        cited = &EMBEDDED;
    }
    let cited = cited.iter().flat_map(|&relation| entity.linked(relation));
    for stub in cited.filter(|other| other.iri().contains('#')) {
        names.extend(labels(stub).map(|it| Name::new(NameKind::Related, it, Purpose::Search)));
    }
    names
}

fn labels(stub: Node<'_>) -> impl Iterator<Item = Text> {
    stub.label().into_iter().chain(stub.foreign(ALT_LABEL).filter_map(text_of))
}

/// The entries that a record's links add to the list. `card_of` looks at another live record.
pub(super) fn references<E>(
    entity: Node<'_>,
    class: EntityClass,
    iris: &Iris,
    mut card_of: impl FnMut(&Address) -> Result<Option<Card>, E>,
) -> Result<Vec<Name>, E> {
    let mut entries = Vec::new();
    let mut list = |kind, heading, class, referral: &Referral| {
        let referral = referral.clone();
        entries.push(Name { referral, ..Name::new(kind, heading, Purpose::List(class)) });
    };
    for (iri, traced) in traced_entities(entity) {
        let (other, mut referral) = (entity.other(iri), Referral::default());
        referral.traced = Some(traced);
        let address = iris.address_of(iri).filter(|_| !iri.contains('#'));
        match address.as_ref().map(&mut card_of).transpose()?.flatten() {
            Some(Card { class, headings }) => {
                referral.from = address.map(|address| address.to_string());
                headings
                    .into_iter()
                    .for_each(|it| list(NameKind::Related, it.label, class, &referral));
            }
            None => labels(other).for_each(|heading| {
                list(NameKind::Related, heading, other.class().unwrap_or(class), &referral)
            }),
        }
    }
    let kind =
        if class == EntityClass::Explanation { NameKind::Variant } else { NameKind::Related };
    let address = |iri| iris.address_of(iri).map(|address| address.to_string());
    for to in entity.values(FurtherProperty::RefersTo).filter_map(iri_of) {
        let referral = Referral { traced: None, from: address(entity.iri()), to: address(to) };
        let headings = entity.linked(Property::AuthorizedAccessPoint).filter_map(Node::label);
        headings.for_each(|heading| list(kind, heading, class, &referral));
    }
    Ok(entries)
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
