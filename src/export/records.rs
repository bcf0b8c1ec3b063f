//! The source records, whole: private fields included, so never served.

use std::io::Write;

use super::Error;
use crate::marc::{Carrier, WriteError, Writer};
use crate::rdf::{Address, SourceName};
use crate::store::View;

/// An account of the records that an export met.
#[derive(Debug, Default)]
pub struct RecordsWritten {
    pub written: u64,
    /// Retired without a last record: by an OAI-PMH header, or by absence from a whole source.
    pub withdrawn: u64,
    /// Records that the carrier cannot hold, with the reason.
    pub unfit: Vec<(Address, String)>,
}

/// Writes the last accepted version of each record, of one source or of all.
pub fn write_records(
    view: &View,
    source: Option<&SourceName>,
    carrier: Carrier,
    out: impl Write,
) -> Result<RecordsWritten, Error> {
    let mut writer = Writer::new(out, carrier);
    let mut account = RecordsWritten::default();
    view.each_source_record(|(address, version)| {
        if source.is_some_and(|source| source.as_str() != address.source()) {
            return Ok(());
        }
        match version.record.map(|(record, _)| writer.write(&record)) {
            None => account.withdrawn += 1,
            Some(Ok(())) => account.written += 1,
            Some(Err(WriteError::Io(error))) => return Err(Error::Output(error)),
            Some(Err(unfit)) => account.unfit.push((address, unfit.to_string())),
        }
        Ok(())
    })?;
    writer.finish()?.flush()?;
    Ok(account)
}
