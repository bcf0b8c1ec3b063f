//! Findings that are many and alike, each kind of which is listed once with its count.

use std::collections::BTreeMap;

use super::item::{Item, is_unknown_word};
use crate::frad::{Finding, RecordKind, Rule};
use crate::rdf::Address;
use crate::store::{Result, View};

#[derive(Default)]
pub(super) struct Tally(BTreeMap<(Rule, String, RecordKind, String), Item>);

impl Tally {
    /// Whether a finding is of a kind that is counted.
    pub(super) fn counts(finding: &Finding) -> bool {
        finding.rule == Rule::UnmappedField || is_unknown_word(finding.rule, &finding.field)
    }

    pub(super) fn add(&mut self, view: &View, address: &Address, finding: Finding) -> Result<()> {
        let source = address.source().to_owned();
        let key = (finding.rule, source, address.kind(), finding.message.clone());
        match self.0.get_mut(&key) {
            Some(item) => item.count += 1,
            None => drop(self.0.insert(key, Item::new(view, address, finding)?)),
        }
        Ok(())
    }

    /// Links, then words with the commonest first, then fields by their tags.
    pub(super) fn items(self) -> Vec<Item> {
        let mut items: Vec<Item> = self.0.into_values().collect();
        items.sort_by_key(|item| match item.rule {
            Rule::DanglingLink => (0, 0),
            Rule::UnmappedField => (2, 0),
            _ => (1, u64::MAX - item.count),
        });
        items
    }
}
