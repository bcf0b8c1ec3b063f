//! MarcEdit's `.mrk`, which is MARCMaker's syntax: `=100  1\$aVazov, Ivan,$d1850-1921`.

use std::fmt::Write;

use super::{line, mnemonic};
use crate::marc::builder::{Builder, is_coded, may_be_control};
use crate::marc::{Record, Tag};

const BLANK: char = '\\';

pub fn is_field(line: &str) -> bool {
    split_tag(line).is_some()
}

fn split_tag(line: &str) -> Option<(Tag, &str)> {
    let (tag, rest) = line.trim_ascii_start().strip_prefix('=')?.split_at_checked(3)?;
    let content = ["  ", " ", "\t"].into_iter().find_map(|gap| rest.strip_prefix(gap));
    Some((Tag::new(tag)?, content.or(rest.is_empty().then_some(rest))?))
}

pub fn parse(text: &str, builder: &mut Builder) {
    for line in line::logical_lines(text, is_field) {
        if split_tag(&line).and_then(|(tag, content)| field(tag, content, builder)).is_none() {
            line::reject_line(&line, "=100  1\\$aVazov, Ivan", builder);
        }
    }
}

fn field(tag: Tag, content: &str, builder: &mut Builder) -> Option<()> {
    let (indicators, subfields) = match line::indicators(content) {
        Some((_, subfields)) => (&content[..content.len() - subfields.len()], subfields),
        None if may_be_control(tag) => {
            let value =
                if is_path(tag, content) { content.into() } else { content.replace(BLANK, " ") };
            let value = mnemonic::expand(tag, &value, builder);
            builder.control(tag, &value);
            return Some(());
        }
        None => (content, ""),
    };
    let indicators = line::only_indicators(indicators)?;
    let mut found = Vec::new();
    for (code, value) in line::split_subfields(subfields)? {
        let blanks = value.contains(BLANK) && is_coded(tag, value, BLANK);
        let value = if blanks {
            value.replace(BLANK, " ").into()
        } else {
            mnemonic::expand(tag, value, builder)
        };
        found.push((code, value));
    }
    builder.data(tag, indicators, &found);
    Some(())
}

/// RUSMARC numbers such as `RU\NLR\auth\771` are often written without escapes.
fn is_path(tag: Tag, value: &str) -> bool {
    tag == "001" && value.split(BLANK).count() > 2 && !value.split(BLANK).any(str::is_empty)
}

pub fn write(leader: &str, record: &Record, out: &mut String) {
    let _ = writeln!(out, "=LDR  {}", leader.replace(' ', "\\"));
    for field in record.fields() {
        let tag = field.tag();
        let _ = write!(out, "={tag}  ");
        match field.value() {
            Some(value) => {
                let value = mnemonic::escape(value, &['$', '‡', 'ǂ', BLANK]);
                let shown = value.replace(' ', "\\");
                out.push_str(if is_path(tag, &shown) { &value } else { &shown });
            }
            None => out.extend(field.indicators().map(|c| if c == ' ' { BLANK } else { c })),
        }
        for (code, value) in field.subfields() {
            let _ = write!(out, "${code}{}", mnemonic::escape(value, &['$', BLANK]));
        }
        out.push('\n');
    }
}
