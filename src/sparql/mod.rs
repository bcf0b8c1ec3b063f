//! Read-only SPARQL over the graph.
//!
//! Oxigraph cannot interrupt every operator, and has no bound on memory. So queries run in worker
//! processes, where one that runs away, or that nobody waits for any more, is simply killed.

mod answer;
mod confine;
mod description;
mod error;
mod evaluate;
mod federation;
mod format;
mod lexer;
mod lookups;
mod mentions;
mod parse;
mod pool;
mod preview;
mod process;
mod table;
mod wire;
mod worker;
mod write;

pub use crate::settings::QueryLimits as Limits;
pub use answer::Answer;
pub use description::service_description;
pub use error::{Error, Position};
pub use format::{Format, RowFormat};
pub(crate) use mentions::{Mention, mentions};
pub use pool::Pool;
pub use preview::Preview;
pub use wire::Request;
pub use worker::{WORKER_COMMAND, work};
