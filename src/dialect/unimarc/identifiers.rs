//! Identifiers (0XX), passed on as the record gives them.

use super::{Reading, header, values};
use crate::dialect::date;
use crate::frad::{Attribute, Identifier, RESEARCHER_CODE, RecordKind, Validity, Value};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn identifiers(&mut self, tag: u16, field: Field<'r>) -> bool {
        let is_authority = self.kind == RecordKind::Authority;
        // The scheme, and the subfields of current and of cancelled numbers.
        let (scheme, current, cancelled) = match tag {
            0 => return true,
            1 => {
                let is_bnf = field.value().is_some_and(|number| number.starts_with("FRBNF"));
                if is_bnf && is_authority && self.record.first("003").is_none() {
                    self.identify(Some("BnF"), &self.id.to_string(), Validity::Current, field);
                }
                return true;
            }
            3 | 9 => {
                let address =
                    field.value().filter(|value| value.contains("://") || value.contains("ark:/"));
                return address
                    .map(|url| self.identify(None, url, Validity::Current, field))
                    .is_some();
            }
            5 => {
                let stamp = header::version(self.record);
                let day = stamp.and_then(|stamp| date::coded_date(&stamp[..8], false, false));
                return day
                    .map(|day| self.add(Attribute::RecordModified, Value::Date(day)))
                    .is_some();
            }
            10 if is_authority => (Some("ISNI"), "a", "yz"),
            10 => (Some("ISBN"), "a", "z"),
            13 if !is_authority => (Some("ISMN"), "a", "z"),
            16 if !is_authority => (Some("ISRC"), "a", "z"),
            17 | 33 => (field.get('2'), "a", "z"),
            35 => {
                self.control_numbers(field);
                return true;
            }
            50 if is_authority => (Some("ISTC"), "a", "z"),
            51 if is_authority => (Some("ISWC"), "a", "z"),
            52 if is_authority => (Some("ISAN"), "a", "z"),
            61 if is_authority => (Some("ISRC"), "a", "z"),
            _ => return false,
        };
        for (codes, validity) in [(current, Validity::Current), (cancelled, Validity::Cancelled)] {
            for value in values(field, codes) {
                self.identify(scheme, value, validity, field);
            }
        }
        true
    }

    /// COMARC's 200 `$r`, which records converted to UNIMARC may keep.
    pub(super) fn researcher_code(&mut self, field: Field) {
        if let Some(code) = field.get('r').filter(|_| field.tag() == "200") {
            self.identify(Some(RESEARCHER_CODE), code, Validity::Current, field);
        }
    }

    /// 035 holds numbers of other systems, and those that this record absorbed in its own.
    fn control_numbers(&mut self, field: Field<'r>) {
        let current = field.get('a').map(str::trim);
        // The Sudoc marks its merged records so. Anywhere else they are stale numbers of the Sudoc's.
        if field.get('9').is_some_and(|mark| mark.trim() == "sudoc") {
            let is_original =
                self.record.control("003").is_some_and(|url| url.ends_with(self.id.as_str()));
            return self.absorb(field, current.filter(|_| is_original));
        }
        if let Some(number) = current {
            let (agency, bare) = split_agency(number);
            // A BnF publication's number goes on with those of its volume and part, zero for the whole.
            let whole = bare
                .get(..13)
                .filter(|_| bare.starts_with("FRBNF") && bare.get(13..19) == Some("000000"));
            self.identify(
                field.get('2').or(agency),
                whole.unwrap_or(bare),
                Validity::Current,
                field,
            );
        }
        // IdRef repeats a BnF number in `$z` without its check character, or names the system there.
        let is_number = |z: &&str| z.contains(|c: char| c.is_ascii_digit());
        let is_repeat =
            |z: &str| z.starts_with("FRBNF") && current.is_some_and(|a| a.starts_with(z));
        for number in field.all('z').map(str::trim).filter(is_number).filter(|z| !is_repeat(z)) {
            let (agency, bare) = split_agency(number);
            if self.is_own_number(field, agency, bare) {
                self.absorb(field, Some(bare));
            } else {
                self.identify(field.get('2').or(agency), bare, Validity::Cancelled, field);
            }
        }
    }

    /// Whether a cancelled number is of this same file: its agency is the one that gave this record
    /// its number, or it names none and is written as this record's number is.
    fn is_own_number(&self, field: Field, agency: Option<&str>, number: &str) -> bool {
        let is_this_record =
            |value: &str| super::record_id(split_agency(value).1).as_ref() == Some(&self.id);
        let Some(agency) = agency.or(field.get('2')) else {
            let own = self.record.control("001").unwrap_or(self.id.as_str());
            let prefix = |number: &str| {
                number.trim().split(|c: char| c.is_ascii_digit()).next().map(str::to_owned)
            };
            return field.get('a').is_none_or(is_this_record) && prefix(number) == prefix(own);
        };
        let mut numbers = self.record.tagged("035").filter_map(|field| field.get('a'));
        let mut issuers = self.record.tagged("801").filter(|field| field.indicators()[1] == '3');
        numbers.any(|value| split_agency(value).0 == Some(agency) && is_this_record(value))
            || issuers.any(|field| field.get('b').map(str::trim) == Some(agency))
    }

    fn identify(&mut self, scheme: Option<&str>, value: &str, validity: Validity, field: Field) {
        let identifier = Identifier {
            scheme: scheme.map(|scheme| scheme.trim().to_owned()),
            value: value.trim().to_owned(),
            validity,
            field: field.tag().to_string(),
        };
        if !identifier.value.is_empty() && !self.entity.identifiers.contains(&identifier) {
            self.entity.identifiers.push(identifier);
        }
    }
}

/// `(OCoLC)1553114` as its agency and its number.
fn split_agency(number: &str) -> (Option<&str>, &str) {
    let parts = number.trim().strip_prefix('(').and_then(|rest| rest.split_once(')'));
    parts.map_or((None, number), |(agency, number)| (Some(agency), number))
}
