//! Accepted links that other links contradict, as they may after a merge or an import.

use crate::align;
use crate::frad::{Finding, Rule};
use crate::rdf::Address;
use crate::store::{Result, View};

pub(super) fn contradictions(view: &View) -> Result<Vec<(Address, Finding)>> {
    let links = align::accepted_links(view)?.into_iter();
    let finding = |link: align::Accepted| {
        let message = format!(
            "the accepted link to <{}> is in doubt: {}; `nomina align undo` takes one back",
            link.target, link.contradiction?
        );
        Some((link.entity, Finding::new(Rule::SharedIdentifier, "", message)))
    };
    Ok(links.filter_map(finding).collect())
}
