//! Every version of a record, as it is stored.

use jiff::Timestamp;
use rusqlite::{Connection, Row};
use strum::{EnumString, IntoStaticStr};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::entry::{self, EntityId};
use super::publication::Publication;
use crate::dialect::Dialect;
use crate::frad::{Entity, Finding, Status};
use crate::mapping::Mapper;
use crate::marc::Record;
use crate::rdf::Address;
use crate::store::directory::schema::moment;
use crate::store::{Error, Result};

/// What became of a version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Outcome {
    Accepted,
    /// Kept with its reasons, and never published.
    Rejected,
    /// Withdrawn by an OAI-PMH header.
    Deleted,
    /// Withdrawn because a whole source was given without it.
    Absent,
}

/// A version as it was stored, private fields and all.
#[derive(Clone, Debug)]
pub struct SourceRecord {
    pub at: Timestamp,
    pub outcome: Outcome,
    /// The file and position that it came from.
    pub origin: String,
    pub findings: Vec<Finding>,
    /// `None` for a withdrawal.
    pub record: Option<(Record, Dialect)>,
}

pub(in crate::store) const COLUMNS: &str = "at, outcome, origin, findings, record, dialect";

/// The versions of the public history.
pub(in crate::store) const PUBLISHED: &str = "outcome IN ('accepted', 'deleted', 'absent')";

impl SourceRecord {
    /// Reads a row that begins with [`COLUMNS`]. Any version outside the public history counts as rejected.
    pub(in crate::store) fn read(row: &Row<'_>) -> Result<Self> {
        let damaged = || Error::Damaged("a stored version cannot be read".into());
        let findings = row.get::<_, Option<String>>(3)?.map(|json| serde_json::from_str(&json));
        let record = row.get::<_, Option<String>>(4)?.zip(row.get::<_, Option<String>>(5)?);
        let record =
            record.map(|(text, dialect)| Record::from_stored(text).zip(dialect.parse().ok()));
        Ok(Self {
            at: moment(row.get(0)?),
            outcome: match row.get::<_, String>(1)?.as_str() {
                "late" | "undone" => Outcome::Rejected,
                outcome => outcome.parse().map_err(|_| damaged())?,
            },
            origin: row.get(2)?,
            findings: findings.transpose().map_err(|_| damaged())?.unwrap_or_default(),
            record: record.map(|record| record.ok_or_else(damaged)).transpose()?,
        })
    }
}

pub(in crate::store) fn versions_of(db: &Connection, id: EntityId) -> Result<Vec<SourceRecord>> {
    let sql = format!(
        "SELECT {COLUMNS} FROM versions WHERE entity = ? AND outcome NOT IN ('late', 'undone') ORDER BY id"
    );
    db.prepare_cached(&sql)?.query_and_then([id], SourceRecord::read)?.collect()
}

/// What the last of these published versions gives under today's mapping and policy.
pub(in crate::store) fn replay(
    mapper: &Mapper,
    address: &Address,
    versions: &[SourceRecord],
) -> Result<Publication> {
    replay_past(mapper, address, versions, None)
}

/// The entity as the last of these versions that was live describes it, before any policy.
pub(in crate::store) fn last_live(mapper: &Mapper, versions: &[SourceRecord]) -> Option<Entity> {
    let records = versions.iter().rev().filter_map(|version| version.record.as_ref());
    let mut described =
        records.filter_map(|(record, dialect)| mapper.describe(record, *dialect).ok());
    described.find(|description| description.status == Status::Live).map(|live| live.entity)
}

/// Like [`replay`], withholding also what is withheld of the entity as it is described at `present`.
pub(in crate::store) fn replay_past(
    mapper: &Mapper,
    address: &Address,
    versions: &[SourceRecord],
    present: Option<&Entity>,
) -> Result<Publication> {
    let source = address.source().parse().map_err(|_| Error::Damaged(address.to_string()))?;
    let mut tombstones = Vec::new();
    let mut last = None;
    for version in versions.iter().rev() {
        // A record that a later mapping cannot read is withdrawn rather than lost or guessed at.
        let description = version
            .record
            .as_ref()
            .and_then(|(record, dialect)| mapper.describe(record, *dialect).ok());
        let publication = match description {
            Some(mut description) => {
                description.key = address.key();
                Publication::new(mapper.map_past(description, &source, present), mapper.iris())?
            }
            None => Publication::withdrawn(),
        };
        if publication.state == entry::State::Live {
            last = Some(publication);
            break;
        }
        tombstones.push((publication, version.record.is_none()));
    }
    for (mut tombstone, is_withdrawal) in tombstones.into_iter().rev() {
        // To withdraw a merged record is not to unmerge it.
        if is_withdrawal && last.as_ref().is_some_and(|last| last.state == entry::State::Retired) {
            continue;
        }
        tombstone.inherit(
            address,
            last.map(|last| (last.profile, last.citations)),
            mapper.iris(),
        )?;
        last = Some(tombstone);
    }
    last.ok_or_else(|| Error::Damaged(format!("{address} has no version")))
}

/// Equal for a record that has not changed.
pub(in crate::store) fn digest(record: &Record, dialect: Dialect) -> i64 {
    xxh3_64_with_seed(record.stored().as_bytes(), dialect as u64).cast_signed()
}
