//! What requests and the server's upkeep tell each other about the indexes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::store;

#[derive(Default)]
pub(super) struct Upkeep {
    failure: Mutex<Option<String>>,
    search_is_suspect: AtomicBool,
}

impl Upkeep {
    /// Keeps the outcome of an attempt to bring the indexes up to date, in words that name no file.
    pub(super) fn note(&self, outcome: &store::Result<()>) {
        *self.last() = outcome.as_ref().err().map(|error| {
            let cause = if error.is_disk_full() {
                "the disk seems to be full"
            } else {
                "the cause is in the log"
            };
            format!("the indexes could not be brought up to date; {cause}")
        });
    }

    pub(super) fn failure(&self) -> Option<String> {
        self.last().clone()
    }

    /// Asks for the search index's checksums to be checked.
    pub(super) fn suspect_search(&self) {
        self.search_is_suspect.store(true, Ordering::Relaxed);
    }

    /// Whether that has been asked for since the last call.
    pub(super) fn search_was_suspected(&self) -> bool {
        self.search_is_suspect.swap(false, Ordering::Relaxed)
    }

    fn last(&self) -> MutexGuard<'_, Option<String>> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
