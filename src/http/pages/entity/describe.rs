//! What an entity's own record says of it, in words.

use oxigraph::model::Term;
use oxigraph::model::vocab::xsd;
use strum::IntoEnumIterator;

use crate::frad::{Attribute, Detail, FormRelation, NameRelation, Text};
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
pub(in crate::http::pages) fn value(visit: &Visit, term: &Term) -> Phrase {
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
fn attributes<'a>(visit: &'a Visit, node: Node<'a>) -> impl Iterator<Item = (Attribute, Phrase)> {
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

pub(super) fn other_scripts(entity: Node<'_>) -> Vec<Phrase> {
    let label = entity.label();
    let headings = entity.linked(Property::AuthorizedAccessPoint).filter_map(Node::label);
    headings.filter(|heading| Some(heading) != label.as_ref()).map(Phrase::from).collect()
}

pub(super) fn facts(visit: &Visit, entity: Node<'_>) -> Vec<Row> {
    let is_dated =
        entity.string(Attribute::BirthDate).or(entity.string(Attribute::DeathDate)).is_some();
    let is_told = |(attribute, _): &(Attribute, Phrase)| {
        !(OF_THE_RECORD.contains(attribute) || (is_dated && *attribute == Attribute::Dates))
    };
    let told = attributes(visit, entity).filter(is_told).map(|pair| labelled(visit, pair));
    let details =
        Detail::iter().flat_map(|detail| entity.values(detail).map(move |it| (detail, it)));
    let details = details.map(|(detail, term)| {
        labelled(visit, (detail, Phrase::plain(visit.locale.value(&value(visit, term).text))))
    });
    rows(told.chain(details))
}

/// How the authorized name of `entity` relates to a name, in the narrowest term.
pub(super) fn name_relation(
    entity: Node<'_>,
    is_the_name: impl Fn(&str) -> bool,
) -> Option<NameRelation> {
    let names = entity
        .linked(Property::AuthorizedAccessPoint)
        .flat_map(|point| point.linked(Property::BasedOn));
    let stated = names
        .flat_map(Node::properties)
        .filter(|(_, other)| iri_of(other).is_some_and(&is_the_name));
    let relations =
        stated.filter_map(|(term, _)| NameRelation::iter().find(|it| <&str>::from(it) == term));
    relations.min_by_key(|it| (*it == NameRelation::HasOtherVariantName, it.implied().is_none()))
}

/// Parallel and variant headings, under their relationship to the authorized one.
pub(super) fn names(visit: &Visit, entity: Node<'_>) -> Vec<Row> {
    let language_of = |text: &Text| visit.locale.language(text.language.as_deref()?);
    let usual = entity.label().as_ref().and_then(language_of);
    let authorized = entity.linked(Property::AuthorizedAccessPoint);
    let authorized: Vec<&str> =
        authorized.flat_map(|point| point.linked(Property::BasedOn)).map(Node::iri).collect();
    let mut headings = Vec::new();
    for usage in [Property::ParallelAccessPoint, Property::VariantAccessPoint] {
        for point in entity.linked(usage) {
            let Some(label) = point.label() else { continue };
            let name = point.linked(Property::BasedOn).next();
            let relation = name.and_then(|name| name_relation(entity, |other| other == name.iri()));
            let form = FormRelation::iter().find(|&form| point.values(form).next().is_some());
            let relation =
                relation.filter(|it| form.is_none() || *it != NameRelation::HasOtherVariantName);
            let term: Option<&str> = relation.map(Into::into).or(form.map(Into::into));

            let language = language_of(&label).filter(|name| Some(name) != usual.as_ref());
            let wording = point.string(Property::Wording).map(|words| visit.locale.value(words));
            let details = name.into_iter().chain([point]).flat_map(|node| attributes(visit, node));
            let details = details.filter_map(|(attribute, value)| match attribute {
                Attribute::DatesOfUsage | Attribute::ScopeOfUsage | Attribute::PublicNote => {
                    Some(value.text)
                }
                Attribute::SourceOfAccessPoint | Attribute::TransliterationScheme => {
                    Some(format!("{}: {}", visit.locale.term(attribute.into()), value.text))
                }
                _ => None,
            });
            // A cover title or a shared pseudonym says what it is.
            let own = name.filter(|name| !authorized.contains(&name.iri()));
            let kind = own.and_then(|name| name.string(Attribute::TypeOfName));
            let caption = match kind {
                Some(kind) => visit.locale.value(kind),
                None => visit.locale.term(term.unwrap_or(usage.into())).to_owned(),
            };
            let phrase = Phrase::from(label)
                .anchoring(point.iri())
                .noting(wording.filter(|words| *words != caption))
                .noting(language)
                .noting(details);
            let is_explained = relation.is_some_and(|it| it != NameRelation::HasOtherVariantName);
            headings.push((!is_explained && form.is_none() && kind.is_none(), (caption, phrase)));
        }
    }
    headings.sort_by_key(|(is_unexplained, _)| *is_unexplained);
    rows(headings.into_iter().map(|(_, heading)| heading))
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

pub(super) fn identifiers(visit: &Visit, entity: Node<'_>) -> Vec<Row> {
    rows(entity.linked(Property::HasIdentifier).filter_map(|identifier| {
        let unnamed = visit.locale.term(Property::HasIdentifier.into());
        let value = identifier.string(Property::IdentifierValue)?;
        let phrase = Phrase::plain(value).to(visit.link(value)).anchoring(identifier.iri());
        let scheme = identifier.string(Property::IdentifierScheme);
        Some((scheme.map_or_else(|| unnamed.to_owned(), |it| visit.locale.value(it)), phrase))
    }))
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
