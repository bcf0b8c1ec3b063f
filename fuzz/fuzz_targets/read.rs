//! Any bytes: the reader ends without a panic, and what it accepts can be stored and written.
//!
//! The last byte chooses the options.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../src/marc/mod.rs"]
mod marc;

use std::io::Cursor;

use marc::{Carrier, Content, Encoding, Limits, ReadError, ReadOptions, Reader, Record, Writer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, file)) = data.split_last() else { return };
    let small = Limits { record_bytes: 90, field_bytes: 30, xml_depth: 4 };
    let options = ReadOptions {
        carrier: Carrier::ALL.get(usize::from(choice & 0x0f)).copied(),
        encoding: [None, Some(Encoding::Marc8), Some(Encoding::Iso5426), None]
            [usize::from(choice >> 6)],
        limits: if choice & 0x30 == 0x30 { small } else { Limits::default() },
    };
    let Ok(reader) = Reader::new(Cursor::new(file.to_vec()), options) else { return };
    let mut ended = false;
    for result in reader {
        assert!(!ended, "a result follows a fatal error");
        match result.map(|item| item.content) {
            Ok(Content::Record(record)) => check(&record),
            Ok(Content::Deleted { identifier, .. }) => assert!(!identifier.is_empty()),
            Err(error) => {
                assert!(error.raw.len() <= ReadError::RAW_BYTES);
                ended = error.fatal;
            }
        }
    }
});

fn check(record: &Record) {
    assert_eq!(Record::from_stored(record.stored().to_owned()).as_ref(), Some(record));
    for field in record.fields() {
        let mut values = field.value().into_iter().chain(field.subfields().map(|(_, value)| value));
        assert!(values.all(unicode_normalization::is_nfc), "{field:?}");
    }
    for carrier in Carrier::ALL {
        let written = Writer::new(Vec::new(), carrier).write(record);
        assert!(written.is_ok() || carrier != Carrier::MarcXml, "{record:?}");
    }
}
