//! Every version of a record, and the source records themselves, which are for the operator only.

use jiff::Timestamp;
use oxigraph::model::Triple;
use rusqlite::{Connection, Row};
use strum::{EnumString, IntoStaticStr};

use super::changes::moment;
use super::entry::{self, EntityId, Entry};
use super::link::Linker;
use super::pack::Packer;
use super::publication::Publication;
use super::writer::owner_of;
use super::{Error, Problem, Result, View};
use crate::dialect::Dialect;
use crate::frad::Finding;
use crate::mapping::{Mapper, Origin};
use crate::marc::Record;
use crate::rdf::Address;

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

/// A version that was published.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// Among the record's published versions, from 1.
    pub number: usize,
    pub at: Timestamp,
    pub outcome: Outcome,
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

pub(super) const COLUMNS: &str = "at, outcome, origin, findings, record, dialect";

impl SourceRecord {
    /// Reads a row that begins with [`COLUMNS`].
    pub(super) fn read(row: &Row<'_>) -> Result<Self> {
        let damaged = || Error::Damaged("a stored version cannot be read".into());
        let findings = row.get::<_, Option<String>>(3)?.map(|json| serde_json::from_str(&json));
        let record = row.get::<_, Option<String>>(4)?.zip(row.get::<_, Option<String>>(5)?);
        let record =
            record.map(|(text, dialect)| Record::from_stored(text).zip(dialect.parse().ok()));
        Ok(Self {
            at: moment(row.get(0)?),
            outcome: row.get::<_, String>(1)?.parse().map_err(|_| damaged())?,
            origin: row.get(2)?,
            findings: findings.transpose().map_err(|_| damaged())?.unwrap_or_default(),
            record: record.map(|record| record.ok_or_else(damaged)).transpose()?,
        })
    }
}

pub(super) fn versions_of(db: &Connection, id: EntityId) -> Result<Vec<SourceRecord>> {
    let sql = format!("SELECT {COLUMNS} FROM versions WHERE entity = ? ORDER BY id");
    db.prepare_cached(&sql)?.query_and_then([id], SourceRecord::read)?.collect()
}

/// What the last of these published versions gives under today's mapping and policy.
pub(super) fn replay(
    mapper: &Mapper,
    address: &Address,
    versions: &[SourceRecord],
) -> Result<Publication> {
    let source = address.source().parse().map_err(|_| Error::Damaged(address.to_string()))?;
    let mut tombstones = Vec::new();
    let mut last = None;
    for version in versions.iter().rev() {
        // A record that a later mapping cannot read is withdrawn rather than lost or guessed at.
        let description =
            version.record.as_ref().and_then(|(record, dialect)| dialect.describe(record).ok());
        let publication = match description {
            Some(mut description) => {
                description.key = address.key();
                Publication::new(mapper.map(description, &source), mapper.iris())?
            }
            None => Publication::withdrawn(),
        };
        if publication.state == entry::State::Live {
            last = Some(publication);
            break;
        }
        tombstones.push(publication);
    }
    for mut tombstone in tombstones.into_iter().rev() {
        tombstone.inherit(
            address,
            last.map(|last| (last.profile, last.citations)),
            mapper.iris(),
        )?;
        last = Some(tombstone);
    }
    last.ok_or_else(|| Error::Damaged(format!("{address} has no version")))
}

impl View {
    /// A record's published versions, oldest first.
    pub fn history(&self, address: &Address) -> Result<Vec<Version>> {
        let sql = "SELECT at, outcome FROM versions
                   WHERE entity = (SELECT id FROM entities WHERE address = ?) AND outcome <> 'rejected' ORDER BY id";
        let mut number = 0;
        let read = |row: &Row<'_>| {
            number += 1;
            let outcome = row
                .get::<_, String>(1)?
                .parse()
                .map_err(|_| Error::Damaged("an outcome".into()))?;
            Ok(Version { number, at: moment(row.get(0)?), outcome })
        };
        self.db().prepare_cached(sql)?.query_and_then([address.as_str()], read)?.collect()
    }

    /// What a past version said of its entity, under today's policy and with today's link targets.
    pub fn past_triples(&self, address: &Address, number: usize) -> Result<Option<Vec<Triple>>> {
        let Some(id) = entry::id_of(self.db(), address)? else { return Ok(None) };
        let mut versions = versions_of(self.db(), id)?;
        versions.retain(|version| version.outcome != Outcome::Rejected);
        let Some(versions) = versions.get(..number).filter(|versions| !versions.is_empty()) else {
            return Ok(None);
        };
        let past = replay(self.directory().mapper()?, address, versions)?;
        let owner = self.iris().entity(address);
        let mut triples = Vec::new();
        Packer { owner: owner.as_str(), iris: self.iris() }.unpack(&past.triples, &mut triples)?;
        let entry =
            Entry { id, address: address.clone(), state: past.state, profile: Some(past.profile) };
        let links = Linker::new(self.db(), self.iris()).triples(&entry, &past.citations)?;
        triples.extend(links.into_iter().filter(|triple| owner_of(triple) == owner.as_str()));
        crate::rdf::remove_repeats(&mut triples);
        Ok(Some(triples))
    }

    /// Every stored version of a record, oldest first. Never for the public.
    pub fn source_versions(&self, address: &Address) -> Result<Vec<SourceRecord>> {
        entry::id_of(self.db(), address)?.map_or(Ok(Vec::new()), |id| versions_of(self.db(), id))
    }

    /// Visits the last accepted version of every record. Never for the public.
    pub fn each_source_record<E: From<Error>>(
        &self,
        visit: impl FnMut((Address, SourceRecord)) -> Result<(), E>,
    ) -> Result<(), E> {
        let sql = format!(
            "SELECT {COLUMNS}, address FROM entities JOIN versions ON versions.id = version ORDER BY entities.id"
        );
        self.scan(&sql, read_with_address, visit)
    }

    /// Visits each record whose newest version was rejected. Never for the public.
    pub fn each_rejected<E: From<Error>>(
        &self,
        visit: impl FnMut((Address, SourceRecord)) -> Result<(), E>,
    ) -> Result<(), E> {
        let sql = format!(
            "SELECT {COLUMNS}, address FROM versions JOIN entities ON entities.id = entity
             WHERE outcome = 'rejected'
               AND versions.id = (SELECT max(id) FROM versions AS later WHERE later.entity = versions.entity)"
        );
        self.scan(&sql, read_with_address, visit)
    }

    /// The records that could not be read at all in the last import of each file.
    pub fn unreadable(&self) -> Result<Vec<Problem>> {
        let read = |row: &Row<'_>| {
            let origin = Origin { file: row.get::<_, String>(0)?.into(), position: None };
            Ok(Problem { origin, number: row.get(1)?, cause: row.get(2)? })
        };
        self.db()
            .prepare("SELECT origin, number, cause FROM unreadable")?
            .query_and_then([], read)?
            .collect()
    }
}

fn read_with_address(row: &Row<'_>) -> Result<(Address, SourceRecord)> {
    Ok((Address::from_stored(row.get(6)?), SourceRecord::read(row)?))
}
