//! The list of imports.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use rusqlite::{Connection, Row};
use serde_json::json;

use crate::store::directory::schema::{execute, moment};
use crate::store::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub(crate) number: i64,
    pub(crate) at: Timestamp,
    pub(crate) source: String,
    /// As the operator named them.
    pub(crate) files: Vec<String>,
    pub(crate) counts: Vec<(u64, String)>,
    /// The ids of the versions that it stored.
    pub(crate) versions: RangeInclusive<i64>,
    pub(crate) undone: Option<Timestamp>,
}

impl Import {
    /// Oldest first.
    pub(in crate::store) fn all(db: &Connection) -> Result<Vec<Self>> {
        db.prepare("SELECT * FROM imports ORDER BY id")?.query_and_then([], Self::read)?.collect()
    }

    pub(in crate::store) fn insert(&self, db: &Connection) -> Result<()> {
        let (files, counts) = (json!(self.files).to_string(), json!(self.counts).to_string());
        let (first, last) = (self.versions.start(), self.versions.end());
        let row = (self.number, self.at.as_second(), &self.source, files, counts, first, last);
        execute(db, "INSERT INTO imports VALUES (?, ?, ?, ?, ?, ?, ?, NULL)", row).map(drop)
    }

    fn read(row: &Row<'_>) -> Result<Self> {
        let damaged = |_| Error::Damaged("the list of imports cannot be read".into());
        Ok(Self {
            number: row.get(0)?,
            at: moment(row.get(1)?),
            source: row.get(2)?,
            files: serde_json::from_str(&row.get::<_, String>(3)?).map_err(damaged)?,
            counts: serde_json::from_str(&row.get::<_, String>(4)?).map_err(damaged)?,
            versions: row.get(5)?..=row.get(6)?,
            undone: row.get::<_, Option<i64>>(7)?.map(moment),
        })
    }
}
