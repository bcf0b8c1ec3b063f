//! UNIMARC and its descendant COMARC, authority and bibliographic.
//!
//! One [`Reading`] goes through a record field by field. The function that takes a field says
//! whether it mapped it, so the list of unmapped fields cannot drift from the mapping.

mod access_points;
mod authority;
mod citation;
mod coded;
mod control;
mod dates;
mod header;
mod heading;
mod identifiers;
mod lifecycle;
mod notes;
mod pattern;
mod publication;
mod related;
mod subjects;
#[cfg(test)]
mod tests;
mod tracing;

use std::fmt::Display;

use super::date::Life;
use super::record_number::record_id;
use super::{Unreadable, comarc, text};
use crate::frad::{
    Attribute, Description, Entity, EntityClass, Finding, Lexicon, RecordId, RecordKey, RecordKind,
    Reference, Relink, Rule, Value, Words,
};
use crate::marc::{Field, Record};
use header::{Header, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Unimarc,
    Comarc,
}

pub(super) fn describe(
    record: &Record,
    format: Format,
    lexicon: &Lexicon,
) -> Result<Description, Unreadable> {
    let mut reading = Reading::of(record, format, lexicon)?;
    Ok(Description {
        status: reading.status(),
        version: header::version(record),
        issns: reading.own_issns(),
        key: RecordKey { kind: reading.kind, id: reading.id },
        entity: reading.entity,
        replaces: reading.replaces,
        relinks: reading.relinks,
        warnings: reading.warnings,
    })
}

pub(super) fn audit(record: &Record, format: Format, lexicon: &Lexicon) -> Vec<Finding> {
    let Ok(mut reading) = Reading::of(record, format, lexicon) else { return Vec::new() };
    let mut findings = match (format, reading.kind) {
        (Format::Comarc, RecordKind::Authority) => comarc::breaches(record),
        (Format::Comarc, RecordKind::Bibliographic) => comarc::publication_breaches(record),
        _ => Vec::new(),
    };
    // The report has the description's warnings too, those about its status among them.
    reading.status();
    findings.retain(|breach| {
        reading
            .warnings
            .iter()
            .all(|known| (known.rule, &known.field) != (breach.rule, &breach.field))
    });
    findings.extend(reading.unmapped.iter().map(|field| {
        let tag = field.tag();
        Finding::new(Rule::UnmappedField, tag, format!("field {tag} is read and not mapped"))
    }));
    findings.append(&mut reading.unknown);
    findings
}

/// One record on its way to a description.
struct Reading<'r> {
    record: &'r Record,
    format: Format,
    words: Words<'r>,
    id: RecordId,
    kind: RecordKind,
    state: State,
    entity: Entity,
    life: Life,
    replaces: Vec<Reference>,
    relinks: Vec<Relink>,
    warnings: Vec<Finding>,
    unmapped: Vec<Field<'r>>,
    /// The words that the lexicon lacks.
    unknown: Vec<Finding>,
}

impl<'r> Reading<'r> {
    fn of(record: &'r Record, format: Format, lexicon: &'r Lexicon) -> Result<Self, Unreadable> {
        let Header { id, kind, state, explains } = Header::read(record, format)?;
        let mut reading = Self {
            record,
            format,
            words: lexicon.in_language(None),
            id,
            kind,
            state,
            entity: Entity::new(EntityClass::Manifestation),
            life: Life::default(),
            replaces: Vec::new(),
            relinks: Vec::new(),
            warnings: Vec::new(),
            unmapped: Vec::new(),
            unknown: Vec::new(),
        };
        reading.words = lexicon.in_language(match kind {
            RecordKind::Authority => reading.element("100", 'c', 9..12),
            RecordKind::Bibliographic => reading.element("100", 'h', 22..25),
        });
        match kind {
            RecordKind::Authority => reading.authority(explains),
            RecordKind::Bibliographic => reading.publication(),
        }
        Ok(reading)
    }

    /// Offers each field to `map` with its tag as a number, and notes those that it declines.
    fn each_field(&mut self, mut map: impl FnMut(&mut Self, u16, Field<'r>) -> bool) {
        for field in self.record.fields() {
            if !field.tag().number().is_some_and(|tag| map(self, tag, field)) {
                self.unmapped.push(field);
            }
        }
    }

    fn is_comarc(&self) -> bool {
        self.format == Format::Comarc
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

    /// Adds each of these subfields as a value of its own. `false` if the field has none.
    fn add_each(&mut self, attribute: Attribute, field: Field, codes: &str) -> bool {
        let mut found = false;
        for value in values(field, codes) {
            self.add_text(attribute, value);
            found = true;
        }
        found
    }
}

/// The subfields with any of these codes, in their order.
fn values<'a>(field: Field<'a>, codes: &str) -> impl Iterator<Item = &'a str> {
    let wanted = |(code, value): &(char, &str)| codes.contains(*code) && !value.trim().is_empty();
    field.subfields().filter(wanted).map(|(_, value)| value)
}

/// Those subfields as one text, if there are any.
fn joined(field: Field, codes: &str, separator: &str) -> Option<String> {
    let parts: Vec<&str> = values(field, codes).map(str::trim).collect();
    Some(text::clean(&parts.join(separator))).filter(|text| !text.is_empty())
}
