//! What the suites share: outside material, peers, and ways to run the binary.

mod library;
pub mod graphs;
mod outside;
mod server;

pub use library::{BASE, Library, Run, nomina, repository};
pub use outside::{peer, shared};
pub use server::{Reply, Server, eventually};
