//! Consistent reads, by any number of processes.

pub(super) mod audit;
pub(super) mod feed;
pub(super) mod history;
mod labels;
mod parallels;
pub(super) mod view;
