//! The stream of records in a file.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read};

use super::builder::Builder;
use super::carrier::{self, Fault, Frame, Framer, Parsed, directory_fits};
use super::charset::{Declared, Decoded, Detector, Evidence, OtherSet, has_shifts};
use super::envelope::{Header, Page};
use super::source::Source;
use super::{Carrier, Encoding, Limits, OpenError, Position, ReadError, ReadOptions, Record};
use super::{sniff, unpack};

/// How far the reader looks ahead for records that tell a doubtful character set.
const AHEAD_BYTES: usize = 16 << 20;
const AHEAD_WITNESSES: usize = 100;
/// A file that starts with this many records of another kind is not MARC.
const FOREIGN_RECORDS: usize = 20;

/// A record, or word that one was deleted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub position: Position,
    pub content: Content,
    /// What was repaired or looks wrong.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Record(Record),
    /// An OAI-PMH header with `status="deleted"`.
    Deleted {
        identifier: String,
        datestamp: Option<String>,
    },
}

/// An item, with the OAI-PMH header that it came under.
type Enveloped = (Result<Item, ReadError>, Option<Header>);

/// Reads records one at a time. After a broken record it goes on with the next.
pub struct Reader {
    source: Source,
    framer: Framer,
    carrier: Carrier,
    limits: Limits,
    detector: Detector,
    other_set: Option<OtherSet>,
    framed: u64,
    ended: bool,
    /// Frames cut early, each with what it says about the character set.
    ahead: VecDeque<(Frame, Option<Evidence>)>,
    ahead_bytes: usize,
    ahead_witnesses: usize,
    /// Results read while the file was being opened.
    ready: VecDeque<Enveloped>,
}

impl Reader {
    /// Detects what `options` leave open, and reads far enough to know that the input is MARC.
    pub fn new(input: impl Read + Send + 'static, options: ReadOptions) -> Result<Self, OpenError> {
        let reader = Self::admitting_quiet(input, options)?;
        if reader.ready.is_empty() {
            let reply = reader.pages().iter().find_map(|page| page.no_match.clone());
            return Err(reply.map_or(OpenError::Empty, OpenError::ErrorReply));
        }
        Ok(reader)
    }

    /// Like [`Reader::new`], but a server's word that it has no records is no error.
    pub(crate) fn admitting_quiet(
        input: impl Read + Send + 'static,
        options: ReadOptions,
    ) -> Result<Self, OpenError> {
        let (mut source, utf16) = unpack::unpack(Source::new(input), options.encoding);
        let sample = source.peek_at(0, sniff::SAMPLE_BYTES);
        let (declared, other_set) = match Encoding::declared_in_xml(sample) {
            Some(Err(other)) => (None, Some(other)),
            declared => (declared.and_then(Result::ok), None),
        };
        let carrier = match (sniff::carrier_of(sample), options.carrier) {
            (Ok(detected), None) => detected,
            (Ok(_) | Err(OpenError::NotMarc(_)), Some(given)) => given,
            (Err(error), _) => return Err(source.take_failure().map_or(error, unreadable)),
        };
        if carrier == Carrier::Iso2709 {
            source.stop_counting_lines();
        }
        let mut reader = Self {
            source,
            framer: Framer::new(carrier, options.limits),
            carrier,
            limits: options.limits,
            detector: Detector::new(utf16.or(options.encoding), declared),
            other_set,
            framed: 0,
            ended: false,
            ahead: VecDeque::new(),
            ahead_bytes: 0,
            ahead_witnesses: 0,
            ready: VecDeque::new(),
        };
        reader.read_first()?;
        Ok(reader)
    }

    pub fn carrier(&self) -> Carrier {
        self.carrier
    }

    /// The character set of the latest record that was not plain ASCII.
    pub fn encoding(&self) -> Option<Encoding> {
        self.detector.latest()
    }

    /// The OAI-PMH and SRU replies that the input has held so far.
    pub(crate) fn pages(&self) -> &[Page] {
        self.framer.pages()
    }

    pub(crate) fn next_enveloped(&mut self) -> Option<Enveloped> {
        self.ready.pop_front().or_else(|| {
            let (frame, evidence) = self.next_frame()?;
            let header = carrier::header(&frame, self.limits);
            Some((self.read(frame, evidence).0, header))
        })
    }

