//! Reads files on one thread and works on their records on all cores, keeping their order.

use std::fmt;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{SendError, SyncSender, sync_channel};

use rayon::prelude::*;

use super::bounds;
use crate::dialect::Dialect;
use crate::marc::{
    self, Content, Header, Input, Page, Position, ReadError, ReadOptions, Reader, Record,
};

const BATCH: usize = 64;
const BATCHES_IN_FLIGHT: usize = 4;

/// Where a record came from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub file: Arc<str>,
    /// `None` for the file as a whole.
    pub position: Option<Position>,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.position.map_or(Ok(()), |position| write!(f, ", {position}"))
    }
}

/// One thing found in the files.
pub struct Arrival<T> {
    pub origin: Origin,
    pub delivery: Delivery<T>,
    /// What the reader had to repair.
    pub repairs: Vec<String>,
}

/// A record, or what came in its place.
pub enum Delivery<T> {
    Record(T),
    /// An OAI-PMH header that says a record was deleted.
    Deleted {
        identifier: String,
        datestamp: Option<String>,
    },
    Broken(ReadError),
    /// A record of no dialect that Nomina knows.
    Foreign {
        number: Option<String>,
    },
    /// A file that could not be read at all.
    Refused(String),
    /// A file in a folder that holds no records.
    Skipped(String),
}

/// Files to read, and how.
#[derive(Clone, Debug, Default)]
pub struct Intake {
    /// Files and folders; `-` is standard input.
    pub paths: Vec<PathBuf>,
    pub reading: ReadOptions,
    /// Detected for each record unless given.
    pub dialect: Option<Dialect>,
}

/// What the files hold, envelopes included.
pub(crate) enum Parcel<T> {
    Arrival(Arrival<T>, Option<Box<Header>>),
    /// The OAI-PMH or SRU replies of a file, after its records.
    Pages(Origin, Vec<Page>),
}

type Batch<T> = Vec<Parcel<T>>;

