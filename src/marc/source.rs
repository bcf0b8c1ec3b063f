//! A sliding window on the input, which knows its offset and line.
//!
//! A failed read looks like the end of the input, so that what came before it is still used. The
//! reader asks for the failure once the window is spent.

use std::io::{self, Read};

use super::Position;

const CHUNK: usize = 128 << 10;

pub(super) struct Source {
    input: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    line: Option<u64>,
    ended: bool,
    failure: Option<io::Error>,
}

/// The outcome of a search in the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    At(usize),
    EndOfInput,
    PastLimit,
}

impl Source {
    pub fn new(input: impl Read + Send + 'static) -> Self {
        Self {
            input: Box::new(input),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            offset: 0,
            line: Some(1),
            ended: false,
            failure: None,
        }
    }

    pub fn window(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The window, with at least `length` bytes unless the input ends sooner.
    pub fn peek(&mut self, length: usize) -> &[u8] {
        while self.end - self.start < length && self.grow() {}
        self.window()
    }

    /// Up to `length` bytes of the window from `from`.
    pub fn peek_at(&mut self, from: usize, length: usize) -> &[u8] {
        let rest = self.peek(from + length).get(from..).unwrap_or_default();
        &rest[..rest.len().min(length)]
    }

    /// The first place in `from..=limit` that `find` accepts. Its matches are one byte long.
    pub fn find(
        &mut self,
        mut from: usize,
        limit: usize,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Search {
        loop {
            let window = self.window();
            match window.get(from..).and_then(&find) {
                Some(at) if from + at <= limit => return Search::At(from + at),
                _ if window.len() > limit => return Search::PastLimit,
                _ => from = from.max(window.len()),
            }
            if !self.grow() {
                return Search::EndOfInput;
            }
        }
    }

    /// The place just past the first `needle` after `from`.
    pub fn find_end_of(&mut self, needle: &[u8], from: usize, limit: usize) -> Search {
        let last = needle.len() - 1;
        let mut next = from + last;
        loop {
            match self.find(next, limit, |bytes| memchr::memchr(needle[last], bytes)) {
                Search::At(at) if self.window()[..=at].ends_with(needle) => {
                    return Search::At(at + 1);
                }
                Search::At(at) => next = at + 1,
                missing => return missing,
            }
        }
    }

    /// Drops everything before the first byte that `find` accepts. False if there is none.
    pub fn skip_to(&mut self, find: impl Fn(&[u8]) -> Option<usize>) -> bool {
        loop {
            let found = find(self.window());
            self.consume(found.unwrap_or(self.end - self.start));
            if found.is_some() || !self.grow() {
                return found.is_some();
            }
        }
    }

    pub fn consume(&mut self, length: usize) {
        if let Some(line) = &mut self.line {
            let passed = &self.buffer[self.start..self.start + length];
            *line += memchr::memchr_iter(b'\n', passed).count() as u64;
        }
        self.start += length;
        self.offset += length as u64;
    }

    pub fn take(&mut self, length: usize) -> Vec<u8> {
        let bytes = self.window()[..length].to_vec();
        self.consume(length);
        bytes
    }

    /// Drops a UTF-8 byte-order mark. Files that were joined have them in the middle.
    pub fn skip_byte_order_mark(&mut self) -> bool {
        let found = self.peek(1).starts_with(b"\xef") && self.peek(3).starts_with(b"\xef\xbb\xbf");
        self.consume(if found { 3 } else { 0 });
        found
    }

    /// The start of the window. The reader numbers the records.
    pub fn position(&self) -> Position {
        Position { number: 0, byte: self.offset, line: self.line }
    }

    pub fn stop_counting_lines(&mut self) {
        self.line = None;
    }

    /// Counts a line that ended without a line feed.
    pub fn count_line(&mut self) {
        self.line = self.line.map(|line| line + 1);
    }

    /// The error that ended the input early.
    pub fn take_failure(&mut self) -> Option<io::Error> {
        self.failure.take()
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    fn grow(&mut self) -> bool {
        if self.buffer.len() - self.end < CHUNK / 2 && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
            self.buffer.resize(self.buffer.len().max(self.end + self.end / 2 + CHUNK), 0);
        }
        while !self.ended {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(length) => {
                    self.end += length;
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.ended, self.failure) = (true, Some(error)),
            }
        }
        false
    }
}

impl Read for Source {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = self.peek(1).len().min(out.len());
        out[..length].copy_from_slice(&self.window()[..length]);
        self.start += length;
        match self.failure.take_if(|_| length == 0) {
            Some(failure) => Err(failure),
            None => Ok(length),
        }
    }
}
