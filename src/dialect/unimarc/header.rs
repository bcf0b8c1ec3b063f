//! What a record says of itself: its number, its kind and whether it is still in use.
//!
//! UNIMARC keeps these in the leader and 001; COMARC has no leader, and uses 000 and 001's subfields.

use super::Format;
use crate::dialect::Unreadable;
use crate::dialect::record_number::record_id;
use crate::frad::{RecordId, RecordKind};
use crate::marc::Record;

/// Whether a record is in use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Live,
    Deleted,
    Split,
}

pub(super) struct Header {
    pub id: RecordId,
    pub kind: RecordKind,
    pub state: State,
    /// A reference or explanatory record.
    pub explains: bool,
}

impl Header {
    pub fn read(record: &Record, format: Format) -> Result<Self, Unreadable> {
        let coded = |code| record.first("001")?.get(code)?.trim().chars().next();
        let (status, record_type) = match record.leader().and_then(status_and_type) {
            Some((status, record_type)) if coded('a').is_none() => {
                (Some(status), Some(record_type))
            }
            _ => (coded('a'), coded('b')),
        };
        let (status, record_type) =
            (status.map(|c| c.to_ascii_lowercase()), record_type.map(|c| c.to_ascii_lowercase()));
        let kind = match record_type {
            Some('x' | 'y' | 'z') => RecordKind::Authority,
            Some(_) => RecordKind::Bibliographic,
            None => kind_by_fields(record),
        };
        let state = match (status, kind) {
            (Some('d'), _) => State::Deleted,
            // In COMARC/B, `r` marks a provisional record of a rare book.
            (Some('r'), RecordKind::Authority) => State::Split,
            _ => State::Live,
        };
        let number = record.first("000").and_then(|field| field.get('x')).or(record.control("001"));
        let id = number.and_then(record_id).ok_or_else(|| {
            let place = if format == Format::Comarc { "000 $x" } else { "001" };
            let cause =
                format!("the record has no number to make its URI from; add one in {place}");
            Unreadable { id: None, kind, cause }
        })?;
        Ok(Self { id, kind, state, explains: matches!(record_type, Some('y' | 'z')) })
    }
}

/// The digits of 005, if they begin with a date.
pub(super) fn version(record: &Record) -> Option<String> {
    let stamp = record.control("005")?.trim();
    let digits: String = stamp.chars().take_while(char::is_ascii_digit).take(14).collect();
    (digits.len() >= 8 && !digits.starts_with('0')).then_some(digits)
}

/// Leader positions 5 and 6. XML exports collapse the blanks around them.
fn status_and_type(leader: &str) -> Option<(char, char)> {
    let codes = match leader.len() {
        24 => leader.get(5..)?,
        _ => leader.trim_start_matches(|c: char| !c.is_ascii_alphabetic()),
    };
    let mut codes = codes.chars();
    let (status, record_type) = (codes.next()?, codes.next()?);
    record_type.is_ascii_alphabetic().then_some((status, record_type))
}

/// 100 `$a` has a language where a bibliographic record has a year, and the indicator that a
/// title uses is undefined in a personal name.
fn kind_by_fields(record: &Record) -> RecordKind {
    let general = record.first("100").and_then(|field| field.get('a'));
    let bibliographic = match general.and_then(|value| value.as_bytes().get(9..12)) {
        Some(code) if code.iter().all(u8::is_ascii_digit) => true,
        Some(code) if code.iter().all(u8::is_ascii_lowercase) => false,
        _ => {
            record.first("001").is_some_and(|field| field.get('d').is_some())
                || record.first("200").is_some_and(|f| matches!(f.indicators(), ['0' | '1', ' ']))
        }
    };
    if bibliographic { RecordKind::Bibliographic } else { RecordKind::Authority }
}
