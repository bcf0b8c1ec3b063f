//! A file or standard input, unpacked, with a look at its start.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use super::{Error, Result};
use crate::marc;

const SAMPLE: u64 = 1 << 20;

/// Text without compression, UTF-16 or a byte-order mark.
pub struct Input {
    name: String,
    start: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

impl Input {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("standard input", io::stdin());
        }
        let name = path.display().to_string();
        Self::new(&name, File::open(path).map_err(|error| fault(&name, None, error))?)
    }

    /// Like [`Input::open`], but waits for the end of a pipe, which a run of hours may be filling.
    pub(crate) fn open_whole(path: &Path) -> Result<Self> {
        let input = Self::open(path)?;
        if path.is_file() {
            return Ok(input);
        }
        let (name, mut spool) = (input.name.clone(), tempfile::tempfile()?);
        io::copy(&mut input.read_from(0), &mut spool).map_err(|error| fault(&name, None, error))?;
        spool.rewind()?;
        Self::new(&name, spool)
    }

    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Result<Self> {
        let mut rest = Box::new(marc::unpacked(bytes));
        let mut start = Vec::new();
        rest.by_ref()
            .take(SAMPLE)
            .read_to_end(&mut start)
            .map_err(|error| fault(name, None, error))?;
        let advice = match start.as_slice() {
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                "this is a workbook or a ZIP archive; save the sheet as CSV, or unpack the archive"
            }
            [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
                "only gzip and bzip2 are unpacked; pipe it through xz -d or zstd -d, and give - as the file"
            }
            _ if start.trim_ascii().is_empty() => "the file is empty",
            _ => return Ok(Self { name: name.to_owned(), start, rest }),
        };
        Err(fault(name, None, advice))
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn start(&self) -> &[u8] {
        &self.start
    }

    /// Reads from a place within [`Input::start`].
    pub(super) fn read_from(mut self, offset: usize) -> Box<dyn BufRead> {
        self.start.drain(..offset);
        Box::new(BufReader::with_capacity(1 << 16, Cursor::new(self.start).chain(self.rest)))
    }
}

pub(super) fn fault(file: &str, line: Option<u64>, problem: impl Display) -> Error {
    let place = line.map_or_else(|| file.to_owned(), |line| format!("{file}, line {line}"));
    Error::Input { place, problem: problem.to_string() }
}
