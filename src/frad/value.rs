//! The values that attributes take.

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoStaticStr};

use super::Date;

/// Text in NFC, with its BCP 47 tag where language or script is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Text {
    pub value: String,
    pub language: Option<String>,
}

impl Text {
    pub fn plain(value: impl Into<String>) -> Self {
        Self { value: value.into(), language: None }
    }
}

/// Gender, as far as the formats code it.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    EnumIter,
    IntoStaticStr,
)]
#[strum(serialize_all = "camelCase")]
pub enum Gender {
    Female,
    Male,
    Transgender,
}

/// A value from a code list that many records share.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Code {
    /// ISO 639-2/B, as MARC has it: `bul`, `ger`.
    Language(String),
    /// ISO 3166-1 alpha-2 in capitals: `BG`.
    Country(String),
    /// A MARC relator code (`trl`), or the three digits of a UNIMARC or COMARC role that has none.
    Role(String),
    Rules(String),
    Agency(String),
}

/// An attribute's value.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(Text),
    Date(Date),
    Code(Code),
    Gender(Gender),
    /// An absolute IRI.
    Link(String),
    Flag(bool),
}
