//! The see and see-also references that a record gives in the A to Z list.
//!
//! A reference runs from the heading that a record traces to the record's own. Each says what that
//! heading is to the record, so that a page can put it into words.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

use crate::frad::{Attribute, Detail, NameRelation, Relation};
use crate::rdf::{FurtherProperty, Node, StructuralProperty as Property, iri_of};

/// Links that describe an entity, and are no other way into the catalogue.
const DESCRIPTIVE: [Relation; 9] = {
    use Relation::*;
    [
        WasBornIn,
        DiedIn,
        HasAssociatedPlace,
        HasOccupation,
        HasSubject,
        HasAssociatedAgent,
        IsAssociatedWith,
        IsExpressionOf,
        Embodies,
    ]
};

static RELATIONS: LazyLock<FxHashMap<&str, Relation>> = LazyLock::new(|| {
    Relation::iter().filter(|it| !DESCRIPTIVE.contains(it)).map(|it| (it.into(), it)).collect()
});
static NAME_RELATIONS: LazyLock<FxHashMap<&str, NameRelation>> =
    LazyLock::new(|| NameRelation::iter().map(|it| (it.into(), it)).collect());

/// What a traced heading is to the record that traces it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Traced {
    SharedPseudonym,
    Name(NameRelation),
    Entity(Relation),
}

/// What an entry of the list has beside its hit.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Referral {
    pub traced: Option<Traced>,
    /// The address of the record whose heading this is, if it has one.
    pub from: Option<String>,
    /// The address that it leads to, unless that is the record that gives it.
    pub to: Option<String>,
}

pub(super) fn is_suppressed(node: Node<'_>) -> bool {
    node.string(Detail::ReferenceSuppressed) == Some("true")
}

/// What a variant name is to the authorized one.
pub(super) fn traced_variant(name: Node<'_>) -> Option<Traced> {
    let is_of_real_name = name.values(NameRelation::HasRealName).next().is_some();
    if is_of_real_name && name.string(Attribute::TypeOfName) == Some("shared pseudonym") {
        return Some(Traced::SharedPseudonym);
    }
    let relations = name.properties().filter_map(|(term, _)| NAME_RELATIONS.get(term));
    Some(Traced::Name(narrowest(relations.copied())?.inverse()))
}

fn narrowest(relations: impl Iterator<Item = NameRelation>) -> Option<NameRelation> {
    relations.min_by_key(|it| (*it == NameRelation::HasOtherVariantName, it.implied().is_none()))
}

/// The IRIs that a see-also reference runs from, in the record's order.
pub(super) fn traced_entities(entity: Node<'_>) -> Vec<(&str, Traced)> {
    let mut order = Vec::new();
    let mut traced = FxHashMap::<&str, Traced>::default();
    for (term, other) in entity.properties() {
        let (Some(&relation), Some(other)) = (RELATIONS.get(term), iri_of(other)) else { continue };
        if !traced.contains_key(other) {
            order.push(other);
        }
        let known = traced.entry(other).or_insert(Traced::Entity(relation));
        if *known == Traced::Entity(Relation::IsRelatedTo) || relation.implied().is_some() {
            *known = Traced::Entity(relation);
        }
    }
    if order.is_empty() {
        return Vec::new();
    }
    let mut refine = |other: &str, better: Traced| {
        if let Some(known) = traced.get_mut(other) {
            // A married name is a later name too, and says more.
            if !matches!(known, Traced::Name(it) if it.implied().is_some()) {
                *known = better;
            }
        }
    };
    let points = entity.linked(Property::AuthorizedAccessPoint);
    for (term, name) in
        points.flat_map(|it| it.linked(Property::BasedOn)).flat_map(Node::properties)
    {
        if let (Some(&names), Some((other, _))) =
            (NAME_RELATIONS.get(term), iri_of(name).and_then(|name| name.split_once('#')))
        {
            refine(other, Traced::Name(names));
        }
    }
    let mut unlisted = Vec::new();
    for link in entity.linked(Property::HasRelationship) {
        let Some(other) = link.values(Property::RelatedEntity).find_map(iri_of) else { continue };
        let term = link.values(FurtherProperty::NameRelation).find_map(iri_of);
        if let Some(&names) = term.and_then(|it| NAME_RELATIONS.get(it.rsplit(['#', '/']).next()?))
        {
            refine(other, Traced::Name(names));
        }
        unlisted.extend(is_suppressed(link).then_some(other));
    }
    for other in entity.values(FurtherProperty::HasSharedPseudonym).filter_map(iri_of) {
        refine(other, Traced::SharedPseudonym);
    }
    // A superior files beside its units anyway, and a reference in words runs the other way.
    let by_heading = entity.values(Property::IsSubordinateByHeadingOf);
    unlisted.extend(by_heading.chain(entity.values(FurtherProperty::RefersTo)).filter_map(iri_of));
    for other in unlisted {
        traced.remove(other);
    }
    order.into_iter().filter_map(|other| Some((other, *traced.get(other)?))).collect()
}
