//! Cuts the carriers that have a field a line. A frame's lines end in a line feed, whatever the file's do.

use super::{Carrier, Fault, Frame, line};
use crate::marc::source::{Search, Source};
use crate::marc::{Limits, ReadError};

const LAST_LINE_OPEN: &str = "the file's last line has no line end, so it may be cut short";

pub struct LineFramer {
    carrier: Carrier,
    limit: usize,
}

/// What the lines of a record have shown, to tell when the next one starts without a blank line.
#[derive(Default)]
struct Seen {
    system_number: Vec<u8>,
    leader: bool,
    tags: [bool; 2],
    later_field: bool,
}

impl LineFramer {
    pub fn new(carrier: Carrier, limits: Limits) -> Self {
        Self { carrier, limit: limits.record_bytes }
    }

    pub fn next(&self, source: &mut Source) -> Option<Frame> {
        let mut frame: Option<Frame> = None;
        let mut seen = Seen::default();
        loop {
            source.skip_byte_order_mark();
            let found = source.find(0, self.limit, line_end);
            let length = if let Search::At(at) = found { at } else { source.window().len() };
            if found == Search::EndOfInput && length == 0 {
                break;
            }
            let position = source.position();
            let line = &source.window()[..length];
            if line.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a)) {
                if frame.is_some() && self.carrier != Carrier::Aleph {
                    return frame;
                }
            } else if !is_remark(line) {
                if self.starts_record(line, &mut seen) && frame.is_some() {
                    return frame;
                }
                let frame = frame.get_or_insert_with(|| Frame::at(position));
                self.append(line, frame);
                frame.warning = (found == Search::EndOfInput).then_some(LAST_LINE_OPEN);
            }
            skip_line(source);
        }
        // Only the end of the input says that this record is whole.
        if source.has_failed() {
            frame.map(|frame| frame.with(Fault::truncated("here")))
        } else {
            frame
        }
    }

    fn append(&self, line: &[u8], frame: &mut Frame) {
        if frame.fault.is_some() || frame.bytes.len() + line.len() > self.limit {
            frame.fault = Some(Fault::too_large(self.limit));
            frame.bytes.truncate(ReadError::RAW_BYTES);
        } else {
            frame.bytes.extend_from_slice(line);
            frame.bytes.push(b'\n');
        }
    }

    fn starts_record(&self, line: &[u8], seen: &mut Seen) -> bool {
        let start = line.trim_ascii_start();
        if self.carrier == Carrier::Aleph {
            let digits = start.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let is_new = digits >= 9 && seen.system_number != start[..digits];
            if is_new {
                seen.system_number = start[..digits].to_vec();
            }
            return is_new;
        }
        let start = start.strip_prefix(b"=").unwrap_or(start);
        let head = String::from_utf8_lossy(&line[..line.len().min(100)]);
        if start.starts_with(b"LDR") || line::leader_in(&head).is_some() {
            return std::mem::replace(&mut seen.leader, true) || seen.later_field;
        }
        match start {
            [b'0', b'0', b'0', next, ..] if !next.is_ascii_digit() => {
                std::mem::replace(&mut seen.tags[0], true) || seen.later_field && seen.tags[1]
            }
            [b'0', b'0', b'1', next, ..] if !next.is_ascii_digit() => {
                std::mem::replace(&mut seen.tags[1], true)
            }
            _ => {
                seen.later_field |= start.first().is_some_and(|first| matches!(first, b'1'..=b'9'));
                false
            }
        }
    }
}

/// A comment, or a complaint that `yaz-marcdump` printed among its records.
pub fn is_remark(line: &[u8]) -> bool {
    match line.trim_ascii_end() {
        [b'#'] | [b'#', b' ', ..] | [b'(', b'A'..=b'Z', .., b')'] => true,
        line => line.starts_with(b"<!--") && line.ends_with(b"-->"),
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

fn skip_line(source: &mut Source) {
    if !source.skip_to(line_end) {
        return;
    }
    // CR CR LF is what a second conversion for Windows makes of a line end.
    let ends: [&[u8]; 3] = [b"\n", b"\r\n", b"\r\r\n"];
    let end = ends.into_iter().find(|end| source.peek(end.len()).starts_with(end));
    source.consume(end.map_or(1, <[u8]>::len));
    if end.is_none() {
        source.count_line();
    }
}