    fn read_first(&mut self) -> Result<(), OpenError> {
        let mut foreign = None;
        while self.ready.len() < FOREIGN_RECORDS {
            let Some((frame, evidence)) = self.next_frame() else { break };
            if let (Some(Fault::ErrorReply(reply)), true) = (&frame.fault, self.ready.is_empty()) {
                return Err(OpenError::ErrorReply(reply.clone()));
            }
            let header = carrier::header(&frame, self.limits);
            let (result, kind) = self.read(frame, evidence);
            self.ready.push_back((result, header));
            match kind {
                Some(kind) => foreign.get_or_insert(kind),
                None => return Ok(()),
            };
        }
        let pages = self.pages();
        if self.ready.is_empty() && !pages.is_empty() && pages.iter().all(Page::is_quiet) {
            return Ok(());
        }
        Err(foreign.or_else(|| self.framer.foreign()).map_or(OpenError::Empty, OpenError::NotMarc))
    }

    fn next_frame(&mut self) -> Option<(Frame, Option<Evidence>)> {
        let Some((frame, evidence)) = self.ahead.pop_front() else {
            return self.cut().map(|frame| (frame, None));
        };
        self.ahead_bytes -= frame.weight();
        self.ahead_witnesses -= usize::from(evidence.is_some());
        Some((frame, evidence))
    }

    fn cut(&mut self) -> Option<Frame> {
        if self.ended {
            return None;
        }
        let mut frame = self.framer.next(&mut self.source);
        if frame.as_ref().is_none_or(Frame::is_fatal) {
            self.ended = true;
            if let Some(failure) = self.source.take_failure() {
                let frame = frame.get_or_insert_with(|| Frame::at(self.source.position()));
                let cause = format!("the rest of the file {}", unreadable(failure));
                frame.fault = Some(Fault::Fatal(cause));
            }
        }
        self.framed += 1;
        frame.as_mut()?.position.number = self.framed;
        frame
    }

    fn look_ahead(&mut self) {
        while self.ahead_bytes < AHEAD_BYTES && self.ahead_witnesses < AHEAD_WITNESSES {
            let Some(frame) = self.cut() else { break };
            let is_witness = frame.fault.is_none() && str::from_utf8(&frame.bytes).is_err();
            let evidence = is_witness.then(|| self.weigh(&frame));
            self.ahead_bytes += frame.weight();
            self.ahead_witnesses += usize::from(is_witness);
            self.ahead.push_back((frame, evidence));
        }
    }

    fn weigh(&self, frame: &Frame) -> Evidence {
        self.detector.weigh(&frame.bytes, &self.declared(frame))
    }

    fn declared(&self, frame: &Frame) -> Declared {
        let skimmed = self.skim(frame);
        let (leader, record) = skimmed.draft();
        Declared::by(leader, record)
    }

    /// Parses the ASCII of a frame, which is enough for its number and its declarations.
    fn skim(&self, frame: &Frame) -> Builder {
        let mask = |byte: &u8| if byte.is_ascii() { char::from(*byte) } else { '\u{fffd}' };
        let text: String = frame.bytes.iter().map(mask).collect();
        let mut builder = Builder::new(self.limits, 0);
        self.carrier.parse(frame, &text, self.limits, &mut builder);
        builder
    }

    /// The result for a frame and, if it is no MARC record at all, what it is.
    fn read(
        &mut self,
        mut frame: Frame,
        evidence: Option<Evidence>,
    ) -> (Result<Item, ReadError>, Option<String>) {
        let mut foreign = None;
        let outcome = match frame.fault.as_ref().map(Fault::cause) {
            Some(cause) => Err((cause, self.skimmed_id(&frame))),
            None => self.parse(&frame, evidence, &mut foreign),
        };
        let position = frame.position;
        let result = outcome.map(|(content, warnings)| Item { position, content, warnings });
        let result = result.map_err(|(cause, id)| {
            let fatal = frame.is_fatal();
            frame.bytes.truncate(ReadError::RAW_BYTES);
            frame.bytes.shrink_to_fit();
            ReadError { position, id, raw: frame.bytes, fatal, cause }
        });
        (result, foreign)
    }

