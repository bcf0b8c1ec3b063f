//! What one record says: of itself, and of the entity that it describes.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Entity, Finding, Issn, Reference};

/// A record's number within its file, without blanks.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RecordId(String);

impl RecordId {
    /// Drops blanks and invisible characters; `None` if nothing is left.
    pub fn new(number: &str) -> Option<Self> {
        let visible = |c: &char| !c.is_whitespace() && !c.is_control() && *c != '\u{feff}';
        let id: String = number.chars().filter(visible).collect();
        (!id.is_empty()).then_some(Self(id))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Authority and bibliographic files number their records apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum RecordKind {
    Authority,
    Bibliographic,
}

/// What identifies a record within one source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RecordKey {
    pub kind: RecordKind,
    pub id: RecordId,
}

/// Whether a record still describes an entity.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Live,
    /// Deleted if there is no successor, merged if there is one, split if there are more.
    Retired {
        successors: Vec<Reference>,
    },
}

/// An order that some publications citing this record now cite another (COMARC/A 990).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relink {
    pub publications: Vec<RecordId>,
    pub to: RecordId,
}

/// One record, read into the model.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    pub key: RecordKey,
    pub status: Status,
    /// The version stamp as digits from the year down (`20240131120000`), perhaps cut short.
    pub version: Option<String>,
    /// A retired record's entity may have no access point. A live one without any fails its shape.
    pub entity: Entity,
    /// Records of this same file that this one has absorbed: cancelled numbers, replaced headings.
    pub replaces: Vec<Reference>,
    pub relinks: Vec<Relink>,
    /// Those that a serial can be cited by. A book or an article that gives one is not that serial.
    pub issns: Vec<Issn>,
    /// What was doubtful in the record but did not stop its reading.
    pub warnings: Vec<Finding>,
}
