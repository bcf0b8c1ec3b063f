//! Portraits of our own entities. They are made from published triples, so what the policy
//! withholds reaches no evidence, no score, no visitor and no other service. Only
//! [`add_withheld`] looks further.

use oxigraph::model::Triple;
use strum::IntoEnumIterator;

use super::identity::Key;
use super::matching::{MOST_TITLES, Portrait, Role, Trait};
use super::property::{Property, label_of, plain_names};
use super::when::When;
use super::{Error, Result};
use crate::dialect::Dialect;
use crate::frad::{Attribute, Code, EntityClass, RecordKind, Relation, Scheme, Schemes};
use crate::marc::Record;
use crate::rdf::{
    Address, Node, Nodes, StructuralProperty as Structure, code_of, iri_of, literal_of,
};
use crate::store::{self, Outcome, Standing, View};

/// A university has thousands of members, and is not mistaken for any.
const MOST_RELATED: usize = 64;

const TRAITS: [(Attribute, Trait); 7] = [
    (Attribute::Occupation, Trait::Occupation),
    (Attribute::FieldOfActivity, Trait::Occupation),
    (Attribute::Affiliation, Trait::Affiliation),
    (Attribute::PlaceOfBirth, Trait::Birthplace),
    (Attribute::PlaceOfDeath, Trait::Deathplace),
    (Attribute::AssociatedPlace, Trait::Place),
    (Attribute::CountryName, Trait::Country),
];
/// How many values of one kind a description shows.
const SHOWN: usize = 2;

/// What to add to a portrait that costs more to read.
#[derive(Clone, Copy, Default)]
pub(super) struct Detail {
    /// The titles of a person's sources and publications, and the bodies that they belong to.
    pub linked: bool,
    pub withheld: bool,
}

pub(super) fn schemes(view: &View) -> store::Result<&Schemes> {
    Ok(view.directory().publishing_mapper()?.schemes())
}

/// Where an address leads, if to a live entity.
pub(super) fn survivor(view: &View, address: &Address) -> store::Result<Option<Address>> {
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

/// The scheme that a source's record numbers belong to: the one named, or else the source's namesake.
pub(super) fn scheme_of_numbers<'v>(
    view: &'v View,
    source: &str,
    named: Option<&str>,
) -> Result<Option<&'v Scheme>> {
    let schemes = schemes(view)?;
    let Some(name) = named else { return Ok(schemes.named(source)) };
    schemes.named(name).map(Some).ok_or_else(|| {
        let known: Vec<&str> = schemes.iter().map(Scheme::name).collect();
        Error::Request(format!("there is no scheme {name:?}; the schemes are {}", known.join(", ")))
    })
}

/// Visits the live entities of a source's authority records.
pub(super) fn each(
    view: &View,
    source: &str,
    detail: Detail,
    mut visit: impl FnMut(Portrait) -> Result<()>,
) -> Result<()> {
    view.each_entity(|address, triples| {
        if address.source() != source || address.kind() != RecordKind::Authority {
            return Ok(());
        }
        from_triples(view, &address, &triples, detail)?.map_or(Ok(()), &mut visit)
    })
}

pub(super) fn portrait(view: &View, address: &Address) -> Result<Option<Portrait>> {
    from_triples(view, address, &view.triples(address)?, Detail::default())
}

fn from_triples(
    view: &View,
    address: &Address,
    triples: &[Triple],
    detail: Detail,
) -> Result<Option<Portrait>> {
    let (iri, nodes) = (view.iris().entity(address), Nodes::new(triples, view.iris()));
    let entity = nodes.get(iri.as_str());
    let Some(mut portrait) = from_node(view, entity)? else { return Ok(None) };
    if detail.linked && portrait.is_person() {
        add_linked(view, entity, &mut portrait)?;
    }
    if detail.withheld {
        add_withheld(view, &mut portrait)?;
    }
    Ok(Some(portrait))
}

/// The record that an entity is published from, private fields and all.
pub(super) fn source_record(view: &View, address: &Address) -> Result<Option<(Record, Dialect)>> {
    let mut versions = view.source_versions(address)?.into_iter();
    Ok(versions.rfind(|version| version.outcome == Outcome::Accepted).and_then(|it| it.record))
}

/// Adds the days of birth and death that the policy has cut to their years. Only for the operator's
/// own comparisons: whoever chooses the other side can find a date out by trying.
pub(super) fn add_withheld(view: &View, person: &mut Portrait) -> Result<()> {
    let may_be_cut =
        person.is_person() && person.life.iter().flatten().any(|when| !when.has_month());
    let Some(address) = view.iris().address_of(&person.iri).filter(|_| may_be_cut) else {
        return Ok(());
    };
    let Some((record, dialect)) = source_record(view, &address)? else { return Ok(()) };
    if let Ok(whole) = view.directory().publishing_mapper()?.describe(&record, dialect) {
        for (end, attribute) in [Attribute::BirthDate, Attribute::DeathDate].into_iter().enumerate()
        {
            let date = whole.entity.attributes.date(attribute).map(|date| When::from(*date));
            person.withheld[end] =
                date.filter(|date| date.has_month() && !person.life[end].contains(date));
        }
    }
    Ok(())
}

fn add_linked(view: &View, entity: Node<'_>, person: &mut Portrait) -> Result<()> {
    let labels = |relation: Relation| -> Result<Vec<String>> {
        let linked = entity.linked(relation).take(MOST_TITLES);
        linked.filter_map(|other| label_of(other, view).transpose()).collect()
    };
    let sources =
        entity.linked(Structure::HasSource).filter_map(|it| it.string(Structure::Citation));
    let titles: Vec<String> =
        sources.map(str::to_owned).chain(labels(Relation::IsAssociatedWith)?).collect();
    titles.iter().for_each(|title| person.add_title(title));
    let bodies = labels(Relation::IsMemberOf)?;
    bodies.iter().for_each(|body| person.add_trait(Trait::Affiliation, body));
    describe(person, bodies.iter().map(String::as_str));
    describe(person, titles.iter().map(String::as_str));
    Ok(())
}

fn describe<'t>(portrait: &mut Portrait, values: impl Iterator<Item = &'t str>) {
    for value in values.take(SHOWN) {
        let gap = if portrait.description.is_empty() { "" } else { "; " };
        portrait.description.extend([gap, value]);
    }
}

fn add_traits(view: &View, entity: Node<'_>, portrait: &mut Portrait) {
    for (attribute, kind) in TRAITS {
        let values = || entity.values(attribute).filter_map(literal_of).map(|it| it.value());
        values().for_each(|value| portrait.add_trait(kind, value));
        describe(portrait, values());
    }
    for code in entity.values(Attribute::Country).filter_map(|it| code_of(iri_of(it)?, view.iris()))
    {
        if let Code::Country(country) = &code {
            portrait.add_trait(Trait::Country, country);
            describe(portrait, code.label().as_deref().into_iter());
        }
    }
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
    let names = entity
        .linked(Structure::AuthorizedAccessPoint)
        .flat_map(|it| it.linked(Structure::BasedOn));
    for fuller in names.chain([entity]).filter_map(|name| name.string(Attribute::FullerFormOfName))
    {
        portrait.add_fuller_form(fuller);
    }
    add_traits(view, entity, &mut portrait);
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
