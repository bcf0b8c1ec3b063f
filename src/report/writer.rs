//! The report as text, CSV or JSON, written as it comes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::Item;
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
    last_record: String,
}

impl<W: Write> Writer<W> {
    pub fn new(mut out: W, format: Format) -> io::Result<Self> {
        match format {
            Format::Text => {}
            // Without the byte-order mark Excel reads UTF-8 as a code page.
            Format::Csv => write!(out, "\u{feff}record,heading,field,rule,message,count\r\n")?,
            Format::Json => write!(out, "[")?,
        }
        Ok(Self { out, format, counts: BTreeMap::new(), last_record: String::new() })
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
        *self.counts.entry(item.rule).or_default() += item.count;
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

    fn text(
        &mut self,
        Item { record, heading, field, rule, message, count }: &Item,
    ) -> io::Result<()> {
        let plain = |text: &str| text.replace(char::is_control, " ");
        if *rule == Rule::UnmappedField {
            if !self.counts.contains_key(rule) {
                writeln!(self.out, "\nFields read and not mapped")?;
            }
            return writeln!(self.out, "{count:>8}  {}  (first in {record})", plain(field));
        }
        if self.last_record != *record {
            self.last_record.clone_from(record);
            writeln!(self.out, "{}  {}", plain(record), plain(heading))?;
        }
        writeln!(self.out, "  {:<6} {rule}: {}", plain(field), plain(message))
    }
}
