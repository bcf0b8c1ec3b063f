//! The triples that depend on one record alone.

use oxigraph::model::{Literal, NamedNode, Triple};

use super::card::{access_point_iri, fragment, name_iri};
use super::copies::add_copy;
use super::periods::add_periods;
use super::statements::{Statements, literal};
use super::values::{link_or_text, object};
use super::{
    Card, DEPRECATED, Iris, SAME_AS, StructuralClass, StructuralProperty as Property, code_iri,
};
use crate::frad::{
    AccessPoint, Attribute, Attributes, Code, Entity, EntityClass, FormRelation, RecordId, Source,
    Text, Tie, Usage, Value, wider_role,
};

/// An identifier that has passed its checks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckedIdentifier {
    pub scheme: Option<String>,
    pub value: String,
    /// The IRI of the same thing elsewhere.
    pub thing: Option<NamedNode>,
}

/// Describes a live entity, without its links. The policy must have been applied.
pub fn describe_entity(
    node: &NamedNode,
    number: &RecordId,
    entity: &Entity,
    identifiers: &[CheckedIdentifier],
    iris: &Iris,
) -> Vec<Triple> {
    let mut out = Statements::new(iris);
    let card = Card::of(entity);
    out.entity_class(node, entity.class);
    if let Some(label) = card.label() {
        out.label(node, label);
    }
    out.add(node, Property::RecordNumber, Literal::from(number.as_str()));
    add_attributes(&mut out, node, &entity.attributes);
    add_periods(&mut out, node, &entity.attributes);
    // A publication's title proper is no controlled heading, and its other titles stand alone.
    let is_controlled = entity.class != EntityClass::Manifestation;
    for point in &entity.access_points {
        let is_stated = match point.usage {
            Usage::Authorized => is_controlled,
            _ => card.headings.iter().all(|heading| heading.label != point.label),
        };
        if is_stated {
            add_access_point(&mut out, node, point);
        }
        if is_stated && is_controlled {
            relate_to_authorized(&mut out, node, point, &card);
        }
    }
    if is_controlled {
        add_provenance(&mut out, node, entity);
    }
    if let Some(title) = card.label() {
        for copy in &entity.attributes.particulars().copies {
            add_copy(&mut out, node, title, copy);
        }
    }
    for identifier in identifiers {
        add_identifier(&mut out, node, identifier);
    }
    for source in &entity.sources {
        add_source(&mut out, node, source);
    }
    out.finish()
}

/// What remains of a retired record's entity, apart from its successors.
pub fn describe_tombstone(node: &NamedNode, last_label: Option<&Text>, iris: &Iris) -> Vec<Triple> {
    let mut out = Statements::new(iris);
    out.foreign(node, DEPRECATED, Literal::from(true));
    if let Some(label) = last_label {
        out.label(node, label);
    }
    out.finish()
}

/// The shared codes that an entity's triples and links use, each once.
pub fn codes_used(entity: &Entity) -> Vec<Code> {
    let points = entity.access_points.iter().filter(|_| entity.class != EntityClass::Manifestation);
    let values = points
        .clone()
        .flat_map(|point| point.attributes.iter().chain(point.name.attributes.iter()))
        .chain(entity.attributes.iter())
        .filter_map(
            |(_, value)| if let Value::Code(code) = value { Some(code.clone()) } else { None },
        );
    let roles = entity.relationships.iter().filter_map(|link| match &link.tie {
        Tie::Role(role) => Some([Some(role.as_str()), wider_role(role)]),
        _ => None,
    });
    let roles = roles.flatten().flatten().map(|role| Code::Role(role.to_owned()));
    let mut codes: Vec<Code> = values.chain(roles).collect();
    if points.count() > 0 {
        codes.extend(provenance(entity).map(|(_, code)| code));
        codes.extend(practice(entity));
    }
    codes.sort();
    codes.dedup();
    codes
}

fn provenance(entity: &Entity) -> impl Iterator<Item = (Property, Code)> {
    let rules = entity.rules.iter().map(|code| (Property::GovernedBy, Code::Rules(code.clone())));
    let agency = |property| move |code: &String| (property, Code::Agency(code.clone()));
    rules
        .chain(entity.created_by.iter().map(agency(Property::CreatedBy)))
        .chain(entity.modified_by.iter().map(agency(Property::ModifiedBy)))
}

/// What a record shows of its agencies. Where several worked on it, any may have chosen the rules.
fn practice(entity: &Entity) -> impl Iterator<Item = Code> {
    let mut agencies = entity.created_by.iter().chain(&entity.modified_by);
    let only = agencies.next().filter(|first| agencies.all(|other| other == *first));
    let rules = entity.rules.iter().filter_map(move |rules| Some(Code::applied_by(rules, only?)));
    let seats = entity.attributes.particulars().seats.iter();
    rules.chain(seats.map(|(agency, country)| Code::seated_in(agency, country)))
}

