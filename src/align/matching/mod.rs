//! The matcher. It knows nothing of where a portrait came from.
//!
//! Points order the candidates but never accept one: that takes rules which a cataloguer can read
//! in the evidence, and the absence of any rival.

mod blocking;
mod comparison;
mod generic;
mod likeness;
mod name;
mod pool;
mod portrait;
mod ranking;

pub(super) use comparison::Comparison;
pub(super) use pool::{Pool, PoolBuilder};
pub(super) use portrait::{Portrait, Role};
pub(super) use ranking::{Candidate, Neighbours, look_back, rank};
