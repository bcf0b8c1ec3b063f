//! What holds for all names of an entity: its years, what filters choose it by, and what people
//! cite beside its name.

use std::sync::LazyLock;

use oxigraph::model::Term;
use rustc_hash::FxHashMap;

use super::entry::labels;
use super::facets::Facet;
use super::schema::{Period, compact};
use crate::frad::{Attribute, Code, Date, EntityClass, Relation};
use crate::rdf::{self, Address, Iris, Node, StructuralProperty as Property, iri_of, text_of};
use crate::store::{Result, View};

/// How long someone is taken to have lived when only one end of the life is known.
const LIFE: i32 = 90;
/// A longer occupation or place is a note in the wrong field.
const LONGEST_VALUE: usize = 200;
/// A paper can have thousands of authors, and is cited by the first few.
const MOST_QUALIFIERS: usize = 24;

/// What the index does with a property.
#[derive(Clone, Copy)]
enum Use {
    /// A filter chooses by its code or text.
    Value(Facet),
    /// A filter chooses by the heading that it leads to.
    Link(Facet),
    /// People cite its text beside the name.
    Context,
    /// People cite the names of the entity that it leads to beside this one.
    Qualifier,
}

/// By the property's name, so that a record's triples are read only once.
static USES: LazyLock<FxHashMap<&str, Use>> = LazyLock::new(|| {
    use {Attribute::*, Relation::*};
    let places = [
        PlaceOfBirth,
        PlaceOfDeath,
        PlaceOfResidence,
        AssociatedPlace,
        PlaceOfPublication,
        PlaceOfOrigin,
    ];
    let of_agents = [FieldOfActivity, Affiliation, TitleOfPerson, TypeOfBody, Biography, History];
    let attributes: [(&[Attribute], _); 6] = [
        (&[Country], Use::Value(Facet::Country)),
        (&[Language], Use::Value(Facet::Language)),
        (&[Occupation], Use::Value(Facet::Occupation)),
        (&places, Use::Value(Facet::Place)),
        (&of_agents, Use::Context),
        (&[FullerFormOfName, StatementOfResponsibility, Publisher], Use::Context),
    ];
    let links: [(&[Relation], _); 4] = [
        (&[HasOccupation], Use::Link(Facet::Occupation)),
        (&[WasBornIn, DiedIn, HasAssociatedPlace, IsRelatedTo], Use::Link(Facet::Place)),
        (&[IsSubordinateOf, HasPseudonym, IsPseudonymOf, HasAlternateIdentity], Use::Qualifier),
        (&[HasSecularIdentity, HasReligiousIdentity], Use::Qualifier),
    ];
    let mut uses = FxHashMap::default();
    attributes.iter().for_each(|(all, used)| uses.extend(all.iter().map(|it| (it.into(), *used))));
    links.iter().for_each(|(all, used)| uses.extend(all.iter().map(|it| (it.into(), *used))));
    uses
});

fn uses(record: Node<'_>) -> impl Iterator<Item = (Use, &Term)> {
    record.properties().filter_map(|(name, value)| Some((*USES.get(name)?, value)))
}

pub(super) struct Traits {
    pub class: EntityClass,
    pub years: [Option<i32>; 2],
    pub period: Option<Period>,
    pub values: Vec<(Facet, String)>,
    /// The records that the values were read from.
    pub consulted: Vec<Address>,
}

impl Traits {
    pub(super) fn none(class: EntityClass) -> Self {
        Self { class, years: [None; 2], period: None, values: Vec::new(), consulted: Vec::new() }
    }