fn add_provenance(out: &mut Statements<'_>, node: &NamedNode, entity: &Entity) {
    for point in entity.authorized() {
        let point = access_point_iri(node, &point.label);
        for (property, code) in provenance(entity) {
            out.add(&point, property, code_iri(&code, out.iris));
        }
    }
}

fn add_attributes(out: &mut Statements<'_>, node: &NamedNode, attributes: &Attributes) {
    for (attribute, value) in attributes.iter() {
        out.add(node, attribute, object(value, out.iris));
        if let (Value::Date(date), Some(property)) = (value, year_property(attribute))
            && let Some(year) = date.year()
        {
            out.add(node, property, Literal::from(i64::from(year)));
        }
    }
    for (detail, value) in &attributes.particulars().details {
        out.add(node, *detail, object(value, out.iris));
    }
}

fn year_property(attribute: Attribute) -> Option<Property> {
    Some(match attribute {
        Attribute::BirthDate => Property::BirthYear,
        Attribute::DeathDate => Property::DeathYear,
        Attribute::StartDate => Property::StartYear,
        Attribute::EndDate => Property::EndYear,
        Attribute::PublicationDate => Property::PublicationYear,
        _ => return None,
    })
}

fn add_access_point(out: &mut Statements<'_>, node: &NamedNode, point: &AccessPoint) {
    let (point_node, name) =
        (access_point_iri(node, &point.label), name_iri(node, &point.name.string));
    let usage = match point.usage {
        Usage::Authorized => Property::AuthorizedAccessPoint,
        Usage::Variant => Property::VariantAccessPoint,
        Usage::Parallel => Property::ParallelAccessPoint,
    };
    out.add(node, usage, point_node.clone());
    out.add(node, Property::HasName, name.clone());
    out.class(&point_node, StructuralClass::AccessPoint);
    out.label(&point_node, &point.label);
    out.add(&point_node, Property::BasedOn, name.clone());
    if let Some(wording) = &point.wording {
        out.add(&point_node, Property::Wording, Literal::from(wording.as_str()));
    }
    add_attributes(out, &point_node, &point.attributes);
    out.class(&name, StructuralClass::Name);
    out.add(&name, Property::NameString, literal(&point.name.string));
    add_attributes(out, &name, &point.name.attributes);
}

fn relate_to_authorized(
    out: &mut Statements<'_>,
    node: &NamedNode,
    point: &AccessPoint,
    card: &Card,
) {
    let nearest = card.heading_like(&point.name.string);
    if let (Some(relation), Some(heading)) = (point.name_relation, nearest) {
        out.relate_names(
            &name_iri(node, &heading.name),
            relation,
            &name_iri(node, &point.name.string),
        );
    }
    let (form, headings) = match (point.usage, point.form, nearest) {
        (Usage::Authorized, form, _) if card.headings.len() > 1 => {
            (form.unwrap_or(FormRelation::HasAlternateScriptForm), card.headings.as_slice())
        }
        (_, Some(form), Some(heading)) => (form, std::slice::from_ref(heading)),
        _ => return,
    };
    let point = access_point_iri(node, &point.label);
    for heading in headings {
        out.both_ways(&access_point_iri(node, &heading.label), [form, form], &point);
    }
}

fn add_identifier(out: &mut Statements<'_>, node: &NamedNode, identifier: &CheckedIdentifier) {
    let scheme = identifier.scheme.as_deref();
    let part = fragment(node, "id", &[scheme.unwrap_or_default(), &identifier.value]);
    out.add(node, Property::HasIdentifier, part.clone());
    out.class(&part, StructuralClass::Identifier);
    if let Some(scheme) = scheme {
        out.add(&part, Property::IdentifierScheme, Literal::from(scheme));
    }
    out.add(&part, Property::IdentifierValue, Literal::from(identifier.value.as_str()));
    if let Some(thing) = identifier.thing.as_ref().filter(|thing| *thing != node) {
        out.foreign(node, SAME_AS, thing.clone());
    }
}

fn add_source(out: &mut Statements<'_>, node: &NamedNode, source: &Source) {
    if *source == Source::default() {
        return;
    }
    let content = [&source.citation, &source.information, &source.url];
    let part = fragment(node, "source", &content.map(|text| text.as_deref().unwrap_or_default()));
    out.add(node, Property::HasSource, part.clone());
    out.class(&part, StructuralClass::Source);
    if let Some(citation) = &source.citation {
        out.add(&part, Property::Citation, Literal::from(citation.as_str()));
    }
    if let Some(information) = &source.information {
        out.add(&part, Property::InformationFound, Literal::from(information.as_str()));
    }
    if let Some(url) = &source.url {
        out.add(&part, Attribute::WebPage, link_or_text(url));
    }
}
