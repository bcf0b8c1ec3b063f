//! Resolves each record's links, and writes and logs what follows from them.

pub(super) mod changes;
pub(super) mod decisions;
mod doubts;
pub(super) mod link;
pub(super) mod parallels;
pub(super) mod rejections;
pub(super) mod resolve;
mod unnumbered;
pub(super) mod writer;
