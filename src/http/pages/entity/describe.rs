//! What an entity's records say of it, in words.

use oxigraph::model::Term;
use oxigraph::model::vocab::xsd;
use strum::IntoEnumIterator;

use super::records::Records;
use crate::frad::{Attribute, Detail};
use crate::http::pages::Visit;
use crate::http::pages::phrase::{Phrase, Row, rows};
use crate::rdf::{
    self, FurtherProperty, Node, SAME_AS, StructuralProperty as Property, iri_of, text_of,
};

/// Attributes of the record and not of its entity.
const OF_THE_RECORD: [Attribute; 2] = [Attribute::RecordCreated, Attribute::RecordModified];
/// Attributes that only repeat a part of the heading.
const IN_THE_HEADING: [Attribute; 3] =
    [Attribute::EntryElement, Attribute::RestOfName, Attribute::Addition];

/// Attributes whose text may be the English for a code.
const CODED: [Attribute; 13] = {
    use Attribute::*;
    [
        CountryName,
        OtherInformation,
        TypeOfBody,
        FormOfExpression,
        Technique,
        FormOfCarrier,
        TypeOfConcept,
        TypeOfObject,
        TypeOfName,
        TransliterationScheme,
        StatusOfAccessPoint,
        DesignatedUsage,
        TransliterationSchemeOfCataloguing,
    ]
};

fn attribute_value(visit: &Visit, attribute: Attribute, term: &Term) -> Phrase {
    let phrase = value(visit, term);
    let text = match attribute {
        _ if phrase.lang.is_some() => return phrase,
        Attribute::Typology => visit.locale.typology(&phrase.text),
        Attribute::ScriptOfCataloguing => visit.locale.script(&phrase.text).to_owned(),
        _ if CODED.contains(&attribute) => visit.locale.value(&phrase.text),
        _ => return phrase,
    };
    Phrase { text, ..phrase }
}

/// An attribute's value in the visitor's language.
pub(super) fn value(visit: &Visit, term: &Term) -> Phrase {
    match term {
        Term::NamedNode(node) => {
            let iri = node.as_str();
            match (rdf::code_of(iri, visit.iris()), visit.iris().local_name(iri)) {
                (Some(code), _) => Phrase::plain(visit.locale.code(&code)),
                (_, Some(name)) => Phrase::plain(visit.locale.term(name)),
                _ => visit.web_address(iri),
            }
        }
        Term::Literal(flag) if flag.datatype() == xsd::BOOLEAN => {
            Phrase::plain(visit.t(if flag.value() == "true" { "yes" } else { "no" }))
        }
        Term::Literal(date) if date.datatype() == rdf::EDTF => {
            Phrase::plain(visit.locale.date(date.value()))
        }
        other => text_of(other).map(Phrase::from).unwrap_or_default(),
    }
}

/// A node's attributes, in the order of the model.
pub(super) fn attributes<'a>(
    visit: &'a Visit,
    node: Node<'a>,
) -> impl Iterator<Item = (Attribute, Phrase)> {
    let is_entity = |term| {
        iri_of(term)
            .and_then(|iri| iri.strip_prefix(visit.iris().base()))
            .is_some_and(|path| path.starts_with("id/"))
    };
    let stated: Vec<_> = node.properties().filter(|(_, term)| !is_entity(term)).collect();
    let of = move |attribute: Attribute| -> Vec<_> {
        let name: &str = attribute.into();
        stated
            .iter()
            .filter(|(it, _)| *it == name)
            .map(|(_, term)| {
                (
                    attribute,
                    attribute_value(visit, attribute, term)
                        .noting(periods(visit, node, name, term)),
                )
            })
            .collect()
    };
    Attribute::iter().filter(|attribute| !IN_THE_HEADING.contains(attribute)).flat_map(of)
}

/// When a node had this value of a property: "1984–1990".
fn periods(visit: &Visit, node: Node<'_>, property: &str, term: &Term) -> Vec<String> {
    let is_its = |period: &Node<'_>| {
        let mut properties = period.values(FurtherProperty::QualifiedProperty).filter_map(iri_of);
        period.values(FurtherProperty::QualifiedValue).any(|value| value == term)
            && properties.any(|iri| visit.iris().local_name(iri) == Some(property))
    };
    let in_words = |period: Node<'_>| {
        let end =
            |name: FurtherProperty| period.values(name).next().map(|end| value(visit, end).text);
        [end(FurtherProperty::PeriodStart), end(FurtherProperty::PeriodEnd)]
            .map(Option::unwrap_or_default)
            .join("–")
    };
    node.linked(FurtherProperty::HasPeriod).filter(is_its).map(in_words).collect()
}

