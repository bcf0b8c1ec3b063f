//! Where each harvest left off. A bookmark is saved with its import, and goes when that is undone.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use crate::store::directory::schema::{Meta, meta, set_meta};
use crate::store::{Error, Result};

/// For each list. An undo that reaches further back makes the next harvest read the whole list.
const KEPT: usize = 50;

/// A repository's records, or one set of them, as they go into a source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct HarvestedList {
    pub(crate) source: String,
    pub(crate) url: String,
    pub(crate) set: Option<String>,
}

/// Times are in seconds since 1970.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bookmark {
    pub(crate) list: HarvestedList,
    pub(crate) prefix: String,
    /// By the repository's clock. All that changed before it has been imported.
    pub(crate) clock: Option<i64>,
    /// The repository's clock before a list that may have skipped records. `clock` then stays
    /// behind it, so that the period is asked for once more.
    pub(crate) doubted_clock: Option<i64>,
    /// By our clock.
    pub(crate) at: i64,
    /// When the list was last read from its start, by our clock.
    pub(crate) whole_at: Option<i64>,
}

/// With the number of its import, oldest first.
type Saved = Vec<(i64, Bookmark)>;

impl Bookmark {
    /// The last one of each list, newest first.
    pub(in crate::store) fn latest(db: &Connection) -> Result<Vec<Self>> {
        Ok(newest(load(db)?, 1).into_iter().rev().map(|(_, bookmark)| bookmark).collect())
    }

    pub(in crate::store) fn add(db: &Connection, import: i64, new: &[Self]) -> Result<()> {
        let mut saved = load(db)?;
        saved.extend(new.iter().map(|bookmark| (import, bookmark.clone())));
        save(db, &newest(saved, KEPT))
    }

    /// Later harvests counted on what the import brought, so their bookmarks go too.
    pub(in crate::store) fn forget_since(db: &Connection, import: i64, source: &str) -> Result<()> {
        let mut saved = load(db)?;
        saved.retain(|(number, bookmark)| *number < import || bookmark.list.source != source);
        save(db, &saved)
    }
}

fn newest(saved: Saved, of_each_list: usize) -> Saved {
    let mut kept = Saved::new();
    for one in saved.into_iter().rev() {
        if kept.iter().filter(|newer| newer.1.list == one.1.list).count() < of_each_list {
            kept.push(one);
        }
    }
    kept.reverse();
    kept
}

fn load(db: &Connection) -> Result<Saved> {
    let text: Option<String> = meta(db, Meta::Bookmarks)?;
    serde_json::from_str(text.as_deref().unwrap_or("[]"))
        .map_err(|_| Error::Damaged("the harvests' bookmarks cannot be read".into()))
}

fn save(db: &Connection, saved: &Saved) -> Result<()> {
    set_meta(db, Meta::Bookmarks, serde_json::json!(saved).to_string())
}