impl Intake {
    /// Applies `work` to each record in parallel, and hands everything to `receive` in order.
    pub fn run<T: Send, E>(
        &self,
        work: impl Fn(Record, Dialect) -> T + Sync,
        mut receive: impl FnMut(Arrival<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.run_enveloped(work, |parcel| match parcel {
            Parcel::Arrival(arrival, _) => receive(arrival),
            Parcel::Pages(..) => Ok(()),
        })
    }

    /// Like [`Intake::run`], with what OAI-PMH and SRU say around the records.
    pub(crate) fn run_enveloped<T: Send, E>(
        &self,
        work: impl Fn(Record, Dialect) -> T + Sync,
        receive: impl FnMut(Parcel<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (read, to_work) = sync_channel::<Batch<(Record, Dialect)>>(BATCHES_IN_FLIGHT);
        let (worked, to_receive) = sync_channel::<Batch<T>>(BATCHES_IN_FLIGHT);
        let work = &work;
        std::thread::scope(|scope| {
            scope.spawn(move || self.read(&read));
            scope.spawn(move || {
                to_work.into_iter().try_for_each(|batch| {
                    let done = batch.into_par_iter().map(|parcel| match parcel {
                        Parcel::Arrival(arrival, header) => {
                            Parcel::Arrival(arrival.map(work), header)
                        }
                        Parcel::Pages(origin, pages) => Parcel::Pages(origin, pages),
                    });
                    worked.send(done.collect()).map_err(drop)
                })
            });
            to_receive.into_iter().flatten().try_for_each(receive)
        })
    }

    /// Stops early only when nobody is listening any more.
    fn read(&self, out: &SyncSender<Batch<(Record, Dialect)>>) -> Result<(), ()> {
        let send = |batch| out.send(batch).map_err(|SendError(_)| ());
        for path in &self.paths {
            match marc::expand(std::slice::from_ref(path)) {
                Ok(inputs) => inputs.iter().try_for_each(|input| self.read_file(input, send))?,
                Err(error) => send(whole_file(path, Delivery::Refused(error.to_string())))?,
            }
        }
        Ok(())
    }

    fn read_file(
        &self,
        input: &Input,
        send: impl Fn(Batch<(Record, Dialect)>) -> Result<(), ()>,
    ) -> Result<(), ()> {
        let opened = if input.path == Path::new("-") {
            Reader::admitting_quiet(io::stdin(), self.reading)
        } else {
            File::open(&input.path)
                .map_err(Into::into)
                .and_then(|file| Reader::admitting_quiet(file, self.reading))
        };
        let mut reader = match opened {
            Ok(reader) => reader,
            Err(error @ marc::OpenError::NotMarc { .. }) if input.from_folder => {
                return send(whole_file(&input.path, Delivery::Skipped(error.to_string())));
            }
            Err(error) => {
                return send(whole_file(&input.path, Delivery::Refused(error.to_string())));
            }
        };
        let file = file_name(&input.path);
        let mut last_dialect = None;
        let mut batch = Vec::with_capacity(BATCH);
        while let Some((item, header)) = reader.next_enveloped() {
            let (position, delivery, repairs) = match item {
                Ok(item) => {
                    let delivery = self.deliver(item.content, item.position, &mut last_dialect);
                    (item.position, delivery, item.warnings)
                }
                Err(error) => (error.position, Delivery::Broken(error), Vec::new()),
            };
            let origin = Origin { file: file.clone(), position: Some(position) };
            batch
                .push(Parcel::Arrival(Arrival { origin, delivery, repairs }, header.map(Box::new)));
            if batch.len() == BATCH {
                send(std::mem::replace(&mut batch, Vec::with_capacity(BATCH)))?;
            }
        }
        if !reader.pages().is_empty() {
            batch.push(Parcel::Pages(Origin { file, position: None }, reader.pages().to_vec()));
        }
        send(batch)
    }

    /// A record too bare to tell is taken for the dialect of the one before it.
    fn deliver(
        &self,
        content: Content,
        position: Position,
        last: &mut Option<Dialect>,
    ) -> Delivery<(Record, Dialect)> {
        match content {
            Content::Deleted { identifier, datestamp } => {
                Delivery::Deleted { identifier, datestamp }
            }
            Content::Record(record) => {
                if let Some(cause) = bounds::excess(&record) {
                    let number = record.first("000").and_then(|field| field.get('x'));
                    let id = number.or(record.control("001")).map(|id| id.trim().to_owned());
                    let raw = Vec::new();
                    return Delivery::Broken(ReadError { position, id, raw, fatal: false, cause });
                }
                *last = self.dialect.or_else(|| Dialect::detect(&record)).or(*last);
                match *last {
                    Some(dialect) => Delivery::Record((record, dialect)),
                    None => Delivery::Foreign { number: record.control("001").map(str::to_owned) },
                }
            }
        }
    }
}

impl Arrival<(Record, Dialect)> {
    fn map<T>(self, work: impl Fn(Record, Dialect) -> T) -> Arrival<T> {
        let delivery = match self.delivery {
            Delivery::Record((record, dialect)) => Delivery::Record(work(record, dialect)),
            Delivery::Deleted { identifier, datestamp } => {
                Delivery::Deleted { identifier, datestamp }
            }
            Delivery::Broken(error) => Delivery::Broken(error),
            Delivery::Foreign { number } => Delivery::Foreign { number },
            Delivery::Refused(cause) => Delivery::Refused(cause),
            Delivery::Skipped(cause) => Delivery::Skipped(cause),
        };
        Arrival { origin: self.origin, delivery, repairs: self.repairs }
    }
}

impl<T> Delivery<T> {
    /// Why a [`Delivery::Foreign`] record was not read.
    pub const FOREIGN: &str =
        "this is not recognizably COMARC, UNIMARC or MARC 21; name the format with --dialect";
}

fn file_name(path: &Path) -> Arc<str> {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string().into() }
}

fn whole_file<T>(path: &Path, delivery: Delivery<T>) -> Batch<T> {
    let origin = Origin { file: file_name(path), position: None };
    vec![Parcel::Arrival(Arrival { origin, delivery, repairs: Vec::new() }, None)]
}
