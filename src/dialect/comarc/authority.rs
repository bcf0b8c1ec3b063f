//! What COMARC/A requires of a record as a whole.

use super::breaches::Audit;
use super::manual::AUTHORITY;
use crate::dialect::record_number;
use crate::frad::{Finding, Rule};
use crate::marc::Record;

/// Every breach in one authority record.
pub fn breaches(record: &Record) -> Vec<Finding> {
    let mut audit = Audit::new(record, &AUTHORITY);
    audit.mandatory_fields();
    audit.status();
    audit.record_type();
    audit.fields()
}

impl Audit<'_> {
    fn mandatory_fields(&mut self) {
        let heading = self.record.fields().find(|field| field.tag().as_str().starts_with('2'));
        let is_person = heading.is_some_and(|f| f.tag() == "200") && self.code('b') != Some("z");
        for (tag, applies) in [("001", true), ("100", true), ("120", is_person)] {
            if applies && self.record.first(tag).is_none() {
                self.report(Rule::MandatoryField, tag, format!("field {tag} is missing"));
            }
        }
        let Some(heading) = heading else {
            return self.report(Rule::MandatoryField, "2XX", "the record has no heading");
        };
        let expected =
            [("a", "200"), ("b", "210")].into_iter().find(|row| self.code('c') == Some(row.0));
        if let Some((code, tag)) = expected.filter(|(_, tag)| heading.tag() != *tag) {
            let message =
                format!("'{code}' calls for a {tag}, but the heading is a {}", heading.tag());
            self.report(Rule::CodeValue, "001$c", message);
        }
    }

    fn status(&mut self) {
        let successors = self.code('x').map_or(0, |list| record_number::numbers_in(list).count());
        let status = self.code('a').unwrap_or_default();
        let retired = matches!(status, "d" | "r");
        let breach = match (status, successors) {
            ("d", 0) => Some((Rule::MandatorySubfield, "a deleted record names its replacement")),
            ("r", ..2) => {
                Some((Rule::MandatorySubfield, "a split record names two or more successors"))
            }
            ("c" | "n", 1..) => {
                Some((Rule::CodeValue, "only a deleted or split record has successors"))
            }
            _ => None,
        };
        if let Some((rule, message)) = breach {
            self.report(rule, "001$x", message);
        }
        let (misplaced, owner) =
            if retired { ("836", "a live") } else { ("835", "a deleted or split") };
        if self.record.first(misplaced).is_some() {
            let message = format!("field {misplaced} belongs in {owner} record; check 001 $a");
            self.report(Rule::CodeValue, misplaced, message);
        }
    }

    /// An explanatory record has no authorized heading, and only it has an explanatory note.
    fn record_type(&mut self) {
        let Some(record_type @ ("x" | "z")) = self.code('b') else { return };
        let explains = record_type == "z";
        let status = self.record.first("100").and_then(|field| field.get('b')).map(str::trim);
        if matches!((explains, status), (true, Some("a" | "c")) | (false, Some("x"))) {
            let message =
                "'x' is the status of an explanatory record, and of no other; check 001 $b";
            self.report(Rule::CodeValue, "100$b", message);
        }
        if !explains && self.record.first("320").is_some() {
            let message = "field 320 belongs in an explanatory record; check 001 $b";
            self.report(Rule::CodeValue, "320", message);
        }
    }
}
