//! Reads the log of changes.

use jiff::Timestamp;

use super::view::View;
use crate::rdf::Address;
use crate::store::directory::schema::{self, Meta, column, moment, value};
use crate::store::linking::changes::{Change, Document, ONTOLOGY, TERMS};
use crate::store::{Error, Result};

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

    /// How many changes there are: fewer than the last position, once a backup has been restored.
    pub(crate) fn count_changes(&self) -> Result<u64> {
        let skipped: Option<i64> = schema::meta(self.db(), Meta::SkippedPositions)?;
        Ok(self.stamp().position - skipped.unwrap_or_default().cast_unsigned())
    }

    /// Whether this log has ever stood at a position.
    pub(crate) fn has_position(&self, position: u64) -> Result<bool> {
        let sql = "SELECT 1 FROM changes WHERE position = ?";
        Ok(position == 0 || value::<i64>(self.db(), sql, [position.cast_signed()])?.is_some())
    }

    /// The position that lies some changes before another.
    pub(crate) fn position_before(&self, position: u64, changes: u32) -> Result<u64> {
        let sql = "SELECT position FROM changes WHERE position <= ? ORDER BY position DESC LIMIT 1 OFFSET ?";
        let found: Option<i64> = value(self.db(), sql, (position.cast_signed(), changes))?;
        Ok(found.unwrap_or_default().cast_unsigned())
    }

    /// Each entity whose triples changed after a position, once.
    pub fn changed_since(&self, position: u64) -> Result<Vec<Address>> {
        let sql = "SELECT address FROM entities WHERE id IN (SELECT entity FROM changes WHERE position > ?)";
        let addresses = column(self.db(), sql, [position.cast_signed()])?;
        Ok(addresses.into_iter().map(Address::from_stored).collect())
    }

    /// Up to `limit` addresses that follow a place in the order of loading, each with its own.
    pub(crate) fn addresses_after(&self, place: u64, limit: u32) -> Result<Vec<(u64, Address)>> {
        let sql = "SELECT id, address FROM entities WHERE id > ? ORDER BY id LIMIT ?";
        let read = |row: &rusqlite::Row<'_>| {
            Ok((row.get::<_, i64>(0)?.cast_unsigned(), Address::from_stored(row.get(1)?)))
        };
        self.db().prepare_cached(sql)?.query_and_then((place.cast_signed(), limit), read)?.collect()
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
