//! Reading and writing records in memory.

use std::io::Cursor;

use nomina::marc::{
    Carrier, Content, Item, OpenError, ReadError, ReadOptions, Reader, Record, Writer,
};

/// All that a reader gave.
#[derive(Debug, Default)]
pub struct Outcome {
    pub records: Vec<Record>,
    pub deleted: Vec<(String, Option<String>)>,
    pub warnings: Vec<String>,
    pub errors: Vec<ReadError>,
}

impl Outcome {
    /// The records of a file that must have no error and no warning.
    #[track_caller]
    pub fn clean(self) -> Vec<Record> {
        assert_eq!(self.warnings, [""; 0]);
        self.accepted()
    }

    /// The records of a file that must have no error.
    #[track_caller]
    pub fn accepted(self) -> Vec<Record> {
        assert_eq!(self.errors.iter().map(ToString::to_string).collect::<Vec<_>>(), [""; 0]);
        self.records
    }

    #[track_caller]
    pub fn only_error(&self) -> &ReadError {
        assert_eq!(
            self.errors.len(),
            1,
            "{:?}",
            self.errors.iter().map(|e| &e.cause).collect::<Vec<_>>()
        );
        &self.errors[0]
    }

    pub fn ids(&self) -> Vec<&str> {
        self.records.iter().filter_map(|record| record.control("001")).collect()
    }
}

pub fn try_read(bytes: impl AsRef<[u8]>, options: ReadOptions) -> Result<Outcome, OpenError> {
    let mut outcome = Outcome::default();
    for result in Reader::new(Cursor::new(bytes.as_ref().to_vec()), options)? {
        assert!(
            outcome.errors.iter().all(|error| !error.fatal),
            "a fatal error is the last result"
        );
        match result {
            Ok(Item { content, warnings, .. }) => {
                outcome.warnings.extend(warnings);
                match content {
                    Content::Record(record) => outcome.records.push(record),
                    Content::Deleted { identifier, datestamp } => {
                        outcome.deleted.push((identifier, datestamp))
                    }
                }
            }
            Err(error) => outcome.errors.push(error),
        }
    }
    Ok(outcome)
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Outcome {
    try_read(bytes, ReadOptions::default()).unwrap()
}

pub fn write(records: &[Record], carrier: Carrier) -> String {
    let mut writer = Writer::new(Vec::new(), carrier);
    records.iter().for_each(|record| writer.write(record).unwrap());
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

/// MARC 21 persons numbered `n1`, `n2` and so on.
pub fn persons(names: &[&str]) -> Vec<Record> {
    let person = |(at, name): (usize, &&str)| {
        let text = format!(
            "LDR 00000nz##a2200000n##4500\n001 n{}\n008 800716n|#azannaabn##########|a#aaa######\n\
             100 1# $a{name}\n670 ## $aWorks, 1990$bt.p.",
            at + 1
        );
        Record::from_line_text(&text).unwrap()
    };
    names.iter().enumerate().map(person).collect()
}
