//! What the suites share: outside material, peers, and ways to run the binary.

pub mod churn;
mod lines;
mod browser;
mod library;
pub mod graphs;
mod outside;
pub mod reading;
pub mod records;
mod server;

pub use lines::{assert_same_graph, lines_of, parse_graph};
pub use browser::{Browser, DOWN, ENTER};
pub use library::{BASE, Library, Run, nomina, repository};
pub use outside::{peer, shared};
pub use server::{Reply, Server, eventually};
