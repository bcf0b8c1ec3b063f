//! Tables as spreadsheets save them: any separator, titles above the header, empty rows.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use oxigraph::model::Term;

use super::line_ends::LineEnds;
use crate::align::input::fault;
use crate::align::{Error, Input, Result};
use crate::spreadsheet::unguard;

const SEPARATORS: [u8; 4] = [b'\t', b',', b';', b'|'];
/// How many lines that are no comment may stand above the header.
const TITLE_LINES: usize = 20;

/// What to do with text that is not UTF-8.
#[derive(Clone, Copy)]
pub(crate) enum Legacy {
    Given(&'static Encoding),
    /// Only remarks are at stake.
    Guess,
    /// Names are at stake.
    Refuse,
}

pub(crate) struct Table {
    name: String,
    /// The lines above the header.
    pub preamble: Vec<String>,
    pub header: Row,
    reader: csv::Reader<Box<dyn Read>>,
    /// It is the TSV of a SPARQL query, whose cells are written as in Turtle.
    has_terms: bool,
    separator: u8,
    legacy: Legacy,
    likeliest: &'static Encoding,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// Empty if the table has no such column.
    pub fn cell(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).map_or("", String::as_str)
    }

    /// As a header: the column of the first of `names` that it has, whatever the case and spacing.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.cells.iter().position(|cell| column_key(cell) == *name))
    }
}

pub(super) fn column_key(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn reader<R: Read>(input: R, separator: u8, has_terms: bool) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .quoting(!has_terms)
        .has_headers(false)
        .flexible(true)
        .from_reader(input)
}

fn value_of_term(cell: &str) -> Option<String> {
    Some(match cell.starts_with(['<', '"', '_']).then(|| cell.parse().ok())?? {
        Term::NamedNode(iri) => iri.into_string(),
        Term::Literal(literal) => literal.value().trim().to_owned(),
        _ => String::new(),
    })
}

impl Table {
    /// The header is the first line that `is_header` accepts; `expected` describes it to the user.
    pub fn open(
        input: Input,
        legacy: Legacy,
        is_header: impl Fn(&Row) -> bool,
        expected: &str,
    ) -> Result<Self> {
        let name = input.name().to_owned();
        let (mut preamble, mut offset, mut titles) = (Vec::new(), 0, 0);
        let mut lines = input.start().split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
        let separator = loop {
            let Some(line) = lines.next().filter(|_| titles < TITLE_LINES) else {
                return Err(fault(
                    &name,
                    None,
                    format!("no header was found; expected {expected}"),
                ));
            };
            let text = String::from_utf8_lossy(line);
            let splits_well = |separator: &u8| {
                let record = reader(text.as_bytes(), *separator, false)
                    .records()
                    .next()
                    .and_then(|row| row.ok());
                let cells = record.iter().flatten().map(|cell| cell.trim().to_owned());
                is_header(&Row { line: 0, cells: cells.collect() })
            };
            let is_remark = text.trim().is_empty() || text.trim_start_matches('"').starts_with('#');
            if let Some(separator) =
                SEPARATORS.into_iter().find(|separator| !is_remark && splits_well(separator))
            {
                break separator;
            }
            titles += usize::from(!is_remark);
            offset += line.len();
            if line != b"\n" || !input.start()[..offset].ends_with(b"\r\n") {
                preamble.push(text.trim_end().to_owned());
            }
        };
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        if std::str::from_utf8(input.start()).is_err_and(|error| error.error_len().is_some()) {
            detector.feed(input.start(), false);
        }
        let likeliest = detector.guess(None, Utf8Detection::Deny);
        let rest = &input.start()[offset..];
        let has_terms = separator == b'\t'
            && (rest.starts_with(b"?") || memchr::memmem::find(rest, b"\n<http").is_some());
        let text: Box<dyn Read> =
            Box::new(LineEnds::new(input.read_from(offset).chain(&b"\n"[..])));
        let reader = reader(text, separator, has_terms);
        let mut table = Self {
            name,
            preamble,
            header: Row::default(),
            reader,
            has_terms,
            separator,
            legacy,
            likeliest,
        };
        table.header = table.next_row()?.unwrap_or_default();
        let keys: Vec<String> = table.header.cells.iter().map(|cell| column_key(cell)).collect();
        let is_repeated = |at: &usize| {
            keys[*at].starts_with(char::is_alphabetic) && keys[..*at].contains(&keys[*at])
        };
        match (0..keys.len()).find(is_repeated) {
            Some(at) => {
                Err(table.fault(&table.header, format!("two columns are named {:?}", keys[at])))
            }
            None => Ok(table),
        }
    }

    /// The next row that has anything in it.
    pub fn next_row(&mut self) -> Result<Option<Row>> {
        let mut record = csv::ByteRecord::new();
        while self
            .reader
            .read_byte_record(&mut record)
            .map_err(|error| fault(&self.name, None, error))?
        {
            // The record's own position is that of any empty lines before it.
            let within = memchr::memchr_iter(b'\n', record.as_slice()).count() as u64;
            let line = self.reader.position().line().saturating_sub(within + 1);
            let line = line.max(record.position().map_or(0, csv::Position::line))
                + self.preamble.len() as u64;
            let mut row = Row { line, cells: Vec::with_capacity(record.len()) };
            for cell in &record {
                let text = self.decode(cell).map_err(|problem| self.fault(&row, problem))?;
                let value = if self.has_terms { value_of_term(text.trim()) } else { None };
                row.cells.push(value.unwrap_or_else(|| unguard(text.trim()).to_owned()));
            }
            if !self.has_terms && row.cells.iter().any(|cell| self.has_swallowed_rows(cell)) {
                return Err(self.fault(&row, "a quotation mark is opened and not closed"));
            }
            if row.cells.iter().any(|cell| !cell.is_empty()) && row.cells != self.header.cells {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// Fails for a row whose cells have slid past the last column.
    pub fn check_width(&self, row: &Row) -> Result<()> {
        if row.cells.iter().skip(self.header.cells.len()).all(String::is_empty) {
            return Ok(());
        }
        let separator = char::from(self.separator);
        Err(self.fault(
            row,
            format!("more cells than the header has; put text with {separator:?} in quotes"),
        ))
    }

    pub fn fault(&self, row: &Row, problem: impl Display) -> Error {
        fault(&self.name, Some(row.line), problem)
    }

    fn has_swallowed_rows(&self, cell: &str) -> bool {
        let is_row = |line: &str| {
            line.split(char::from(self.separator)).count() >= self.header.cells.len().max(2)
        };
        cell.contains('\n') && cell.lines().skip(1).any(is_row)
    }

    fn decode<'c>(&self, cell: &'c [u8]) -> std::result::Result<Cow<'c, str>, String> {
        match (std::str::from_utf8(cell), self.legacy) {
            (Ok(text), _) => Ok(text.into()),
            (_, Legacy::Given(encoding)) => Ok(encoding.decode_without_bom_handling(cell).0),
            (_, Legacy::Guess) => Ok(self.likeliest.decode_without_bom_handling(cell).0),
            (_, Legacy::Refuse) => Err(format!(
                "the text is not UTF-8; save it so, or name its character set, perhaps --encoding {}",
                self.likeliest.name()
            )),
        }
    }
}
