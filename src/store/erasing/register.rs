//! The list of erasures. It holds numbers and hashes, and no name.

use std::collections::BTreeSet;
use std::fmt;
use std::fs;
use std::path::Path;

use jiff::Timestamp;
use rusqlite::Connection;

use super::bars::ErasureId;
use super::subject::Subject;
use crate::store::directory::schema::{self, column, execute, moment, value};
use crate::store::{AtPath, Error, Result, View};

/// An erasure that was carried out.
#[derive(Clone, Debug)]
pub(crate) struct Registered {
    pub(crate) number: ErasureId,
    pub(crate) at: Timestamp,
    pub(crate) subjects: Vec<Subject>,
    pub(super) keys: Vec<i64>,
}

impl View {
    /// Oldest first.
    pub(crate) fn erasures(&self) -> Result<Vec<Registered>> {
        Registered::all(self.db())
    }
}

impl Registered {
    /// Those of a data directory or a backup, or of a file of the lines that `Display` writes.
    pub(crate) fn read_from(path: &Path) -> Result<Vec<Self>> {
        if path.is_dir() {
            let file = path.join(schema::FILE_NAME);
            if !file.exists() {
                return Err(Error::NoData(path.into()));
            }
            let db = schema::connect_untouched(&file)?;
            let is_first_format = schema::format_of(&db, &file)? == 1;
            return if is_first_format { Self::of_format_1(&db) } else { Self::all(&db) };
        }
        let text = fs::read_to_string(path).at(path)?;
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
        let read = |(number, line): (u64, &str)| {
            Self::parse(line).ok_or_else(|| {
                Error::refusal(format!(
                    "{}, line {number}: this is not a line that `nomina erasures` writes",
                    path.display()
                ))
            })
        };
        lines.filter(|(_, line)| !line.trim().is_empty()).map(read).collect()
    }

    /// Oldest first.
    pub(super) fn all(db: &Connection) -> Result<Vec<Self>> {
        let read = |row: &rusqlite::Row<'_>| {
            let (number, at, subjects): (ErasureId, i64, String) = row.try_into()?;
            let keys = column(db, "SELECT key FROM bars WHERE erasure = ?", [number])?;
            let subjects = subjects.split(' ').filter_map(Subject::parse).collect();
            Ok(Self { number, at: moment(at), subjects, keys })
        };
        db.prepare("SELECT id, at, subjects FROM erasures ORDER BY id")?
            .query_and_then([], read)?
            .collect()
    }

    fn of_format_1(db: &Connection) -> Result<Vec<Self>> {
        let erased = column::<String>(db, "SELECT address FROM entities WHERE state = 3", [])?;
        let subjects = erased.iter().filter_map(|address| Subject::parse(address)).collect();
        let keys = column(db, "SELECT key FROM erased", [])?;
        Ok(vec![Self { number: 1, at: Timestamp::now(), subjects, keys }])
    }

    /// Registers an erasure, or adds subjects to one.
    pub(super) fn extend<'s>(
        db: &Connection,
        id: ErasureId,
        at: Timestamp,
        subjects: impl Iterator<Item = &'s String>,
    ) -> Result<()> {
        let known: Option<String> = value(db, "SELECT subjects FROM erasures WHERE id = ?", [id])?;
        let mut all: BTreeSet<&str> = known.iter().flat_map(|known| known.split(' ')).collect();
        subjects.for_each(|subject| _ = all.insert(subject));
        let sql =
            "INSERT INTO erasures VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET subjects = ?3";
        execute(db, sql, (id, at.as_second(), Vec::from_iter(all).join(" "))).map(drop)
    }

    fn parse(line: &str) -> Option<Self> {
        let mut columns = line.split('\t').map(str::trim);
        let (number, at) = (columns.next()?.parse().ok()?, columns.next()?.parse().ok()?);
        let subjects = columns.next()?.split(' ').map(Subject::parse).collect::<Option<_>>()?;
        let keys = columns.next().unwrap_or_default().split_whitespace();
        let keys = keys.map(|key| u64::from_str_radix(key, 16).ok().map(u64::cast_signed));
        Some(Self { number, at, subjects, keys: keys.collect::<Option<_>>()? })
    }
}

/// One line of columns. The alternate form adds the hashes.
impl fmt::Display for Registered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subjects: Vec<String> = self.subjects.iter().map(Subject::to_string).collect();
        write!(f, "{}\t{}\t{}", self.number, moment(self.at.as_second()), subjects.join(" "))?;
        if f.alternate() {
            let keys: Vec<String> = self.keys.iter().map(|key| format!("{key:016x}")).collect();
            write!(f, "\t{}", keys.join(" "))?;
        }
        Ok(())
    }
}
