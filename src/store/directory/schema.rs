//! The database file: its format version, connections and named values.

use std::fs;
use std::path::Path;
use std::time::Duration;

use jiff::Timestamp;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::backup::Backup;
use rusqlite::config::DbConfig;
use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags, OptionalExtension, ToSql};

use super::access::make_private_file;
use super::migration;
use crate::store::{AtPath, Error, Result};

/// The format that this release writes, kept in SQLite's `user_version`.
pub(in crate::store) const FORMAT_VERSION: u32 = 2;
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
    /// Set in a backup until its first change. The original may have used the positions that follow.
    Copied,
    /// How many positions the change log has passed over for that reason.
    SkippedPositions,
    /// Where the harvests left off.
    Bookmarks,
}

/// Opens an existing database in today's format, unless it is of a newer one.
pub(in crate::store) fn connect(file: &Path) -> Result<Connection> {
    let db = connect_unmigrated(file)?;
    if format_of(&db, file)? < FORMAT_VERSION {
        migration::to_format_2(&db)?;
    }
    Ok(db)
}

pub(super) fn connect_unmigrated(file: &Path) -> Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    prepared(Connection::open_with_flags(file, flags)?, file)
}

/// Opens a database for reading, without making a file beside it.
pub(in crate::store) fn connect_untouched(file: &Path) -> Result<Connection> {
    let path = std::path::absolute(file).at(file)?;
    let name = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
    let open = |manner: &str| {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        Connection::open_with_flags(format!("file:{name}{manner}"), flags)
    };
    let db = if is_in_use(file) {
        open("")?
    } else if fs::metadata(file.with_extension("sqlite-wal")).is_ok_and(|log| log.len() > 0) {
        // Copied without the log's index, which SQLite keeps in memory only if it is alone.
        let db = open("?vfs=unix-none")?;
        db.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        db.pragma_update(None, "locking_mode", "EXCLUSIVE")?;
        db
    } else {
        open("?immutable=1")?
    };
    prepared(db, file)
}

/// Whether a database has the log and the index through which processes share it.
pub(super) fn is_in_use(file: &Path) -> bool {
    ["sqlite-wal", "sqlite-shm"].iter().all(|end| file.with_extension(end).exists())
}

/// A copy in a file without a name, of which nothing is left however the process ends.
pub(super) fn throwaway_copy(db: &Connection) -> Result<Connection> {
    let mut copy = Connection::open("")?;
    copy.set_prepared_statement_cache_capacity(96);
    Backup::new(db, &mut copy)?.run_to_completion(i32::MAX, Duration::ZERO, None)?;
    Ok(copy)
}

fn prepared(db: Connection, file: &Path) -> Result<Connection> {
    db.busy_timeout(PATIENCE)?;
    db.set_prepared_statement_cache_capacity(96);
    format_of(&db, file)?;
    Ok(db)
}

pub(in crate::store) fn format_of(db: &Connection, file: &Path) -> Result<u32> {
    match db.pragma_query_value(None, "user_version", |row| row.get(0))? {
        0 => Err(Error::Damaged(format!("{} is not a Nomina database", file.display()))),
        known @ ..=FORMAT_VERSION => Ok(known),
        found => Err(Error::NewerFormat { path: file.parent().unwrap_or(file).into(), found }),
    }
}

/// Opens an existing database for changes that must survive a crash once committed.
pub(in crate::store) fn connect_for_writing(file: &Path) -> Result<Connection> {
    let db = connect_unmigrated(file)?;
    db.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -262144;
         PRAGMA journal_size_limit = 67108864",
    )?;
    Ok(db)
}

/// Makes a database without a journal: quick to fill, and to be thrown away on any failure.
pub(in crate::store) fn create_empty(file: &Path) -> Result<Connection> {
    drop(make_private_file(file)?);
    let db = Connection::open(file)?;
    db.set_prepared_statement_cache_capacity(64);
    db.execute_batch(
        "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
         PRAGMA cache_size = -262144",
    )?;
    Ok(db)
}

/// Like [`create_empty`], with our tables.
pub(in crate::store) fn create(file: &Path, base: &str, fingerprint: &str) -> Result<Connection> {
    let db = create_empty(file)?;
    db.execute_batch(include_str!("schema.sql"))?;
    migration::extend(&db)?;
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
