//! From an identifier or an exact heading to our entity.

use strum::IntoEnumIterator;
use unicode_normalization::UnicodeNormalization;

use super::identity::{Key, absolute_iri};
use super::{Result, ours};
use crate::frad::{EntityClass, HeadingKey};
use crate::rdf::{Address, Nodes};
use crate::search::{Index, NameKind, Request};
use crate::store::View;

/// More holders than this of one number are a fault in the file, not a choice.
const MOST_HOLDERS: usize = 100;

/// The entities that a text names, with parallel records counted once.
///
/// The text is an external identifier, one of our IRIs, or an authorized heading. A bare number is
/// tried in every scheme that it fits, unless `scheme` names one.
pub fn look_up(
    view: &View,
    index: &Index,
    scheme: Option<&str>,
    text: &str,
) -> Result<Vec<Address>> {
    let text: String = text.trim().nfc().collect();
    let mut found = Vec::new();
    for (scheme, number) in ours::schemes(view)?.interpret(scheme, &text) {
        found.extend(holders(view, index, &Key::new(scheme, number))?);
    }
    if found.is_empty() && scheme.is_none() {
        found.extend(ours::address_in(&text, None, view)?);
        found.extend(
            absolute_iri(&text).map(|iri| view.claiming(iri)).transpose()?.into_iter().flatten(),
        );
        found.extend(with_heading(view, &text)?);
    }
    found.sort();
    found.dedup();
    once_each(view, found)
}

pub(super) fn with_heading(view: &View, heading: &str) -> Result<Vec<Address>> {
    let mut found = Vec::new();
    for class in EntityClass::iter().filter(|class| class.broad() == *class) {
        found.extend(view.with_heading(&HeadingKey::new(class, heading))?);
    }
    Ok(found)
}

/// Those that have an identifier in their record or by a decision.
pub(super) fn holders(view: &View, index: &Index, key: &Key) -> Result<Vec<Address>> {
    let schemes = ours::schemes(view)?;
    let mut found =
        key.iri(schemes).map(|iri| view.claiming(&iri)).transpose()?.unwrap_or_default();
    if found.is_empty() {
        // A number that gives no link, such as a researcher's code, is known only to the index.
        let request =
            Request { text: key.number.clone(), limit: MOST_HOLDERS, ..Request::default() };
        for hit in index
            .search(view, &request)?
            .hits
            .into_iter()
            .filter(|hit| hit.kind == NameKind::Identifier)
        {
            let (iri, triples) =
                (view.iris().entity(&hit.address), view.own_triples(&hit.address)?);
            if ours::identifiers(Nodes::new(&triples, view.iris()).get(iri.as_str()), schemes)
                .any(|held| held == *key)
            {
                found.push(hit.address);
            }
        }
    }
    Ok(found)
}

fn once_each(view: &View, found: Vec<Address>) -> Result<Vec<Address>> {
    if found.len() < 2 || found.len() > MOST_HOLDERS {
        return Ok(found);
    }
    let (mut kept, mut covered) = (Vec::new(), Vec::new());
    for address in found {
        if !covered.contains(&view.iris().entity(&address).into_string()) {
            covered.extend(
                ours::portrait(view, &address)?.into_iter().flat_map(|portrait| portrait.same),
            );
            kept.push(address);
        }
    }
    Ok(kept)
}
