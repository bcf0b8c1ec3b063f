//! MARC 21 Authority, with the conventions of the Library of Congress and of the GND.
//!
//! One [`Reading`] goes through a record field by field. The function that takes a field says
//! whether it mapped it, so the list of unmapped fields cannot drift from the mapping.

mod access_points;
mod addresses;
mod attributes;
mod control;
mod dates;
mod designators;
mod gnd;
mod heading;
mod identifiers;
mod lifecycle;
mod notes;
mod numbers;
mod related;
#[cfg(test)]
mod tests;

use std::fmt::Display;

use super::date::Life;
use super::{Unreadable, text};
use crate::frad::{
    Attribute, Description, Entity, EntityClass, Finding, Lexicon, RecordId, RecordKey, RecordKind,
    Reference, Rule, Value, Words,
};
use crate::marc::{Field, Record};
use heading::Heading;
use numbers::OwnFile;

pub(super) fn describe(record: &Record, lexicon: &Lexicon) -> Result<Description, Unreadable> {
    let reading = Reading::of(record, lexicon)?;
    Ok(Description {
        status: reading.status(),
        version: control::version(record),
        key: RecordKey { kind: RecordKind::Authority, id: reading.id },
        entity: reading.entity,
        replaces: reading.replaces,
        relinks: Vec::new(),
        issns: Vec::new(),
        warnings: reading.warnings,
    })
}

pub(super) fn audit(record: &Record, lexicon: &Lexicon) -> Vec<Finding> {
    let Ok(Reading { unmapped, unknown, .. }) = Reading::of(record, lexicon) else {
        return Vec::new();
    };
    let finding = |field: Field| {
        let tag = field.tag();
        Finding::new(Rule::UnmappedField, tag, format!("field {tag} is read and not mapped"))
    };
    unmapped.into_iter().map(finding).chain(unknown).collect()
}

/// One record on its way to a description.
struct Reading<'r> {
    record: &'r Record,
    id: RecordId,
    file: OwnFile<'r>,
    words: Words<'r>,
    /// The field of the first authorized heading.
    main: Option<Field<'r>>,
    entity: Entity,
    life: Life,
    replaces: Vec<Reference>,
    warnings: Vec<Finding>,
    unmapped: Vec<Field<'r>>,
    /// The words that the lexicon lacks.
    unknown: Vec<Finding>,
}

impl<'r> Reading<'r> {
    fn of(record: &'r Record, lexicon: &'r Lexicon) -> Result<Self, Unreadable> {
        let id = control::authority_id(record)?;
        let main = main_heading(record);
        let class = main.as_ref().map_or(EntityClass::Concept, |main| main.1.class);
        let mut reading = Self {
            record,
            file: OwnFile::of(record, &id),
            words: lexicon.in_language(record.first("040").and_then(|field| field.get('b'))),
            id,
            main: main.as_ref().map(|main| main.0),
            entity: Entity::new(control::entity_class(record, class)),
            life: Life::default(),
            replaces: Vec::new(),
            warnings: Vec::new(),
            unmapped: Vec::new(),
            unknown: Vec::new(),
        };
        if let Some((field, heading)) = &main {
            reading.authorized(*field, heading);
        }
        for field in record.fields() {
            if !tag_of(field).is_some_and(|tag| reading.map(tag, field)) {
                reading.unmapped.push(field);
            }
        }
        // Coded dates and numbered links outrank what the heading implies.
        if let Some((field, heading)) = &main {
            reading.heading_attributes(*field, heading);
            reading.heading_links(*field, heading);
        }
        std::mem::take(&mut reading.life).settle(&mut reading.entity, &mut reading.warnings);
        Ok(reading)
    }

    fn map(&mut self, tag: u16, field: Field<'r>) -> bool {
        match tag {
            _ if self.main == Some(field) => true,
            // MARC leaves every tag with a 9 in these places to each library.
            _ if tag >= 900 || tag / 10 % 10 == 9 => self.local_field(field),
            1 | 3 | 5 | 8 | 40 => self.control_field(tag, field),
            10 | 16 | 20 | 22 | 24 | 35 => self.identifiers(tag, field),
            46 => self.coded_dates(field),
            100..=189 => self.repeated_heading(field),
            260 | 360 | 663..=688 | 856 => self.note(tag, field),
            400..=489 => self.variant(field),
            548 if self.entity.class != EntityClass::Concept || gnd::is_date(field) => {
                self.related_dates(field)
            }
            500..=589 => self.related(field),
            700..=762 => self.parallel(field),
            368..=376 if values(field, "st").next().is_some() => {
                self.attributes_for_period(tag, field)
            }
            _ => self.attribute_field(tag, field),
        }
    }

