//! What the tables hold, and how it is encoded.

pub(super) mod bundle;
pub(super) mod entry;
pub(super) mod key;
pub(super) mod pack;
pub(super) mod publication;
pub(super) mod versions;
