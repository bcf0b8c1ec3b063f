//! `--full`: retires the live records that the files lack, if the files can be trusted to be whole.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::journal::Journal;
use super::options::Harvest;
use crate::frad::RecordKind;
use crate::mapping::Origin;
use crate::marc::{Page, Shortfall, shortfall};
use crate::store::directory::schema::{column, value};
use crate::store::rows::entry::{EntityId, Entry};
use crate::store::rows::versions::Outcome;
use crate::store::{Error, Result};

/// What the files have shown of the source.
#[derive(Default)]
pub(super) struct Census {
    /// The records met, each with the last file that had it.
    pub(super) present: FxHashMap<EntityId, u32>,
    pub(super) kinds: FxHashSet<RecordKind>,
    pub(super) pages: BTreeSet<Page>,
    /// Part of the input was lost, so a record that seems absent may have been there.
    pub(super) has_gaps: bool,
}

impl Census {
    /// Why nothing may be retired. A harvest has followed the tokens itself, and knows best.
    pub(super) fn lack(&self, harvest: Option<&Harvest>, force: bool) -> Option<String> {
        let is_overruled = |lack: &Shortfall| force && matches!(lack, Shortfall::Estimate { .. });
        match harvest {
            Some(harvest) => (harvest.doubt.as_ref().filter(|_| harvest.is_cut || !force))
                .map(|doubt| format!("--full retires nothing: {doubt}")),
            None => (shortfall(&self.pages).filter(|lack| !is_overruled(lack))).map(|lack| {
                format!("the harvest is unfinished, so --full retires nothing: {lack}")
            }),
        }
    }

    /// Of the kinds that the files hold.
    pub(super) fn retire_absent(
        &self,
        journal: &mut Journal,
        file: Arc<str>,
        lack: Option<String>,
        force: bool,
    ) -> Result<()> {
        let sql = "SELECT id FROM entities
                   WHERE state = 1 AND address > ?1 || '/' AND address < ?1 || '0'
                     AND (substr(address, length(?1) + 1, 5) = '/bib/') = ?2";
        let (mut absent, mut live) = (Vec::new(), 0);
        for kind in &self.kinds {
            let of_kind = (journal.source.as_str(), *kind == RecordKind::Bibliographic);
            let ids = column::<EntityId>(journal.db, sql, of_kind)?;
            live += ids.len() as u64;
            absent.extend(ids.into_iter().filter(|id| !self.present.contains_key(id)));
        }
        if let Some(lack) = lack {
            journal.observer.note(&lack);
            journal.summary.spared = absent.len() as u64;
            return Ok(());
        }
        let mut lost = 0;
        for id in &absent {
            let sql = "SELECT 1 FROM renumberings WHERE old = ?";
            lost += u64::from(value::<i64>(journal.db, sql, [id])?.is_none());
        }
        let live = (live + journal.summary.retired).saturating_sub(journal.summary.created);
        if !force && lost * 10 > live {
            return Err(Error::TooManyAbsent { absent: lost, live });
        }
        if !force && self.has_gaps {
            journal.observer.note("part of the input was unreadable, so --full retires nothing; mend it, or add --force");
            journal.summary.spared = absent.len() as u64;
            return Ok(());
        }
        let origin = Origin { file, position: None };
        for id in absent {
            let address = Entry::numbered(journal.db, id)?.address;
            journal.withdraw(&address, Outcome::Absent, &origin, None)?;
        }
        Ok(())
    }
}
