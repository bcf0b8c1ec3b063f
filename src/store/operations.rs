//! All that the holder of the write lock can do to the database, besides importing.

use super::erasing::{erase, purge};
use super::importing::{rebase, rebuild, undo};
use super::linking::decisions::{self, Decision};
use super::{Erasure, Observer, Plan, Registered, Result, Subject, Undone, WriteLock};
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
        let subject = Subject::Record(address.clone());
        Ok(self.erase_if(&subject, observer, |_| Ok(!dry_run))?.erasure)
    }

    /// Plans an erasure, and carries it out if `confirm` agrees to the plan.
    pub(crate) fn erase_if(
        &self,
        subject: &Subject,
        observer: &dyn Observer,
        confirm: impl FnOnce(&Plan) -> Result<bool>,
    ) -> Result<Plan> {
        erase::erase(self, subject, observer, confirm)
    }

    /// Applies an erasure that was made in another copy of the data. `None` if this copy has it.
    pub(crate) fn erase_again(
        &self,
        earlier: &Registered,
        observer: &dyn Observer,
    ) -> Result<Option<Plan>> {
        erase::erase_again(self, earlier, observer)
    }

    /// Rewrites the database file if its free pages or its log may still hold erased text.
    pub fn purge(&self, observer: &dyn Observer) -> Result<()> {
        purge::purge(self, observer)
    }

    /// Takes an import back, unless a later one has built on it.
    pub(crate) fn undo(
        &self,
        import: i64,
        dry_run: bool,
        observer: &dyn Observer,
    ) -> Result<Undone> {
        undo::undo(self, import, dry_run, observer)
    }

    /// Leaves a base on localhost for another. The directory must be opened anew afterwards.
    pub(crate) fn rebase(self, base: &str, observer: &dyn Observer) -> Result<()> {
        rebase::rebase(&self, base, observer)
    }
}
