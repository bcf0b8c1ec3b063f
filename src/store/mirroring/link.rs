//! The two pipes between a replica and its source, and the messages on them.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};

use serde::{Deserialize, Serialize};

use super::table::Span;
use crate::store::{Error, Result};

/// The stored triples can be read only by the code that made them.
const GREETING: &str =
    concat!("Nomina ", env!("CARGO_PKG_VERSION"), " (", env!("NOMINA_MAPPING"), ")\n");

/// What a replica asks.
#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    /// Fixes one state, and is answered with its outline.
    Begin,
    /// Answered with the end and the hash of each span of a table. The last span has no end.
    Hashes(usize),
    /// Answered with each row, and then an empty one.
    Rows(usize, Vec<Span>),
    /// Lets go of the state.
    End,
    /// Answered, within some seconds, with whether there is a newer state.
    Wait,
}

pub(crate) struct Link {
    input: BufReader<Box<dyn Read>>,
    output: BufWriter<Box<dyn Write>>,
    message: Vec<u8>,
}

impl Link {
    pub(crate) fn new(input: impl Read + 'static, output: impl Write + 'static) -> Self {
        Self {
            input: BufReader::with_capacity(1 << 16, Box::new(input)),
            output: BufWriter::with_capacity(1 << 16, Box::new(output)),
            message: Vec::new(),
        }
    }

    pub(super) fn greet(&mut self) -> Result<()> {
        self.output.write_all(GREETING.as_bytes()).map_err(broken)
    }

    pub(super) fn expect_greeting(&mut self) -> Result<()> {
        let mut line = Vec::new();
        self.input.by_ref().take(200).read_until(b'\n', &mut line).map_err(broken)?;
        let (line, ours) = (String::from_utf8_lossy(&line), GREETING.trim());
        Err(Error::refusal(match line.trim() {
            theirs if theirs == ours => return Ok(()),
            "" => "the source did not answer; its reason is above".into(),
            theirs if theirs.starts_with("Nomina ") => format!(
                "the source runs {theirs}, and this is {ours}; install the same release on both"
            ),
            other => format!("the source's shell must print nothing, but it printed {other:?}"),
        }))
    }

    pub(super) fn send(&mut self, message: &impl Serialize) -> Result<()> {
        let bytes = postcard::to_stdvec(message)?;
        let length = (bytes.len() as u64).to_le_bytes();
        self.output.write_all(&length).and_then(|()| self.output.write_all(&bytes)).map_err(broken)
    }

    pub(super) fn receive<'a, T: Deserialize<'a>>(&'a mut self) -> Result<T> {
        self.flush()?;
        let mut length = [0; 8];
        self.input.read_exact(&mut length).map_err(broken)?;
        let length = u64::from_le_bytes(length);
        self.message.clear();
        let read = self.input.by_ref().take(length).read_to_end(&mut self.message);
        if read.map_err(broken)? as u64 != length {
            return Err(broken(io::ErrorKind::UnexpectedEof.into()));
        }
        postcard::from_bytes(&self.message).map_err(|error| broken(io::Error::other(error)))
    }

    /// Waits for a message, and tells whether the other side has left instead.
    pub(super) fn is_closed(&mut self) -> Result<bool> {
        self.flush()?;
        Ok(self.input.fill_buf().map_err(broken)?.is_empty())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.output.flush().map_err(broken)
    }
}

fn broken(cause: io::Error) -> Error {
    Error::refusal(format!("the connection between the replica and its source broke ({cause})"))
}
