//! What a record says of its references: `$5` beyond the relationship, and references in words.

use super::citation::reference;
use super::pattern::Pattern;
use super::{Reading, control};
use crate::dialect::{language, text};
use crate::frad::{AccessPoint, Attribute, RecordKind, Reference};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn trace_variant(field: Field, point: &mut AccessPoint) {
        if is_shared_pseudonym(field) {
            point.name.attributes.add_text(Attribute::TypeOfName, "shared pseudonym");
        }
        if is_suppressed(field) {
            point.suppress_reference();
        }
    }

    pub(super) fn trace_link(&mut self, field: Field, target: &Reference) {
        if is_suppressed(field) || is_shared_pseudonym(field) {
            let note = self.entity.note_on(target);
            note.is_suppressed = is_suppressed(field);
            note.is_shared_pseudonym = is_shared_pseudonym(field);
        }
    }

    /// 305 and 310 name headings in `$b`, which are taken to be of the record's own kind.
    pub(super) fn refer(&mut self, field: Field<'r>) {
        let tags = self.record.fields().filter_map(|field| field.tag().number());
        let pattern = tags.filter(|tag| tag / 100 == 2).find_map(Pattern::of_tag);
        let Some(class) = pattern.map(Pattern::class) else { return };
        for heading in super::values(field, "b").map(text::clean).filter(|it| !it.is_empty()) {
            let heading = language::tagged(heading, None);
            self.entity.refer_to(reference(
                field,
                RecordKind::Authority,
                None,
                class,
                Some(heading),
            ));
        }
    }
}

fn is_shared_pseudonym(field: Field) -> bool {
    field.get('5').is_some_and(|code| control::code_at(code.trim_end(), 0) == Some('l'))
}

/// A `0` after the code: another record gives the reference in words.
fn is_suppressed(field: Field) -> bool {
    field.get('5').is_some_and(|code| code.chars().skip(1).any(|c| c == '0'))
}
