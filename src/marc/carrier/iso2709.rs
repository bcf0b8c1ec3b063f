//! One record of ISO 2709.
//!
//! Fields are found by their terminators, and the directory gives their tags. Its lengths count the
//! bytes of some encoding, not always the file's, so they are used only to check the pairing.

use std::fmt::Write;

use super::code_and_value;
use super::iso2709_frames::{ENTRY, FIELD_END, LONGEST_RECORD, RECORD_END, number};
use crate::marc::builder::{Builder, is_plain_data, may_be_control};
use crate::marc::{Record, leader};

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
    let all_plain = is_plain_data(data.trim_end_matches(char::from(RECORD_END)));
    let add = |(tag, text), builder: &mut Builder| {
        field(tag, text, all_plain || is_plain_data(text), builder);
    };
    if is_regular(directory, data) {
        listed(directory, data).flatten().for_each(|found| add(found, builder));
    } else {
        recover(bytes, (leader, directory, data), builder)
            .into_iter()
            .for_each(|found| add(found, builder));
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

/// The tags and texts of fields that follow one another as a usual directory says.
fn listed<'a>(
    directory: &'a str,
    data: &'a str,
) -> impl Iterator<Item = Option<(&'a str, &'a str)>> {
    let mut next = 0;
    directory.as_bytes().chunks(ENTRY).enumerate().map(move |(index, entry)| {
        let start = number(entry.get(7..ENTRY)?).filter(|start| *start == next)?;
        next += number(&entry[3..7])?;
        let text = data.get(start..next)?.strip_suffix(char::from(FIELD_END))?;
        Some((directory.get(index * ENTRY..index * ENTRY + 3)?, text))
    })
}

/// Whether the directory accounts for all the data as decoded, which it does in nearly all UTF-8.
fn is_regular(directory: &str, data: &str) -> bool {
    let length = listed(directory, data).try_fold(0, |sum, found| Some(sum + found?.1.len() + 1));
    length.is_some_and(|length| data.as_bytes()[length..] == [RECORD_END])
        && memchr::memchr_iter(FIELD_END, data.as_bytes()).count() == directory.len() / ENTRY
}

/// The fields of any other record. Of a rejected one, that is its number if it comes first.
fn recover<'a>(
    bytes: &[u8],
    (leader, directory, data): (&str, &'a str, &'a str),
    builder: &mut Builder,
) -> Vec<(&'a str, &'a str)> {
    let (pieces, unterminated) = pieces(bytes, data);
    let entries = entries(leader, directory).ok_or_else(|| "the directory is damaged".to_owned());
    entries.and_then(|entries| pair(&entries, &pieces, unterminated, builder)).unwrap_or_else(
        |cause| {
            builder.reject(cause);
            let tag = directory.get(..3).filter(|tag| matches!(*tag, "000" | "001"));
            let first = pieces.first().filter(|_| pieces.len() > 1 || !unterminated);
            tag.zip(first.map(|piece| piece.text)).into_iter().collect()
        },
    )
}

fn sections(text: &str) -> Option<(&str, &str, &str)> {
    let end = memchr::memchr(FIELD_END, text.as_bytes())?;
    let (head, data) = (&text[..end], &text[end + 1..]);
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

fn field(tag: &str, text: &str, is_plain: bool, builder: &mut Builder) {
    let Some(tag) = builder.tag(tag) else { return };
    if is_plain && builder.try_plain_data(tag, text) {
        return;
    }
    let (head, subfields) = text.split_once([DELIMITER]).unwrap_or((text, ""));
    if head.len() == text.len() && may_be_control(tag) {
        return builder.control(tag, text);
    }
    let mut chars = head.chars();
    let indicators = [chars.next(), chars.next()];
    let loose = Some(chars.as_str()).filter(|loose| !loose.trim().is_empty());
    if tag.number().is_some_and(|number| number < 10) && loose.is_some() {
        return builder.control(tag, text.replace(DELIMITER, "").as_str());
    }
    if indicators[1].is_none() && !may_be_control(tag) {
        builder.warn(format!("field {tag} lacks its indicators"));
    }
    let mut found = Vec::with_capacity(8);
    if let Some(loose) = loose {
        builder.warn(format!("field {tag} has text outside any subfield, read as $a"));
        let has_indicators = head.chars().take(2).all(|c| !c.is_alphabetic());
        found.push(('a', if has_indicators { loose } else { head }));
    }
    found.extend(split(subfields).filter_map(code_and_value));
    builder.data(tag, indicators.map(|given| given.unwrap_or(' ')), &found);
}

fn split(subfields: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr::memchr_iter(DELIMITER as u8, subfields.as_bytes()).chain([subfields.len()]);
    ends.map(move |end| &subfields[std::mem::replace(&mut start, end + 1)..end])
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
