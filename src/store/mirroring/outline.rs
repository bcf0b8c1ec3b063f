//! All of a state but its rows: the form of the database, and the operator's files.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use super::table::quoted;
use crate::store::directory::access::{is_operators, make_private_file};
use crate::store::directory::files::{SHAPES_FOLDER, operators_files};
use crate::store::directory::schema::{self, column};
use crate::store::{AtPath, Error, Result, View, remove};

#[derive(Serialize, Deserialize)]
pub(super) struct Outline {
    pub base: String,
    pub tables: Vec<Definition>,
    /// Each one's path within the directory, and its content.
    files: Vec<(PathBuf, Vec<u8>)>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Definition {
    pub name: String,
    /// That of the table, and then those of its indexes.
    statements: Vec<String>,
}

impl Outline {
    pub(super) fn of(view: &View) -> Result<Self> {
        let directory = view.directory().path();
        let read = |file: PathBuf| {
            let content = fs::read(&file).at(&file)?;
            Ok((file.strip_prefix(directory).unwrap_or(&file).to_owned(), content))
        };
        Ok(Self {
            base: view.iris().base().to_owned(),
            tables: definitions(view.db())?,
            files: operators_files(directory)?.into_iter().map(read).collect::<Result<_>>()?,
        })
    }

    /// Gives a database these tables. One that it had in another form begins empty.
    pub(super) fn shape(&self, db: &Connection) -> Result<()> {
        let present = definitions(db)?;
        for table in present.iter().filter(|table| !self.tables.contains(table)) {
            db.execute(&format!("DROP TABLE {}", quoted(&table.name)), [])?;
        }
        let lacking = self.tables.iter().filter(|table| !present.contains(table));
        for statement in lacking.flat_map(|table| &table.statements) {
            db.execute(statement, [])?;
        }
        Ok(db.pragma_update(None, "user_version", schema::FORMAT_VERSION)?)
    }

    /// Gives a directory these files, and no others of their kind.
    pub(super) fn write_files(&self, directory: &Path) -> Result<()> {
        let draft = directory.join("replica.tmp");
        for (name, content) in &self.files {
            let is_expected = match name.parent().and_then(Path::to_str) {
                Some("") => is_operators(name),
                folder => folder == Some(SHAPES_FOLDER) && name.file_name().is_some(),
            };
            if !is_expected {
                return Err(Error::refusal(format!("the source sent the unknown file {name:?}")));
            }
            let file = directory.join(name);
            if fs::read(&file).ok().as_ref() != Some(content) {
                let mut written = make_private_file(&draft)?;
                written.write_all(content).and_then(|()| written.sync_all()).at(&draft)?;
                file.parent().map_or(Ok(()), fs::create_dir_all).at(&file)?;
                fs::rename(&draft, &file).at(&file)?;
            }
        }
        let is_kept =
            |file: &PathBuf| self.files.iter().any(|(name, _)| directory.join(name) == *file);
        operators_files(directory)?
            .iter()
            .filter(|file| !is_kept(file))
            .try_for_each(|it| remove(it))
    }
}

fn definitions(db: &Connection) -> Result<Vec<Definition>> {
    let sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name";
    let define = |name: String| {
        let sql = "SELECT sql FROM sqlite_schema WHERE tbl_name = ? AND sql NOT NULL ORDER BY type <> 'table', name";
        Ok(Definition { statements: column(db, sql, [&name])?, name })
    };
    column(db, sql, [])?.into_iter().map(define).collect()
}
