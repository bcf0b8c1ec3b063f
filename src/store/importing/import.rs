//! An import from start to end: the lock, the base, and one transaction that holds all of it.

use std::path::Path;
use std::sync::Arc;

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use super::admission::Admission;
use super::batch::Batch;
use super::candidate::Examiner;
use super::journal::Journal;
use super::options::{Harvest, ImportOptions, Job, Keep};
use super::rebuild;
use crate::mapping::{Arrival, Mapper, Parcel};
use crate::rdf::Iris;
use crate::settings::Settings;
use crate::store::directory::access::make_private_folder;
use crate::store::directory::files::{install_database, with_unfinished_database};
use crate::store::directory::lock::Turn;
use crate::store::directory::schema;
use crate::store::erasing::bars::Bars;
use crate::store::erasing::erase::erase_heir;
use crate::store::linking::changes::{self, Document};
use crate::store::linking::writer::{Scope, Writer};
use crate::store::{AtPath, DEFAULT_BASE, Directory, Observer, Result, Summary, WriteLock};

/// A finished import. Its records are on disk; its indexes have yet to catch up, under this lock.
pub struct Imported {
    pub summary: Summary,
    /// `None` after a dry run.
    pub lock: Option<WriteLock>,
}

/// Imports into the data directory at `path`, which is made if need be. With no files, only that.
pub fn import(path: &Path, options: &ImportOptions, observer: &dyn Observer) -> Result<Imported> {
    run(path, Job { options, harvest: None }, observer)
}

/// Imports a harvest's pages, and saves its bookmarks in the same transaction.
pub(crate) fn import_harvest(
    path: &Path,
    options: &ImportOptions,
    harvest: &Harvest,
    observer: &dyn Observer,
) -> Result<Imported> {
    run(path, Job { options, harvest: Some(harvest) }, observer)
}

fn run(path: &Path, job: Job, observer: &dyn Observer) -> Result<Imported> {
    let options = job.options;
    if options.dry_run && !Directory::exists(path) {
        let described = new_directory(path, options)?;
        let scratch = tempfile::tempdir().at(std::env::temp_dir())?;
        let summary = fill(
            &scratch.path().join(schema::FILE_NAME),
            &described,
            job,
            Keep::Nothing,
            observer,
        )?;
        return Ok(Imported { summary, lock: None });
    }
    if Directory::exists(path) {
        Directory::open(path)?.check_base(options.base.as_deref())?;
    } else {
        Iris::new(base_of(options), None)?;
        make_private_folder(path)?;
    }
    let turn = Turn::wait_for(path, options.dry_run, observer)?;
    if !Directory::exists(path) {
        let summary = import_first(path, job, observer)?;
        return Ok(Imported { summary, lock: Some(Directory::open(path)?.locked_by(turn)) });
    }
    let lock = Directory::open(path)?.locked_by(turn);
    let directory = lock.directory();
    directory.check_base(options.base.as_deref())?;
    let outdated = directory.view()?.is_outdated()?;
    let mut db = lock.connect()?;
    let transaction = db.transaction()?;
    if outdated {
        rebuild::derive_all(&transaction, directory, observer)?;
    }
    let mapper = directory.mapper_with(&options.shapes)?;
    let summary =
        apply(&transaction, (directory, &mapper), job, Scope::Some, Keep::Records, observer)?;
    if options.dry_run {
        return Ok(Imported { summary, lock: None });
    }
    transaction.commit()?;
    Ok(Imported { summary, lock: Some(lock) })
}

/// Imports into an empty folder that will be thrown away, keeping the graph but not the records.
pub fn import_to_scratch(
    folder: &Path,
    settings: Settings,
    options: &ImportOptions,
    observer: &dyn Observer,
) -> Result<(Summary, Directory)> {
    let directory = Directory::describe(folder, base_of(options), settings)?;
    let job = Job { options, harvest: None };
    let summary = fill(&directory.database(), &directory, job, Keep::Nothing, observer)?;
    Ok((summary, directory))
}

/// Fills a file of its own without a journal, so that a failure leaves no database and no base.
fn import_first(path: &Path, job: Job, observer: &dyn Observer) -> Result<Summary> {
    let directory = new_directory(path, job.options)?;
    with_unfinished_database(path, |unfinished| {
        let summary = fill(unfinished, &directory, job, Keep::Records, observer)?;
        install_database(unfinished, path).map(|()| summary)
    })
}

fn fill(
    file: &Path,
    directory: &Directory,
    job: Job,
    keep: Keep,
    observer: &dyn Observer,
) -> Result<Summary> {
    // For a small file, getting ready is a good part of the work.
    let (mapper, db) = rayon::join(
        || directory.mapper_with(&job.options.shapes),
        || schema::create(file, directory.iris().base(), directory.fingerprint()),
    );
    let (db, mapper) = (db?, mapper?);
    db.execute_batch("BEGIN")?;
    changes::log_document(&db, &Document::Ontology)?;
    let summary = apply(&db, (directory, &mapper), job, Scope::First, keep, observer)?;
    db.execute_batch("COMMIT")?;
    Ok(summary)
}

fn apply(
    db: &Connection,
    (directory, mapper): (&Directory, &Mapper),
    job: Job,
    scope: Scope,
    keep: Keep,
    observer: &dyn Observer,
) -> Result<Summary> {
    let (source, bars) = (&job.options.source, Bars::load(db)?);
    let reads_former_numbers = scope == Scope::Some;
    let examiner = Examiner { mapper, source, bars: &bars, reads_former_numbers };
    let mut intake = job.options.intake.clone();
    let pages = job.harvest.map_or(&[][..], |harvest| &harvest.pages);
    intake.paths.extend(pages.iter().map(|(file, _)| file.clone()));
    let names: FxHashMap<String, Arc<str>> = pages
        .iter()
        .map(|(file, name)| (file.display().to_string(), name.as_str().into()))
        .collect();
    intake.reading.limits = directory.settings().input.into();
    let writer = Writer::new(db, directory.iris(), scope);
    let journal = Journal::open(db, writer, (mapper, source), keep, observer)?;
    let mut batch = Batch::new(Admission::new(journal, job), &examiner);
    intake.run_enveloped(
        |record, dialect| examiner.examine(record, dialect, None),
        |mut parcel| {
            let (Parcel::Arrival(Arrival { origin, .. }, _) | Parcel::Pages(origin, _)) =
                &mut parcel;
            if let Some(name) = names.get(&*origin.file) {
                origin.file = name.clone();
            }
            batch.receive(parcel)
        },
    )?;
    let (summary, returned) = batch.finish()?;
    returned.iter().try_for_each(|heir| erase_heir(db, directory, heir, observer))?;
    Ok(summary)
}

/// The directory as a first import would make it.
pub(crate) fn new_directory(path: &Path, options: &ImportOptions) -> Result<Directory> {
    Directory::describe(path, base_of(options), Settings::of_directory(path)?)
}

fn base_of(options: &ImportOptions) -> &str {
    options.base.as_deref().unwrap_or(DEFAULT_BASE)
}
