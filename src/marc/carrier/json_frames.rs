//! Finds the records in JSON: an array, one a line, one after another, or inside other objects.
//!
//! A record is the rest of an object from its key `leader` or `fields`. No valid string holds a key
//! with its bare quotes, so the next record is found even after a quote or a bracket was lost.

use super::{Fault, Frame};
use crate::marc::source::{Search, Source};
use crate::marc::{Limits, ReadError};

const KEYS: [&[u8]; 3] = [b"\"leader\"", b"\"fields\"", b"\"subfields\""];
const SUBFIELDS: usize = 2;

pub struct JsonFramer {
    limit: usize,
    /// Open brackets outside records.
    depth: usize,
    in_string: bool,
    has_content: bool,
    /// A record was broken, and what is left of it is no news.
    recovering: bool,
    /// The bracket that opens the next record was taken with the broken one.
    resumed: bool,
}

impl JsonFramer {
    pub fn new(limits: Limits) -> Self {
        let limit = limits.record_bytes;
        Self {
            limit,
            depth: 0,
            in_string: false,
            has_content: false,
            recovering: false,
            resumed: false,
        }
    }

    pub fn next(&mut self, source: &mut Source) -> Option<Frame> {
        while source.skip_to(structure) {
            match key_at(source, 0) {
                Some(SUBFIELDS) if self.recovering => {}
                Some(SUBFIELDS) => {
                    self.recovering = true;
                    let fault =
                        Fault::Broken("a field stands outside any record's \"fields\"".into());
                    let length = source.peek_at(0, KEYS[SUBFIELDS].len()).len();
                    return Some(Frame::take(source, length).with(fault));
                }
                Some(_) => return Some(self.record(source)),
                None => {}
            }
            let byte = source.window()[0];
            self.has_content |= byte == b'"';
            let length = step(byte, &mut self.in_string, &mut self.depth);
            let length = source.peek_at(0, length).len();
            source.consume(length);
        }
        let fault =
            || Frame::at(source.position()).with(Fault::truncated("before its last bracket"));
        (self.depth > 0).then(fault)
    }

    pub fn foreign(&self) -> Option<String> {
        self.has_content.then(|| "JSON without the \"fields\" of a MARC record".into())
    }

    fn record(&mut self, source: &mut Source) -> Frame {
        if !std::mem::take(&mut self.resumed) {
            self.depth = self.depth.saturating_sub(1);
        }
        (self.in_string, self.recovering) = (false, false);
        let (mut from, mut depth, mut in_string, mut seen) = (0, 1, false, [false; 2]);
        let mut frame = loop {
            let at = match source.find(from, self.limit, structure) {
                Search::At(at) => at,
                Search::EndOfInput => break Frame::truncated(source),
                Search::PastLimit => break self.skip_large(source),
            };
            if let Some(key) = key_at(source, at).filter(|key| *key != SUBFIELDS)
                && (std::mem::replace(&mut seen[key], true) || depth > 1)
            {
                self.resumed = true;
                break Frame::take(source, at);
            }
            from = at + step(source.window()[at], &mut in_string, &mut depth);
            if depth == 0 {
                break Frame::take(source, from);
            }
        };
        frame.bytes.insert(0, b'{');
        frame
    }

    /// Skips to the next record, or checks that the file ends with a closing bracket.
    fn skip_large(&mut self, source: &mut Source) -> Frame {
        let mut frame = Frame::too_large(source, self.limit);
        frame.bytes.truncate(ReadError::RAW_BYTES - 1);
        let mut last = b'"';
        while source.skip_to(structure) {
            if key_at(source, 0).is_some_and(|key| key != SUBFIELDS) {
                self.resumed = true;
                return frame;
            }
            last = source.window()[0];
            source.consume(1);
        }
        self.depth = usize::from(!b"]}".contains(&last));
        frame
    }
}

fn structure(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|byte| matches!(byte, b'"' | b'\\' | b'{' | b'}' | b'[' | b']'))
}

/// Follows one structural byte, and says how many bytes it takes.
fn step(byte: u8, in_string: &mut bool, depth: &mut usize) -> usize {
    match byte {
        b'\\' => return 2,
        b'"' => *in_string = !*in_string,
        _ if *in_string => {}
        b'{' | b'[' => *depth += 1,
        _ => *depth = depth.saturating_sub(1),
    }
    1
}

/// Which of [`KEYS`] stands at `at`, with its colon.
fn key_at(source: &mut Source, at: usize) -> Option<usize> {
    let text = source.peek_at(at, 24);
    let is_key = |key: &&[u8]| {
        text.strip_prefix(*key).is_some_and(|rest| rest.trim_ascii_start().starts_with(b":"))
    };
    KEYS.iter().position(is_key)
}
