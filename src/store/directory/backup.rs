//! Copies of the source of truth. Indexes are left out, since they are made again from it.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use rusqlite::Connection;

use super::access::{hand_over, make_private_file, make_private_folder};
use super::files::{install_database, operators_files};
use super::reader::Reader;
use super::schema::{self, Meta};
use crate::store::{AtPath, Directory, Error, Result, Stamp, list_folder};

impl Directory {
    /// Copies one consistent state into a new or empty folder, which is then a data directory.
    pub fn backup(&self, target: &Path) -> Result<Stamp> {
        back_up(self.path(), target)
    }
}

/// Needs nothing of the settings, and leaves the format as it is, so it also serves before an upgrade.
pub(crate) fn back_up(directory: &Path, target: &Path) -> Result<Stamp> {
    database_of(directory)?;
    copy(&*Reader::open_unmigrated(directory)?, directory, target)
}

/// Makes a data directory from a backup, which is checked on the way and left as it is.
pub fn restore(backup: &Path, target: &Path) -> Result<Directory> {
    copy(&schema::connect_untouched(&database_of(backup)?)?, backup, target)?;
    Directory::open_despite_faults(target)
}

fn database_of(directory: &Path) -> Result<std::path::PathBuf> {
    let database = directory.join(schema::FILE_NAME);
    if database.try_exists().at(directory)? {
        Ok(database)
    } else {
        Err(Error::NoData(directory.into()))
    }
}

fn copy(db: &Connection, directory: &Path, target: &Path) -> Result<Stamp> {
    if !list_folder(target)?.is_empty() {
        return Err(Error::Occupied(target.into()));
    }
    make_private_folder(target)?;
    let copied = fill(db, directory, target);
    match copied {
        Ok(_) => hand_over(target),
        // The first failure is the one to report.
        Err(_) => drop(fs::remove_dir_all(target)),
    }
    copied
}

fn fill(db: &Connection, directory: &Path, target: &Path) -> Result<Stamp> {
    let unfinished = target.join("backup.tmp");
    drop(make_private_file(&unfinished)?);
    // SQLite would read a relative name that starts with `file:` as a URI.
    let name = std::path::absolute(&unfinished).at(target)?;
    db.execute("VACUUM INTO ?", [name.to_string_lossy()])?;
    let copy = schema::connect_unmigrated(&unfinished)?;
    let verdict: String = copy.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    if verdict != "ok" {
        return Err(Error::Damaged(verdict));
    }
    // The copy will go its own way, so neither an index nor a later feed position of the original
    // may pass for its own.
    schema::start_generation(&copy)?;
    schema::set_meta(&copy, Meta::Copied, true)?;
    let stamp = Stamp::read(&copy)?;
    drop(copy);
    for file in operators_files(directory)? {
        let copy = target.join(file.strip_prefix(directory).unwrap_or(&file));
        copy.parent().map_or(Ok(()), fs::create_dir_all).at(&copy)?;
        let mut written = make_private_file(&copy)?;
        io::copy(&mut File::open(&file).at(&file)?, &mut written).at(&copy)?;
        written.sync_all().at(&copy)?;
    }
    install_database(&unfinished, target)?;
    Ok(stamp)
}
