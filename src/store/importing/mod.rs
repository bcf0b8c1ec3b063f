//! Takes records in, and derives their triples.

pub(super) mod batch;
pub(super) mod candidate;
pub(super) mod import;
pub(super) mod options;
pub(super) mod rebuild;
