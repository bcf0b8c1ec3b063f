//! An entity's headings, and how each relates to the authorized one.

use strum::IntoEnumIterator;

use super::describe::attributes;
use super::records::Records;
use crate::frad::{Attribute, FormRelation, NameRelation, Text};
use crate::http::pages::Visit;
use crate::http::pages::phrase::{Phrase, Row, rows};
use crate::rdf::{Node, StructuralProperty as Property, iri_of};

/// What a heading is to the authorized one.
#[derive(PartialEq)]
struct Caption {
    text: String,
    /// It says no more than "variant".
    is_vague: bool,
}

pub(super) fn other_scripts(entity: Node<'_>) -> Vec<Phrase> {
    let label = entity.label();
    let headings = entity.linked(Property::AuthorizedAccessPoint).filter_map(Node::label);
    headings.filter(|heading| Some(heading) != label.as_ref()).map(Phrase::from).collect()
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
pub(super) fn names(visit: &Visit, records: &Records<'_>) -> Vec<Row> {
    let mut all = records.gather(visit, |record| headings(visit, record, records.own()));
    if !records.others().is_empty() {
        // One record's plain variant may be another's heading, or a name that another explains.
        let points = records.all().iter().flat_map(|it| it.linked(Property::AuthorizedAccessPoint));
        let explained = all.iter().filter(|(caption, _)| !caption.is_vague);
        let said_better: Vec<String> = (points.filter_map(Node::label).map(|label| label.value))
            .chain(explained.map(|(_, heading)| heading.text.clone()))
            .collect();
        all.retain(|(caption, heading)| {
            !(caption.is_vague && heading.notes.is_empty() && said_better.contains(&heading.text))
        });
    }
    all.sort_by_key(|(caption, _)| caption.is_vague);
    rows(all.into_iter().map(|(caption, heading)| (caption.text, heading)))
}

/// Those of one record. A language is noted where it is not that of the page's heading.
fn headings(visit: &Visit, entity: Node<'_>, page: Node<'_>) -> Vec<(Caption, Phrase)> {
    let language_of = |text: &Text| visit.locale.language(text.language.as_deref()?);
    let usual = page.label().as_ref().and_then(language_of);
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
            let is_vague = !is_explained && form.is_none() && kind.is_none();
            headings.push((Caption { text: caption, is_vague }, phrase));
        }
    }
    headings
}
