//! Identifiers as a record gives them.

use serde::{Deserialize, Serialize};

use super::check::Check;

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

/// The scheme of the codes by which COBISS gathers a researcher's bibliography.
pub(crate) const RESEARCHER_CODE: &str = "COBISS researcher code";

/// What the persons of one source who have this researcher code claim. Leading zeros do not count.
pub(crate) fn researcher_claim(source: &str, code: &str) -> String {
    format!("researcher {source} {}", code.trim().trim_start_matches('0').to_uppercase())
}

/// What the records claim that give this number as cancelled. Only letters and digits count.
pub(crate) fn cancelled_claim(scheme: &str, number: &str) -> String {
    let counted = scheme.chars().chain(number.chars()).filter(|c| c.is_alphanumeric());
    "cancelled ".chars().chain(counted.flat_map(char::to_lowercase)).collect()
}

/// The eight characters by which publications cite a serial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Issn(String);

impl Issn {
    /// The check digit is not verified: COBISS gives serials without an ISSN a number of this form.
    pub fn new(text: &str) -> Option<Self> {
        let mut number = Check::Issn.spell(text.trim().trim_start_matches("ISSN"));
        number.retain(|c| c.is_ascii_alphanumeric());
        (number.len() == 8).then_some(Self(number))
    }

    /// Whether it is a true ISSN, and not one of COBISS's own numbers.
    pub(crate) fn is_valid(&self) -> bool {
        self.0.bytes().take(7).all(|byte| byte.is_ascii_digit()) && Check::Issn.holds(&self.0)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}
