//! The answers that a service has given so far, kept until a run is complete so that it can resume.

use std::path::{Path, PathBuf};

use rusqlite::{Connection, OptionalExtension};
use serde_json::Value;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::align::Result;
use crate::align::matching::Portrait;
use crate::store::JOURNAL_PREFIX;

pub(super) enum Entry {
    Unasked,
    Refused,
    Answered(Vec<Portrait>),
}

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
        // A query without candidates was refused.
        db.execute(
            "CREATE TABLE IF NOT EXISTS replies (query BLOB PRIMARY KEY, candidates BLOB)",
            [],
        )?;
        Ok(Self { path, db })
    }

    pub fn entry(&self, query: &Value) -> Result<Entry> {
        let mut select =
            self.db.prepare_cached("SELECT candidates FROM replies WHERE query = ?")?;
        let row: Option<Option<Vec<u8>>> =
            select.query_row([digest(query)], |row| row.get(0)).optional()?;
        Ok(match row {
            None => Entry::Unasked,
            Some(None) => Entry::Refused,
            Some(Some(bytes)) => {
                postcard::from_bytes(&bytes).map_or(Entry::Unasked, Entry::Answered)
            }
        })
    }

    pub fn keep<'a>(
        &mut self,
        answers: impl Iterator<Item = (&'a Value, &'a Option<Vec<Portrait>>)>,
    ) -> Result<()> {
        // An erasure has cleared it, and the answers under way may hold the erased name.
        if !self.path.exists() {
            return Ok(());
        }
        let transaction = self.db.transaction()?;
        for (query, candidates) in answers {
            let bytes = candidates
                .as_ref()
                .map(postcard::to_stdvec)
                .transpose()
                .map_err(std::io::Error::other)?;
            transaction.execute("REPLACE INTO replies VALUES (?, ?)", (digest(query), bytes))?;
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
