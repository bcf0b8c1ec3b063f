//! The answers that a service has given so far, kept until a run is complete so that it can resume.

use std::path::{Path, PathBuf};

use rusqlite::{Connection, OptionalExtension};
use serde_json::Value;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::align::Result;
use crate::align::matching::Portrait;
use crate::store::JOURNAL_PREFIX;

pub(super) struct Journal {
    path: PathBuf,
    db: Connection,
}

impl Journal {
    /// `run` holds all that the answers depend on, apart from the queries.
    pub fn open(folder: &Path, run: &str) -> Result<Self> {
        let run = [env!("CARGO_PKG_VERSION"), run].concat();
        let path = folder.join(format!("{JOURNAL_PREFIX}{:016x}.resume", xxh3_64(run.as_bytes())));
        let db = Connection::open(&path)?;
        db.execute(
            "CREATE TABLE IF NOT EXISTS answers (query BLOB PRIMARY KEY, candidates BLOB NOT NULL)",
            [],
        )?;
        Ok(Self { path, db })
    }

    pub fn answer(&self, query: &Value) -> Result<Option<Vec<Portrait>>> {
        let mut select =
            self.db.prepare_cached("SELECT candidates FROM answers WHERE query = ?")?;
        let bytes: Option<Vec<u8>> =
            select.query_row([digest(query)], |row| row.get(0)).optional()?;
        Ok(bytes.and_then(|bytes| postcard::from_bytes(&bytes).ok()))
    }

    pub fn keep<'a>(
        &mut self,
        answers: impl Iterator<Item = (&'a Value, &'a Vec<Portrait>)>,
    ) -> Result<()> {
        // An erasure has cleared it, and the answers under way may hold the erased name.
        if !self.path.exists() {
            return Ok(());
        }
        let transaction = self.db.transaction()?;
        for (query, candidates) in answers {
            let bytes = postcard::to_stdvec(candidates).map_err(std::io::Error::other)?;
            transaction.execute("REPLACE INTO answers VALUES (?, ?)", (digest(query), bytes))?;
        }
        Ok(transaction.commit()?)
    }

    pub fn discard(self) -> Result<()> {
        drop(self.db);
        if self.path.exists() { Ok(std::fs::remove_file(self.path)?) } else { Ok(()) }
    }
}

fn digest(query: &Value) -> [u8; 16] {
    xxh3_128(query.to_string().as_bytes()).to_be_bytes()
}
