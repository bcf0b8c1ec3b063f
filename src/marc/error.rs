//! What can go wrong with a file or a record, and where.

use std::{fmt, io};

use super::Carrier;

/// Where a record starts. Offsets count bytes after decompression, and of UTF-16 as if it were UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// From 1, counting broken records too.
    pub number: u64,
    /// From 0.
    pub byte: u64,
    /// From 1. ISO 2709 has no lines.
    pub line: Option<u64>,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "record {}, line {line}", self.number),
            None => write!(f, "record {}, byte {}", self.number, self.byte),
        }
    }
}

/// Why no record can be read from a file. Each message reads well after the file's name and a colon.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    /// Holds what the file looks like instead.
    #[error(
        "not a MARC file: it looks like {0}. Expected ISO 2709, MARCXML, MARC-in-JSON, \
         MarcEdit, Aleph sequential or line text"
    )]
    NotMarc(String),
    #[error("the file holds no records")]
    Empty,
    /// Holds the code and message of an OAI-PMH error or an SRU diagnostic.
    #[error("the file is a server's error reply, not records: {0}")]
    ErrorReply(String),
}

/// A record that could not be read. It displays as its cause alone.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub struct ReadError {
    pub position: Position,
    /// The record's 001, or COMARC's 000 `$x`, if it could be seen.
    pub id: Option<String>,
    /// The record as it stands in the file, cut at [`ReadError::RAW_BYTES`].
    pub raw: Vec<u8>,
    /// The rest of the file is missing or unreadable, and the reader yields nothing more.
    pub fatal: bool,
    pub cause: String,
}

impl ReadError {
    /// Enough for any well-formed ISO 2709 record.
    pub const RAW_BYTES: usize = 128 << 10;
}

/// Why a record was not written.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Nothing of the record was written, and the writer can take the next one.
    #[error("the record cannot be written as {carrier}: {cause}; use marcxml")]
    DoesNotFit { carrier: Carrier, cause: String },
}

/// A name that is not that of a carrier or an encoding.
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown {kind} {given:?}; use one of: {valid}")]
pub struct UnknownName {
    kind: &'static str,
    given: String,
    valid: String,
}

/// Looks up a name or an alias, ignoring case and punctuation. A value's first name is its own.
pub(super) fn by_name<T: Copy>(
    kind: &'static str,
    given: &str,
    table: impl Iterator<Item = (T, &'static [&'static str])> + Clone,
) -> Result<T, UnknownName> {
    let key = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' ', '.'], "");
    let wanted = key(given);
    let found = table.clone().find(|(_, names)| names.iter().any(|name| key(name) == wanted));
    found.map(|(value, _)| value).ok_or_else(|| UnknownName {
        kind,
        given: given.to_owned(),
        valid: table.map(|(_, names)| names[0]).collect::<Vec<_>>().join(", "),
    })
}

/// The start of a piece of input, quoted so that it is safe on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}
