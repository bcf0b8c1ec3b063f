//! What else in a data directory may hold somebody who is erased. It is listed, and left.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use rusqlite::Connection;
use walkdir::WalkDir;

use super::lookout::Lookout;
use crate::frad::{RecordId, RecordKind};
use crate::rdf::Address;
use crate::store::directory::access::is_derived;
use crate::store::directory::schema::{column, value};
use crate::store::rows::entry::{self, Entry, State};
use crate::store::rows::imports::Import;
use crate::store::rows::key::Key;
use crate::store::rows::lineage::Headed;
use crate::store::{Directory, Result};

const LONGEST_LINE: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Remnant {
    /// A record, an import or a file.
    pub(crate) place: String,
    pub(crate) reason: &'static str,
}

impl Remnant {
    pub(super) fn new(place: impl Display, reason: &'static str) -> Self {
        Self { place: place.to_string(), reason }
    }
}

/// The rows of `unreadable` that stand for erased records. They have no kind and no source, so a
/// number that a publication shares needs the name as well.
pub(super) fn own_unreadable(
    db: &Connection,
    erased: &BTreeSet<Address>,
    lookout: &Lookout,
) -> Result<Vec<i64>> {
    let mut own = Vec::new();
    let mut select = db.prepare(
        "SELECT unreadable.rowid, number, cause, source FROM unreadable LEFT JOIN imports ON imports.id = import
         WHERE number IS NOT NULL",
    )?;
    for row in select.query_map([], |row| <(i64, String, String, Option<String>)>::try_from(row))? {
        let (rowid, number, cause, source) = row?;
        let Some(id) = RecordId::new(&number) else { continue };
        let is_meant = |address: &&Address| {
            address.key().id == id
                && source.as_deref().is_none_or(|source| source == address.source())
        };
        let Some(address) = erased.iter().find(is_meant) else { continue };
        let twins = [RecordKind::Authority, RecordKind::Bibliographic]
            .map(|kind| address.beside(kind, &id));
        let twin = twins.iter().find(|twin| *twin != address).map(|twin| entry::id_of(db, twin));
        if twin.transpose()?.flatten().is_none() || lookout.is_in(&cause) {
            own.push(rowid);
        }
    }
    Ok(own)
}

pub(super) fn remnants(
    db: &Connection,
    directory: &Directory,
    erased: &BTreeSet<Address>,
    own_unreadable: &[i64],
    lookout: &Lookout,
) -> Result<Vec<Remnant>> {
    let mut found = Vec::new();
    for address in erased {
        let aligned = aligned_with(db, directory, address)?;
        let aligned = aligned.iter().filter(|other| !erased.contains(other));
        found.extend(
            aligned.map(|other| Remnant::new(other, "is aligned with it or shares an identifier")),
        );
    }
    let mut select = db.prepare(
        "SELECT rowid, coalesce(number, origin), origin || ': ' || cause FROM unreadable",
    )?;
    for row in select.query_map([], |row| <(i64, String, String)>::try_from(row))? {
        let (rowid, place, text) = row?;
        if !own_unreadable.contains(&rowid) && lookout.is_in(&text) {
            found.push(Remnant::new(
                place,
                "could not be read, and its entry in the report has the name",
            ));
        }
    }
    let mut select =
        db.prepare("SELECT address, target, evidence FROM decisions JOIN entities ON id = entity")?;
    for row in select.query_map([], |row| <(String, String, String)>::try_from(row))? {
        let (address, target, evidence) = row?;
        let (address, local) =
            (Address::from_stored(address), directory.iris().address_of(&target));
        let goes = erased.contains(&address) || local.is_some_and(|local| erased.contains(&local));
        if !goes && lookout.is_in(&format!("{target} {evidence}")) {
            found.push(Remnant::new(address, "has the name in an alignment decision"));
        }
    }
    for import in
        Import::all(db)?.iter().filter(|import| import.files.iter().any(|file| lookout.is_in(file)))
    {
        found.push(Remnant::new(
            format_args!("import {}", import.number),
            "has the name in that of a file",
        ));
    }
    let walk = WalkDir::new(directory.path()).min_depth(1).into_iter();
    for file in walk.filter_entry(|entry| entry.depth() > 1 || !is_derived(entry.path())).flatten()
    {
        if file.file_type().is_file() && has_name(file.path(), lookout) {
            found.push(Remnant::new(file.path().display(), "is a file that has the name"));
        }
    }
    Ok(found)
}

/// The records that a decision or an identifier makes the same thing as this one.
fn aligned_with(db: &Connection, directory: &Directory, address: &Address) -> Result<Vec<Address>> {
    let (iris, Some(id)) = (directory.iris(), entry::id_of(db, address)?) else {
        return Ok(Vec::new());
    };
    let sql = "SELECT target FROM decisions WHERE entity = ? AND verdict = 'accept'";
    let mut things = column::<String>(db, sql, [id])?;
    let mut aligned: Vec<Address> =
        things.iter().filter_map(|thing| iris.address_of(thing)).collect();
    if let (Some(headed), Ok(source)) = (Headed::published(db, id)?, address.source().parse()) {
        let mapped = directory.publishing_mapper()?.map(headed.description, &source);
        things.extend(mapped.things.into_iter().map(|thing| thing.into_string()));
    }
    things.push(iris.entity(address).into_string());
    for thing in things {
        let sql = "SELECT entity FROM offers WHERE key = ?
                   UNION SELECT entity FROM decisions WHERE target = ? AND verdict = 'accept'";
        for id in column(db, sql, (Key::thing(&thing), &thing))? {
            aligned.push(Entry::numbered(db, id)?.address);
        }
    }
    let mut kept = Vec::new();
    for other in aligned {
        if value(db, "SELECT state FROM entities WHERE address = ?", [other.as_str()])?
            != Some(State::Erased)
        {
            kept.push(other);
        }
    }
    Ok(kept)
}

fn has_name(path: &Path, lookout: &Lookout) -> bool {
    let Ok(mut file) = File::open(path).map(BufReader::new) else { return false };
    let mut line = Vec::new();
    while file.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).is_ok_and(|read| read > 0) {
        if lookout.is_in(&String::from_utf8_lossy(&line)) {
            return true;
        }
        line.clear();
    }
    false
}
