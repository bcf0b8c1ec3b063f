//! Copies of the source of truth. Indexes are left out, since they are made again from it.

use std::fs;
use std::path::Path;

use super::open::{SCHEMES_FILE, SHAPES_FOLDER, install_database};
use super::schema;
use crate::settings;
use crate::store::{AtPath, Directory, Error, Result, Stamp, list_folder};

impl Directory {
    /// Copies one consistent state into a new or empty folder, which is then a data directory.
    pub fn backup(&self, target: &Path) -> Result<Stamp> {
        if !list_folder(target)?.is_empty() {
            return Err(Error::Occupied(target.into()));
        }
        fs::create_dir_all(target).at(target)?;
        let unfinished = target.join("backup.tmp");
        let copied = self.copy_into(&unfinished, target);
        if copied.is_err() {
            // The first failure is the one to report.
            let _ = fs::remove_dir_all(target);
        }
        copied
    }

    fn copy_into(&self, unfinished: &Path, target: &Path) -> Result<Stamp> {
        schema::connect(&self.database())?
            .execute("VACUUM INTO ?", [unfinished.to_string_lossy()])?;
        let copy = schema::connect(unfinished)?;
        let verdict: String = copy.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        if verdict != "ok" {
            return Err(Error::Damaged(verdict));
        }
        // The copy will go its own way, so no index of the original may pass for its own.
        schema::start_generation(&copy)?;
        let stamp = Stamp::read(&copy)?;
        drop(copy);
        let shapes = self.shape_files()?;
        if !shapes.is_empty() {
            fs::create_dir(target.join(SHAPES_FOLDER)).at(target)?;
        }
        let own_files = [settings::FILE_NAME, SCHEMES_FILE].map(|name| self.path().join(name));
        for file in own_files.iter().chain(&shapes).filter(|file| file.exists()) {
            let relative = file.strip_prefix(self.path()).unwrap_or(file);
            fs::copy(file, target.join(relative)).at(file)?;
        }
        install_database(unfinished, target)?;
        Ok(stamp)
    }
}

/// Makes a data directory from a backup, which is checked on the way and left as it is.
pub fn restore(backup: &Path, target: &Path) -> Result<Directory> {
    Directory::open(backup)?.backup(target)?;
    Directory::open(target)
}
