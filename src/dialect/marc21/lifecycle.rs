//! Deleted, replaced and split records: leader/05 and 682.

use super::gnd::{self, Announcement};
use super::{Reading, control, numbers, related};
use crate::dialect::{language, text};
use crate::frad::{RecordId, Reference, Rule, Status};
use crate::marc::Field;

impl Reading<'_> {
    fn is_retired(&self) -> bool {
        let is_announced = |field| match gnd::announcement(field) {
            Some(Announcement::Redirect) => {
                matches!(&self.successors(field)[..], [only] if only.number.as_ref().is_some_and(|it| *it != self.id))
            }
            Some(Announcement::Deletion) => self.successors(field).is_empty(),
            None => false,
        };
        // A copy in another file lives on under its own number.
        matches!(control::leader(self.record, 5), Some(b'd' | b's' | b'x'))
            || matches!(self.record.control("003").map(str::trim), Some("DE-101" | "DE-588"))
                && self.record.tagged("682").any(is_announced)
    }

    /// A 682 is read with the record's status.
    pub(super) fn replacement_note(&mut self, field: Field) -> bool {
        if !self.is_retired() {
            let message = "the record is said to be replaced or deleted, but leader/05 does not say so, and it stays live";
            self.warn(Rule::CodeValue, field.tag(), message);
        }
        true
    }

    pub(super) fn status(&self) -> Status {
        if !self.is_retired() {
            return Status::Live;
        }
        let mut successors: Vec<_> =
            self.record.tagged("682").flat_map(|field| self.successors(field)).collect();
        // A split that names one successor must not redirect to it as a merge does.
        if let ([only], Some(b's')) = (successors.as_slice(), control::leader(self.record, 5)) {
            successors.push(Reference { number: None, headings: Vec::new(), ..only.clone() });
        }
        Status::Retired { successors }
    }

    fn successors(&self, field: Field) -> Vec<Reference> {
        let mut cited: Vec<(Option<String>, Option<RecordId>)> = Vec::new();
        for (code, value) in field.subfields() {
            let value = text::clean(value);
            // The Library of Congress also types the number after the heading, or into the text.
            let words = value.split("(DLC)").next().unwrap_or_default();
            let numbers: Vec<RecordId> = match code {
                '0' => self.file.linked_number(&value).into_iter().collect(),
                _ => numbers::lccns_in(&value).filter_map(|lccn| self.file.lccn(lccn)).collect(),
            };
            let heading = text::without_final_punctuation(words.trim_end_matches([' ', '(']));
            if code == 'a' && !heading.is_empty() {
                match cited.iter_mut().find(|(heading, _)| heading.is_none()) {
                    Some(numbered) => numbered.0 = Some(heading.to_owned()),
                    None => cited.push((Some(heading.to_owned()), None)),
                }
            }
            for number in numbers.into_iter().map(Some) {
                if cited.iter().any(|(_, known)| *known == number) {
                    continue;
                }
                match cited.iter_mut().rfind(|(_, number)| number.is_none()) {
                    Some(named) => named.1 = number,
                    None => cited.push((None, number)),
                }
            }
        }
        let reference = |(heading, number): (Option<String>, Option<RecordId>)| {
            // The order of a field does not always pair them, and a number is enough.
            let heading =
                heading.filter(|_| number.is_none()).map(|heading| language::tagged(heading, None));
            related::reference(field, number, self.entity.class, heading)
        };
        cited.into_iter().map(reference).collect()
    }
}
