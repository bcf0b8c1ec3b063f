//! Portraits of our own entities, made from published triples alone. What the policy withholds
//! therefore reaches no evidence, no score and no other service.

use oxigraph::model::Triple;
use strum::IntoEnumIterator;

use super::identity::Key;
use super::matching::{Portrait, Role};
use super::property::{Property, plain_names};
use super::{Error, Result};
use crate::frad::{EntityClass, RecordKind, Relation, Schemes};
use crate::rdf::{Address, Node, Nodes, StructuralProperty as Structure, iri_of};
use crate::store::{Standing, View};

/// A university has thousands of members, and is not mistaken for any.
const MOST_RELATED: usize = 64;

pub(super) fn schemes(view: &View) -> Result<&Schemes> {
    Ok(view.directory().publishing_mapper()?.schemes())
}

/// Where an address leads, if to a live entity.
pub(super) fn survivor(view: &View, address: &Address) -> Result<Option<Address>> {
    Ok(match view.standing(address)? {
        Standing::Live => Some(address.clone()),
        Standing::Merged(survivor) if view.standing(&survivor)? == Standing::Live => Some(survivor),
        _ => None,
    })
}

/// Reads one of our IRIs, an address such as `auth/123`, or a record number of `source`.
pub(super) fn address_in(text: &str, source: Option<&str>, view: &View) -> Result<Option<Address>> {
    let text = text.trim().trim_start_matches('<').trim_end_matches('>');
    let numbered = source.and_then(|source| Address::parse(&format!("{source}/{text}")));
    let whole = view.iris().address_of(text).filter(|_| !text.contains('#'));
    for address in [whole, Address::parse(text), numbered].into_iter().flatten() {
        if view.standing(&address)? != Standing::Unknown {
            return Ok(Some(address));
        }
    }
    Ok(None)
}

/// The source that was named, or else the only one, or else `auth`.
pub(super) fn source(view: &View, named: Option<&str>) -> Result<String> {
    let sources = view.sources()?;
    let only = if let [only] = sources.as_slice() { only } else { "auth" };
    let name = named.unwrap_or(only);
    if sources.iter().any(|source| source == name) {
        return Ok(name.to_owned());
    }
    Err(Error::Request(format!(
        "there is no source {name:?}; choose with --source among: {}",
        sources.join(", ")
    )))
}

/// Visits the live entities of a source's authority records.
pub(super) fn each(
    view: &View,
    source: &str,
    mut visit: impl FnMut(Portrait) -> Result<()>,
) -> Result<()> {
    view.each_entity(|address, triples| {
        if address.source() != source || address.kind() != RecordKind::Authority {
            return Ok(());
        }
        from_triples(view, &address, &triples)?.map_or(Ok(()), &mut visit)
    })
}

pub(super) fn portrait(view: &View, address: &Address) -> Result<Option<Portrait>> {
    from_triples(view, address, &view.triples(address)?)
}

fn from_triples(view: &View, address: &Address, triples: &[Triple]) -> Result<Option<Portrait>> {
    let (iri, nodes) = (view.iris().entity(address), Nodes::new(triples, view.iris()));
    from_node(view, nodes.get(iri.as_str()))
}

/// `None` unless the node is a live entity.
pub(super) fn from_node(view: &View, entity: Node<'_>) -> Result<Option<Portrait>> {
    let class = entity.class().filter(|class| *class != EntityClass::Explanation);
    let (Some(class), Some(label)) = (class, entity.label()) else { return Ok(None) };
    let schemes = schemes(view)?;
    let is_ours = |iri: &str| !iri.contains('#') && view.iris().address_of(iri).is_some();
    let mut portrait = Portrait::default();
    (portrait.id, portrait.iri, portrait.class) =
        (entity.iri().into(), entity.iri().into(), Some(class));
    portrait.add_name(Role::Heading, &label.value);
    plain_names(entity, class).for_each(|name| portrait.add_name(Role::Heading, name));
    portrait.name = plain_names(entity, class).next().unwrap_or(&label.value).to_owned();
    portrait.label = label.value;
    for property in Property::iter() {
        for value in property.values(entity, view)? {
            if property == Property::SameAs && is_ours(&value) {
                portrait.same.push(value);
            } else {
                property.give_to(&mut portrait, &value, schemes);
            }
        }
    }
    identifiers(entity, schemes).for_each(|key| portrait.add_identifier(key));
    let is_apart = |term: &str| {
        Relation::iter().any(|relation| {
            <&str>::from(relation) == term && relation != Relation::IsAssociatedWith
        })
    };
    let links = entity.properties().filter_map(|(term, value)| Some((term, iri_of(value)?)));
    let related =
        links.filter(|(term, iri)| is_ours(iri) && is_apart(term)).map(|(_, iri)| iri.to_owned());
    portrait.related = related.take(MOST_RELATED).collect();
    Ok(Some(portrait))
}

/// The record's identifiers that belong to a known scheme.
pub(super) fn identifiers<'a>(
    entity: Node<'a>,
    schemes: &'a Schemes,
) -> impl Iterator<Item = Key> + 'a {
    entity.linked(Structure::HasIdentifier).filter_map(|identifier| {
        let name = identifier.string(Structure::IdentifierScheme)?;
        let scheme = schemes.iter().find(|scheme| scheme.name() == name)?;
        Some(Key::new(scheme, scheme.number(identifier.string(Structure::IdentifierValue)?)?))
    })
}
