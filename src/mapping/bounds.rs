//! The largest record that is mapped. Some of the mapping's work grows with the square of these
//! counts, so without them one small record could take all of a machine's memory.

use crate::marc::Record;

const MOST_FIELDS: usize = 10_000;
const MOST_SUBFIELDS: usize = 5_000;
/// Each subordinate unit of a body's heading gives the heading of one more superior.
const MOST_UNITS: usize = 100;

/// Why a record is too intricate to map, if it is.
pub(super) fn excess(record: &Record) -> Option<String> {
    let text = record.stored().as_bytes();
    // The stored form has a delimiter for each field and subfield, and few records have this many.
    memchr::memchr2_iter(0x1e, 0x1f, text).nth(MOST_UNITS)?;
    let fields = record.fields().count();
    if fields > MOST_FIELDS {
        return Some(format!("it has {fields} fields, over the limit of {MOST_FIELDS} a record"));
    }
    record.fields().filter(|field| field.subfields().nth(MOST_UNITS).is_some()).find_map(|field| {
        let (tag, subfields) = (field.tag(), field.subfields().count());
        let units = field.subfields().filter(|(code, _)| matches!(code, 'b' | 'e')).count();
        // Contents notes and COMARC's orders to relink are lists.
        let is_list = matches!(tag.number(), Some(300..=399 | 990));
        if units > MOST_UNITS && !is_list {
            Some(format!("field {tag} has {units} of $b and $e, over the limit of {MOST_UNITS}"))
        } else {
            (subfields > MOST_SUBFIELDS).then(|| {
                format!("field {tag} has {subfields} subfields, over the limit of {MOST_SUBFIELDS}")
            })
        }
    })
}
