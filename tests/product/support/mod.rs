//! What the suites share: outside material, peers, and ways to run the binary.

mod outside;

pub use outside::{peer, shared};
