//! From an identifier or an exact heading to our entity.

use strum::IntoEnumIterator;
use unicode_normalization::UnicodeNormalization;

use super::identity::Key;
use super::{Result, ours};
use crate::frad::{EntityClass, HeadingKey};
use crate::rdf::Address;
use crate::search::{Holder, Index, own_address};
use crate::store::View;

/// The entities that a text names, with parallel records counted once.
///
/// The text is an external identifier, one of our IRIs, or an authorized heading. A bare number is
/// tried in every scheme that it fits, unless `scheme` names one. A cancelled number counts only if
/// the text names nothing else.
pub fn look_up(
    view: &View,
    index: &Index,
    scheme: Option<&str>,
    text: &str,
) -> Result<Vec<Address>> {
    let text: String = text.trim().nfc().collect();
    let holders = index.identified(view, scheme, &text)?;
    let mut found = Vec::new();
    if scheme.is_none() && holders.iter().all(|holder| holder.is_cancelled) {
        found.extend(own_address(view, &text)?);
        found.extend(with_heading(view, &text)?);
    }
    if found.is_empty() {
        found.extend(holders.into_iter().map(|holder| holder.address));
    }
    found.sort();
    let (mut kept, mut mains) = (Vec::new(), Vec::new());
    for address in found {
        let main = view.main_record(&address)?;
        if !mains.contains(&main) {
            mains.push(main);
            kept.push(address);
        }
    }
    Ok(kept)
}

pub(super) fn with_heading(view: &View, heading: &str) -> Result<Vec<Address>> {
    let mut found = Vec::new();
    for class in EntityClass::iter().filter(|class| class.broad() == *class) {
        found.extend(view.with_heading(&HeadingKey::new(class, heading))?);
    }
    Ok(found)
}

/// Those that have an identifier in their record or by a decision, or else had it once.
pub(super) fn holders(view: &View, index: &Index, key: &Key) -> Result<Vec<Holder>> {
    Ok(match ours::schemes(view)?.iter().find(|scheme| scheme.name() == key.scheme) {
        Some(scheme) => index.holders(view, scheme, &key.number)?,
        None => index.identified(view, None, &key.to_string())?,
    })
}
