//! The replica's side.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use rusqlite::{Connection, params_from_iter};

use super::link::{Link, Request};
use super::outline::Outline;
use super::table::{Cell, Digest, Key, Span, Table};
use crate::store::directory::access::{REPLICA_FILE, make_private_folder};
use crate::store::directory::files::{install_database, with_unfinished_database};
use crate::store::directory::lock::Turn;
use crate::store::directory::role;
use crate::store::directory::schema::{self, Meta};
use crate::store::{AtPath, Directory, Error, Observer, Result, Stamp, WriteLock, list_folder};

const ROWS_BETWEEN_NOTES: u64 = 1_000_000;

/// A directory that follows a source, and its link to that source.
pub(crate) struct Replica<'a> {
    path: &'a Path,
    link: Link,
    observer: &'a dyn Observer,
}

impl<'a> Replica<'a> {
    /// Refuses a folder that holds anything but a replica.
    pub(crate) fn check_place(path: &Path) -> Result<()> {
        role::check_writable(path)?;
        // It may be a mount point, or its user's home with `.ssh` in it.
        let is_aside =
            |name: &OsStr| name == "lost+found" || name.as_encoded_bytes().starts_with(b".");
        let is_empty =
            list_folder(path)?.iter().all(|entry| entry.file_name().is_some_and(is_aside));
        if is_empty || role::is_replica(path) { Ok(()) } else { Err(Error::Occupied(path.into())) }
    }

    pub(crate) fn new(
        path: &'a Path,
        source: &str,
        mut link: Link,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        link.expect_greeting()?;
        Self::check_place(path)?;
        if !role::is_replica(path) {
            make_private_folder(path)?;
        }
        let mark = path.join(REPLICA_FILE);
        fs::write(&mark, format!("{source}\n")).at(&mark)?;
        Ok(Self { path, link, observer })
    }

    /// Waits until the source has a newer state than the one that was last copied.
    pub(crate) fn await_change(&mut self) -> Result<()> {
        loop {
            self.link.send(&Request::Wait)?;
            if self.link.receive()? {
                return Ok(());
            }
        }
    }

    /// Takes the source's present state, and returns how many rows came. The indexes have yet to
    /// catch up, under the lock.
    pub(crate) fn copy(&mut self) -> Result<(WriteLock, u64)> {
        let turn = Turn::wait_for(self.path, true, self.observer)?;
        self.link.send(&Request::Begin)?;
        let outline: Outline = self.link.receive()?;
        let rows = if Directory::exists(self.path) {
            self.update(&outline)?
        } else {
            with_unfinished_database(self.path, |file| {
                let rows = self.take(&schema::create_empty(file)?, &outline, |_| Ok(()))?;
                install_database(file, self.path).map(|()| rows)
            })?
        };
        Ok((Directory::open_despite_faults(self.path)?.locked_by(turn), rows))
    }

    fn update(&mut self, outline: &Outline) -> Result<u64> {
        let db = schema::connect_for_writing(&self.path.join(schema::FILE_NAME))?;
        let base: String = schema::meta(&db, Meta::Base)?.unwrap_or_default();
        if base != outline.base {
            return Err(Error::refusal(format!(
                "this replica holds {base}, but the source holds {}; name a new folder with --data",
                outline.base
            )));
        }
        let before = Stamp::read(&db)?;
        let was_pending = schema::meta(&db, Meta::PurgePending)? == Some(true);
        self.take(&db, outline, |db| {
            // Every erasure starts a generation, and the source has long cleared its own traces.
            if was_pending || Stamp::read(db)?.generation != before.generation {
                schema::set_meta(db, Meta::PurgePending, true)?;
            }
            Ok(())
        })
    }

    fn take(
        &mut self,
        db: &Connection,
        outline: &Outline,
        before_commit: impl FnOnce(&Connection) -> Result<()>,
    ) -> Result<u64> {
        let (transaction, mut rows) = (db.unchecked_transaction()?, 0);
        outline.shape(db)?;
        for (number, definition) in outline.tables.iter().enumerate() {
            let table = Table::open(db, &definition.name)?;
            let spans = self.differing_spans(number, &table)?;
            // All of them first, since a unique value may have moved to another row.
            spans.iter().try_for_each(|span| table.delete(span))?;
            self.link.send(&Request::Rows(number, spans))?;
            let mut insert = db.prepare(&table.insertion())?;
            while let row @ [_, ..] = self.link.receive::<Vec<Cell<'_>>>()?.as_slice() {
                insert.execute(params_from_iter(row))?;
                rows += 1;
                if rows % ROWS_BETWEEN_NOTES == 0 {
                    self.observer.note(&format!("{rows} rows have come so far"));
                }
            }
        }
        self.link.send(&Request::End)?;
        self.link.flush()?;
        before_commit(db)?;
        outline.write_files(self.path)?;
        transaction.commit()?;
        Ok(rows)
    }

    fn differing_spans(&mut self, number: usize, table: &Table<'_>) -> Result<Vec<Span>> {
        if table.is_empty()? {
            return Ok(vec![Span::default()]);
        }
        self.link.send(&Request::Hashes(number))?;
        let (mut differing, mut after) = (Vec::new(), None);
        loop {
            let (last, hash): (Option<Key>, u64) = self.link.receive()?;
            let (span, mut ours) = (Span { after, last: last.clone() }, Digest::default());
            table.each_row(&span, |row| {
                ours.add(row);
                Ok(())
            })?;
            differing.extend((ours.hash != hash).then_some(span));
            if last.is_none() {
                return Ok(differing);
            }
            after = last;
        }
    }
}
