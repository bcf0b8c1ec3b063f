//! A publication's numbers other than its ISBN and those that authority records have too.

use crate::dialect::unimarc::{Reading, joined, values};
use crate::frad::{Identifier, Validity};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn publication_number(&mut self, tag: u16, field: Field<'r>) -> bool {
        // A number is unique only within its country or its publisher's catalogue.
        let within = |scheme: &str, code: &str| match joined(field, code, " ") {
            Some(domain) => format!("{scheme} ({domain})"),
            None => scheme.to_owned(),
        };
        match tag {
            11 if self.is_comarc() => {
                self.host_serial(field);
                self.numbers("ISSN", field, "e", "yz");
                self.numbers("ISSN-L", field, "l", "m");
                self.numbers("unconfirmed serial number", field, "f", "");
                self.numbers("COBISS serial number", field, "c", "");
            }
            11 => {
                self.numbers("ISSN", field, "a", "yz");
                self.numbers("ISSN-L", field, "f", "g");
            }
            20 => self.numbers(&within("national bibliography number", "a"), field, "b", "z"),
            21 => self.numbers(&within("legal deposit number", "a"), field, "b", "z"),
            22 => self.numbers(&within("government publication number", "a"), field, "b", "z"),
            40 => self.numbers("CODEN", field, "a", "z"),
            71 => self.numbers(&within("publisher's number", "b"), field, "a", "z"),
            _ => return self.identifiers(tag, field),
        }
        true
    }

    fn numbers(&mut self, scheme: &str, field: Field, current: &str, cancelled: &str) {
        for (codes, validity) in [(current, Validity::Current), (cancelled, Validity::Cancelled)] {
            for value in values(field, codes) {
                let (scheme, value) = (Some(scheme.to_owned()), value.trim().to_owned());
                let number = Identifier { scheme, value, validity, field: field.tag().to_string() };
                if !self.entity.identifiers.contains(&number) {
                    self.entity.identifiers.push(number);
                }
            }
        }
    }
}
