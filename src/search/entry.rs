//! The names of one record, read from its published triples.

use serde::{Deserialize, Serialize};

use super::references::{Referral, is_suppressed, traced_entities, traced_variant};
use crate::frad::{Attribute, Detail, EntityClass, Relation, Text};
use crate::rdf::Address;
use crate::rdf::{
    ALT_LABEL, FurtherProperty, Iris, Node, StructuralProperty as Property, iri_of, text_of,
};
use crate::store::Listed;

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
    /// The heading without the words that do not file, if it has any.
    pub filed_as: Option<String>,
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
        Self { kind, heading, name: None, filed_as: None, purpose, referral: Referral::default() }
    }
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
                filed_as: point.string(Detail::FiledAs).map(Into::into),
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

pub(super) fn labels(stub: Node<'_>) -> impl Iterator<Item = Text> {
    stub.label().into_iter().chain(stub.foreign(ALT_LABEL).filter_map(text_of))
}

fn filed(node: Node<'_>) -> Option<(Text, Option<String>)> {
    Some((node.label()?, node.string(Detail::FiledAs).map(Into::into)))
}

/// The entries that a record's links add to the list. `look_at` looks at another live record.
pub(super) fn references<E>(
    entity: Node<'_>,
    class: EntityClass,
    iris: &Iris,
    mut look_at: impl FnMut(&Address) -> Result<Option<Listed>, E>,
) -> Result<Vec<Name>, E> {
    let mut entries = Vec::new();
    let mut list = |kind, (heading, filed_as), class, referral: &Referral| {
        let referral = referral.clone();
        entries.push(Name { referral, filed_as, ..Name::new(kind, heading, Purpose::List(class)) });
    };
    for (iri, traced) in traced_entities(entity) {
        let (other, mut referral) = (entity.other(iri), Referral::default());
        referral.traced = Some(traced);
        let address = iris.address_of(iri).filter(|_| !iri.contains('#'));
        match address.as_ref().map(&mut look_at).transpose()?.flatten() {
            Some(Listed { class, headings }) => {
                referral.from = address.map(|address| address.to_string());
                headings.into_iter().for_each(|it| list(NameKind::Related, it, class, &referral));
            }
            None => {
                let headings = filed(other).into_iter();
                let others = labels(other).skip(1).map(|heading| (heading, None));
                let class = other.class().unwrap_or(class);
                headings.chain(others).for_each(|it| list(NameKind::Related, it, class, &referral));
            }
        }
    }
    let kind =
        if class == EntityClass::Explanation { NameKind::Variant } else { NameKind::Related };
    let address = |iri| iris.address_of(iri).map(|address| address.to_string());
    for to in entity.values(FurtherProperty::RefersTo).filter_map(iri_of) {
        let referral = Referral { traced: None, from: address(entity.iri()), to: address(to) };
        let headings = entity.linked(Property::AuthorizedAccessPoint).filter_map(filed);
        headings.for_each(|heading| list(kind, heading, class, &referral));
    }
    Ok(entries)
}
