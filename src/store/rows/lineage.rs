//! All of a record's stored versions, and the order in which they would have been published.

use rusqlite::{Connection, Row};
use strum::{EnumString, IntoStaticStr};

use super::entry::EntityId;
use super::rank::{Horizon, Rank};
use super::versions::{COLUMNS, Outcome, PUBLISHED, SourceRecord};
use crate::dialect::Dialect;
use crate::frad::Description;
use crate::marc::Record;
use crate::store::Result;

/// Why a sound version is not in the public history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Shelved {
    /// It came after a newer one. A tombstone may still inherit from it.
    Late,
    /// Its import was taken back.
    Undone,
}

/// A row of `versions`.
#[derive(Clone, Debug)]
pub(crate) struct Stored {
    pub(crate) id: i64,
    pub(crate) shelved: Option<Shelved>,
    pub(in crate::store) datestamp: Option<String>,
    pub(crate) source: SourceRecord,
}

impl Stored {
    pub(in crate::store) fn columns() -> String {
        format!("{COLUMNS}, versions.id, datestamp")
    }

    /// Reads a row that begins with [`Stored::columns`].
    pub(in crate::store) fn read(row: &Row<'_>) -> Result<Self> {
        let shelved = row.get::<_, String>(1)?.parse().ok();
        Ok(Self {
            id: row.get(6)?,
            shelved,
            datestamp: row.get(7)?,
            source: SourceRecord::read(row)?,
        })
    }

    /// In the order of their coming.
    pub(in crate::store) fn all_of(db: &Connection, id: EntityId) -> Result<Vec<Self>> {
        let sql = format!("SELECT {} FROM versions WHERE entity = ? ORDER BY id", Self::columns());
        db.prepare_cached(&sql)?.query_and_then([id], Self::read)?.collect()
    }

    pub(crate) fn was_published(&self) -> bool {
        self.source.outcome != Outcome::Rejected
    }

    pub(in crate::store) fn description(&self) -> Option<Description> {
        let (record, dialect) = self.source.record.as_ref()?;
        dialect.describe(record).ok()
    }

    /// A withdrawal takes the stamp of the version before it, unless its own day is later.
    pub(in crate::store) fn rank(&self, before: Option<&Rank>) -> Rank {
        let datestamp = self.datestamp.clone();
        if self.source.record.is_none() {
            return Rank::of_withdrawal(datestamp, before.and_then(|rank| rank.stamp.clone()));
        }
        let stamp = self.description().and_then(|description| description.version);
        let stamp = Horizon::at(self.source.at.as_second()).stamp(stamp);
        Rank { stamp, datestamp, is_withdrawal: false }
    }
}

/// The rank of the last of these versions that was published.
pub(in crate::store) fn current_rank(versions: &[Stored]) -> Option<Rank> {
    let last_record = versions
        .iter()
        .rposition(|version| version.was_published() && version.source.record.is_some());
    let since =
        versions[last_record.unwrap_or(0)..].iter().filter(|version| version.was_published());
    since.fold(None, |before, version| Some(version.rank(before.as_ref())))
}

/// The published versions, with each late one where its stamp puts it.
pub(in crate::store) fn in_order(mut versions: Vec<Stored>) -> Vec<SourceRecord> {
    versions.retain(|version| version.was_published() || version.shelved == Some(Shelved::Late));
    if versions.iter().all(Stored::was_published) {
        return versions.into_iter().map(|version| version.source).collect();
    }
    let mut ordered: Vec<(Rank, SourceRecord)> = Vec::new();
    for version in versions {
        let rank = version.rank(ordered.last().map(|(rank, _)| rank));
        let place = match ordered.split_last() {
            _ if version.was_published() => ordered.len(),
            Some((_, earlier)) => {
                earlier.iter().rposition(|(other, _)| !rank.precedes(other)).map_or(0, |at| at + 1)
            }
            None => continue,
        };
        ordered.insert(place, (rank, version.source));
    }
    ordered.into_iter().map(|(_, source)| source).collect()
}

/// A version that says whom a number stands for.
pub(in crate::store) struct Headed {
    pub(in crate::store) record: Record,
    pub(in crate::store) dialect: Dialect,
    pub(in crate::store) description: Description,
}

impl Headed {
    /// The last published version with a heading.
    pub(in crate::store) fn published(db: &Connection, id: EntityId) -> Result<Option<Self>> {
        Self::last(db, id, PUBLISHED)
    }

    pub(in crate::store) fn undone(db: &Connection, id: EntityId) -> Result<Option<Self>> {
        Self::last(db, id, "outcome = 'undone'")
    }

    fn last(db: &Connection, id: EntityId, condition: &str) -> Result<Option<Self>> {
        let sql = format!(
            "SELECT {COLUMNS} FROM versions WHERE entity = ? AND {condition} ORDER BY id DESC"
        );
        for version in db.prepare_cached(&sql)?.query_and_then([id], SourceRecord::read)? {
            if let Some((record, dialect)) = version?.record
                && let Ok(description) = dialect.describe(&record)
                && description.entity.authorized().next().is_some()
            {
                return Ok(Some(Self { record, dialect, description }));
            }
        }
        Ok(None)
    }
}
