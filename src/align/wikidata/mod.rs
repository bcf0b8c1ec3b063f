//! Wikidata's JSON: the dump's one long array, a line for each item, or an item's own file.

mod item;
mod objects;

use serde_json::Value;

pub(super) use self::item::Item;
use self::objects::Objects;
use super::input::fault;
use super::{Input, Result};

pub(super) fn is_dump(start: &[u8]) -> bool {
    matches!(start.trim_ascii_start().first(), Some(b'[' | b'{'))
}

/// Visits each item with its text, and returns the number that could not be read.
pub(super) fn read(input: Input, mut visit: impl FnMut(&Item, &[u8]) -> Result<()>) -> Result<u64> {
    let name = input.name().to_owned();
    let mut objects = Objects { reader: input.read_from(0) };
    let (mut bytes, mut items, mut unread) = (Vec::new(), 0_u64, 0);
    let mut take = |bytes: &[u8]| match serde_json::from_slice::<Item>(bytes) {
        Ok(item) if !item.id.is_empty() => visit(&item, bytes).map(|()| true),
        _ => Ok(false),
    };
    while objects.next(&mut bytes).map_err(|problem| fault(&name, None, problem))? {
        if take(&bytes)? {
            items += 1;
            continue;
        }
        let wrapper: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let before = items;
        for item in
            wrapper["entities"].as_object().into_iter().flat_map(|entities| entities.values())
        {
            items += u64::from(take(item.to_string().as_bytes())?);
        }
        unread += u64::from(items == before);
    }
    if items == 0 {
        Err(fault(&name, None, "this JSON holds no Wikidata item"))
    } else {
        Ok(unread)
    }
}
