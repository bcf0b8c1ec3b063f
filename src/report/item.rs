//! One line of the report.

use serde::Serialize;

use crate::frad::{Finding, Rule};
use crate::rdf::Address;
use crate::store::{self, View};

/// One line of the report.
#[derive(Clone, Debug, Serialize)]
pub struct Item {
    /// Its address; for a record that could not be read, its number or its place in its file.
    pub record: String,
    pub heading: String,
    pub field: String,
    pub rule: Rule,
    pub message: String,
    /// More than 1 for what is listed once, under its first record: an unmapped field, an unknown
    /// word, and the bare names of publications.
    pub count: u64,
}

impl Item {
    pub(super) fn new(
        view: &View,
        address: &Address,
        Finding { rule, field, message }: Finding,
    ) -> store::Result<Self> {
        let heading = view.label(address)?.map(|label| label.value).unwrap_or_default();
        Ok(Self { record: address.to_string(), heading, field, rule, message, count: 1 })
    }
}

/// Whether a finding names a word that the lexicon lacks. Such a one is of no single field.
pub(super) fn is_unknown_word(rule: Rule, field: &str) -> bool {
    field.is_empty() && matches!(rule, Rule::UnreadableDate | Rule::UnknownRelationship)
}
