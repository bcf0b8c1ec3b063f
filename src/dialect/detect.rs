//! Tells a record's dialect from its own fields.
//!
//! The leader comes last: its `z` is an authority record in MARC 21 and an explanatory one in
//! UNIMARC, and exports often mangle it.

use super::Dialect;
use crate::marc::{Field, Record};

pub(super) fn dialect_of(record: &Record) -> Option<Dialect> {
    let has_subfields = |tag| record.first(tag).is_some_and(|f| f.subfields().next().is_some());
    let general = record.first("100");
    if has_subfields("001") || general.is_some_and(|f| f.get('a').is_none() && is_coded(f)) {
        return Some(Dialect::Comarc);
    }
    if general.and_then(|field| field.get('a')).is_some_and(is_general_processing_data) {
        return Some(Dialect::Unimarc);
    }
    // IdRef has an 008 of three characters.
    if record.control("008").is_some_and(|fixed| fixed.len() >= 20) {
        return Some(Dialect::Marc21);
    }
    if record.first("000").is_some_and(|field| field.get('x').is_some()) {
        return Some(Dialect::Comarc);
    }
    let in_block = |field: &Field, block| field.tag().number().is_some_and(|n| n / 100 == block);
    let has_block = |block| record.fields().any(|field| in_block(&field, block));
    let leader = record.leader().unwrap_or_default();
    let record_type = leader.as_bytes().get(6);
    if record.first("200").is_some() || matches!(record_type, Some(b'x' | b'y')) {
        Some(Dialect::Unimarc)
    } else if record.fields().any(|field| in_block(&field, 1) && holds_a_heading(field))
        || record.first("245").is_some_and(|title| title.get('t').is_none())
    {
        Some(Dialect::Marc21)
    } else if has_block(2) || leader.trim_end().ends_with("450") {
        Some(Dialect::Unimarc)
    } else {
        (has_block(1) || record_type == Some(&b'z')).then_some(Dialect::Marc21)
    }
}

/// UNIMARC's 100 `$a` opens with the date of entry, which may be left blank or filled in.
fn is_general_processing_data(value: &str) -> bool {
    let date_like = |byte: &u8| byte.is_ascii_digit() || b" #|-".contains(byte);
    value.len() >= 12 && value.is_ascii() && value.as_bytes()[..8].iter().all(date_like)
}

/// COMARC's 100 has a short code in each subfield.
fn is_coded(field: Field) -> bool {
    field.get('b').is_some() && field.subfields().all(|(_, value)| value.len() <= 4)
}

/// In UNIMARC this block has only codes, which are short or in lower-case ASCII.
fn holds_a_heading(field: Field) -> bool {
    let is_word = |value: &str| !value.is_ascii() || value.contains(char::is_uppercase);
    !matches!(field.tag().as_str(), "102" | "152") && field.get('a').is_some_and(is_word)
}
