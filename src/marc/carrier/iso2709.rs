//! One record of ISO 2709.
//!
//! Fields are found by their terminators, and the directory gives their tags. Its lengths count the
//! bytes of some encoding, not always the file's, so they are used only to check the pairing.

use std::fmt::Write;

use super::code_and_value;
use super::iso2709_frames::{FIELD_END, LONGEST_RECORD, RECORD_END, number};
use crate::marc::builder::Builder;
use crate::marc::{Record, Tag, leader};

const DELIMITER: char = '\u{1f}';
const LONGEST_FIELD: usize = 9_999;

struct Entry<'a> {
    tag: &'a str,
    length: Option<usize>,
    start: Option<usize>,
}

/// A field as the terminators show it, with its place in the undecoded data.
struct Piece<'a> {
    text: &'a str,
    length: usize,
    start: usize,
}

pub fn parse(bytes: &[u8], text: &str, builder: &mut Builder) {
    let Some((leader, directory, data)) = sections(text) else {
        return builder
            .reject("these bytes are not an ISO 2709 record: it has no leader and directory");
    };
    builder.leader(leader);
    let (pieces, unterminated) = pieces(bytes, data);
    let entries = entries(leader, directory);
    let paired = entries.as_deref().ok_or_else(|| "the directory is damaged".to_owned());
    match paired.and_then(|entries| pair(entries, &pieces, unterminated, builder)) {
        Ok(fields) => {
            for (tag, text) in fields {
                field(tag, text, builder);
            }
        }
        Err(cause) => {
            builder.reject(cause);
            // The record's number is worth having, and comes first.
            if let (Some(tag @ ("000" | "001")), Some(first)) = (directory.get(..3), pieces.first())
                && (pieces.len() > 1 || !unterminated)
            {
                field(tag, first.text, builder);
            }
        }
    }
    if bytes.last() != Some(&RECORD_END) {
        builder.warn("the record terminator is missing");
    } else if let Some(stated) =
        bytes.get(..5).and_then(number).filter(|n| ![0, bytes.len()].contains(n))
    {
        builder
            .warn(format!("the leader states {stated} bytes, but the record has {}", bytes.len()));
    }
}

fn sections(text: &str) -> Option<(&str, &str, &str)> {
    let (head, data) = text.split_once(char::from(FIELD_END))?;
    let (directory_start, _) = head.char_indices().nth(leader::LENGTH)?;
    let (leader, directory) = head.split_at(directory_start);
    Some((leader, directory, data))
}

/// The fields, and whether the last one ends with neither terminator.
fn pieces<'a>(bytes: &[u8], data: &'a str) -> (Vec<Piece<'a>>, bool) {
    let mut byte_ends = memchr::memchr_iter(FIELD_END, bytes);
    let base = byte_ends.next().map_or(0, |at| at + 1);
    let mut pieces = Vec::with_capacity(base / 12);
    let (mut start, mut text_start) = (base, 0);
    for (end, text_end) in byte_ends.zip(memchr::memchr_iter(FIELD_END, data.as_bytes())) {
        let text = &data[text_start..text_end];
        pieces.push(Piece { text, length: end + 1 - start, start: start - base });
        (start, text_start) = (end + 1, text_end + 1);
    }
    let rest = &data[text_start..];
    let last = rest.strip_suffix(char::from(RECORD_END));
    let text = last.unwrap_or(rest);
    let has_more = !text.trim_matches([' ', '\n', '\r', '\0']).is_empty();
    if has_more {
        pieces.push(Piece { text, length: bytes.len() - start, start: start - base });
    }
    (pieces, has_more && last.is_none())
}

fn entries<'a>(leader: &str, directory: &'a str) -> Option<Vec<Entry<'a>>> {
    let digit = |at: usize| leader.as_bytes().get(at..=at).and_then(number).unwrap_or(0);
    let stated = (digit(20), digit(21), digit(22));
    let fits = |(length, start, extra): &(usize, usize, usize)| {
        *length > 0 && *start > 0 && directory.len().is_multiple_of(3 + length + start + extra)
    };
    let is_usual =
        |layout: &(usize, usize, usize)| *layout == (4, 5, 0) || stated.0 != 4 || stated.1 != 5;
    let layouts = [Some(stated).filter(is_usual), Some((4, 5, 0)), Some(stated)];
    let (length, start, extra) = layouts.into_iter().flatten().find(fits)?;
    let entry = |at: usize| {
        let numbers = &directory.as_bytes()[at + 3..];
        Some(Entry {
            tag: directory.get(at..at + 3)?,
            length: number(&numbers[..length]),
            start: number(&numbers[length..length + start]),
        })
    };
    (0..directory.len()).step_by(3 + length + start + extra).map(entry).collect()
}

