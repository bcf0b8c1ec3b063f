//! Cuts ISO 2709 at its record terminators. The stated length is only a witness: it is often wrong.

use super::{Fault, Frame};
use crate::marc::leader;
use crate::marc::source::{Search, Source};

pub const RECORD_END: u8 = 0x1d;
pub const FIELD_END: u8 = 0x1e;
/// The most that five digits can state.
pub const LONGEST_RECORD: usize = 99_999;

/// A tag, four digits of length and five of address.
pub const ENTRY: usize = 12;
const STAND_IN: u8 = 0x01;

pub fn next(source: &mut Source, limit: usize) -> Option<Frame> {
    skip_padding(source)?;
    let terminator = |bytes: &[u8]| memchr::memchr(RECORD_END, bytes);
    if let Some((end, strays)) = with_stray_terminators(source, limit) {
        let mut frame = Frame::take(source, end);
        // As a control character it keeps its place, until the builder removes it with a warning.
        strays.into_iter().for_each(|at| frame.bytes[at] = STAND_IN);
        return Some(frame);
    }
    let stated = number(source.peek_at(0, 5));
    if let Some(end) = stated.filter(|end| (leader::LENGTH..=limit).contains(end))
        && terminator(source.peek_at(0, end)) == Some(end - 1)
    {
        return Some(Frame::take(source, end));
    }
    // A record that lacks its terminator shows by the leader that follows it.
    if let Some(next) = next_leader(source.peek_at(0, LONGEST_RECORD.min(limit).saturating_add(40)))
    {
        return Some(Frame::take(source, next));
    }
    Some(match source.find(0, limit - 1, terminator) {
        Search::At(at) => {
            let mut frame = Frame::take(source, at + 1);
            unwrap_lines(&mut frame.bytes);
            frame
        }
        Search::EndOfInput => {
            let rest = source.window();
            if rest[0].is_ascii_digit() || rest.contains(&FIELD_END) || looks_like_leader(rest) {
                return Some(Frame::truncated(source));
            }
            let fault = Fault::Broken("these bytes are not an ISO 2709 record".into());
            Frame::take(source, source.window().len()).with(fault)
        }
        Search::PastLimit => {
            let frame = Frame::too_large(source, limit);
            if source.skip_to(terminator) {
                frame
            } else {
                frame.with(Fault::truncated("inside this record"))
            }
        }
    })
}

/// The length of a record whose directory fits, with the places of terminators inside its values.
/// `None` if it has no such terminator.
fn with_stray_terminators(source: &mut Source, limit: usize) -> Option<(usize, Vec<usize>)> {
    let length = number(source.peek_at(0, 5)).filter(|length| *length <= limit)?;
    let bytes = source.peek_at(0, length).get(..length)?;
    let fields = number(bytes.get(12..17)?)?.checked_sub(leader::LENGTH)? / ENTRY;
    if memchr::memchr_iter(FIELD_END, bytes).count() <= fields + 1
        && memchr::memchr(RECORD_END, bytes) == Some(length - 1)
    {
        return None;
    }
    let ends = field_ends(bytes)?;
    let terminators = memchr::memchr2_iter(FIELD_END, RECORD_END, &bytes[..length - 1]);
    Some((length, terminators.filter(|at| ends.binary_search(at).is_err()).collect()))
}

/// Whether the directory accounts for every byte of a record.
pub fn directory_fits(bytes: &[u8]) -> bool {
    field_ends(bytes).is_some()
}

/// The terminators of the directory and of each field, if the fields fill the record exactly.
fn field_ends(bytes: &[u8]) -> Option<Vec<usize>> {
    let base = number(bytes.get(12..17)?)?;
    let directory = bytes.get(leader::LENGTH..base.checked_sub(1)?)?;
    let place = |entry: &[u8]| Some((number(entry.get(7..ENTRY)?)?, number(&entry[3..7])?));
    let mut fields = directory.chunks(ENTRY).map(place).collect::<Option<Vec<_>>>()?;
    fields.sort_unstable();
    let (mut ends, mut next) = (vec![base - 1], 0);
    for (start, length) in fields {
        next = (start == next && length > 0).then_some(start + length)?;
        ends.push(base + next - 1);
    }
    let are_terminated = ends.iter().all(|at| bytes.get(*at) == Some(&FIELD_END));
    (are_terminated && bytes.get(base + next..) == Some(&[RECORD_END])).then_some(ends)
}

/// Drops line ends and filler between records, but not the blanks of a leader without a length.
fn skip_padding(source: &mut Source) -> Option<()> {
    let is_filler = |byte: &u8| matches!(*byte, b'\n' | b'\r' | b'\t' | 0 | 0x1a | RECORD_END);
    loop {
        source.skip_to(|bytes| bytes.iter().position(|byte| !is_filler(byte))).then_some(())?;
        let start = source.peek_at(0, leader::LENGTH);
        if start[0] == b' ' && !looks_like_leader(start) {
            source.consume(1);
        } else if !source.skip_byte_order_mark() {
            return Some(());
        }
    }
}

/// Whether the bytes start with a leader, as far as its fixed parts tell.
pub fn looks_like_leader(bytes: &[u8]) -> bool {
    let is_length = |digits: &[u8]| digits.iter().all(|byte| !byte.is_ascii_alphabetic());
    bytes.len() >= 22
        && bytes[10..12] == *b"22"
        && bytes[20..22] == *b"45"
        && !bytes[5].is_ascii_digit()
        && is_length(&bytes[..5])
        && is_length(&bytes[12..17])
}

/// Where a second record starts before any terminator: a leader, then a directory entry.
fn next_leader(bytes: &[u8]) -> Option<usize> {
    let starts_record = |at: &usize| {
        let entry = bytes.get(at + 27..at + 36);
        number(&bytes[*at..at + 5]).is_some()
            && looks_like_leader(&bytes[*at..])
            && entry.is_some_and(|entry| entry.iter().all(u8::is_ascii_digit))
    };
    let terminator = memchr::memchr(RECORD_END, bytes).unwrap_or(bytes.len());
    let layout_codes = memchr::memmem::find_iter(&bytes[..terminator], b"45");
    layout_codes.filter_map(|at| at.checked_sub(20).filter(|at| *at > 0)).find(starts_record)
}

/// Some systems break records into lines of 80 bytes, without counting the line ends.
fn unwrap_lines(bytes: &mut Vec<u8>) {
    let is_data = |byte: &u8| !matches!(byte, b'\n' | b'\r');
    if bytes.get(..5).and_then(number) == Some(bytes.iter().filter(|byte| is_data(byte)).count()) {
        bytes.retain(is_data);
    }
}

/// A number of one to nine digits.
pub fn number(digits: &[u8]) -> Option<usize> {
    let add =
        |sum, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0'));
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}
