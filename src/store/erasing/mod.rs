//! Removes a person from all that is stored, and keeps them out.

pub(super) mod erase;
pub(super) mod scrub;
