//! Koha's links, whose record numbers are in `$9` in every dialect.

use crate::frad::{Entity, RecordId, RecordKind, Reference};
use crate::marc::Record;

/// Other systems put other digits there, so such a number holds only where its record has the
/// link's heading.
pub fn note_likely_numbers(record: &Record, entity: &mut Entity) {
    let unnumbered = entity.relationships.iter().map(|link| &link.target).filter(|cited| {
        cited.number.is_none() && cited.kind == RecordKind::Authority && !cited.headings.is_empty()
    });
    let numbered: Vec<(Reference, RecordId)> = unnumbered
        .filter_map(|cited| likely_number(record, cited).map(|number| (cited.clone(), number)))
        .collect();
    for (cited, number) in numbered {
        entity.note_on(&cited).likely_number = Some(number);
    }
}

/// `None` too where the fields of one link give different numbers.
fn likely_number(record: &Record, cited: &Reference) -> Option<RecordId> {
    let fields = cited.fields.iter().filter_map(|at| record.fields().nth(*at));
    let mut numbers = (fields.flat_map(|field| field.all('9')).map(str::trim))
        .filter(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
    RecordId::new(numbers.next().filter(|first| numbers.all(|other| other == *first))?)
}
