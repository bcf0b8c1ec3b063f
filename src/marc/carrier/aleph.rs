//! Aleph sequential: `000012345 1001  L $$aVazov, Ivan`, where the system number ties a record's lines.

use std::borrow::Cow;
use std::fmt::Write;

use super::line;
use crate::marc::builder::{Builder, is_coded, may_be_control};
use crate::marc::{Record, Tag};

const BLANK: char = '^';

struct Line<'a> {
    system_number: &'a str,
    tag: Tag,
    indicators: [char; 2],
    content: &'a str,
}

type Subfields<'a> = Vec<(char, Cow<'a, str>)>;

pub fn is_field(line: &str) -> bool {
    split(line).is_some()
}

fn split(line: &str) -> Option<Line<'_>> {
    let (system_number, rest) = line.trim_ascii_start().split_once(' ')?;
    let (tag, rest) = rest.split_at_checked(3)?;
    let mut chars = rest.chars();
    let indicators = [chars.next()?, chars.next()?];
    let (' ', 'A'..='Z', ' ') = (chars.next()?, chars.next()?, chars.next().unwrap_or(' ')) else {
        return None;
    };
    let is_number = system_number.len() >= 9 && system_number.bytes().all(|b| b.is_ascii_digit());
    let tag = Tag::new(tag).filter(|_| is_number)?;
    Some(Line { system_number, tag, indicators, content: chars.as_str() })
}

pub fn parse(text: &str, builder: &mut Builder) {
    let texts = line::logical_lines(text, is_field);
    let mut lines = Vec::new();
    for text in &texts {
        match split(text) {
            Some(line) => lines.push(line),
            None => line::reject_line(text, "000012345 1001  L $$aVazov, Ivan", builder),
        }
    }
    if let (Some(first), Some(tag)) = (lines.first(), Tag::new("001"))
        && !lines.iter().any(|line| line.tag == "001" || line.tag == "000")
    {
        builder.warn("there is no 001, so Aleph's system number was taken as the record's number");
        builder.control(tag, first.system_number);
    }
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        if line.tag == "FMT" {
            // Aleph's own word for what the leader says.
            continue;
        } else if !line.content.starts_with("$$") && may_be_control(line.tag) {
            builder.control(line.tag, &line.content.replace(BLANK, " "));
            continue;
        }
        let mut found = subfields(line, builder);
        let continues = |next: &&Line| next.tag == line.tag && next.content.starts_with("$$9^");
        while let Some(next) = lines.next_if(continues) {
            append(&mut found, subfields(next, builder));
        }
        if line.tag == "DEL" && line.content.starts_with("$$aY") {
            builder.mark_deleted();
        }
        builder.data(line.tag, line.indicators, &found);
    }
}

fn subfields<'a>(line: &Line<'a>, builder: &mut Builder) -> Subfields<'a> {
    let is_delimited = line.content.is_empty() || line.content.starts_with("$$");
    let found = line::split_subfields(line.content).filter(|_| is_delimited);
    if found.is_none() {
        builder.reject(format!("field {} does not start with a subfield such as $$a", line.tag));
    }
    let read = |(code, value): (char, &'a str)| match code != '9' && shows_blanks(line.tag, value) {
        true => (code, value.replace(BLANK, " ").into()),
        false => (code, value.into()),
    };
    found.unwrap_or_default().into_iter().map(read).collect()
}

fn shows_blanks(tag: Tag, value: &str) -> bool {
    value.contains(BLANK) && is_coded(tag, value, BLANK)
}

/// Aleph splits a long field: `$$9^` goes on with new subfields, and `$$9^^` inside the last one.
fn append<'a>(field: &mut Subfields<'a>, more: Subfields<'a>) {
    let mut more = more.into_iter();
    if more.next().is_some_and(|(_, mark)| mark == "^^")
        && let Some((_, last)) = field.last_mut()
        && let Some((_, rest)) = more.next()
    {
        let last = last.to_mut();
        last.truncate(last.trim_end_matches(BLANK).len());
        last.extend([" ", &rest]);
    }
    field.extend(more);
}

pub fn write(
    leader: Option<&str>,
    record: &Record,
    number: u64,
    out: &mut String,
) -> Result<(), String> {
    if record.first("001").or(record.first("000")).is_none() {
        return Err(
            "it has no 001, and would be read back under a number that is not its own".into()
        );
    }
    if let Some(leader) = leader {
        let format = if leader[6..].starts_with(['x', 'y', 'z']) { "AU" } else { "BK" };
        let _ = writeln!(out, "{number:09} FMT   L {format}");
        let _ = writeln!(out, "{number:09} LDR   L {}", leader.replace(' ', "^"));
    }
    for field in record.fields() {
        let (tag, [first, second]) = (field.tag(), field.indicators());
        let is_misread = |(code, value): (char, &str)| {
            value.contains("$$")
                || shows_blanks(tag, value)
                || code == '9' && value.starts_with(BLANK)
        };
        let value = field.value().unwrap_or_default();
        if value.contains(BLANK) || value.starts_with("$$") || field.subfields().any(is_misread) {
            return Err(format!("field {tag} has a $$ or ^, for which there is no escape"));
        }
        let _ = write!(out, "{number:09} {tag}{first}{second} L {}", value.replace(' ', "^"));
        for (code, value) in field.subfields() {
            let _ = write!(out, "$${code}{value}");
        }
        out.push('\n');
    }
    Ok(())
}