/// Gives each tag its field. A doubtful pairing is refused: it could turn a note into a name.
fn pair<'a>(
    entries: &[Entry<'a>],
    pieces: &[Piece<'a>],
    unterminated: bool,
    builder: &mut Builder,
) -> Result<Vec<(&'a str, &'a str)>, String> {
    if unterminated || entries.len() != pieces.len() {
        let (listed, found) = (entries.len(), pieces.len() - usize::from(unterminated));
        return Err(format!(
            "the directory lists {listed} fields, but the record holds {found}: it is cut short or damaged"
        ));
    }
    let in_order = || entries.iter().zip(pieces);
    let tagged = |(entry, piece): (&Entry<'a>, &Piece<'a>)| (entry.tag, piece.text);
    let agrees = |entry: &Entry, piece: &Piece| {
        (entry.start, entry.length) == (Some(piece.start), Some(piece.length))
    };
    if in_order().all(|(entry, piece)| agrees(entry, piece)) {
        return Ok(in_order().map(tagged).collect());
    }
    let mut unused = vec![true; pieces.len()];
    let by_address = entries.iter().map(|entry| {
        let at = pieces.binary_search_by_key(&entry.start?, |piece| piece.start).ok()?;
        let is_sound = agrees(entry, &pieces[at]) && std::mem::take(&mut unused[at]);
        is_sound.then(|| tagged((entry, &pieces[at])))
    });
    if let Some(fields) = by_address.collect() {
        return Ok(fields);
    }
    let overflows = pieces.last().is_some_and(|last| last.start > LONGEST_RECORD);
    if !overflows
        && !entries.iter().filter_map(|entry| entry.start).is_sorted()
        && !in_order().all(|(entry, piece)| entry.length == Some(piece.length))
    {
        return Err("the directory's addresses do not match the fields".into());
    }
    builder.warn("the directory's lengths are wrong, so fields were read by their terminators");
    Ok(in_order().map(tagged).collect())
}

fn field(tag: &str, text: &str, builder: &mut Builder) {
    let Some(tag) = builder.tag(tag) else { return };
    if builder.try_plain_data(tag, text) {
        return;
    }
    let (head, subfields) = text.split_once(DELIMITER).unwrap_or((text, ""));
    if head.len() == text.len() && may_be_control(tag) {
        return builder.control(tag, text);
    }
    let mut chars = head.chars();
    let indicators = [chars.next(), chars.next()];
    let loose = Some(chars.as_str()).filter(|loose| !loose.trim().is_empty());
    if tag.number().is_some_and(|number| number < 10) && loose.is_some() {
        return builder.control(tag, text.replace(DELIMITER, "").as_str());
    }
    if indicators[1].is_none() {
        builder.warn(format!("field {tag} lacks its indicators"));
    }
    let mut found = Vec::new();
    if let Some(loose) = loose {
        builder.warn(format!("field {tag} has text outside any subfield, read as $a"));
        let has_indicators = head.chars().take(2).all(|c| !c.is_alphabetic());
        found.push(('a', if has_indicators { loose } else { head }));
    }
    found.extend(subfields.split(DELIMITER).filter_map(code_and_value));
    builder.data(tag, indicators.map(|given| given.unwrap_or(' ')), &found);
}

/// Tags 000 to 009, and local tags with letters, hold plain text unless they have subfields.
pub fn may_be_control(tag: Tag) -> bool {
    tag.number().is_none_or(|number| number < 10)
}

pub fn write(leader: &str, record: &Record, out: &mut String) -> Result<(), String> {
    let (mut directory, mut data) = (String::new(), String::new());
    for field in record.fields() {
        let (tag, start) = (field.tag(), data.len());
        match field.value() {
            Some(value) => data.push_str(value),
            None => data.extend(field.indicators()),
        }
        for (code, value) in field.subfields() {
            data.extend([DELIMITER, code]);
            data.push_str(value);
        }
        data.push(FIELD_END.into());
        let length = data.len() - start;
        if length > LONGEST_FIELD {
            return Err(format!("field {tag} has {length} bytes, and the most is {LONGEST_FIELD}"));
        }
        let _ = write!(directory, "{tag}{length:04}{start:05}");
    }
    let base = leader::LENGTH + directory.len() + 1;
    let length = base + data.len() + 1;
    if length > LONGEST_RECORD {
        return Err(format!("it has {length} bytes, and the most is {LONGEST_RECORD}"));
    }
    let (codes, more_codes) = (&leader[5..12], &leader[17..]);
    let _ = write!(out, "{length:05}{codes}{base:05}{more_codes}{directory}\u{1e}{data}\u{1d}");
    Ok(())
}
