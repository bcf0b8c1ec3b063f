//! Consistent reads, by any number of processes.

pub(super) mod audit;
pub(super) mod feed;
pub(super) mod history;
mod labels;
pub(super) mod listed;
mod parallels;
pub(super) mod view;
