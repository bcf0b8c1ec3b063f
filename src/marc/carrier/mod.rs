//! The carriers. Each has a framer that cuts records out of bytes, a parser and a writer.

mod aleph;
mod frame;
mod iso2709;
mod iso2709_frames;
mod json;
mod json_frames;
mod line;
mod line_frames;
mod marcedit;
mod mnemonic;
mod xml;
mod xml_frames;
mod xml_pages;
mod xml_writer;
mod yaz;

use std::fmt;
use std::str::FromStr;

pub(super) use frame::{Fault, Frame, Framer};
pub(super) use iso2709_frames::{directory_fits, looks_like_leader};
pub(super) use line_frames::is_remark;
pub(super) use xml::header;

use super::builder::Builder;
use super::error::{UnknownName, by_name};
use super::leader::{self, Leader};
use super::{Limits, Record};

/// The syntax that holds records in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carrier {
    Iso2709,
    /// MARCXML or MarcXchange, bare or inside another document.
    MarcXml,
    /// MARC-in-JSON.
    Json,
    /// A field a line, as in the manuals: `200 #1 $aVazov$bIvan`.
    Line,
    /// MarcEdit's `.mrk`.
    MarcEdit,
    /// Aleph sequential.
    Aleph,
    /// What `yaz-marcdump` prints.
    Yaz,
}

/// What a parser found in a frame.
pub(super) enum Parsed {
    /// The builder has them, or the reason why not.
    Fields,
    Deleted {
        identifier: String,
        datestamp: Option<String>,
    },
    /// Sound, but not MARC. Holds what it looks like.
    Foreign(String),
}

impl Carrier {
    pub const ALL: [Self; 7] = [
        Self::Iso2709,
        Self::MarcXml,
        Self::Json,
        Self::Line,
        Self::MarcEdit,
        Self::Aleph,
        Self::Yaz,
    ];

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Iso2709 => &["iso2709", "marc", "mrc", "iso"],
            Self::MarcXml => &["marcxml", "xml", "marcxchange"],
            Self::Json => &["json", "marc-in-json", "marcjson", "jsonl", "ndjson"],
            Self::Line => &["line", "line-text", "text", "txt"],
            Self::MarcEdit => &["mrk", "marcedit"],
            Self::Aleph => &["aleph", "aleph-sequential", "alephseq", "seq"],
            Self::Yaz => &["yaz", "yaz-line"],
        }
    }

    /// Whether the first lines of a file are in this carrier.
    pub(super) fn claims(self, lines: &[&str]) -> bool {
        let half = |is_field: fn(&str) -> bool| {
            let fields = lines.iter().filter(|line| is_field(line)).count();
            fields > 0 && fields * 2 >= lines.len()
        };
        match self {
            Self::Aleph => half(aleph::is_field),
            Self::MarcEdit => half(marcedit::is_field),
            Self::Yaz => Self::Line.claims(lines) && yaz::is_its_style(lines),
            Self::Line => {
                half(line::is_part_of_record) && lines.iter().any(|l| line::is_typical(l))
            }
            Self::Iso2709 | Self::MarcXml | Self::Json => false,
        }
    }

    /// Parses a frame whose bytes were decoded to `text`.
    pub(super) fn parse(
        self,
        frame: &Frame,
        text: &str,
        limits: Limits,
        builder: &mut Builder,
    ) -> Parsed {
        match self {
            Self::MarcXml => return xml::parse(frame, text, limits, builder),
            Self::Json => return json::parse(text, builder),
            Self::Iso2709 => iso2709::parse(&frame.bytes, text, builder),
            Self::Line => line::parse(text, builder),
            Self::MarcEdit => marcedit::parse(text, builder),
            Self::Aleph => aleph::parse(text, builder),
            Self::Yaz => yaz::parse(text, builder),
        }
        Parsed::Fields
    }

    /// Appends the file's `number`th record, or says why the carrier cannot hold it.
    pub(super) fn write(
        self,
        record: &Record,
        number: u64,
        out: &mut String,
    ) -> Result<(), String> {
        let leader = Leader::of(record);
        let leader = leader.as_ref().map(Leader::as_str);
        let required = leader.unwrap_or(leader::BLANK);
        match self {
            Self::Iso2709 => iso2709::write(required, record, out)?,
            Self::MarcXml => xml_writer::write(leader, record, out)?,
            Self::Json => json::write(leader, record, out),
            Self::Line => line::write(leader, record, out),
            Self::MarcEdit => marcedit::write(required, record, out),
            Self::Aleph => aleph::write(leader, record, number, out)?,
            Self::Yaz => yaz::write(required, record, out)?,
        }
        Ok(())
    }

    /// What comes before the first record, between two, and after the last.
    pub(super) fn punctuation(self) -> [&'static str; 3] {
        match self {
            Self::MarcXml => [xml_writer::OPENING, "", xml_writer::CLOSING],
            Self::Json => ["[\n", ",\n", "\n]\n"],
            Self::Line | Self::MarcEdit | Self::Yaz => ["", "\n", ""],
            Self::Iso2709 | Self::Aleph => ["", "", ""],
        }
    }
}

impl fmt::Display for Carrier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.names()[0])
    }
}

impl FromStr for Carrier {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        by_name("carrier", name, Self::ALL.into_iter().map(|carrier| (carrier, carrier.names())))
    }
}

/// The one character of an indicator or a subfield code, or else a blank.
fn single(text: &str) -> char {
    let mut chars = text.trim().chars();
    chars.next().filter(|_| chars.next().is_none()).unwrap_or(' ')
}

/// Splits off a subfield's code.
fn code_and_value(subfield: &str) -> Option<(char, &str)> {
    let mut chars = subfield.chars();
    Some((chars.next()?, chars.as_str()))
}
