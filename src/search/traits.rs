//! What holds for all names of an entity: its years, what filters choose it by, and what people
//! cite beside its name.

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

pub(super) const PLACES: [Attribute; 6] = {
    use Attribute::*;
    [
        PlaceOfBirth,
        AssociatedPlace,
        PlaceOfPublication,
        PlaceOfOrigin,
        PlaceOfResidence,
        PlaceOfDeath,
    ]
};
const PLACE_LINKS: [Relation; 4] =
    [Relation::WasBornIn, Relation::HasAssociatedPlace, Relation::DiedIn, Relation::IsRelatedTo];

/// Cited beside a name, as occupations and places are, but no filters.
const CONTEXT: [Attribute; 9] = {
    use Attribute::*;
    [
        FieldOfActivity,
        Affiliation,
        TitleOfPerson,
        TypeOfBody,
        FullerFormOfName,
        StatementOfResponsibility,
        Publisher,
        Biography,
        History,
    ]
};
/// Links to those whose names are cited beside this one.
const CITED_WITH: [Relation; 6] = {
    use Relation::*;
    [
        IsSubordinateOf,
        HasPseudonym,
        IsPseudonymOf,
        HasAlternateIdentity,
        HasSecularIdentity,
        HasReligiousIdentity,
    ]
};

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
        for (attribute, facet) in
            [(Attribute::Country, Facet::Country), (Attribute::Language, Facet::Language)]
        {
            self.values
                .extend(record.values(attribute).filter_map(iri_of).map(|iri| (facet, code(iri))));
        }
        for (facet, attributes, links) in [
            (Facet::Occupation, &[Attribute::Occupation][..], &[Relation::HasOccupation][..]),
            (Facet::Place, &PLACES, &PLACE_LINKS),
        ] {
            let texts = attributes.iter().flat_map(|&it| record.values(it)).filter_map(text_of);
            self.values.extend(texts.map(|text| (facet, text.value)));
            // The GND gives both, and a link costs a look at another record.
            if self.values[known..].iter().all(|value| value.0 != facet) {
                for other in links.iter().flat_map(|&link| record.linked(link)) {
                    self.learn_linked(view, facet, other)?;
                }
            }
        }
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
        let names = record
            .linked(Property::AuthorizedAccessPoint)
            .flat_map(|it| it.linked(Property::BasedOn));
        let fuller = names.flat_map(|name| name.values(Attribute::FullerFormOfName));
        let texts = CONTEXT.into_iter().flat_map(|it| record.values(it)).chain(fuller);
        context.texts.extend(texts.filter_map(text_of).map(|text| text.value));
        let described =
            traits.values.iter().filter(|it| matches!(it.0, Facet::Occupation | Facet::Place));
        context.texts.extend(described.map(|(_, value)| value.clone()));

        let agents = traits.class.is_creation().then(|| agents(record, iris)).into_iter().flatten();
        for other in agents
            .chain(CITED_WITH.into_iter().flat_map(|link| record.linked(link)))
            .take(MOST_QUALIFIERS)
        {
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
