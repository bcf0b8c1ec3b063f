//! The `collation` setting.

use icu_locale_core::Locale;
use serde::{Deserialize, Serialize};

/// The language whose alphabet orders headings: under `sl`, Č is a letter after C.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Collation(Locale);

#[derive(Debug, thiserror::Error)]
#[error("{0:?} names no collation: give a language tag such as \"bg\" or \"sl\"")]
pub struct BadCollation(String);

impl Collation {
    pub fn locale(&self) -> &Locale {
        &self.0
    }
}

impl Default for Collation {
    fn default() -> Self {
        Self(Locale::UNKNOWN)
    }
}

impl TryFrom<String> for Collation {
    type Error = BadCollation;

    fn try_from(tag: String) -> Result<Self, BadCollation> {
        Locale::try_from_str(&tag).map(Self).map_err(|_| BadCollation(tag))
    }
}

impl From<Collation> for String {
    fn from(collation: Collation) -> Self {
        collation.0.to_string()
    }
}
