//! Records to a file, in any carrier and always in UTF-8.

use std::io::{self, Write};

use super::{Carrier, Record, WriteError};

/// Writes each record with one call to the output. [`Writer::finish`] completes the file.
#[derive(Debug)]
pub struct Writer<W: Write> {
    out: W,
    carrier: Carrier,
    written: u64,
    buffer: String,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, carrier: Carrier) -> Self {
        Self { out, carrier, written: 0, buffer: String::new() }
    }

    pub fn write(&mut self, record: &Record) -> Result<(), WriteError> {
        let [opening, between, _] = self.carrier.punctuation();
        self.buffer.clear();
        self.buffer.push_str(if self.written == 0 { opening } else { between });
        self.carrier
            .write(record, self.written + 1, &mut self.buffer)
            .map_err(|cause| WriteError::DoesNotFit { carrier: self.carrier, cause })?;
        self.out.write_all(self.buffer.as_bytes())?;
        self.written += 1;
        Ok(())
    }

    /// Closes the collection, flushes, and gives the output back.
    pub fn finish(mut self) -> io::Result<W> {
        let [opening, _, closing] = self.carrier.punctuation();
        if self.written == 0 {
            self.out.write_all(opening.as_bytes())?;
        }
        self.out.write_all(closing.as_bytes())?;
        self.out.flush()?;
        Ok(self.out)
    }
}
