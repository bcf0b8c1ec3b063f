//! The source's side. It only reads, and needs no lock.

use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};
use std::{process, thread};

use super::link::{Link, Request};
use super::outline::Outline;
use super::table::{Cell, Digest, Key, Span, Table};
use crate::store::directory::reader::Reader;
use crate::store::{Directory, Error, Result, Stamp};

/// Smaller spans mean fewer rows for each change, and more hashes for each comparison.
const SPAN_BYTES: usize = 32 << 10;
const POLL: Duration = Duration::from_millis(250);
const LONGEST_WAIT: Duration = Duration::from_secs(15);
/// An erasure waits for every state that is being read, so a replica that hangs is left.
const PATIENCE: Duration = Duration::from_secs(900);

/// Answers one replica until it leaves. `open` gives the directory as it is at that moment.
pub(crate) fn answer_replica(link: &mut Link, open: impl Fn() -> Result<Directory>) -> Result<()> {
    let first = open()?;
    // It would keep the owner of a read-only directory from writing.
    let watcher = (!first.is_read_only()).then(|| first.borrow_connection()).transpose()?;
    let mut given = None;
    link.greet()?;
    while !link.is_closed()? {
        if let Request::Begin = link.receive()? {
            let directory = open()?;
            // Before the state is fixed, so that no change can fall between the two.
            given = Some(signs(&first, watcher.as_ref())?);
            give(link, &directory)?;
        } else {
            let start = Instant::now();
            let is_newer = || Ok::<_, Error>(given != Some(signs(&first, watcher.as_ref())?));
            while start.elapsed() < LONGEST_WAIT && !is_newer()? {
                thread::sleep(POLL);
            }
            link.send(&is_newer()?)?;
        }
    }
    Ok(())
}

/// Values of which one differs after any change.
fn signs(directory: &Directory, watcher: Option<&Reader>) -> Result<(Stamp, u64, Option<i64>)> {
    let commits = watcher.map(|db| db.pragma_query_value(None, "data_version", |row| row.get(0)));
    // Opened anew, since a restored directory may have taken this one's place.
    let stamp = Stamp::read(&*Reader::open(directory.path())?)?;
    Ok((stamp, directory.setup_digest()?, commits.transpose()?))
}

fn give(link: &mut Link, directory: &Directory) -> Result<()> {
    let (view, alive) = (directory.view()?, end_process_when_idle());
    let outline = Outline::of(&view)?;
    let table = |number: usize| match outline.tables.get(number) {
        Some(table) => Table::open(view.db(), &table.name),
        None => Err(Error::refusal("the replica asked for a table that is not there".into())),
    };
    link.send(&outline)?;
    loop {
        let _ = alive.try_send(());
        match link.receive()? {
            Request::Hashes(number) => {
                let (table, mut digest) = (table(number)?, Digest::default());
                table.each_row(&Span::default(), |row| {
                    digest.add(row);
                    if digest.bytes >= SPAN_BYTES {
                        let _ = alive.try_send(());
                        link.send(&(Some(table.key_of(row)?), std::mem::take(&mut digest).hash))?;
                        // So that the replica reads the same span while this side reads the next.
                        link.flush()?;
                    }
                    Ok(())
                })?;
                link.send(&(None::<Key>, digest.hash))?;
            }
            Request::Rows(number, spans) => {
                let table = table(number)?;
                for span in &spans {
                    table.each_row(span, |row| {
                        let _ = alive.try_send(());
                        link.send(&row)
                    })?;
                }
                link.send(&Vec::<Cell<'_>>::new())?;
            }
            _ => return Ok(()),
        }
    }
}

/// Until the sender is dropped. Nothing else interrupts a read or a write on a pipe.
fn end_process_when_idle() -> SyncSender<()> {
    let (alive, signs) = mpsc::sync_channel(1);
    thread::spawn(move || {
        loop {
            match signs.recv_timeout(PATIENCE) {
                Ok(()) => thread::sleep(POLL),
                Err(RecvTimeoutError::Timeout) => process::exit(2),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    alive
}
