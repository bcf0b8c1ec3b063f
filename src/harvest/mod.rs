//! Keeps a source current from an OAI-PMH repository.
//!
//! Pages are first saved in the data directory, without its lock, and become one import when the
//! list has ended. So a harvest that breaks off has changed nothing, and the next one goes on from
//! the saved pages.

mod client;
mod error;
mod list;
mod reply;
mod repository;
mod run;
mod spool;

pub(crate) use client::{Audience, TIMEOUT};
pub(crate) use run::{Harvested, Request, harvest};
