//! What an entity must be, to be found.

use strum::IntoEnumIterator;
use tantivy::DocId;

use super::facets::Facet;
use super::schema::{Columns, Period, Shape, compact};
use crate::frad::{Code, EntityClass};

/// What an entity must be, to be found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filters {
    /// Any of these; any at all if empty. Corporate bodies include meetings.
    pub classes: Vec<EntityClass>,
    /// ISO 3166-1, of two letters or three.
    pub country: Option<String>,
    /// ISO 639-2/B.
    pub language: Option<String>,
    /// It lived, existed or appeared in or after this year.
    pub from: Option<i32>,
    /// It lived, existed or appeared in or before this year.
    pub to: Option<i32>,
}

impl Filters {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The class that a user names, in any case; otherwise advice.
pub fn class_named(name: &str) -> std::result::Result<EntityClass, String> {
    let found = EntityClass::iter().find(|class| compact(class.into()) == compact(name));
    found.ok_or_else(|| {
        format!(
            "The kinds are {}.",
            EntityClass::iter().map(<&str>::from).collect::<Vec<_>>().join(", ")
        )
    })
}

/// The classes that a choice of classes takes in.
pub(super) fn chosen_classes(classes: &[EntityClass]) -> impl Iterator<Item = EntityClass> {
    EntityClass::iter().filter(|class| {
        classes.is_empty()
            || classes.contains(class)
            || (class.is_body() && classes.contains(&EntityClass::CorporateBody))
    })
}

/// Filters in the terms of the index's columns.
pub(super) struct Sieve {
    /// One bit for each class that is admitted.
    classes: u32,
    years: Option<(i32, i32)>,
    values: Vec<u64>,
}

impl Sieve {
    pub(super) fn new(filters: &Filters, further: &[(Facet, String)]) -> Self {
        let Filters { classes, country, language, from, to } = filters;
        let country = country.as_ref().map(|code| {
            let alpha3 = Code::Country(code.to_uppercase()).country_alpha3();
            Facet::Country.id(&compact(alpha3.unwrap_or(code)))
        });
        let language = language.as_ref().map(|code| Facet::Language.id(&compact(code)));
        let further = further.iter().map(|(facet, value)| facet.id(value));
        Self {
            classes: chosen_classes(classes).map(|class| 1 << class as u8).sum(),
            years: from.or(*to).map(|_| (from.unwrap_or(i32::MIN), to.unwrap_or(i32::MAX))),
            values: further.chain(country).chain(language).collect(),
        }
    }

    pub(super) fn admits(&self, columns: &Columns, doc: DocId, shape: Shape) -> bool {
        self.admits_sort(shape.class, |id| columns.facets.values_for_doc(doc).any(|own| own == id))
            && self.admits_period(|| Period::unpack(columns.periods.get_val(doc)))
    }

    pub(super) fn admits_sort(&self, class: u8, has_value: impl Fn(u64) -> bool) -> bool {
        self.classes >> class & 1 == 1 && self.values.iter().all(|id| has_value(*id))
    }

    pub(super) fn admits_period(&self, period: impl Fn() -> Option<Period>) -> bool {
        self.years.is_none_or(|(from, to)| {
            period().is_some_and(|Period(first, last)| from <= last.into() && to >= first.into())
        })
    }
}
