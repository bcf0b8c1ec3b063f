//! The cataloguers' to-do list: what is wrong or doubtful in the records and between them.
//!
//! It is worked out from the stored records each time, so a finding goes when its cause does.

mod hierarchy;
mod links;
mod record;
mod rivals;
mod writer;

use std::collections::BTreeMap;

use serde::Serialize;

pub use writer::{Format, Writer};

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
    /// More than 1 for an unmapped field, which is listed once, under its first record.
    pub count: u64,
}

impl Item {
    fn new(
        view: &View,
        address: &Address,
        Finding { rule, field, message }: Finding,
    ) -> store::Result<Self> {
        let heading = view.label(address)?.map(|label| label.value).unwrap_or_default();
        Ok(Self { record: address.to_string(), heading, field, rule, message, count: 1 })
    }
}

/// Passes every finding to `emit`, record by record.
pub fn examine<E: From<store::Error>>(
    view: &View,
    mut emit: impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    for problem in view.unreadable()? {
        let message = format!("{}: {}", problem.origin, problem.cause);
        let record = problem.number.unwrap_or_else(|| problem.origin.to_string());
        emit(Item {
            record,
            heading: String::new(),
            field: String::new(),
            rule: Rule::Rejected,
            message,
            count: 1,
        })?;
    }
    view.each_rejected(|(address, version)| {
        version
            .findings
            .into_iter()
            .try_for_each(|finding| emit(Item::new(view, &address, finding)?))
    })?;
    let mut unmapped: BTreeMap<_, Item> = BTreeMap::new();
    let mut hierarchy = hierarchy::Hierarchy::default();
    view.each_source_record(|(address, version)| {
        let mut findings = version.findings;
        if let Some((record, dialect)) = &version.record
            && let Some(mapped) = record::examine(view, &address, record, *dialect, &mut findings)?
        {
            rivals::examine(view, &mapped, &record::heading_tag(record, *dialect), &mut findings)?;
            hierarchy.add(view, &mapped)?;
        }
        links::examine(view, &address, &mut findings)?;
        for finding in findings {
            if finding.rule != Rule::UnmappedField {
                emit(Item::new(view, &address, finding)?)?;
                continue;
            }
            let key = (address.source().to_owned(), address.kind(), finding.field.clone());
            match unmapped.get_mut(&key) {
                Some(item) => item.count += 1,
                None => drop(unmapped.insert(key, Item::new(view, &address, finding)?)),
            }
        }
        Ok::<_, E>(())
    })?;
    for (address, finding) in hierarchy.cycles() {
        emit(Item::new(view, address, finding)?)?;
    }
    unmapped.into_values().try_for_each(emit)
}

/// Up to three addresses, for a message.
fn some_of(addresses: &[Address]) -> String {
    let shown = addresses.iter().take(3).map(Address::as_str).collect::<Vec<_>>().join(", ");
    if addresses.len() > 3 { format!("{shown} and others") } else { shown }
}
