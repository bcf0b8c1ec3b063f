//! What OAI-PMH headers have said of records. Rows are only added, so an import's can be taken away.

use rusqlite::{Connection, Row};

use super::entry::EntityId;
use super::key::Key;
use crate::store::Result;
use crate::store::directory::schema::execute;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::store) struct Item {
    pub(in crate::store) identifier: String,
    pub(in crate::store) datestamp: Option<String>,
    pub(in crate::store) deleted: bool,
    /// `None` for a deletion that fitted no record.
    pub(in crate::store) entity: Option<EntityId>,
}

const SELECT: &str = "SELECT identifier, datestamp, deleted, entity FROM items";
/// On a tie, a record that comes under one identifier outlasts its deletion under another.
const NEWEST_FIRST: &str = "ORDER BY datestamp DESC, deleted, rowid DESC";

impl Item {
    /// All that was said under an identifier, newest first.
    pub(in crate::store) fn under(
        db: &Connection,
        source: &str,
        identifier: &str,
    ) -> Result<Vec<Self>> {
        let sql = format!("{SELECT} WHERE key = ? AND identifier = ? {NEWEST_FIRST}");
        let key = Key::item(source, identifier);
        db.prepare_cached(&sql)?.query_and_then((key, identifier), Self::read)?.collect()
    }

    /// The newest word on a record.
    pub(in crate::store) fn latest_of(db: &Connection, entity: EntityId) -> Result<Option<Self>> {
        let sql = format!("{SELECT} WHERE entity = ? {NEWEST_FIRST}");
        let items: Vec<Self> = db
            .prepare_cached(&sql)?
            .query_and_then([entity], Self::read)?
            .collect::<Result<_>>()?;
        let Some(newest) = items.first() else { return Ok(None) };
        let ends_it = |item: &&Self| {
            item.deleted
                && item.identifier == newest.identifier
                && !super::rank::is_older(item.datestamp.as_deref(), newest.datestamp.as_deref())
        };
        Ok(Some(items.iter().find(ends_it).unwrap_or(newest).clone()))
    }

    pub(in crate::store) fn insert(
        &self,
        db: &Connection,
        source: &str,
        import: i64,
    ) -> Result<()> {
        let Self { identifier, datestamp, deleted, entity } = self;
        let row = (Key::item(source, identifier), identifier, datestamp, deleted, entity, import);
        execute(db, "INSERT INTO items VALUES (?, ?, ?, ?, ?, ?)", row).map(drop)
    }

    fn read(row: &Row<'_>) -> Result<Self> {
        let (identifier, datestamp, deleted, entity) = row.try_into()?;
        Ok(Self { identifier, datestamp, deleted, entity })
    }
}
