//! Records that claim one heading or one identifier.

use super::some_of;
use crate::frad::{
    Finding, HeadingKey, RESEARCHER_CODE, Recognition, RecordKind, Rule, Usage, Validity,
    researcher_claim,
};
use crate::mapping::Mapped;
use crate::rdf::{self, Address};
use crate::store::{Result, View};

pub(super) fn examine(
    view: &View,
    mapped: &Mapped,
    heading_tag: &str,
    findings: &mut Vec<Finding>,
) -> Result<()> {
    let (address, entity) = (&mapped.address, &mapped.description.entity);
    let others = |mut found: Vec<Address>| {
        found.retain(|other| other != address && other.source() == address.source());
        if !found.is_empty() {
            let parallel = same_entity(view, address)?;
            found.retain(|other| !parallel.contains(other));
        }
        Ok::<_, crate::store::Error>(found)
    };
    for point in entity.access_points.iter().filter(|_| address.kind() == RecordKind::Authority) {
        let heading = &point.label.value;
        let rivals = others(view.with_heading(&HeadingKey::new(entity.class, heading))?)?;
        let message =
            || format!("\"{heading}\" is the authorized heading of {} too", some_of(&rivals));
        match point.usage {
            _ if rivals.is_empty() => {}
            Usage::Authorized => {
                findings.push(Finding::new(Rule::DuplicateHeading, heading_tag, message()))
            }
            Usage::Variant => {
                let message = format!(
                    "the variant \"{heading}\" is the authorized heading of {}",
                    some_of(&rivals)
                );
                findings.push(Finding::new(Rule::VariantCollision, "4XX", message));
            }
            Usage::Parallel => {}
        }
    }
    let schemes = view.directory().mapper()?.schemes();
    let mut seen = Vec::new();
    for identifier in entity.identifiers.iter().filter(|id| id.validity == Validity::Current) {
        let (thing, name) = match schemes.recognize(identifier, entity.class) {
            Recognition::Known { thing: Some(thing), .. } => (thing.clone(), thing),
            Recognition::Known { scheme, value, .. } if scheme == RESEARCHER_CODE => {
                (researcher_claim(address.source(), &value), format!("researcher code {value}"))
            }
            _ => continue,
        };
        let rivals = others(view.claiming(&thing)?)?;
        if !rivals.is_empty() && !seen.contains(&thing) {
            let message = format!("{name} is claimed by {} too", some_of(&rivals));
            findings.push(Finding::new(Rule::SharedIdentifier, &identifier.field, message));
        }
        seen.push(thing);
    }
    Ok(())
}

/// Parallel records may well share a heading or an identifier.
fn same_entity(view: &View, address: &Address) -> Result<Vec<Address>> {
    let links =
        view.triples(address)?.into_iter().filter(|triple| triple.predicate == rdf::SAME_AS);
    Ok(links.filter_map(|link| view.iris().object_address(&link)).collect())
}
