//! Line text, as the COMARC and UNIMARC manuals print records: `200 #1 $aVazov$bIvan`.
//!
//! People type it, so spacing is free. Records and fields display in this form.

use std::borrow::Cow;
use std::fmt;

use super::{code_and_value, looks_like_leader, mnemonic};
use crate::marc::builder::{Builder, is_coded, may_be_control};
use crate::marc::error::excerpt;
use crate::marc::{Field, Record, Tag};

const BLANK: char = '#';
const DELIMITERS: [char; 4] = ['$', '‡', 'ǂ', '\u{1f}'];

pub fn parse(text: &str, builder: &mut Builder) {
    for line in logical_lines(text, |line| leader_in(line).is_some() || split_tag(line).is_some()) {
        if let Some(leader) = leader_in(&line) {
            builder.leader(leader);
        } else if split_tag(&line).and_then(|(tag, rest)| field(tag, rest, builder)).is_none() {
            reject_line(&line, "200 #1 $aVazov$bIvan", builder);
        }
    }
}

/// The lines of a record. One that is indented or starts a subfield continues the one before.
pub fn logical_lines(text: &str, starts_field: impl Fn(&str) -> bool) -> Vec<Cow<'_, str>> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    // Blanks at the end of a value can be data; at the end of every line they are not.
    let is_padded = lines().all(|line| line.ends_with([' ', '\t']));
    let mut joined: Vec<Cow<str>> = Vec::new();
    for line in lines().map(|line| if is_padded { line.trim_ascii_end() } else { line }) {
        match joined.last_mut() {
            Some(last) if line.starts_with([' ', '\t', '$']) && !starts_field(line) => {
                let more = line.trim_ascii_start();
                let last = last.to_mut();
                last.truncate(last.trim_ascii_end().len());
                last.extend([if more.starts_with('$') { "" } else { " " }, more]);
            }
            // Text copied from a web page has no-break spaces for all its spaces.
            _ if !line.contains(' ') => joined.push(line.replace('\u{a0}', " ").into()),
            _ => joined.push(line.into()),
        }
    }
    joined
}

pub fn reject_line(line: &str, example: &str, builder: &mut Builder) {
    builder.reject(format!("the line {} is not a field like {example:?}", excerpt(line)));
}

/// The leader, if this line is one, labelled or bare.
pub fn leader_in(line: &str) -> Option<&str> {
    let start = line.trim_ascii_start();
    let labelled = ["LDR", "LEADER", "LAB"].into_iter().find_map(|label| {
        start.strip_prefix(label).and_then(|rest| rest.strip_prefix([' ', '\t']))
    });
    let is_bare = |text: &&str| {
        let ascii = text.replace('□', " ");
        ascii.trim_ascii_end().len() <= 24
            && looks_like_leader(ascii.as_bytes())
            && !ascii.contains('$')
    };
    labelled.or_else(|| [line, start].into_iter().filter(|text| text.len() < 80).find(is_bare))
}

/// The tag that starts a line, and what follows it.
pub fn split_tag(line: &str) -> Option<(Tag, &str)> {
    let (tag, rest) = line.trim_ascii_start().split_at_checked(3)?;
    let is_set_off = rest.is_empty() || rest.starts_with([' ', '\t']) || indicators(rest).is_some();
    let tag =
        Tag::new(tag).filter(|_| is_set_off && !tag.contains(|c: char| c.is_ascii_lowercase()))?;
    Some((tag, rest))
}

pub fn is_part_of_record(line: &str) -> bool {
    leader_in(line).is_some() || split_tag(line).is_some() || line.trim_start().starts_with('$')
}

/// A line that prose and tables do not have.
pub fn is_typical(line: &str) -> bool {
    let has_subfields = |(tag, rest): (Tag, &str)| {
        tag.number().is_some() && (indicators(rest).is_some() || rest.contains(['‡', 'ǂ']))
    };
    leader_in(line).is_some() || split_tag(line).is_some_and(has_subfields)
}

/// The indicators that stand before the first delimiter, and the rest from that delimiter.
pub fn indicators(rest: &str) -> Option<([char; 2], &str)> {
    let (head, subfields) = rest.split_at(rest.find(DELIMITERS)?);
    Some((only_indicators(head)?, subfields))
}

pub fn only_indicators(head: &str) -> Option<[char; 2]> {
    let mut marks = head.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next(), marks.next()) {
        (None, ..) => Some([' ', ' ']),
        (Some(first), Some(second), None) => Some([first, second]),
        (Some(only), None, _) => {
            // One is a space, so the column tells which.
            let column = head.chars().position(|c| c == only)?;
            let is_first = column == 0 || column == 1 && head.chars().count() > 2;
            Some(if is_first { [only, ' '] } else { [' ', only] })
        }
        _ => None,
    }
}

