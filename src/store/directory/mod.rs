//! The folder and its database file: opening, locking, copying.

pub(super) mod access;
pub(super) mod backup;
pub(super) mod faults;
pub(super) mod files;
pub(super) mod lock;
mod migration;
pub(super) mod open;
pub(super) mod reader;
pub(super) mod role;
pub(super) mod schema;
pub(super) mod spare;
pub(super) mod stamp;
