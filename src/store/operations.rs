//! All that the holder of the write lock can do to the database, besides importing.

use super::erasing::erase::{self, Erasure};
use super::importing::rebuild;
use super::linking::decisions::{self, Decision};
use super::{Observer, Result, WriteLock};
use crate::rdf::Address;

impl WriteLock {
    /// Records decisions, all or none, and returns how many changed anything.
    /// A verdict that is repeated keeps its first evidence and date.
    pub fn decide(&self, decisions: &[Decision]) -> Result<usize> {
        decisions::decide(self, decisions)
    }

    /// Makes the triples again and voids the indexes. Only documents that differ enter the log.
    pub fn rebuild(&self, observer: &dyn Observer) -> Result<()> {
        let mut db = self.connect()?;
        let transaction = db.transaction()?;
        rebuild::derive_all(&transaction, self.directory(), observer)?;
        Ok(transaction.commit()?)
    }

    /// Erases an entity from the database. The indexes and dumps become void with it.
    pub fn erase(
        &self,
        address: &Address,
        dry_run: bool,
        observer: &dyn Observer,
    ) -> Result<Erasure> {
        erase::erase(self, address, dry_run, observer)
    }

    /// Rewrites the database file if its free pages or its log may still hold erased text.
    pub fn purge(&self, observer: &dyn Observer) -> Result<()> {
        erase::purge(self, observer)
    }
}
