//! Identifiers (010, 016, 020, 022, 024, 035, `$0`, `$1`), passed on as the record gives them.

use super::{Reading, numbers, related, values};
use crate::dialect::text;
use crate::frad::{CitedIdentifier, Identifier, RecordId, Reference, Validity};
use crate::marc::Field;

impl Reading<'_> {
    pub(super) fn identifiers(&mut self, tag: u16, field: Field) -> bool {
        let (scheme, current, cancelled) = match tag {
            10 => (Some("LCCN"), "a", "z"),
            16 if field.indicators()[0] == ' ' => (Some("CaOONL"), "a", "z"),
            20 => (Some("ISBN"), "a", "z"),
            22 => (Some("ISSN"), "al", "myz"),
            24 => (field.get('2'), "a01", "z"),
            _ => (field.get('2'), "a", "z"),
        };
        for value in values(field, current) {
            self.identify(field, scheme, value, Validity::Current);
        }
        for value in values(field, cancelled) {
            let own = match tag {
                10 => self.file.lccn(value),
                35 => self.file.number(value),
                _ => None,
            };
            match own {
                Some(number) => self.replace(field, number),
                None => self.identify(field, scheme, value, Validity::Cancelled),
            }
        }
        values(field, current).chain(values(field, cancelled)).next().is_some()
    }

    /// In the files of the Library of Congress and of the GND, 001 is itself a public identifier.
    pub(super) fn own_number(&mut self) {
        let (Some(field), Some(agency)) = (self.record.first("001"), self.record.control("003"))
        else {
            return;
        };
        let number = self.id.to_string();
        match agency.trim() {
            "DLC" if self.record.first("010").is_none() && numbers::is_lccn(&number) => {
                self.identify(field, Some("LCCN"), &number, Validity::Current);
            }
            // Other systems keep this code on copies that they have renumbered.
            "DE-588" if self.file.number(&format!("(DE-588){number}")).is_some() => {
                self.identify(field, Some("DE-588"), &number, Validity::Current);
            }
            _ => {}
        }
    }

    /// The numbers and IRIs that a heading gives for this same entity in other files.
    pub(super) fn cited_identifiers(&mut self, field: Field) {
        for value in values(field, "01") {
            if numbers::names_its_file(value) && self.file.number(value).is_none() {
                self.identify(field, None, value, Validity::Current);
            }
        }
    }

    /// Keeps the numbers and IRIs that a link gives for its target in other files.
    pub(super) fn note_foreign_numbers(&mut self, field: Field, target: &Reference) {
        for cited in values(field, "01") {
            if numbers::names_its_file(cited) && !self.file.is_own(cited) {
                let (scheme, value) = numbers::prefixed(cited).unzip();
                let (scheme, value) = match value.unwrap_or(cited) {
                    address if address.contains("://") => (None, text::web_address(address)),
                    number => (scheme.map(text::clean), Some(text::clean(number))),
                };
                let Some(value) = value.filter(|value| !value.is_empty()) else { continue };
                let identifier = CitedIdentifier { scheme, value, thing: None };
                self.entity.note_on(target).identifiers.push(identifier);
            }
        }
    }

    fn identify(&mut self, field: Field, scheme: Option<&str>, value: &str, validity: Validity) {
        let (scheme, value) =
            numbers::prefixed(value).map_or((scheme, value), |(s, v)| (Some(s), v));
        let is_system_number = scheme == Some("DLC") && !numbers::may_be_lccn(value);
        let scheme = if is_system_number { Some("DLC system number") } else { scheme };
        let (scheme, value) = (scheme.map(text::clean), text::clean(value));
        if !value.is_empty() {
            let field = field.tag().to_string();
            self.entity.identifiers.push(Identifier { scheme, value, validity, field });
        }
    }

    fn replace(&mut self, field: Field, number: RecordId) {
        let is_new = self.replaces.iter().all(|known| known.number.as_ref() != Some(&number));
        if is_new && number != self.id {
            self.replaces.push(related::reference(field, Some(number), self.entity.class, None));
        }
    }
}
