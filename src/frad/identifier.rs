//! Identifiers as a record gives them.

use serde::{Deserialize, Serialize};

/// Whether the record vouches for an identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validity {
    Current,
    /// Marked as cancelled or wrong.
    Cancelled,
}

/// A number, code or IRI assigned to the entity, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identifier {
    /// The scheme in the record's spelling (`isni`, `DE-588`, `Wikidata`), if it names one.
    pub scheme: Option<String>,
    pub value: String,
    pub validity: Validity,
    /// The tag that it was found under, for findings.
    pub field: String,
}

/// The eight characters by which publications cite a serial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Issn(String);

impl Issn {
    /// The check digit is not verified: COBISS gives serials without an ISSN a number of this form.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim().trim_start_matches("ISSN").to_uppercase();
        let number: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
        (number.len() == 8).then_some(Self(number))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}
