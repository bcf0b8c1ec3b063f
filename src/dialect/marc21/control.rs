//! What the leader, 001, 005, 008 and 040 say of the record and of its authorized access point.

use super::{Reading, gnd};
use crate::dialect::{Unreadable, date, text};
use crate::frad::{AccessPoint, Attribute, Code, EntityClass, RecordId, RecordKind, Value};
use crate::marc::{Field, Record};

type Labels = &'static [(u8, &'static str)];

/// 008/07.
const ROMANIZATIONS: Labels = &[
    (b'a', "international standard"),
    (b'b', "national standard"),
    (b'c', "national library association standard"),
    (b'd', "national library or bibliographic agency standard"),
    (b'e', "local standard"),
    (b'f', "standard of unknown origin"),
    (b'g', "conventional romanization"),
];
/// 008/10.
const RULES: Labels = &[(b'b', "AACR1"), (b'c', "AACR2"), (b'd', "AACR2-compatible")];
/// 008/11, by the codes that `$2` would have.
const THESAURI: Labels = &[
    (b'a', "lcsh"),
    (b'b', "cyac"),
    (b'c', "mesh"),
    (b'd', "nal"),
    (b'k', "cash"),
    (b'r', "aat"),
    (b's', "sears"),
    (b'v', "rvm"),
];
/// 008/28.
const GOVERNMENT_LEVELS: Labels = &[
    (b'a', "autonomous government body"),
    (b'c', "multi-local government body"),
    (b'f', "national government body"),
    (b'i', "intergovernmental body"),
    (b'l', "local government body"),
    (b'm', "multi-state government body"),
    (b'o', "government body"),
    (b's', "state or provincial government body"),
    (b'z', "government body"),
];
/// 008/33.
const STATUSES: Labels =
    &[(b'a', "established"), (b'b', "memorandum"), (b'c', "provisional"), (b'd', "preliminary")];
/// The year in which MARC records were first made, which settles the century of 008/00-01.
const FIRST_YEAR: &str = "66";

/// The record's number, if it is an authority record and has one.
pub(super) fn authority_id(record: &Record) -> Result<RecordId, Unreadable> {
    let id = record.control("001").and_then(RecordId::new);
    let is_authority = match leader(record, 6) {
        Some(kind @ b'a'..=b'z') => kind == b'z',
        _ => record.first("245").is_none(),
    };
    let (kind, cause) = match id {
        _ if is_intermarc(record) => (
            RecordKind::Authority,
            "this record is in INTERMARC, whose fields mean other things; export it as UNIMARC",
        ),
        Some(id) if is_authority => return Ok(id),
        None if is_authority => {
            (RecordKind::Authority, "the record has no number: give it a field 001")
        }
        _ => (
            RecordKind::Bibliographic,
            "this MARC 21 record is no authority record (leader/06 is not 'z'); bibliographic \
             records are read in COMARC/B and UNIMARC/B only",
        ),
    };
    Err(Unreadable { id, kind, cause: cause.to_owned() })
}

/// The BnF's own format looks like MARC 21, but its 008 is longer and its headings have a coded `$w`.
fn is_intermarc(record: &Record) -> bool {
    let is_heading = |field: &Field| matches!(field.tag().number(), Some(100..200));
    let is_coded = |field: Field| field.get('w').is_some_and(|codes| codes.len() >= 6);
    let is_of_bnf = record.control("001").is_some_and(|number| number.starts_with("FRBNF"));
    is_of_bnf && record.control("008").is_some_and(|fixed| fixed.len() > 40)
        || record.fields().find(is_heading).is_some_and(is_coded)
}

/// The class of a record whose heading is of this class.
pub(super) fn entity_class(record: &Record, by_heading: EntityClass) -> EntityClass {
    match fixed(record, 9) {
        Some(b'b' | b'c' | b'e' | b'g') => EntityClass::Explanation,
        _ => gnd::entity_class(record, by_heading),
    }
}

pub(super) fn version(record: &Record) -> Option<String> {
    let stamp = record.control("005")?.trim();
    let digits: String = stamp.chars().take_while(char::is_ascii_digit).take(14).collect();
    (digits.len() >= 8 && !digits.starts_with('0')).then_some(digits)
}

