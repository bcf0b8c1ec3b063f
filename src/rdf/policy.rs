//! What is kept out of the publication. It acts on the model, before any triple exists, so that
//! nothing made from triples can leak it.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::standing::Standing;
use crate::frad::{Attribute, Entity, Words};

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
            // A death that is not believed may be the birthday in the wrong field.
            Attribute::BirthDateText | Attribute::DeathDateText => Self::Birthdays,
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
        self.withhold_like(entity, None, this_year, Words::default())
    }

    /// The same for what may be a past version, which also withholds all that the `present` one does.
    pub(crate) fn withhold_like(
        &self,
        entity: &mut Entity,
        present: Option<&Entity>,
        this_year: i32,
        words: Words,
    ) -> Vec<Private> {
        let standing = |entity| Standing::of(entity, this_year, self.lifespan, words);
        let own = standing(entity);
        let standing = match present.map(standing) {
            Some(present) if present.may_be_alive => own.under(present),
            _ => own,
        };
        let applies = |kind: &Private| {
            !self.publish.contains(kind) && (standing.may_be_alive || !kind.only_while_alive())
        };
        let mut withheld = Vec::new();
        entity.attributes.retain(|attribute, _| {
            let kind = Private::of(attribute).filter(applies);
            withheld.extend(kind);
            kind.is_none()
        });
        if applies(&Private::SourceInformation) {
            let quotations =
                entity.sources.iter_mut().filter_map(|source| source.information.take());
            withheld.extend(quotations.map(|_| Private::SourceInformation));
        }
        if !self.publish.contains(&Private::Birthdays) && standing.cut_birthdays(entity, words) {
            withheld.push(Private::Birthdays);
        }
        withheld
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frad::{AccessPoint, Date, EntityClass, Source, Text, Usage, Value};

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
