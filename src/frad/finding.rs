//! Things that a cataloguer should look at.

use std::fmt;

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoStaticStr};

/// The rule that a finding rests on.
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
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Rule {
    Rejected,
    RepairedInput,
    RepeatedNumber,
    Shape,
    MandatoryField,
    MandatorySubfield,
    NonRepeatableField,
    NonRepeatableSubfield,
    CodeValue,
    Indicator,
    UnmappedField,
    UnreadableDate,
    ConflictingDates,
    DeathBeforeBirth,
    MixedScript,
    UnknownRelationship,
    UnfitRelationship,
    SelfLink,
    DanglingLink,
    AmbiguousLink,
    MissingReciprocal,
    ContradictoryReciprocal,
    HeadingMismatch,
    HierarchyCycle,
    MergeCycle,
    DuplicateHeading,
    VariantCollision,
    CancelledNumberLive,
    BadIdentifier,
    CancelledIdentifier,
    SharedIdentifier,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.into())
    }
}

/// One doubt about one record.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub rule: Rule,
    /// The tag, perhaps with a subfield (`500`, `100$c`); empty for the record as a whole.
    pub field: String,
    pub message: String,
}

impl Finding {
    pub fn new(rule: Rule, field: impl fmt::Display, message: impl Into<String>) -> Self {
        Self { rule, field: field.to_string(), message: message.into() }
    }
}
