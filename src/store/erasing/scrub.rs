//! Takes erased entities out of other records, those stored and those still to come.

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use crate::dialect::Dialect;
use crate::frad::{Description, HeadingKey, RecordKind, Reference, Text};
use crate::marc::{Field, Record};
use crate::rdf::Address;
use crate::store::Result;
use crate::store::directory::schema::column;
use crate::store::rows::key::Key;

const REDACTED: &str = "[erased]";

/// The addresses and headings of erased entities, as hashes.
#[derive(Default)]
pub(in crate::store) struct Erased(pub(in crate::store) FxHashSet<Key>);

pub(in crate::store) enum Scrubbed {
    Untouched,
    Changed(Box<(Record, Description)>),
    /// The record is an erased entity's own, or nothing of its heading would be left.
    Consumed,
}

impl Erased {
    pub(in crate::store) fn load(db: &Connection) -> Result<Self> {
        Ok(Self(column(db, "SELECT key FROM erased", [])?.into_iter().map(Key).collect()))
    }

    /// Drops the fields that cite an erased entity, and blanks its name in the record's free text.
    pub(in crate::store) fn scrub(
        &self,
        address: &Address,
        record: &Record,
        dialect: Dialect,
        description: &Description,
    ) -> Scrubbed {
        if self.0.is_empty() {
            return Scrubbed::Untouched;
        }
        if self.0.contains(&Key::record(address)) {
            return Scrubbed::Consumed;
        }
        let references = description.entity.relationships.iter().map(|link| &link.target);
        let citing: Vec<&Reference> =
            references.filter(|reference| self.is_cited(address, reference)).collect();
        if citing.is_empty() {
            return Scrubbed::Untouched;
        }
        let cites = |field: Field<'_>| {
            citing.iter().any(|reference| reference.fields.contains(&field.index()))
        };
        let record = record.retaining(|field| !cites(field));
        let had_heading = description.entity.authorized().next().is_some();
        let Some(description) = (dialect.describe(&record).ok())
            .filter(|left| !had_heading || left.entity.authorized().next().is_some())
        else {
            return Scrubbed::Consumed;
        };
        let names: Vec<Vec<&str>> =
            citing.iter().flat_map(|reference| &reference.headings).map(name_words).collect();
        Scrubbed::Changed(Box::new(redact(record, description, dialect, &names)))
    }

    fn is_cited(&self, citing: &Address, reference: &Reference) -> bool {
        match &reference.number {
            Some(number) => self.0.contains(&Key::record(&citing.beside(reference.kind, number))),
            None => reference.headings.iter().any(|heading| {
                let heading = HeadingKey::new(reference.class, &heading.value);
                self.0.contains(&Key::heading(citing.source(), &heading))
            }),
        }
    }
}

/// A heading's first two words: as a rule, the surname and the forename.
pub(in crate::store) fn name_words(heading: &Text) -> Vec<&str> {
    let words = heading.value.split(|c: char| !c.is_alphabetic());
    words.filter(|word| word.chars().nth(1).is_some()).take(2).collect()
}

/// Whether a text has every word of a name, perhaps with an ending.
pub(in crate::store) fn mentions(text: &str, name: &[&str]) -> bool {
    let has =
        |word: &&str| text.split(|c: char| !c.is_alphabetic()).any(|found| found.starts_with(word));
    !name.is_empty() && name.iter().all(has)
}

/// Field by field, so that a namesake's heading or a link to one is left alone.
fn redact(
    mut record: Record,
    mut description: Description,
    dialect: Dialect,
    names: &[Vec<&str>],
) -> (Record, Description) {
    for index in 0..record.fields().count() {
        let Some(redacted) = redact_field(&record, index, names) else { continue };
        let Ok(after) = dialect.describe(&redacted) else { continue };
        let same_heading = after.key.kind == RecordKind::Bibliographic
            || after.entity.authorized().eq(description.entity.authorized());
        if same_heading && after.entity.relationships == description.entity.relationships {
            (record, description) = (redacted, after);
        }
    }
    (record, description)
}

fn redact_field(record: &Record, index: usize, names: &[Vec<&str>]) -> Option<Record> {
    let named = |(_, text): (char, &str)| names.iter().any(|name| mentions(text, name));
    record.fields().nth(index)?.subfields().any(named).then_some(())?;
    let mut copy = Record::new(record.leader());
    for field in record.fields() {
        let redacted = |(code, text): (char, &str)| {
            (code, if field.index() == index { redact_text(text, names) } else { text.to_owned() })
        };
        match field.value() {
            Some(value) => copy.push_control(field.tag(), value),
            None => {
                copy.push_data(field.tag(), field.indicators(), field.subfields().map(redacted))
            }
        }
    }
    Some(copy)
}

fn redact_text(text: &str, names: &[Vec<&str>]) -> String {
    let words: Vec<&str> =
        names.iter().filter(|name| mentions(text, name)).flatten().copied().collect();
    let pieces = text.split_inclusive(|c: char| !c.is_alphabetic()).flat_map(|piece| {
        if words.iter().any(|word| piece.starts_with(word)) {
            [REDACTED, piece.trim_start_matches(char::is_alphabetic)]
        } else {
            [piece, ""]
        }
    });
    pieces.collect()
}
