//! The numbered log of documents that have changed. Indexes and consumers both follow it.

use jiff::Timestamp;
use rusqlite::Connection;
use strum::{EnumString, IntoStaticStr};

use super::resolve::{Fates, Resolver, Standing};
use crate::rdf::Address;
use crate::store::directory::schema::{self, Meta, execute, value};
use crate::store::rows::entry::{EntityId, Entry, State};
use crate::store::{Result, Stamp};

pub(in crate::store) const TERMS: EntityId = -1;
pub(in crate::store) const ONTOLOGY: EntityId = -2;

/// One of the documents that together make the graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Document {
    Entity(Address),
    Terms,
    Ontology,
}

/// What happened to a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
pub enum Activity {
    Create,
    Update,
    /// Merged or split.
    Deprecate,
    Delete,
}

/// An entry of the log.
#[derive(Clone, Debug)]
pub struct Change {
    pub position: u64,
    pub document: Document,
    pub activity: Activity,
    pub at: Timestamp,
}

pub(in crate::store) fn log_document(db: &Connection, document: &Document) -> Result<()> {
    let id = if *document == Document::Terms { TERMS } else { ONTOLOGY };
    log(db, leap(db)?, id, Activity::Update, Timestamp::now())
}

pub(in crate::store) fn log_entities(
    db: &Connection,
    ids: &[EntityId],
    fates: &Fates,
) -> Result<()> {
    let mut position = if ids.is_empty() { None } else { leap(db)? };
    let now = Timestamp::now();
    for &id in ids {
        let standing = match value(db, "SELECT state FROM entities WHERE id = ?", [id])? {
            Some(State::Live) => Standing::Live,
            _ => Resolver::new(db, fates).standing(&Entry::numbered(db, id)?.address)?,
        };
        let sql =
            "SELECT activity <> 'Delete' FROM changes WHERE entity = ? ORDER BY position DESC";
        let activity = match standing {
            Standing::Live | Standing::Awaited if value(db, sql, [id])? == Some(true) => {
                Activity::Update
            }
            Standing::Live | Standing::Awaited => Activity::Create,
            Standing::Merged(_) | Standing::Split(_) => Activity::Deprecate,
            Standing::Deleted | Standing::Erased | Standing::Unknown => Activity::Delete,
        };
        log(db, position.take(), id, activity, now)?;
    }
    Ok(())
}

/// The position of a restored database's first change. Consumers may hold positions that the original
/// went on to use, so the log leaps to the time in microseconds, which no count of changes overtakes.
fn leap(db: &Connection) -> Result<Option<i64>> {
    if schema::meta(db, Meta::Copied)? != Some(true) {
        return Ok(None);
    }
    let next = Stamp::read(db)?.position.cast_signed() + 1;
    let position = Timestamp::now().as_microsecond().max(next);
    let skipped: i64 = schema::meta(db, Meta::SkippedPositions)?.unwrap_or_default();
    schema::set_meta(db, Meta::SkippedPositions, skipped + position - next)?;
    schema::set_meta(db, Meta::Copied, false)?;
    Ok(Some(position))
}

fn log(
    db: &Connection,
    position: Option<i64>,
    id: EntityId,
    activity: Activity,
    at: Timestamp,
) -> Result<()> {
    let sql = "INSERT INTO changes VALUES (?, ?, ?, ?)";
    execute(db, sql, (position, id, <&str>::from(activity), at.as_second())).map(drop)
}
