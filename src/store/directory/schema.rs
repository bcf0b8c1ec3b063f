//! The database file: its format version, connections and named values.

use std::path::Path;
use std::time::Duration;

use jiff::Timestamp;
use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags, OptionalExtension, ToSql};

use crate::store::{Error, Result};

/// The format that this release writes, kept in SQLite's `user_version`.
pub(in crate::store) const FORMAT_VERSION: u32 = 1;
pub(in crate::store) const FILE_NAME: &str = "nomina.sqlite";

/// Writers queue on the directory's lock, so this only outlasts a checkpoint or a recovery.
const PATIENCE: Duration = Duration::from_secs(600);

/// The names of the values in `meta`.
#[derive(Clone, Copy, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(in crate::store) enum Meta {
    Base,
    /// Indexes and dumps of any other generation are void.
    Generation,
    /// The mapping and settings under which the triples were made.
    Fingerprint,
    /// Set while free pages may still hold erased text.
    PurgePending,
}

/// Opens an existing database, unless it is of a newer format.
pub(in crate::store) fn connect(file: &Path) -> Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let db = Connection::open_with_flags(file, flags)?;
    db.busy_timeout(PATIENCE)?;
    db.set_prepared_statement_cache_capacity(64);
    match db.pragma_query_value(None, "user_version", |row| row.get(0))? {
        FORMAT_VERSION => Ok(db),
        0 => Err(Error::Damaged(format!("{} is not a Nomina database", file.display()))),
        found => Err(Error::NewerFormat { path: file.parent().unwrap_or(file).into(), found }),
    }
}

/// Opens an existing database for changes that must survive a crash once committed.
pub(in crate::store) fn connect_for_writing(file: &Path) -> Result<Connection> {
    let db = connect(file)?;
    db.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -262144;
         PRAGMA journal_size_limit = 67108864",
    )?;
    Ok(db)
}

/// Makes a database without a journal: quick to fill, and to be thrown away on any failure.
pub(in crate::store) fn create(file: &Path, base: &str, fingerprint: &str) -> Result<Connection> {
    let db = Connection::open(file)?;
    db.set_prepared_statement_cache_capacity(64);
    db.execute_batch(
        "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
         PRAGMA cache_size = -262144",
    )?;
    db.execute_batch(include_str!("schema.sql"))?;
    db.pragma_update(None, "user_version", FORMAT_VERSION)?;
    set_meta(&db, Meta::Base, base)?;
    set_meta(&db, Meta::Fingerprint, fingerprint)?;
    start_generation(&db)?;
    Ok(db)
}

/// Random, so that no index of another copy of the database can pass for current.
pub(in crate::store) fn start_generation(db: &Connection) -> Result<()> {
    let generation: i64 = db.query_row("SELECT random() & 0xffffffffffff", [], |row| row.get(0))?;
    set_meta(db, Meta::Generation, generation)
}

pub(in crate::store) fn meta<T: FromSql>(db: &Connection, key: Meta) -> Result<Option<T>> {
    let mut select = db.prepare_cached("SELECT value FROM meta WHERE key = ?")?;
    Ok(select.query_row([<&str>::from(key)], |row| row.get(0)).optional()?)
}

pub(in crate::store) fn set_meta(db: &Connection, key: Meta, value: impl ToSql) -> Result<()> {
    db.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (<&str>::from(key), value))?;
    Ok(())
}

/// The first column of every row.
pub(in crate::store) fn column<T: FromSql>(
    db: &Connection,
    sql: &str,
    params: impl rusqlite::Params,
) -> Result<Vec<T>> {
    let mut select = db.prepare_cached(sql)?;
    Ok(select.query_map(params, |row| row.get(0))?.collect::<rusqlite::Result<_>>()?)
}

/// The first column of the first row, if there is one.
pub(in crate::store) fn value<T: FromSql>(
    db: &Connection,
    sql: &str,
    params: impl rusqlite::Params,
) -> Result<Option<T>> {
    Ok(db.prepare_cached(sql)?.query_row(params, |row| row.get(0)).optional()?)
}

pub(in crate::store) fn execute(
    db: &Connection,
    sql: &str,
    params: impl rusqlite::Params,
) -> Result<usize> {
    Ok(db.prepare_cached(sql)?.execute(params)?)
}

/// A blob of a row, without a copy.
pub(in crate::store) fn blob<'a>(row: &'a rusqlite::Row<'_>, column: usize) -> Result<&'a [u8]> {
    let found = row.get_ref(column)?.as_blob_or_null();
    Ok(found.map_err(|error| Error::Damaged(error.to_string()))?.unwrap_or_default())
}

/// A stored time.
pub(in crate::store) fn moment(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}
