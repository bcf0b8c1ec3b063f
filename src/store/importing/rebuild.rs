//! Derives everything again from the stored records, under today's mapping and policy.

use rayon::prelude::*;
use rusqlite::Connection;

use crate::rdf::Address;
use crate::store::directory::schema::{self, Meta, value};
use crate::store::linking::changes::{self, Document};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::rows::entry::{EntityId, State};
use crate::store::rows::lineage::{Stored, in_order};
use crate::store::rows::versions::replay;
use crate::store::{Directory, Observer, Phase, Result};

const CHUNK: i64 = 1024;

pub(in crate::store) fn derive_all(
    db: &Connection,
    directory: &Directory,
    observer: &dyn Observer,
) -> Result<()> {
    let mapper = directory.publishing_mapper()?;
    let old: Option<String> = schema::meta(db, Meta::Fingerprint)?;
    db.execute_batch("DELETE FROM offers; DELETE FROM needs; DELETE FROM codes")?;
    let mut writer = Writer::new(db, directory.iris(), Scope::Rebuild);
    let last: EntityId =
        value(db, "SELECT coalesce(max(id), 0) FROM entities", [])?.unwrap_or_default();
    for after in (0..last).step_by(CHUNK as usize) {
        observer.progress(Phase::Rebuilding, after.cast_unsigned(), Some(last.cast_unsigned()));
        let sql = "SELECT id, address, state FROM entities WHERE id > ?1 AND id <= ?1 + ?2 AND state IN (1, 2)";
        let read = |row: &rusqlite::Row<'_>| {
            let versions = in_order(Stored::all_of(db, row.get(0)?)?);
            Ok((row.get(0)?, Address::from_stored(row.get(1)?), row.get(2)?, versions))
        };
        let records: Vec<(EntityId, Address, State, _)> =
            db.prepare_cached(sql)?.query_and_then((after, CHUNK), read)?.collect::<Result<_>>()?;
        let publications: Vec<_> = records
            .par_iter()
            .map(|(_, address, _, versions)| replay(mapper, address, versions))
            .collect();
        for ((id, address, was, _), publication) in records.iter().zip(publications) {
            writer.publish(*id, address, *was, &publication?)?;
        }
    }
    // Stored triples leave these out, so new ones change documents whose blobs stay equal.
    let has_moved = |part: &str| {
        let before = old.as_deref().and_then(|old| part_of(old, part));
        before.is_some_and(|before| Some(before) != part_of(directory.fingerprint(), part))
    };
    if has_moved("namespace") || has_moved("base") {
        writer.mark_all_changed()?;
    }
    writer.finish(observer, |_, _| {})?;
    if old.as_deref() != Some(directory.fingerprint()) {
        changes::log_document(db, &Document::Ontology)?;
    }
    schema::set_meta(db, Meta::Fingerprint, directory.fingerprint())?;
    schema::start_generation(db)
}

fn part_of(fingerprint: &str, part: &str) -> Option<serde_json::Value> {
    serde_json::from_str::<serde_json::Value>(fingerprint).ok()?.get(part).cloned()
}
