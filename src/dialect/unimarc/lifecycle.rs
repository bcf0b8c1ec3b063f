//! Deletions, merges and splits, and the relinking that follows them.

use super::citation::reference;
use super::header::State;
use super::{Reading, record_id};
use crate::dialect::record_number::numbers_in;
use crate::dialect::{language, text};
use crate::frad::{
    AccessPoint, Attribute, RecordId, RecordKind, Reference, Relink, Rule, Status, Text, Usage,
};
use crate::marc::Field;

impl<'r> Reading<'r> {
    /// Successors are named by number, or failing that by their headings in 835.
    pub(super) fn status(&mut self) -> Status {
        if self.state == State::Live {
            return Status::Live;
        }
        let mut successors: Vec<Reference> = Vec::new();
        let notes = self.record.tagged("835").filter(|_| self.kind == RecordKind::Authority);
        let lists = self
            .record
            .tagged("001")
            .flat_map(|field| field.all('x').map(move |list| (field, list)));
        let linked = notes.clone().flat_map(|field| field.all('3').map(move |list| (field, list)));
        for (field, list) in lists.chain(linked) {
            for number in numbers_in(list) {
                if successors.iter().all(|known| known.number.as_ref() != Some(&number)) {
                    successors.push(self.own_kind(field, Some(number), None));
                }
            }
        }
        if successors.is_empty() {
            for field in notes {
                successors.extend(
                    field.all('b').map(|heading| self.own_kind(field, None, Some(heading))),
                );
            }
        }
        if self.state == State::Split && successors.len() < 2 {
            let message = "a split record should name two or more successors";
            self.warn(Rule::MandatorySubfield, "001$x", message);
            // The record stood for several namesakes, so a lone successor does not inherit it all.
            let unnamed = |named: &Reference| Reference {
                number: None,
                headings: Vec::new(),
                ..named.clone()
            };
            successors.extend(successors.first().map(unnamed));
        }
        Status::Retired { successors }
    }

    /// 836: a heading that this record's has replaced, and that readers may still search for.
    pub(super) fn replaced_heading(&mut self, field: Field<'r>) -> bool {
        for heading in field.all('b') {
            let replaced = self.own_kind(field, None, Some(heading));
            for label in &replaced.headings {
                let name =
                    Text { value: without_additions(&label.value).to_owned(), ..label.clone() };
                let mut point = AccessPoint::new(Usage::Variant, label.clone(), name);
                point.attributes.add_text(Attribute::StatusOfAccessPoint, "replaced");
                self.entity.access_points.push(point);
            }
            self.replaces.push(replaced);
        }
        field.get('b').is_some()
    }

    /// Notes a number of this file that this record has taken over.
    pub(super) fn absorb(&mut self, field: Field, number: Option<&str>) {
        if let Some(number) = number.and_then(record_id).filter(|number| *number != self.id) {
            self.replaces.push(self.own_kind(field, Some(number), None));
        }
    }

    pub(super) fn relink(&mut self, field: Field) -> bool {
        let publications: Vec<RecordId> = field.all('b').flat_map(numbers_in).collect();
        match field.get('n').and_then(record_id) {
            Some(to) if !publications.is_empty() => self.relinks.push(Relink { publications, to }),
            _ => {
                self.warn(Rule::MandatorySubfield, "990$b", "no publication is named for relinking")
            }
        }
        true
    }

    /// A record of the same file and class as this one.
    fn own_kind(&self, field: Field, number: Option<RecordId>, heading: Option<&str>) -> Reference {
        let heading = heading.map(text::clean).filter(|heading| !heading.is_empty());
        let heading = heading.map(|heading| language::tagged(heading, None));
        reference(field, self.kind, number, self.entity.class, heading)
    }
}

/// The name in a heading that was typed whole: all before its qualifier or dates.
fn without_additions(heading: &str) -> &str {
    let dates = heading.match_indices(", ").map(|(at, _)| at).find(|at| {
        heading[at + 2..]
            .split(',')
            .next()
            .is_some_and(|part| part.contains(|c: char| c.is_ascii_digit()))
    });
    let end = dates.into_iter().chain(heading.find(" (")).filter(|end| *end > 0).min();
    &heading[..end.unwrap_or(heading.len())]
}
