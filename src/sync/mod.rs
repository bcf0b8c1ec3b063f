//! Keeps a graph in an outside SPARQL engine equal to ours.
//!
//! We keep no copy of what was sent, since it would hold erased names. For each document that the
//! change log names, the engine is asked what it has, and gets the difference. So any step can be
//! done again after a failure. The engine holds our triples and nothing else: that it still has our
//! last writes is told by reading a few of those documents back.

mod adoption;
mod census;
mod connection;
mod credentials;
mod difference;
mod engine;
mod error;
mod run;
mod session;
mod state;
mod statement;
mod target;

pub(crate) use adoption::Start;
pub(crate) use credentials::Credentials;
pub(crate) use run::{Options, run};
pub(crate) use target::Target;
