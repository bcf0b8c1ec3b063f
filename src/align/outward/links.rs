//! The accepted links that may go out.

use super::Sent;
use crate::align::contradiction::{Accepted, accepted_links};
use crate::align::identity::Key;
use crate::align::{Audience, Result, ours};
use crate::rdf::Address;
use crate::store::View;

/// A source's links to things elsewhere that `is_wanted`, by entity. One that others contradict stays here.
pub(super) fn sound_links(
    view: &View,
    source: &str,
    is_wanted: impl Fn(&Key) -> bool,
    audience: &dyn Audience,
    sent: &mut Sent,
) -> Result<Vec<(Address, Key)>> {
    let (schemes, mut links) = (ours::schemes(view)?, Vec::new());
    for Accepted { entity, target, contradiction } in accepted_links(view)? {
        let is_external = entity.source() == source && view.iris().address_of(&target).is_none();
        let Some(key) = Key::read(&target, schemes).filter(|key| is_external && is_wanted(key))
        else {
            continue;
        };
        match contradiction {
            Some(reason) => sent.leave_out(audience, format!("{entity} and <{target}>: {reason}")),
            None => links.push((entity, key)),
        }
    }
    Ok(links)
}
