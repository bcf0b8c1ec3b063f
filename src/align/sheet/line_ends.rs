//! Text with one kind of line end, so that its lines can be counted.

use std::io::{self, Read};

/// Gives LF for CRLF and for a lone CR.
pub(super) struct LineEnds<R> {
    inner: R,
    follows_return: bool,
}

impl<R> LineEnds<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, follows_return: false }
    }
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (read, mut kept) = (self.inner.read(buffer)?, 0);
            for at in 0..read {
                let byte = buffer[at];
                if !(std::mem::replace(&mut self.follows_return, byte == b'\r') && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
            if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}
