//! The matcher. It knows nothing of where a portrait came from.
//!
//! Points order the candidates but never accept one: that takes rules which a cataloguer can read
//! in the evidence, and the absence of any rival.

mod addition;
mod blocking;
mod comparison;
mod corporate;
mod lifetime;
mod likeness;
mod lists;
mod name;
mod pair;
mod personal;
mod pool;
mod portrait;
mod ranking;
mod rules_for_others;
mod rules_for_persons;
mod sound;
mod title;
mod weighing;
mod word;

pub(super) use comparison::Comparison;
pub(super) use pool::{Pool, PoolBuilder};
pub(super) use portrait::{MOST_TITLES, Portrait, Role, Trait};
pub(super) use ranking::{Candidate, Neighbours, look_back, rank, shortlist};
