//! The graph that a data directory has now.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use heed::{RoTxn, WithoutTls};
use oxigraph::model::GraphName;
use oxigraph::store::Store;
use serde::{Deserialize, Serialize};

use super::catalog::{Catalog, GraphFigures};
use super::fault::Fault;
use super::reader::Reader;
use super::table::{Access, Table};
use crate::shelf::{Head, Lack, Shelf};
use crate::store::{Directory, Result, Stamp, remove};

/// What the graph's head adds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Details {
    pub(super) figures: GraphFigures,
    /// What a triple took of the file when that was last loaded.
    pub(super) bytes_a_triple: f64,
}

pub(super) fn shelf(directory: &Directory) -> Shelf {
    Shelf::new(directory, "graph")
}

/// The head of the graph that may be read. One of an earlier generation may not, because it holds
/// what may no longer be published.
pub(crate) fn head(directory: &Directory) -> Result<Result<Head<Details>, Lack>> {
    // Read first: a graph is never ahead of a later reading of the database.
    let head = shelf(directory).head::<Details>();
    let now = directory.view()?.stamp();
    Ok(head.and_then(|head| head.stamp.leads_to(now).then_some(head).ok_or(Lack::Missing)))
}

/// What the graph holds, without a look into its file.
pub(crate) fn figures(directory: &Directory) -> Result<Option<(Stamp, GraphFigures)>> {
    Ok(head(directory)?.ok().map(|head| (head.stamp, head.details.figures)))
}

/// A published state of the graph, which can be read for as long as this value lives.
pub struct GraphSnapshot {
    path: PathBuf,
    stamp: Stamp,
    figures: GraphFigures,
    transaction: Mutex<RoTxn<'static, WithoutTls>>,
    table: Arc<Table>,
}

impl GraphSnapshot {
    fn hold(path: PathBuf) -> Result<Self, Fault> {
        // This process may go on to import, and shares its one mapping.
        let table = Table::open(&path, Access::Write)?;
        let transaction = table.read()?;
        let Catalog { stamp, figures, .. } = Reader::new(&table, &transaction)?.catalog;
        Ok(Self { path, stamp, figures, transaction: Mutex::new(transaction), table })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// Copies every triple into memory.
    pub fn open(&self) -> Result<Store> {
        let transaction = self.transaction.lock().unwrap_or_else(PoisonError::into_inner);
        let (reader, store) = (Reader::new(&self.table, &transaction)?, Store::new()?);
        store.extend(
            reader.matches([None; 3]).filter_map(|triple| {
                Some(reader.triple(triple)?.in_graph(GraphName::DefaultGraph))
            }),
        )?;
        reader.check()?;
        Ok(store)
    }

    pub fn figures(&self) -> Result<GraphFigures> {
        Ok(self.figures.clone())
    }
}

impl fmt::Debug for GraphSnapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("GraphSnapshot");
        fields.field("path", &self.path).field("stamp", &self.stamp).finish_non_exhaustive()
    }
}

impl Directory {
    /// The newest snapshot. After a rebuild or an erasure there is none until one has been made
    /// again, because the old one holds what may no longer be published.
    pub fn graph_snapshot(&self) -> Result<Option<GraphSnapshot>> {
        loop {
            let Ok(Head { folder, .. }) = head(self)? else { return Ok(None) };
            match GraphSnapshot::hold(folder.clone()) {
                // Another has just taken its place.
                Err(_) if !folder.exists() => {}
                held => return Ok(Some(held?)),
            }
        }
    }

    /// The stamp of [`Directory::graph_snapshot`], cheaply.
    pub fn newest_graph_stamp(&self) -> Result<Option<Stamp>> {
        Ok(head(self)?.ok().map(|head| head.stamp))
    }

    /// Deletes a graph of another generation.
    pub fn prune_graph(&self) -> Result<()> {
        match shelf(self).head::<Details>() {
            Ok(head) if !head.stamp.leads_to(self.view()?.stamp()) => remove(&head.folder),
            _ => Ok(()),
        }
    }
}
