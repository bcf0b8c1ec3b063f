//! What the tables hold, and how it is encoded.

pub(super) mod bookmarks;
pub(super) mod bundle;
pub(super) mod entry;
pub(super) mod imports;
pub(super) mod items;
pub(super) mod key;
pub(super) mod likeness;
pub(super) mod lineage;
pub(super) mod pack;
pub(super) mod publication;
pub(super) mod rank;
pub(super) mod versions;
