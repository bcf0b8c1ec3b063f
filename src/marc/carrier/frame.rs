//! A frame is the bytes of one record, cut from a file before they are decoded.

use super::json_frames::JsonFramer;
use super::line_frames::LineFramer;
use super::xml_frames::XmlFramer;
use super::{Carrier, iso2709_frames};
use crate::marc::envelope::Page;
use crate::marc::source::Source;
use crate::marc::{Limits, Position, ReadError};

pub struct Frame {
    pub position: Position,
    pub bytes: Vec<u8>,
    pub fault: Option<Fault>,
    pub warning: Option<&'static str>,
    /// How many XML elements enclose the record.
    pub depth: usize,
    /// The OAI-PMH header before the record.
    pub header: Option<String>,
}

/// Why a frame is not worth parsing.
pub enum Fault {
    Broken(String),
    /// Nothing after it can be read.
    Fatal(String),
    /// A server's error in the place of its records.
    ErrorReply(String),
}

impl Fault {
    pub fn cause(&self) -> String {
        match self {
            Self::Broken(cause) | Self::Fatal(cause) => cause.clone(),
            Self::ErrorReply(reply) => format!("the server sent an error: {reply}"),
        }
    }

    pub fn too_large(limit: usize) -> Self {
        Self::Broken(format!("the record is larger than the limit of {limit} bytes a record"))
    }

    pub fn truncated(place: &str) -> Self {
        Self::Fatal(format!("the file is truncated: it ends {place}; get a complete copy"))
    }
}

impl Frame {
    pub fn at(position: Position) -> Self {
        Self { position, bytes: Vec::new(), fault: None, warning: None, depth: 0, header: None }
    }

    /// Takes the first `length` bytes of the window.
    pub fn take(source: &mut Source, length: usize) -> Self {
        let position = source.position();
        Self { bytes: source.take(length), ..Self::at(position) }
    }

    /// Takes the window, in which the input ended before the record did.
    pub fn truncated(source: &mut Source) -> Self {
        Self::take(source, source.window().len()).with(Fault::truncated("inside this record"))
    }

    /// Takes the first `limit` bytes of a record that is longer, and keeps their start.
    pub fn too_large(source: &mut Source, limit: usize) -> Self {
        let kept = limit.min(ReadError::RAW_BYTES);
        let frame = Self::take(source, kept);
        source.consume(limit - kept);
        frame.with(Fault::too_large(limit))
    }

    pub fn with(self, fault: Fault) -> Self {
        Self { fault: Some(fault), ..self }
    }

    pub fn is_fatal(&self) -> bool {
        matches!(self.fault, Some(Fault::Fatal(_)))
    }

    /// Roughly the memory that the frame holds.
    pub fn weight(&self) -> usize {
        self.bytes.len() + 512
    }
}

/// Cuts a file into frames. Each call consumes input or ends the file.
pub enum Framer {
    Iso2709(Limits),
    Xml(XmlFramer),
    Json(JsonFramer),
    Lines(LineFramer),
}

impl Framer {
    pub fn new(carrier: Carrier, limits: Limits) -> Self {
        let limits = Limits { record_bytes: limits.record_bytes.max(1), ..limits };
        match carrier {
            Carrier::Iso2709 => Self::Iso2709(limits),
            Carrier::MarcXml => Self::Xml(XmlFramer::new(limits)),
            Carrier::Json => Self::Json(JsonFramer::new(limits)),
            _ => Self::Lines(LineFramer::new(carrier, limits)),
        }
    }

    pub fn next(&mut self, source: &mut Source) -> Option<Frame> {
        match self {
            Self::Iso2709(limits) => iso2709_frames::next(source, limits.record_bytes),
            Self::Xml(framer) => framer.next(source),
            Self::Json(framer) => framer.next(source),
            Self::Lines(framer) => framer.next(source),
        }
    }

    /// The OAI-PMH and SRU replies met so far.
    pub fn pages(&self) -> &[Page] {
        if let Self::Xml(framer) = self { &framer.pages.0 } else { &[] }
    }

    /// What a file without frames looks like, unless it is an empty collection.
    pub fn foreign(&self) -> Option<String> {
        match self {
            Self::Xml(framer) => framer.foreign(),
            Self::Json(framer) => framer.foreign(),
            Self::Iso2709(_) | Self::Lines(_) => None,
        }
    }
}
