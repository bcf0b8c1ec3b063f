//! Takes records in, derives their triples, and takes them back.

mod absence;
mod admission;
mod batch;
mod candidate;
mod deletions;
mod guard;
pub(super) mod import;
mod journal;
pub(super) mod options;
pub(super) mod rebase;
pub(super) mod rebuild;
pub(super) mod renumbering;
pub(super) mod undo;