fn labelled(
    visit: &Visit,
    (term, value): (impl Into<&'static str>, Phrase),
) -> (&'static str, Phrase) {
    (visit.locale.term(term.into()), value)
}

pub(super) fn facts(visit: &Visit, records: &Records<'_>) -> Vec<Row> {
    use Attribute::{BirthDate, DeathDate, EndDate, StartDate};
    let stated = |attribute| records.all().iter().filter_map(move |it| it.string(attribute));
    let is_dated = stated(BirthDate).chain(stated(DeathDate)).next().is_some();
    // "1850" adds nothing to another record's "1850-07-09".
    let is_refined = |record: Node<'_>, date| {
        let own = record.string(date).map(|own| format!("{own}-"));
        own.is_some_and(|own| stated(date).any(|other| other.starts_with(&own)))
    };
    let is_told = |record, attribute| match attribute {
        Attribute::Dates => !is_dated,
        BirthDate | DeathDate | StartDate | EndDate => !is_refined(record, attribute),
        _ => !OF_THE_RECORD.contains(&attribute),
    };
    let mut told = records.gather(visit, |record| {
        attributes(visit, record).filter(|(attribute, _)| is_told(record, *attribute)).collect()
    });
    told.sort_by_key(|(attribute, _)| *attribute);
    let details = records.gather(visit, |record| {
        let stated =
            Detail::iter().flat_map(|detail| record.values(detail).map(move |it| (detail, it)));
        let in_words = |term| Phrase::plain(visit.locale.value(&value(visit, term).text));
        stated.map(|(detail, term)| labelled(visit, (detail, in_words(term)))).collect()
    });
    rows(told.into_iter().map(|pair| labelled(visit, pair)).chain(details))
}

pub(super) fn sources(visit: &Visit, entity: Node<'_>) -> Vec<Phrase> {
    let source = |source: Node<'_>| {
        let page = source.values(Attribute::WebPage).next().map(|page| value(visit, page));
        let found = source.string(Property::InformationFound).map(str::to_owned);
        let phrase = match (source.string(Property::Citation), page) {
            (Some(citation), Some(Phrase { href: None, text, .. })) => {
                Phrase::plain(citation).noting([text])
            }
            (Some(citation), page) => Phrase::plain(citation).to(page.and_then(|page| page.href)),
            (None, page) => page.unwrap_or_default(),
        };
        phrase.noting(found).anchoring(source.iri())
    };
    entity.linked(Property::HasSource).map(source).collect()
}

pub(super) fn identifiers(visit: &Visit, entity: Node<'_>) -> Vec<(String, Phrase)> {
    let identifier = |identifier: Node<'_>| {
        let unnamed = visit.locale.term(Property::HasIdentifier.into());
        let value = identifier.string(Property::IdentifierValue)?;
        let phrase = Phrase::plain(value).to(visit.link(value)).anchoring(identifier.iri());
        let scheme = identifier.string(Property::IdentifierScheme);
        Some((scheme.map_or_else(|| unnamed.to_owned(), |it| visit.locale.value(it)), phrase))
    };
    entity.linked(Property::HasIdentifier).filter_map(identifier).collect()
}

pub(super) fn same_as(visit: &Visit, entity: Node<'_>) -> Vec<Phrase> {
    let things = entity.foreign(SAME_AS).filter_map(iri_of);
    things
        .filter(|iri| visit.iris().address_of(iri).is_none())
        .map(|iri| visit.web_address(iri))
        .collect()
}

/// The record's number and dates, and what justifies its authorized heading.
pub(super) fn record(visit: &Visit, entity: Node<'_>) -> Vec<Row> {
    let number = entity
        .string(Property::RecordNumber)
        .map(|number| (Property::RecordNumber, Phrase::plain(number)));
    let mut values = Vec::from_iter(number.map(|pair| labelled(visit, pair)));
    for point in entity.linked(Property::AuthorizedAccessPoint) {
        for property in [Property::GovernedBy, Property::CreatedBy, Property::ModifiedBy] {
            let code = |term| Phrase {
                href: iri_of(term).and_then(|iri| visit.link(iri)),
                ..value(visit, term)
            };
            values
                .extend(point.values(property).map(|term| labelled(visit, (property, code(term)))));
        }
        let nodes = [point].into_iter().chain(point.linked(Property::BasedOn));
        values.extend(
            nodes.flat_map(|node| attributes(visit, node)).map(|pair| labelled(visit, pair)),
        );
    }
    for attribute in OF_THE_RECORD {
        values.extend(
            entity.values(attribute).map(|term| labelled(visit, (attribute, value(visit, term)))),
        );
    }
    // The heading in each script repeats what the record says of all.
    let mut seen = rustc_hash::FxHashSet::default();
    values.retain(|(label, value)| seen.insert((*label, value.text.clone())));
    rows(values)
}
