//! Removes a person from all that is stored, and keeps them out.

pub(super) mod bars;
pub(super) mod elsewhere;
pub(super) mod erase;
mod forms;
mod kin;
mod lookout;
mod namesakes;
pub(super) mod plan;
pub(super) mod purge;
mod redact;
pub(super) mod register;
pub(super) mod scrub;
pub(super) mod subject;
mod sweep;
mod text;
