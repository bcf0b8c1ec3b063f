//! What the pool and its workers say to each other.
//!
//! A worker reads lines of JSON: a [`Setup`], then one [`Request`] at a time. It answers each with
//! frames, which are a [`Kind`], a length and that many bytes.

use std::ffi::OsString;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use strum::FromRepr;

use super::{Format, Limits, RowFormat};

/// The most that one data frame holds.
pub(super) const FRAME_BYTES: usize = 1 << 16;

#[derive(Deserialize, Serialize)]
pub(super) struct Setup {
    pub parent: u32,
    /// As bytes, since a path need not be UTF-8.
    pub folder: OsString,
    pub directory: OsString,
    /// Not the same, if the directory is read-only and lacked them.
    pub indexes: OsString,
    pub base: String,
    pub namespace: String,
    pub contact: String,
    pub limits: Limits,
}

/// A query and how to answer it.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Request {
    pub query: String,
    /// If either list has a graph, the two replace the query's `FROM` and `FROM NAMED`.
    pub default_graphs: Vec<String>,
    pub named_graphs: Vec<String>,
    /// The format for SELECT and ASK; `None` refuses them.
    pub for_rows: Option<RowFormat>,
    /// The format for CONSTRUCT and DESCRIBE; `None` refuses them.
    pub for_graph: Option<Format>,
    /// Ends the result after this many rows, as `LIMIT` would.
    pub first: Option<usize>,
}

#[derive(Clone, Copy, FromRepr)]
#[repr(u8)]
pub(super) enum Kind {
    /// The result's [`Format`].
    Start,
    Data,
    /// The result is whole. Holds whether the worker is fit to be used again.
    End,
    /// Holds the [`super::Error`], and the same verdict on the worker.
    Failure,
}

pub(super) const HEADER_BYTES: usize = 5;

/// The worker's output. What is written to it becomes data frames.
pub(super) struct Frames<W> {
    out: W,
    /// Whole frames, which wait so that a small answer takes one system call.
    framed: Vec<u8>,
    data: Vec<u8>,
}

impl<W: Write> Frames<W> {
    pub fn new(out: W) -> Self {
        Self { out, framed: Vec::new(), data: Vec::with_capacity(FRAME_BYTES) }
    }

    pub fn message(&mut self, kind: Kind, content: &impl Serialize) -> io::Result<()> {
        self.frame_data();
        frame(&mut self.framed, kind, &serde_json::to_vec(content)?);
        Ok(())
    }

    pub fn send(&mut self) -> io::Result<()> {
        self.frame_data();
        self.out.write_all(&self.framed)?;
        self.framed.clear();
        Ok(())
    }

    fn frame_data(&mut self) {
        if !self.data.is_empty() {
            frame(&mut self.framed, Kind::Data, &self.data);
            self.data.clear();
        }
    }
}

fn frame(out: &mut Vec<u8>, kind: Kind, content: &[u8]) {
    out.push(kind as u8);
    out.extend((content.len() as u32).to_le_bytes());
    out.extend(content);
}

impl<W: Write> Write for Frames<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.data.len() == FRAME_BYTES {
            self.send()?;
        }
        let taken = bytes.len().min(FRAME_BYTES - self.data.len());
        self.data.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    /// The rest leaves with the last frame.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