    fn skimmed_id(&self, frame: &Frame) -> Option<String> {
        self.skim(frame).id().filter(|id| id.is_ascii())
    }

    /// Why a record cannot be read in the set that it declares, unless the user has named another.
    fn refusal(&self, frame: &Frame, parsed: &Builder) -> Option<String> {
        let (leader, record) = parsed.draft();
        Declared::by(leader, record).refusal(&frame.bytes).filter(|_| !self.detector.is_told())
    }

    fn decode<'f>(
        &mut self,
        frame: &'f Frame,
        evidence: Option<Evidence>,
    ) -> Result<Decoded<'f>, String> {
        let bytes = frame.bytes.as_slice();
        let mended = |text: Cow<'f, str>| Decoded { text, warning: None };
        if let Some(set) = &self.other_set
            && !self.detector.is_told()
            && str::from_utf8(bytes).is_err()
        {
            return set.decode(bytes).map(|text| mended(text.into()));
        }
        match self.detector.decode_evident(bytes) {
            // The directory shows that the byte is part of a value. The builder warns of the loss.
            Some(Err(_)) if self.detector.is_damaged_utf8(bytes) && directory_fits(bytes) => {
                Ok(mended(String::from_utf8_lossy(bytes)))
            }
            Some(decoded) => decoded,
            None => {
                let evidence = evidence.unwrap_or_else(|| self.weigh(frame));
                if !self.detector.is_confirmed_by(&evidence) {
                    self.look_ahead();
                }
                let later = self.ahead.iter().filter_map(|(_, evidence)| evidence.as_ref());
                self.detector.decode_doubtful(bytes, evidence, later)
            }
        }
    }

    fn parse(
        &mut self,
        frame: &Frame,
        evidence: Option<Evidence>,
        foreign: &mut Option<String>,
    ) -> Result<(Content, Vec<String>), (String, Option<String>)> {
        let decoded = self.decode(frame, evidence).map_err(|cause| {
            (self.refusal(frame, &self.skim(frame)).unwrap_or(cause), self.skimmed_id(frame))
        })?;
        let mut builder = Builder::new(self.limits, decoded.text.len());
        for warning in frame.warning.map(str::to_owned).into_iter().chain(decoded.warning) {
            builder.warn(warning);
        }
        match self.carrier.parse(frame, &decoded.text, self.limits, &mut builder) {
            Parsed::Fields => {
                let is_doubtful = matches!(decoded.text, Cow::Owned(_)) || has_shifts(&frame.bytes);
                if is_doubtful && let Some(cause) = self.refusal(frame, &builder) {
                    builder.reject(cause);
                }
                builder.finish().map(|(record, warnings)| (Content::Record(record), warnings))
            }
            Parsed::Deleted { identifier, datestamp } => {
                Ok((Content::Deleted { identifier, datestamp }, Vec::new()))
            }
            Parsed::Foreign(kind) => {
                let cause = format!("not a MARC record: it looks like {kind}");
                *foreign = Some(kind);
                Err((cause, None))
            }
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Item, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_enveloped().map(|(item, _)| item)
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("carrier", &self.carrier).finish_non_exhaustive()
    }
}

impl Record {
    /// Reads one record of line text, as [`Record`]'s `Display` writes it. Lines may be indented.
    pub fn from_line_text(text: &str) -> Result<Self, ReadError> {
        let frame = Frame::at(Position { number: 1, byte: 0, line: Some(1) });
        let mut builder = Builder::new(Limits::default(), text.len());
        Carrier::Line.parse(&frame, text, Limits::default(), &mut builder);
        builder.finish().map(|(record, _)| record).map_err(|(cause, id)| {
            let raw = text.bytes().take(ReadError::RAW_BYTES).collect();
            ReadError { position: frame.position, id, raw, fatal: false, cause }
        })
    }
}

fn unreadable(error: io::Error) -> OpenError {
    OpenError::Io(match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            io::Error::new(error.kind(), format!("it is truncated ({error})"))
        }
        _ => error,
    })
}
