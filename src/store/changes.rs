//! The numbered log of documents that have changed. Indexes and consumers both follow it.

use std::fmt;
use std::str::FromStr;

use jiff::Timestamp;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};

use super::entry::{EntityId, Entry, State};
use super::resolve::Resolver;
use super::schema::{self, Meta, column, execute, value};
use super::{Error, Result, Standing, View};
use crate::rdf::Address;

const TERMS: EntityId = -1;
const ONTOLOGY: EntityId = -2;

/// A state of the database. An index of another generation is made again from nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stamp {
    pub generation: u64,
    /// The number of the last change.
    pub position: u64,
}

impl Stamp {
    pub(super) fn read(db: &Connection) -> Result<Self> {
        let generation: i64 = schema::meta(db, Meta::Generation)?.unwrap_or_default();
        let position: Option<i64> =
            value(db, "SELECT coalesce(max(position), 0) FROM changes", [])?;
        Ok(Self {
            generation: generation.cast_unsigned(),
            position: position.unwrap_or_default().cast_unsigned(),
        })
    }

    /// Whether applying later changes can bring an index at this stamp to `later`.
    pub fn leads_to(self, later: Self) -> bool {
        self.generation == later.generation && self.position <= later.position
    }
}

/// The form used in folder names.
impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:012x}-{}", self.generation, self.position)
    }
}

impl FromStr for Stamp {
    type Err = std::num::ParseIntError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let (generation, position) = name.split_once('-').unwrap_or((name, ""));
        Ok(Self { generation: u64::from_str_radix(generation, 16)?, position: position.parse()? })
    }
}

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

pub(super) fn log_document(db: &Connection, document: &Document) -> Result<()> {
    let id = if *document == Document::Terms { TERMS } else { ONTOLOGY };
    log(db, id, Activity::Update, Timestamp::now())
}

pub(super) fn log_entities(db: &Connection, ids: &[EntityId]) -> Result<()> {
    let now = Timestamp::now();
    for &id in ids {
        let standing = match value(db, "SELECT state FROM entities WHERE id = ?", [id])? {
            Some(State::Live) => Standing::Live,
            _ => Resolver::new(db).standing(&Entry::numbered(db, id)?.address)?,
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
        log(db, id, activity, now)?;
    }
    Ok(())
}

fn log(db: &Connection, id: EntityId, activity: Activity, at: Timestamp) -> Result<()> {
    let sql = "INSERT INTO changes (entity, activity, at) VALUES (?, ?, ?)";
    execute(db, sql, (id, <&str>::from(activity), at.as_second())).map(drop)
}

pub(super) fn moment(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}

impl View {
    /// Up to `limit` changes that follow a position, oldest first.
    pub fn changes(&self, after: u64, limit: u32) -> Result<Vec<Change>> {
        let sql = "SELECT position, entity, address, activity, at FROM changes LEFT JOIN entities ON entity = id
                   WHERE position > ? ORDER BY position LIMIT ?";
        let mut select = self.db().prepare_cached(sql)?;
        let read = |row: &rusqlite::Row<'_>| {
            let document = match row.get(1)? {
                TERMS => Document::Terms,
                ONTOLOGY => Document::Ontology,
                _ => Document::Entity(Address::from_stored(row.get(2)?)),
            };
            let activity = row
                .get::<_, String>(3)?
                .parse()
                .map_err(|_| Error::Damaged("an activity".into()))?;
            let position = row.get::<_, i64>(0)?.cast_unsigned();
            Ok(Change { position, document, activity, at: moment(row.get(4)?) })
        };
        select.query_and_then((i64::try_from(after).unwrap_or(i64::MAX), limit), read)?.collect()
    }

    /// Each entity whose triples changed after a position, once.
    pub fn changed_since(&self, position: u64) -> Result<Vec<Address>> {
        let sql = "SELECT address FROM entities WHERE id IN (SELECT entity FROM changes WHERE position > ?)";
        let addresses = column(self.db(), sql, [position.cast_signed()])?;
        Ok(addresses.into_iter().map(Address::from_stored).collect())
    }

    /// When an entity's triples last changed.
    pub fn modified(&self, address: &Address) -> Result<Option<Timestamp>> {
        let sql =
            "SELECT at FROM changes WHERE entity = (SELECT id FROM entities WHERE address = ?)
                   ORDER BY position DESC";
        Ok(value(self.db(), sql, [address.as_str()])?.map(moment))
    }

    /// When anything last changed.
    pub fn last_modified(&self) -> Result<Option<Timestamp>> {
        Ok(value(self.db(), "SELECT at FROM changes ORDER BY position DESC", [])?.map(moment))
    }
}
