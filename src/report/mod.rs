//! The cataloguers' to-do list: what is wrong or doubtful in the records and between them.
//!
//! It is worked out from the stored records each time, so a finding goes when its cause does.

mod alignments;
mod hierarchy;
mod item;
mod links;
mod record;
mod rivals;
mod tally;
mod writer;

use rustc_hash::FxHashSet;

pub use item::Item;
pub use writer::{Format, Writer};

use self::tally::Tally;
use crate::frad::Rule;
use crate::rdf::Address;
use crate::store::{self, View};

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
    let mut tally = Tally::default();
    let mut hierarchy = hierarchy::Hierarchy::default();
    view.each_source_record(|(address, version)| {
        let mut findings = version.findings;
        if let Some((record, dialect)) = &version.record
            && let Some(mapped) = record::examine(view, &address, record, *dialect, &mut findings)?
        {
            rivals::examine(view, &mapped, &record::heading_tag(record, *dialect), &mut findings)?;
            hierarchy.add(view, &mapped)?;
        }
        for bare_name in links::examine(view, &address, &mut findings)? {
            tally.add(view, &address, bare_name)?;
        }
        let mut seen = FxHashSet::default();
        for finding in findings {
            if Tally::counts(&finding) {
                tally.add(view, &address, finding)?;
            } else if seen.insert((finding.rule, finding.field.clone(), finding.message.clone())) {
                emit(Item::new(view, &address, finding)?)?;
            }
        }
        Ok::<_, E>(())
    })?;
    for (address, finding) in hierarchy.cycles() {
        emit(Item::new(view, address, finding)?)?;
    }
    for (address, finding) in alignments::contradictions(view)? {
        emit(Item::new(view, &address, finding)?)?;
    }
    tally.items().into_iter().try_for_each(emit)
}

/// Up to three addresses, for a message.
fn some_of(addresses: &[Address]) -> String {
    let shown = addresses.iter().take(3).map(Address::as_str).collect::<Vec<_>>().join(", ");
    if addresses.len() > 3 { format!("{shown} and others") } else { shown }
}