    fn warn(&mut self, rule: Rule, place: impl Display, message: impl Into<String>) {
        let finding = Finding::new(rule, place, message);
        if !self.warnings.contains(&finding) {
            self.warnings.push(finding);
        }
    }

    fn add(&mut self, attribute: Attribute, value: Value) {
        self.entity.attributes.add(attribute, value);
    }

    fn add_text(&mut self, attribute: Attribute, value: &str) {
        self.entity.attributes.add_text(attribute, text::clean(value));
    }

    /// Adds each of these subfields as a term of its own. `false` if the field has none.
    fn add_each(&mut self, attribute: Attribute, field: Field, codes: &str) -> bool {
        let mut found = false;
        for value in values(field, codes) {
            // Most titles are abbreviations: "Dr. med."
            let term = match attribute {
                Attribute::TitleOfPerson => text::without_added_stop(value),
                _ => text::without_final_punctuation(value),
            };
            self.add_text(attribute, term);
            found = true;
        }
        found
    }

    /// Adds these subfields as one text. `false` if the field has none.
    fn add_joined(
        &mut self,
        attribute: Attribute,
        field: Field,
        codes: &str,
        between: &str,
    ) -> bool {
        let text = joined(field, codes, between);
        text.map(|text| self.entity.attributes.add_text(attribute, text)).is_some()
    }
}

/// The first 1XX, or else the first 880 that stands for one.
fn main_heading(record: &Record) -> Option<(Field<'_>, Heading<'_>)> {
    let is_heading = |field: &Field| tag_of(*field).is_some_and(|tag| (100..190).contains(&tag));
    let headings = || record.fields().filter(is_heading);
    let ordinary_first = headings().filter(|field| field.tag() != "880").chain(headings());
    ordinary_first.filter_map(|field| Some((field, Heading::of(field)?))).next()
}

/// A field's tag as a number. An 880 counts as the field that it gives in another script.
fn tag_of(field: Field) -> Option<u16> {
    match field.tag().number()? {
        880 => field.get('6')?.trim_start().get(..3)?.parse().ok().filter(|tag| *tag >= 10),
        tag => Some(tag),
    }
}

/// How many first characters of a title do not file. In a 730 the indicator names a thesaurus.
pub(super) fn non_filing(field: Field) -> usize {
    let count = field.indicators()[1]
        .to_digit(10)
        .filter(|_| matches!(tag_of(field), Some(130 | 430 | 530)));
    count.unwrap_or(0) as usize
}

/// The ordinary field that an 880 repeats. Both have the same occurrence number in `$6`.
fn partner<'r>(record: &'r Record, field: Field<'r>) -> Option<Field<'r>> {
    let occurrence = |field: Field<'r>| -> Option<u16> {
        let (_, number) = field.get('6')?.split('/').next()?.split_once('-')?;
        text::clean(number).parse().ok().filter(|number| *number > 0)
    };
    let wanted = Some(field).filter(|field| field.tag() == "880").and_then(occurrence)?;
    let tag = tag_of(field);
    record.fields().find(|other| other.tag().number() == tag && occurrence(*other) == Some(wanted))
}

/// The subfields with any of these codes, in their order.
fn values<'a>(field: Field<'a>, codes: &str) -> impl Iterator<Item = &'a str> {
    let wanted = |(code, value): &(char, &str)| codes.contains(*code) && !value.trim().is_empty();
    field.subfields().filter(wanted).map(|(_, value)| value)
}

/// Those subfields as one text, if there are any.
fn joined(field: Field, codes: &str, between: &str) -> Option<String> {
    let mut whole = String::new();
    for value in values(field, codes) {
        text::join_part(&mut whole, between, &text::clean(value));
    }
    Some(whole).filter(|whole| !whole.is_empty())
}
