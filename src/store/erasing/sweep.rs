//! Goes through the stored versions for those that cite or may name whom an erasure is of.

use rayon::prelude::*;
use rusqlite::Connection;
use rustc_hash::FxHashSet;

use super::bars::Bars;
use super::lookout::{Lookout, Seen};
use crate::frad::Description;
use crate::rdf::Address;
use crate::store::rows::entry::EntityId;
use crate::store::rows::key::Key;
use crate::store::rows::lineage::Stored;
use crate::store::{Observer, Phase, Result};

const CHUNK: usize = 8192;

/// A stored version that an erasure has to look at.
pub(super) struct Hit {
    pub(super) entity: EntityId,
    pub(super) address: Address,
    pub(super) is_current: bool,
    pub(super) version: Stored,
    /// `None` if today's mapping cannot read it.
    pub(super) description: Option<Description>,
}

pub(super) struct Sweep<'a> {
    pub(super) bars: &'a Bars,
    pub(super) lookout: &'a Lookout,
    /// The records whose links lead to those being erased, by whatever key.
    pub(super) linked: FxHashSet<EntityId>,
}

impl Sweep<'_> {
    pub(super) fn everywhere(&self, db: &Connection, observer: &dyn Observer) -> Result<Vec<Hit>> {
        let mut select = db.prepare(&query(""))?;
        let mut rows = select.query_and_then([], read)?;
        let (mut hits, mut done) = (Vec::new(), 0);
        loop {
            observer.progress(Phase::Reading, done, None);
            let chunk = rows.by_ref().take(CHUNK).collect::<Result<Vec<_>>>()?;
            if chunk.is_empty() {
                return Ok(hits);
            }
            done += chunk.len() as u64;
            let sifted = chunk.into_par_iter().with_min_len(CHUNK / 8);
            hits.par_extend(
                sifted.map_init(Seen::default, |seen, hit| self.sift(hit, seen)).flatten(),
            );
        }
    }

    pub(super) fn among_linked(&self, db: &Connection) -> Result<Vec<Hit>> {
        let mut select = db.prepare(&query("WHERE entity = ?"))?;
        let (mut hits, mut seen) = (Vec::new(), Seen::default());
        for id in &self.linked {
            for hit in select.query_and_then([id], read)? {
                hits.extend(self.sift(hit?, &mut seen));
            }
        }
        Ok(hits)
    }

    fn sift(&self, mut hit: Hit, seen: &mut Seen) -> Option<Hit> {
        if self.bars.erasure_of(Key::record(&hit.address)).is_some() {
            return None;
        }
        hit.description = hit.version.description();
        let source = &hit.version.source;
        let cites = |found: &Description| {
            self.bars.on_links(&hit.address, &found.entity).any(|(_, barred)| barred.is_some())
        };
        let matters = self.linked.contains(&hit.entity)
            || hit.description.as_ref().is_some_and(cites)
            || source
                .record
                .iter()
                .any(|(record, _)| !self.lookout.fields_in(record, false, seen).is_empty())
            || source.findings.iter().any(|finding| self.lookout.is_in(&finding.message));
        matters.then_some(hit)
    }
}

fn query(condition: &str) -> String {
    format!(
        "SELECT {}, entity, address, versions.id IS version
         FROM versions CROSS JOIN entities ON entities.id = entity {condition}",
        Stored::columns()
    )
}

fn read(row: &rusqlite::Row<'_>) -> Result<Hit> {
    Ok(Hit {
        entity: row.get(8)?,
        address: Address::from_stored(row.get(9)?),
        is_current: row.get(10)?,
        version: Stored::read(row)?,
        description: None,
    })
}
