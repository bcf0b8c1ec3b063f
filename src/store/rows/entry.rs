//! The row that each address has, and what a link finds in it.

use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Connection, Row};
use serde::{Deserialize, Serialize};

use crate::frad::{Attribute, Entity, Reference, Relink};
use crate::rdf::{Address, Card};
use crate::store::directory::schema::{blob, execute, value};
use crate::store::{Error, Result};

pub(in crate::store) type EntityId = i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::store) enum State {
    /// Cited, cancelled or rejected, but with no accepted version.
    Recordless = 0,
    Live = 1,
    Retired = 2,
    Erased = 3,
}

impl ToSql for State {
    fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
        (*self as i64).to_sql(to)
    }
}

impl FromSql for State {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        let number = value.as_i64()?;
        let states = [Self::Recordless, Self::Live, Self::Retired, Self::Erased];
        states
            .into_iter()
            .find(|state| *state as i64 == number)
            .ok_or(FromSqlError::OutOfRange(number))
    }
}

/// All of a record that other records' links depend on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct Profile {
    pub(in crate::store) card: Card,
    pub(in crate::store) successors: Vec<Reference>,
    pub(in crate::store) relinks: Vec<Relink>,
    /// Those of birth and death, or of a beginning and an end.
    pub(in crate::store) years: [Option<i32>; 2],
    pub(in crate::store) is_pseudonym: bool,
    pub(in crate::store) is_undifferentiated: bool,
    /// The card's headings that have words which do not file: the place of each, and the rest of it.
    pub(in crate::store) filed_as: Vec<(usize, String)>,
}

impl Profile {
    pub(in crate::store) fn of(entity: &Entity) -> Self {
        let year =
            |ends: [Attribute; 2]| ends.iter().find_map(|end| entity.attributes.date(*end)?.year());
        let ends = [
            [Attribute::BirthDate, Attribute::StartDate],
            [Attribute::DeathDate, Attribute::EndDate],
        ];
        Self {
            card: Card::of(entity),
            successors: Vec::new(),
            relinks: Vec::new(),
            years: ends.map(year),
            is_pseudonym: entity.is_pseudonym(),
            is_undifferentiated: entity
                .authorized()
                .any(|it| it.attributes.has(Attribute::Undifferentiated)),
            filed_as: (entity.authorized().enumerate())
                .filter_map(|(at, point)| Some((at, point.filed_as()?.to_owned())))
                .collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::store) struct Entry {
    pub(in crate::store) id: EntityId,
    pub(in crate::store) address: Address,
    pub(in crate::store) state: State,
    pub(in crate::store) profile: Option<Profile>,
}

impl Entry {
    pub(in crate::store) fn at(db: &Connection, address: &Address) -> Result<Option<Self>> {
        let sql = "SELECT id, address, state, profile FROM entities WHERE address = ?";
        db.prepare_cached(sql)?.query([address.as_str()])?.next()?.map(Self::read).transpose()
    }

    pub(in crate::store) fn numbered(db: &Connection, id: EntityId) -> Result<Self> {
        let sql = "SELECT id, address, state, profile FROM entities WHERE id = ?";
        let found = db.prepare_cached(sql)?.query([id])?.next()?.map(Self::read);
        found.unwrap_or_else(|| Err(Error::Damaged(format!("entity {id} is missing"))))
    }

    fn read(row: &Row<'_>) -> Result<Self> {
        let profile = Some(blob(row, 3)?).filter(|bytes| !bytes.is_empty());
        Ok(Self {
            id: row.get(0)?,
            address: Address::from_stored(row.get(1)?),
            state: row.get(2)?,
            profile: profile.map(postcard::from_bytes).transpose()?,
        })
    }
}

pub(in crate::store) fn id_of(db: &Connection, address: &Address) -> Result<Option<EntityId>> {
    value(db, "SELECT id FROM entities WHERE address = ?", [address.as_str()])
}

/// The address's id, which is made if it has none.
pub(in crate::store) fn register(db: &Connection, address: &Address) -> Result<EntityId> {
    id_of(db, address)?.map_or_else(|| insert(db, address), Ok)
}

pub(in crate::store) fn insert(db: &Connection, address: &Address) -> Result<EntityId> {
    execute(db, "INSERT INTO entities (address) VALUES (?)", [address.as_str()])?;
    Ok(db.last_insert_rowid())
}
