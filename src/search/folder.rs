//! Which index a data directory has, and whether it is sound.

use std::panic::catch_unwind;

use serde::{Deserialize, Serialize};

use super::files;
use crate::settings::Collation;
use crate::shelf::{self, Head, Lack, Shelf};
use crate::store::{self, Directory, Stamp};

/// Raised whenever fields, keys or ranking data change, so that the index is made again.
const FORMAT: u32 = 3;

/// What the index's head adds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Details {
    format: u32,
    pub(super) collation: Collation,
}

impl Details {
    pub(super) fn new(directory: &Directory) -> Self {
        Self { format: FORMAT, collation: directory.settings().collation.clone() }
    }
}

pub(super) fn shelf(directory: &Directory) -> Shelf {
    Shelf::new(directory, "search")
}

/// The head of the index that can be read.
pub(crate) fn head(directory: &Directory) -> Result<Head<Details>, Lack> {
    let head = shelf(directory).head::<Details>()?;
    if head.details.format == FORMAT { Ok(head) } else { Err(Lack::Missing) }
}

/// The same, if changes can be added to it.
pub(super) fn head_to_update(directory: &Directory) -> Option<Head<Details>> {
    head(directory).ok().filter(|head| head.details == Details::new(directory))
}

/// The last change that the index has applied; `None` if it has to be made from nothing.
pub fn stamp(directory: &Directory) -> Option<Stamp> {
    head_to_update(directory).map(|head| head.stamp)
}

/// Reads the whole index, and marks it as damaged if a checksum fails.
pub(crate) fn verify(directory: &Directory) -> store::Result<()> {
    let Ok(before) = head(directory) else { return Ok(()) };
    let failed = catch_unwind(|| files::open(&before.folder)?.validate_checksum());
    let is_sound = matches!(failed, Ok(Ok(files)) if files.is_empty());
    // An import may have deleted a file meanwhile.
    if is_sound || head(directory).as_ref() != Ok(&before) {
        Ok(())
    } else {
        shelf::condemn(&before.folder)
    }
}
