//! Removes compression, UTF-16 and byte-order marks, leaving bytes in which ASCII is ASCII.

use std::io::{self, Read};

use encoding_rs::DecoderResult;

use super::Encoding;
use super::source::Source;

/// A download that the server compressed again has two.
const COMPRESSION_LAYERS: usize = 2;
const UTF16_SAMPLE: usize = 256;

/// The same service for files that hold no records, such as tables and dumps.
pub(crate) fn unpacked(input: impl Read + Send + 'static) -> impl Read + Send {
    unpack(Source::new(input), None).0
}

/// The unpacked input, and the form of UTF-16 that it was in, if any.
pub(super) fn unpack(mut source: Source, given: Option<Encoding>) -> (Source, Option<Encoding>) {
    for _ in 0..COMPRESSION_LAYERS {
        source = match source.peek(4) {
            [0x1f, 0x8b, ..] => Source::new(flate2::read::MultiGzDecoder::new(source)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                Source::new(bzip2::read::MultiBzDecoder::new(source))
            }
            _ => break,
        };
    }
    let utf16 = utf16_form(source.peek_at(0, UTF16_SAMPLE)).or(given.filter(|e| e.is_utf16()));
    if let Some(form) = utf16 {
        let form =
            if form == Encoding::Utf16Be { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
        let decoder = form.new_decoder_without_bom_handling();
        source = Source::new(FromUtf16 { source, decoder });
    }
    while source.skip_byte_order_mark() {}
    (source, utf16)
}

/// Without a mark, UTF-16 shows by its zero bytes: every carrier starts with mostly ASCII.
fn utf16_form(start: &[u8]) -> Option<Encoding> {
    let zeros = |side: usize| start.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let shows = |high: usize| zeros(high) > start.len() / 8 && zeros(1 - high) <= zeros(high) / 8;
    match start {
        [0xff, 0xfe, 0, 0, ..] => None,
        [0xff, 0xfe, ..] => Some(Encoding::Utf16Le),
        [0xfe, 0xff, ..] => Some(Encoding::Utf16Be),
        _ if shows(1) => Some(Encoding::Utf16Le),
        _ if shows(0) => Some(Encoding::Utf16Be),
        _ => None,
    }
}

/// UTF-16 as UTF-8. A lone surrogate becomes a byte that is not UTF-8, which rejects its record.
struct FromUtf16 {
    source: Source,
    decoder: encoding_rs::Decoder,
}

impl Read for FromUtf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let room = out.len().saturating_sub(1);
        loop {
            let last = self.source.peek(1).is_empty();
            let (result, read, written) = self.decoder.decode_to_utf8_without_replacement(
                self.source.window(),
                &mut out[..room],
                last,
            );
            self.source.consume(read);
            let malformed = matches!(result, DecoderResult::Malformed(..));
            if last {
                let cut = || io::Error::new(io::ErrorKind::UnexpectedEof, "half a character");
                let failure = self.source.take_failure().or(malformed.then(cut));
                return failure.map_or(Ok(0), Err);
            } else if malformed {
                out[written] = 0xff;
                return Ok(written + 1);
            } else if written > 0 {
                return Ok(written);
            }
        }
    }
}