    /// Adds what one of the entity's records says. The first to give years decides them.
    pub(super) fn learn(&mut self, view: &View, record: Node<'_>) -> Result<()> {
        let (years, known) = (record.years(), self.values.len());
        self.years = [0, 1].map(|end| self.years[end].or(years[end]));
        self.period = self.period.or_else(|| period(record, self.class));
        let mut links = Vec::new();
        for (used, value) in uses(record) {
            match used {
                Use::Value(facet @ (Facet::Country | Facet::Language)) => {
                    self.values.extend(iri_of(value).map(|iri| (facet, code(iri))));
                }
                Use::Value(facet) => {
                    self.values.extend(text_of(value).map(|text| (facet, text.value)))
                }
                Use::Link(facet) => links.extend(record.follow(value).map(|other| (facet, other))),
                Use::Context | Use::Qualifier => {}
            }
        }
        // The GND gives both a text and a link, and a link costs a look at another record.
        links.retain(|(facet, _)| self.values[known..].iter().all(|value| value.0 != *facet));
        links.into_iter().try_for_each(|(facet, other)| self.learn_linked(view, facet, other))?;
        self.values.retain(|(_, value)| value.len() <= LONGEST_VALUE);
        Ok(())
    }

    fn learn_linked(&mut self, view: &View, facet: Facet, other: Node<'_>) -> Result<()> {
        let (class, label) = match record_at(other.iri(), view.iris()) {
            Some(address) => {
                let card = view.card(&address)?;
                self.consulted.push(address);
                card.map_or((None, None), |card| (Some(card.class), card.label().cloned()))
            }
            None => (other.class(), other.label()),
        };
        let fits = facet != Facet::Place || class == Some(EntityClass::Place);
        self.values.extend(label.filter(|_| fits).map(|label| (facet, label.value)));
        Ok(())
    }

    /// "Berlin (Germany)" is chosen by "Berlin" too.
    pub(super) fn value_ids(&self) -> Vec<u64> {
        let mut ids = Vec::with_capacity(self.values.len());
        for (facet, value) in &self.values {
            ids.push(facet.id(value));
            let bare = value.split_once(['(', ',']).filter(|_| *facet == Facet::Place);
            ids.extend(bare.map(|(bare, _)| facet.id(bare)));
        }
        ids.sort_unstable();
        ids.dedup();
        ids
    }
}

/// What people cite beside the name of one record.
#[derive(Default)]
pub(super) struct Context {
    pub texts: Vec<String>,
    /// The records whose names count as such texts.
    pub qualifiers: Vec<Address>,
}

impl Context {
    pub(super) fn of(record: Node<'_>, traits: &Traits, iris: &Iris) -> Self {
        let mut context = Self::default();
        let points = record.linked(Property::AuthorizedAccessPoint);
        let name = points.flat_map(|point| point.linked(Property::BasedOn)).next();
        context
            .texts
            .extend(name.and_then(|name| name.string(Attribute::FullerFormOfName)).map(Into::into));
        let described =
            traits.values.iter().filter(|it| matches!(it.0, Facet::Occupation | Facet::Place));
        context.texts.extend(described.map(|(_, value)| value.clone()));

        let mut cited = Vec::new();
        if traits.class.is_creation() {
            cited.extend(agents(record, iris).take(MOST_QUALIFIERS));
        }
        for (used, value) in uses(record) {
            match used {
                Use::Context => context.texts.extend(text_of(value).map(|text| text.value)),
                Use::Qualifier => cited.extend(record.follow(value)),
                Use::Value(_) | Use::Link(_) => {}
            }
        }
        for other in cited.into_iter().take(MOST_QUALIFIERS) {
            match record_at(other.iri(), iris) {
                Some(address) if context.qualifiers.contains(&address) => {}
                Some(address) => context.qualifiers.push(address),
                None => context.texts.extend(labels(other).map(|label| label.value)),
            }
        }
        context
    }
}

/// Those who have a part in a work or publication, in the record's order. One may come twice.
pub(super) fn agents<'a>(record: Node<'a>, iris: &Iris) -> impl Iterator<Item = Node<'a>> {
    let is_role = |predicate| matches!(rdf::code_of(predicate, iris), Some(Code::Role(_)));
    let roles = record.triples().filter(move |triple| is_role(triple.predicate.as_str()));
    let roles = roles.filter_map(move |triple| record.follow(&triple.object));
    roles.chain(record.linked(Relation::HasAssociatedAgent))
}

/// The record that an IRI names; none for a stub.
pub(super) fn record_at(iri: &str, iris: &Iris) -> Option<Address> {
    (!iri.contains('#')).then(|| iris.address_of(iri))?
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
