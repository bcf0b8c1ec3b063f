//! What the suites share: outside material, peers, and ways to run the binary.

mod browser;
pub mod chronicle;
pub mod churn;
pub mod graphs;
pub mod harvests;
mod library;
mod lines;
mod outside;
mod proxy;
pub mod reading;
pub mod records;
mod server;

pub use browser::{Browser, CONTROL, DOWN, ENTER, ESCAPE, TAB};
pub use library::{BASE, Background, Library, Run, files_holding, nomina, repository};
pub use lines::{assert_same_graph, lines_of, parse_graph};
pub use outside::{peer, shared};
pub use proxy::Proxy;
pub use server::{Reply, Server, eventually};
