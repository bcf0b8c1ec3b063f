//! The line format of `yaz-marcdump`: a bare leader, then `100 1  $a Vazov, Ivan, $d 1850-1921`.
//!
//! It has no escapes, so a `$` is a delimiter only between a space and a code with its space.

use std::fmt::Write;

use super::line::{self, leader_in, split_tag};
use crate::marc::builder::{Builder, may_be_control};
use crate::marc::{Record, Tag};

/// Whether line text has a leader without a label, and a space after every first code.
pub fn is_its_style(lines: &[&str]) -> bool {
    let mut subfields = lines.iter().filter_map(|line| {
        line::indicators(split_tag(line).filter(|(tag, _)| !may_be_control(*tag))?.1)
    });
    lines.iter().any(|line| leader_in(line).is_some_and(|leader| leader.len() == line.len()))
        && subfields.all(|(_, text)| delimiter(&format!(" {text}")).is_some_and(|(at, ..)| at == 0))
}

pub fn parse(text: &str, builder: &mut Builder) {
    let starts_field = |line: &str| leader_in(line).is_some() || split_tag(line).is_some();
    for line in line::logical_lines(text, starts_field) {
        if let Some(leader) = leader_in(&line) {
            builder.leader(leader);
        } else if split_tag(&line).and_then(|(tag, rest)| field(tag, rest, builder)).is_none() {
            line::reject_line(&line, "100 1  $a Vazov, Ivan", builder);
        }
    }
}

fn field(tag: Tag, rest: &str, builder: &mut Builder) -> Option<()> {
    let mut next = delimiter(rest);
    let head = next.map_or(rest, |(at, ..)| &rest[..=at]);
    let is_control = next.is_none() && may_be_control(tag);
    let Some(indicators) = line::only_indicators(head).filter(|_| !is_control) else {
        return may_be_control(tag)
            .then(|| builder.control(tag, rest.get(1..).unwrap_or_default()));
    };
    let mut subfields = Vec::new();
    while let Some((_, code, text)) = next {
        next = delimiter(text);
        subfields.push((code, next.map_or(text, |(at, ..)| &text[..at])));
    }
    builder.data(tag, indicators, &subfields);
    Some(())
}

/// Where the first ` $a ` starts, its code, and the text after it.
fn delimiter(text: &str) -> Option<(usize, char, &str)> {
    text.match_indices(" $").find_map(|(at, _)| {
        let (code, rest) = super::code_and_value(&text[at + 2..])?;
        let value = rest.strip_prefix(' ').or(rest.is_empty().then_some(rest))?;
        (code != ' ').then_some((at, code, value))
    })
}

pub fn write(leader: &str, record: &Record, out: &mut String) -> Result<(), String> {
    let _ = writeln!(out, "{leader}");
    for field in record.fields() {
        let tag = field.tag();
        let mut values = field.value().into_iter().chain(field.subfields().map(|(_, value)| value));
        if values.any(|value| delimiter(&format!(" {value}")).is_some()) {
            return Err(format!("field {tag} has a $ that would be read as a delimiter"));
        }
        let _ = write!(out, "{tag} ");
        match field.value() {
            Some(value) => out.push_str(value),
            None => out.extend(field.indicators()),
        }
        for (code, value) in field.subfields() {
            let _ = write!(out, " ${code} {value}");
        }
        out.push('\n');
    }
    Ok(())
}
