//! The report as text, CSV or JSON, written as it comes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::item::{Item, is_unknown_word};
use crate::frad::Rule;
use crate::spreadsheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
}

/// Writes items, and counts them by rule.
pub struct Writer<W> {
    out: W,
    format: Format,
    counts: BTreeMap<Rule, u64>,
    /// The record or the kind of count that the last line of text was under.
    last_heading: String,
}

impl<W: Write> Writer<W> {
    pub fn new(mut out: W, format: Format) -> io::Result<Self> {
        match format {
            Format::Text => {}
            // Without the byte-order mark Excel reads UTF-8 as a code page.
            Format::Csv => write!(out, "\u{feff}record,heading,field,rule,message,count\r\n")?,
            Format::Json => write!(out, "[")?,
        }
        Ok(Self { out, format, counts: BTreeMap::new(), last_heading: String::new() })
    }

    pub fn write(&mut self, item: &Item) -> io::Result<()> {
        match self.format {
            Format::Text => self.text(item)?,
            Format::Csv => {
                let Item { record, heading, field, rule, message, count } = item;
                let cells =
                    [record, heading, field, &rule.to_string(), message, &count.to_string()];
                let mut csv = csv::WriterBuilder::new()
                    .terminator(csv::Terminator::CRLF)
                    .from_writer(Vec::new());
                csv.write_record(cells.map(|cell| spreadsheet::guard(cell).into_owned()))?;
                self.out.write_all(&csv.into_inner().map_err(csv::IntoInnerError::into_error)?)?;
            }
            Format::Json => {
                let separator = if self.counts.is_empty() { "" } else { "," };
                write!(self.out, "{separator}\n{}", serde_json::json!(item))?;
            }
        }
        // Each use of an unknown word has been counted with its record.
        *self.counts.entry(item.rule).or_default() += if is_of_word(item) { 0 } else { item.count };
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        match self.format {
            Format::Text if self.counts.is_empty() => writeln!(self.out, "No findings.")?,
            Format::Text => {
                writeln!(self.out, "\nFindings by rule")?;
                self.counts
                    .iter()
                    .try_for_each(|(rule, count)| writeln!(self.out, "{count:>8}  {rule}"))?;
            }
            Format::Csv => {}
            Format::Json => writeln!(self.out, "\n]")?,
        }
        self.out.flush()
    }

    fn text(&mut self, item: &Item) -> io::Result<()> {
        let Item { record, heading, field, rule, message, count } = item;
        let plain = |text: &str| text.replace(char::is_control, " ");
        let counted = match rule {
            Rule::UnmappedField => Some(("Fields read and not mapped", field)),
            Rule::DanglingLink if field.is_empty() => Some(("Bare names", message)),
            _ if is_of_word(item) => Some(("Words to add to words.txt", message)),
            _ => None,
        };
        let title = counted.map_or_else(|| format!("{record}  {heading}"), |it| it.0.to_owned());
        if self.last_heading != title {
            let gap = if counted.is_some() { "\n" } else { "" };
            writeln!(self.out, "{gap}{}", plain(&title))?;
            self.last_heading = title;
        }
        if let Some((_, what)) = counted {
            return writeln!(self.out, "{count:>8}  {}  (first in {})", plain(what), plain(record));
        }
        writeln!(self.out, "  {:<6} {rule}: {}", plain(field), plain(message))
    }
}

fn is_of_word(item: &Item) -> bool {
    is_unknown_word(item.rule, &item.field)
}
