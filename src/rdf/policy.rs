//! What is kept out of the publication. It acts on the model, before any triple exists, so that
//! nothing made from triples can leak it.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::birthday;
use crate::frad::{Attribute, Date, Entity, EntityClass, Value};

/// A kind of private data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Private {
    CataloguerNotes,
    LocalFields,
    AccessDetails,
    // The rest are private only while the person may be alive.
    Birthdays,
    Gender,
    Addresses,
    Biographies,
    SourceInformation,
}

impl Private {
    fn of(attribute: Attribute) -> Option<Self> {
        Some(match attribute {
            Attribute::CataloguerNote => Self::CataloguerNotes,
            Attribute::LocalField => Self::LocalFields,
            Attribute::AccessDetail => Self::AccessDetails,
            Attribute::BirthDate | Attribute::BirthDateText => Self::Birthdays,
            Attribute::Gender => Self::Gender,
            Attribute::Address | Attribute::PlaceOfResidence => Self::Addresses,
            Attribute::Biography | Attribute::History => Self::Biographies,
            _ => return None,
        })
    }

    fn only_while_alive(self) -> bool {
        !matches!(self, Self::CataloguerNotes | Self::LocalFields | Self::AccessDetails)
    }
}

impl fmt::Display for Private {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CataloguerNotes => "cataloguers' notes",
            Self::LocalFields => "local fields",
            Self::AccessDetails => "logins and private notes on links",
            Self::Birthdays => "birthdays of living persons",
            Self::Gender => "genders of living persons",
            Self::Addresses => "addresses of living persons",
            Self::Biographies => "biographical notes on living persons",
            Self::SourceInformation => "quotations from sources on living persons",
        })
    }
}

/// The publication policy. Everything private is withheld unless it is named here.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Policy {
    pub publish: BTreeSet<Private>,
    /// Without a death date, a person may be alive until this many years after their birth.
    pub lifespan: u8,
}

impl Default for Policy {
    fn default() -> Self {
        Self { publish: BTreeSet::new(), lifespan: 110 }
    }
}

impl Policy {
    /// Removes what may not be published in `this_year`, and names each thing removed.
    pub fn withhold(&self, entity: &mut Entity, this_year: i32) -> Vec<Private> {
        let alive = self.may_be_alive(entity, this_year);
        let applies =
            |kind: &Private| !self.publish.contains(kind) && (alive || !kind.only_while_alive());
        let birth = entity.attributes.date(Attribute::BirthDate).copied();
        let birthday_is_public = birth.is_some_and(|date| heading_has_birthday(entity, &date));
        let mut withheld = Vec::new();
        if let Some(birth) = birth.filter(|_| applies(&Private::Birthdays) && !birthday_is_public) {
            withheld.extend(cut_typed_birthdays(entity, &birth).then_some(Private::Birthdays));
        }
        entity.attributes.retain(|attribute, value| {
            let Some(kind) = Private::of(attribute).filter(applies) else { return true };
            let Value::Date(date) = value else {
                withheld.push(kind);
                return false;
            };
            if date.month().is_some() && !birthday_is_public {
                *date = date.year_only();
                withheld.push(kind);
            }
            true
        });
        if applies(&Private::SourceInformation) {
            let quotations =
                entity.sources.iter_mut().filter_map(|source| source.information.take());
            withheld.extend(quotations.map(|_| Private::SourceInformation));
        }
        withheld
    }

    fn may_be_alive(&self, entity: &Entity, this_year: i32) -> bool {
        let attributes = &entity.attributes;
        let long_ago = |attribute| {
            let latest_year = attributes.date(attribute).map(|date| date.year_range().1);
            latest_year.is_some_and(|year| this_year - year > i32::from(self.lifespan))
        };
        // Whoever was active that long ago was born earlier still.
        let old = if attributes.has(Attribute::BirthDate) {
            long_ago(Attribute::BirthDate)
        } else {
            long_ago(Attribute::ActivityStartDate) || long_ago(Attribute::ActivityEndDate)
        };
        // A death date that could not be read may be "?" or "living", so it proves nothing.
        entity.class == EntityClass::Person && !attributes.has(Attribute::DeathDate) && !old
    }
}

/// `false` if no public note or citation had the birthday in it.
fn cut_typed_birthdays(entity: &mut Entity, birth: &Date) -> bool {
    let mut found = false;
    entity.attributes.retain(|attribute, value| {
        if let (Attribute::PublicNote, Value::Text(note)) = (attribute, value) {
            found |= birthday::cut_to_year(&mut note.value, birth);
        }
        true
    });
    for citation in entity.sources.iter_mut().filter_map(|source| source.citation.as_mut()) {
        found |= birthday::cut_to_year(citation, birth);
    }
    found
}

/// Whether the heading's dates give the day and, as a number or a word, the month.
fn heading_has_birthday(entity: &Entity, birth: &Date) -> bool {
    let (Some(month), Some(day)) = (birth.month(), birth.day()) else { return false };
    entity.attributes.values(Attribute::Dates).any(|value| {
        let Value::Text(dates) = value else { return false };
        let numbers = dates.value.split(|c: char| !c.is_ascii_digit());
        let has = |wanted: u8| numbers.clone().any(|number| number.parse() == Ok(wanted));
        has(day)
            && (has(month) || dates.value.contains(char::is_alphabetic))
            && entity.authorized().any(|point| point.label.value.contains(&dates.value))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frad::{AccessPoint, Source, Text, Usage};

    fn person(born: &str, heading_dates: &str) -> Entity {
        let mut entity = Entity::new(EntityClass::Person);
        let label = Text::plain(format!("Test, {heading_dates}"));
        entity.access_points.push(AccessPoint::new(Usage::Authorized, label, Text::plain("Test")));
        entity.attributes.add(Attribute::BirthDate, Value::Date(Date::from_edtf(born).unwrap()));
        entity.attributes.add_text(Attribute::Dates, heading_dates);
        entity.attributes.add_text(Attribute::Biography, "A life");
        entity.attributes.add_text(Attribute::CataloguerNote, "A secret");
        let (citation, information) = (Some("A book".to_owned()), Some("b. 21 March".to_owned()));
        entity.sources.push(Source { citation, information, url: None });
        entity
    }

    fn birth(entity: &Entity) -> String {
        entity.attributes.date(Attribute::BirthDate).unwrap().to_string()
    }

    #[test]
    fn the_living_keep_their_year_and_citation_only() {
        let mut entity = person("1974-03-21", "1974-");
        Policy::default().withhold(&mut entity, 2026);
        assert_eq!(birth(&entity), "1974");
        assert!(!entity.attributes.has(Attribute::Biography));
        assert_eq!(entity.sources[0].citation.as_deref(), Some("A book"));
        assert_eq!(entity.sources[0].information, None);
    }

    #[test]
    fn a_birthday_in_the_heading_is_public() {
        let mut entity = person("1974-03-21", "1974 March 21-");
        Policy::default().withhold(&mut entity, 2026);
        assert_eq!(birth(&entity), "1974-03-21");
    }

    #[test]
    fn over_110_years_leaves_only_the_notes_private() {
        let withheld = |born| Policy::default().withhold(&mut person(born, ""), 2026);
        assert_eq!(withheld("1915-03-21"), [Private::CataloguerNotes]);
        assert!(withheld("1916-03-21").contains(&Private::Birthdays));
        assert!(withheld("19XX").contains(&Private::Biographies));
    }
}
