//! The graph as a series of folders that never change once they have their name.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use oxigraph::store::Store;
use serde::{Deserialize, Serialize};

use crate::store::{AtPath, Directory, Error, Result, Stamp, list_folder, sync};

const FOLDER: &str = "graph";
const DRAFT: &str = "draft.tmp";
const FIGURES: &str = "figures.json";

/// What a snapshot holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct GraphFigures {
    pub triples: u64,
    /// `owl:sameAs` links by the scheme and host that they lead to.
    pub links: BTreeMap<String, u64>,
}

/// A published state of the graph, kept on disk for as long as this value lives.
#[derive(Debug)]
pub struct GraphSnapshot {
    path: PathBuf,
    stamp: Stamp,
    /// Locked for sharing.
    _figures: File,
}

impl GraphSnapshot {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    pub fn open(&self) -> Result<Store> {
        read_store(&self.path)
    }

    pub fn figures(&self) -> Result<GraphFigures> {
        let path = self.path.join(FIGURES);
        serde_json::from_slice(&fs::read(&path).at(&path)?)
            .map_err(|error| Error::Damaged(error.to_string()))
    }

    /// `None` if the snapshot has been pruned since it was listed.
    fn hold(path: PathBuf, stamp: Stamp) -> Result<Option<Self>> {
        let figures = match File::open(path.join(FIGURES)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            opened => opened.at(&path)?,
        };
        figures.lock_shared().at(&path)?;
        Ok(path.join(FIGURES).exists().then_some(Self { path, stamp, _figures: figures }))
    }
}

impl Directory {
    /// The newest snapshot. After a rebuild or an erasure there is none until one has been made
    /// again, because the old ones hold what may no longer be published.
    pub fn graph_snapshot(&self) -> Result<Option<GraphSnapshot>> {
        let mut pruned = None;
        loop {
            let newest = self.newest_graph_stamp()?;
            let Some(stamp) = newest.filter(|_| newest != pruned) else { return Ok(None) };
            match GraphSnapshot::hold(self.path().join(FOLDER).join(stamp.to_string()), stamp)? {
                None => pruned = newest,
                held => return Ok(held),
            }
        }
    }

    /// The stamp of [`Directory::graph_snapshot`], cheaply.
    pub fn newest_graph_stamp(&self) -> Result<Option<Stamp>> {
        // Listed first: a snapshot is never ahead of a later reading of the database.
        let folders = list_folder(&self.path().join(FOLDER))?;
        let now = self.view()?.stamp();
        let stamps = folders.iter().filter_map(|folder| stamp_of(folder));
        Ok(stamps.filter(|stamp| stamp.leads_to(now)).max_by_key(|stamp| stamp.position))
    }

    /// Deletes old snapshots: those of another generation at once, others when no query reads them.
    pub fn prune_graph(&self) -> Result<()> {
        let folders = list_folder(&self.path().join(FOLDER))?;
        let (newest, now) = (self.newest_graph_stamp()?, self.view()?.stamp());
        for folder in folders {
            let Some(stamp) = stamp_of(&folder).filter(|stamp| Some(*stamp) != newest) else {
                continue;
            };
            let superseded = newest.is_some_and(|newest| stamp.leads_to(newest));
            let figures = File::open(folder.join(FIGURES)).ok();
            let unread = figures.as_ref().is_none_or(|figures| figures.try_lock().is_ok());
            if !stamp.leads_to(now) || (superseded && unread) {
                remove(&folder)?;
            }
        }
        Ok(())
    }
}

/// The next snapshot, while it is being made. Only the holder of the write lock has one.
pub(super) struct Draft {
    path: PathBuf,
}

impl Draft {
    pub(super) fn empty(directory: &Directory) -> Result<Self> {
        let path = directory.path().join(FOLDER).join(DRAFT);
        remove(&path)?;
        fs::create_dir_all(&path).at(&path)?;
        Ok(Self { path })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// The store must have been flushed and closed.
    pub(super) fn publish(self, stamp: Stamp, figures: &GraphFigures) -> Result<()> {
        fs::write(self.path.join(FIGURES), serde_json::json!(figures).to_string()).at(&self.path)?;
        list_folder(&self.path)?.iter().chain([&self.path]).try_for_each(|file| sync(file))?;
        let published = self.path.with_file_name(stamp.to_string());
        remove(&published)?;
        fs::rename(&self.path, &published).at(&published)
    }
}

/// An abandoned draft gives its space back.
impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

fn stamp_of(folder: &Path) -> Option<Stamp> {
    folder.file_name()?.to_str()?.parse().ok()
}

/// The figures go first, so that a half-deleted folder is no snapshot.
fn remove(folder: &Path) -> Result<()> {
    let unless_gone = |result: std::io::Result<()>| match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other.at(folder),
    };
    unless_gone(fs::remove_file(folder.join(FIGURES)))?;
    unless_gone(fs::remove_dir_all(folder))
}

pub(crate) fn read_store(snapshot: &Path) -> Result<Store> {
    let (store, file) = (Store::new()?, snapshot.join("graph.nt"));
    store
        .load_from_reader(oxigraph::io::RdfFormat::NTriples, File::open(&file).at(&file)?)
        .map_err(|error| Error::Damaged(error.to_string()))?;
    Ok(store)
}
