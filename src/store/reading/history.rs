//! A record's past, and the source records themselves, which are for the operator only.

use jiff::Timestamp;
use oxigraph::model::Triple;
use rusqlite::Row;

use super::view::View;
use crate::mapping::Origin;
use crate::rdf::Address;
use crate::store::directory::schema::moment;
use crate::store::linking::writer::owner_of;
use crate::store::rows::bookmarks::Bookmark;
use crate::store::rows::entry::{self, Entry};
use crate::store::rows::imports::Import;
use crate::store::rows::items::Item;
use crate::store::rows::lineage::Stored;
use crate::store::rows::pack::Packer;
use crate::store::rows::versions::{
    COLUMNS, Outcome, PUBLISHED, SourceRecord, last_live, replay_past, versions_of,
};
use crate::store::{Error, Problem, Result};

/// A version that was published.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// Among the record's published versions, from 1.
    pub number: usize,
    pub at: Timestamp,
    pub outcome: Outcome,
}

impl View {
    /// A record's published versions, oldest first.
    pub fn history(&self, address: &Address) -> Result<Vec<Version>> {
        let sql = format!(
            "SELECT at, outcome FROM versions
             WHERE entity = (SELECT id FROM entities WHERE address = ?) AND {PUBLISHED} ORDER BY id"
        );
        let mut number = 0;
        let read = |row: &Row<'_>| {
            number += 1;
            let outcome = row
                .get::<_, String>(1)?
                .parse()
                .map_err(|_| Error::Damaged("an outcome".into()))?;
            Ok(Version { number, at: moment(row.get(0)?), outcome })
        };
        self.db().prepare_cached(&sql)?.query_and_then([address.as_str()], read)?.collect()
    }

    /// What a past version said of its entity, under today's policy and with today's link targets.
    pub fn past_triples(&self, address: &Address, number: usize) -> Result<Option<Vec<Triple>>> {
        let Some(id) = entry::id_of(self.db(), address)? else { return Ok(None) };
        let mut versions = versions_of(self.db(), id)?;
        versions.retain(|version| version.outcome != Outcome::Rejected);
        let mapper = self.directory().publishing_mapper()?;
        let present = last_live(mapper, &versions);
        let Some(versions) = versions.get(..number).filter(|versions| !versions.is_empty()) else {
            return Ok(None);
        };
        let past = replay_past(mapper, address, versions, present.as_ref())?;
        let owner = self.iris().entity(address);
        let mut triples = Vec::new();
        Packer { owner: owner.as_str(), iris: self.iris() }.unpack(&past.triples, &mut triples)?;
        let entry =
            Entry { id, address: address.clone(), state: past.state, profile: Some(past.profile) };
        let links = self.linker().triples(&entry, &past.citations)?;
        triples.extend(links.into_iter().filter(|triple| owner_of(triple) == owner.as_str()));
        crate::rdf::remove_repeats(&mut triples);
        Ok(Some(triples))
    }

    /// Oldest first.
    pub(crate) fn imports(&self) -> Result<Vec<Import>> {
        Import::all(self.db())
    }

    /// Where the harvest of each list left off, newest first.
    pub(crate) fn bookmarks(&self) -> Result<Vec<Bookmark>> {
        Bookmark::latest(self.db())
    }

    /// Like [`View::source_versions`], with those that came late or were undone.
    pub(crate) fn stored_versions(&self, address: &Address) -> Result<Vec<Stored>> {
        entry::id_of(self.db(), address)?.map_or(Ok(Vec::new()), |id| Stored::all_of(self.db(), id))
    }

    /// The OAI-PMH identifier that a record last came under.
    pub(crate) fn oai_identifier(&self, address: &Address) -> Result<Option<String>> {
        let Some(id) = entry::id_of(self.db(), address)? else { return Ok(None) };
        Ok(Item::latest_of(self.db(), id)?.map(|item| item.identifier))
    }

    /// Every published or rejected version of a record, oldest first. Never for the public.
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
               AND versions.id = (SELECT max(id) FROM versions AS later 
                                  WHERE later.entity = versions.entity AND later.outcome NOT IN ('late', 'undone'))"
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