pub(super) fn leader(record: &Record, position: usize) -> Option<u8> {
    record.leader()?.as_bytes().get(position).copied()
}

fn fixed(record: &Record, position: usize) -> Option<u8> {
    record.control("008")?.as_bytes().get(position).copied()
}

impl Reading<'_> {
    pub(super) fn control_field(&mut self, tag: u16, field: Field) -> bool {
        match tag {
            1 => self.own_number(),
            5 => self.record_date(Attribute::RecordModified, version(self.record)),
            8 => self.fixed_field(field.value().unwrap_or_default()),
            40 => self.cataloguing_source(field),
            _ => {}
        }
        true
    }

    fn fixed_field(&mut self, value: &str) {
        let entered = value.get(..6).filter(|day| *day != "000000");
        let in_full = |day: &str| [if day < FIRST_YEAR { "20" } else { "19" }, day].concat();
        self.record_date(Attribute::RecordCreated, entered.map(in_full));
        self.add_rules(self.label(RULES, 10).to_owned());
        if self.entity.class.is_body() {
            self.add_text(Attribute::TypeOfBody, self.label(GOVERNMENT_LEVELS, 28));
        }
    }

    fn record_date(&mut self, attribute: Attribute, digits: Option<String>) {
        let date = digits.and_then(|digits| date::iso_date(digits.get(..8)?));
        if let Some(date) = date.filter(|date| date.day().is_some()) {
            self.add(attribute, Value::Date(date));
        }
    }

    fn cataloguing_source(&mut self, field: Field) {
        for (code, value) in field.subfields() {
            let value = text::clean(value);
            let agencies = match code {
                'a' => &mut self.entity.created_by,
                'd' => &mut self.entity.modified_by,
                'e' => {
                    self.add_rules(value.to_uppercase());
                    continue;
                }
                _ => continue,
            };
            if !value.is_empty() && !agencies.contains(&value) {
                agencies.push(value);
            }
        }
    }

    fn add_rules(&mut self, code: String) {
        if !code.is_empty() && !self.entity.rules.contains(&code) {
            self.entity.rules.push(code);
        }
    }

    /// What 008 and 040 say of an authorized access point.
    pub(super) fn describe_authorized(&self, point: &mut AccessPoint) {
        let attributes = &mut point.attributes;
        let is_obsolete = leader(self.record, 5) == Some(b'o');
        let status = if is_obsolete { "obsolete" } else { self.label(STATUSES, 33) };
        attributes.add_text(Attribute::StatusOfAccessPoint, status);
        let uses = [(14, "name"), (15, "subject"), (16, "series")];
        let uses = uses.iter().filter(|(position, _)| fixed(self.record, *position) == Some(b'a'));
        let uses: Vec<&str> = uses.map(|(_, usage)| *usage).collect();
        if !uses.is_empty() {
            let usage = format!("may be used as a {}", uses.join(" or "));
            attributes.add_text(Attribute::DesignatedUsage, usage);
        }
        if fixed(self.record, 32) == Some(b'b') {
            attributes.add(Attribute::Undifferentiated, Value::Flag(true));
        }
        let source = |code| self.record.first("040")?.get(code);
        if let Some(language) = source('b').and_then(Code::language) {
            attributes.add(Attribute::LanguageOfCataloguing, Value::Code(language));
        }
        // Name records code the thesaurus that they agree with, not one that they come from.
        let is_term = matches!(self.entity.class, EntityClass::Concept | EntityClass::Event);
        let thesaurus = source('f').or(is_term.then(|| self.label(THESAURI, 11)));
        attributes.add_text(Attribute::SourceOfAccessPoint, text::clean(thesaurus.unwrap_or("")));
        if self.entity.access_points.is_empty() {
            let scheme = self.label(ROMANIZATIONS, 7);
            point.name.attributes.add_text(Attribute::TransliterationScheme, scheme);
        }
    }

    fn label(&self, labels: Labels, position: usize) -> &'static str {
        let code = fixed(self.record, position);
        labels.iter().find(|row| Some(row.0) == code).map_or("", |row| row.1)
    }
}