fn field(tag: Tag, rest: &str, builder: &mut Builder) -> Option<()> {
    let content = rest.strip_prefix([' ', '\t']).unwrap_or(rest);
    let (indicators, subfields) = match indicators(rest) {
        Some((indicators, subfields)) => (indicators, Cow::Borrowed(subfields)),
        None if may_be_control(tag) => {
            let value =
                if shows_blanks(content) { content.replace(BLANK, " ") } else { content.into() };
            let value = mnemonic::unescape(&value);
            builder.control(tag, &value);
            return Some(());
        }
        None => match only_indicators(rest) {
            Some(indicators) => (indicators, Cow::Borrowed("")),
            None => with_implied_code(content)?,
        },
    };
    let mut subfields = split_subfields(&subfields)?;
    remove_spacing(&mut subfields);
    let read = |(code, value): (char, &str)| {
        let blanks = value.contains(BLANK) && is_coded(tag, value, BLANK);
        (
            code,
            if blanks { value.replace(BLANK, " ") } else { mnemonic::unescape(value).into_owned() },
        )
    };
    builder.data(tag, indicators, &subfields.into_iter().map(read).collect::<Vec<_>>());
    Some(())
}

/// In an address, `#` is itself.
fn shows_blanks(control_value: &str) -> bool {
    !control_value.contains('/')
}

/// Catalogue displays leave out a first `$a`: `100 1# Vazov, Ivan, ‡d 1850-1921`.
fn with_implied_code(content: &str) -> Option<([char; 2], Cow<'_, str>)> {
    let mut chars = content.chars();
    let indicators = [chars.next()?, chars.next()?];
    let text = chars
        .as_str()
        .strip_prefix(' ')
        .filter(|_| !indicators.iter().any(|c| c.is_alphabetic()))?;
    let delimiter = text.chars().find(|c| DELIMITERS.contains(c)).unwrap_or('$');
    Some((indicators, format!("{delimiter}a {text}").into()))
}

/// Splits at the delimiter that the text starts with. One before a space or at the end is text.
pub fn split_subfields(text: &str) -> Option<Vec<(char, &str)>> {
    let Some(first) = text.chars().next() else { return Some(Vec::new()) };
    let delimiter = if text.starts_with("$$") { "$$" } else { &text[..first.len_utf8()] };
    let has_code = |at: &usize| {
        text[at + delimiter.len()..].starts_with(|c: char| !c.is_whitespace() && c != first)
    };
    let starts = text.match_indices(first).map(|(at, _)| at);
    let mut starts: Vec<usize> =
        starts.filter(|at| text[*at..].starts_with(delimiter) && has_code(at)).collect();
    if starts.first() != Some(&0) {
        return None;
    }
    starts.push(text.len());
    starts
        .windows(2)
        .map(|ends| code_and_value(&text[ends[0] + delimiter.len()..ends[1]]))
        .collect()
}

/// Removes spaces around the codes where they are a habit of the whole line, and so not data.
fn remove_spacing(subfields: &mut [(char, &str)]) {
    let after_codes = subfields.iter().all(|(_, value)| value.starts_with(' '));
    let inner = subfields.len().saturating_sub(1);
    let before_codes = subfields[..inner].iter().all(|(_, value)| value.ends_with(' '));
    for (index, (_, value)) in subfields.iter_mut().enumerate() {
        if after_codes {
            *value = &value[1..];
        }
        if before_codes && index < inner {
            *value = value.strip_suffix(' ').unwrap_or(value);
        }
    }
}

pub fn write(leader: Option<&str>, record: &Record, out: &mut String) {
    if let Some(leader) = leader {
        out.extend(["LDR ", &leader.replace(' ', "#"), "\n"]);
    }
    for field in record.fields() {
        out.extend([&field.to_string(), "\n"]);
    }
}

/// Line text, with a line end after each field.
impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        write(self.leader(), self, &mut text);
        f.write_str(&text)
    }
}

/// One line of line text, without its end.
impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tag = self.tag();
        if let Some(value) = self.value() {
            return match shows_blanks(value) {
                true => {
                    let value = mnemonic::escape(value, &['$', '‡', 'ǂ', BLANK]);
                    write!(f, "{tag} {}", value.replace(' ', "#"))
                }
                false => write!(f, "{tag} {}", mnemonic::escape_with_edges(value, &DELIMITERS)),
            };
        }
        let [first, second] = self.indicators().map(|c| if c == ' ' { BLANK } else { c });
        write!(f, "{tag} {first}{second} ")?;
        for (code, value) in self.subfields() {
            let has_edges = value.starts_with(' ') || value.ends_with(' ');
            if has_edges && is_coded(tag, value, ' ') {
                write!(f, "${code}{}", value.replace(' ', "#"))?;
            } else {
                let signs = if is_coded(tag, value, BLANK) { &['$', BLANK][..] } else { &['$'] };
                write!(f, "${code}{}", mnemonic::escape_with_edges(value, signs))?;
            }
        }
        Ok(())
    }
}
