//! What a query needs that the graph does not hold: the search index, and the codes of a document.
//! A worker opens the data directory for the first query that needs either.

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;

use oxigraph::model::{NamedNode, Triple};

use super::Error;
use crate::rdf::{Address, Iris};
use crate::search::{self, Index, Request};
use crate::store::Directory;

const MOST_FOUND: usize = 100_000;

/// What fails is taken for empty, since the evaluator drops errors within expressions. So nothing
/// may be shown before a look at [`Lookups::failure`].
pub(super) struct Lookups {
    path: PathBuf,
    iris: Iris,
    opened: OnceCell<(Directory, Index)>,
    failure: RefCell<Option<Error>>,
}

impl Lookups {
    pub fn new(path: PathBuf, iris: Iris) -> Self {
        Self { path, iris, opened: OnceCell::new(), failure: RefCell::default() }
    }

    pub fn iris(&self) -> &Iris {
        &self.iris
    }

    pub fn start_query(&self) {
        self.failure.take();
    }

    pub fn failure(&self) -> Option<Error> {
        self.failure.borrow().clone()
    }

    pub fn fail(&self, error: Error) {
        self.failure.borrow_mut().get_or_insert(error);
    }

    /// One record of each entity that the search finds. A count would hide a forgiven typing error.
    pub fn search(&self, text: &str) -> Vec<NamedNode> {
        self.noting(|directory, index| {
            let request = Request { text: text.into(), limit: MOST_FOUND, ..Request::default() };
            let view = directory.view().map_err(Error::internal)?;
            let found = index.search_strictly(&view, &request);
            if found.is_err() {
                search::verify(directory).map_err(Error::internal)?;
            }
            search::head(directory).map_err(|_| Error::NotReady)?;
            let found = found.map_err(Error::internal)?;
            if found.total > MOST_FOUND {
                return Err(Error::Invalid(format!(
                    "nom:matchesName finds more than {MOST_FOUND} entities for {text:?}; add a word"
                )));
            }
            Ok(found.hits.iter().map(|hit| self.iris.entity(&hit.address)).collect())
        })
    }

    /// What an entity's document says of the rules, agencies, roles and other codes that it uses.
    pub fn code_triples(&self, address: &Address) -> Vec<Triple> {
        self.noting(|directory, _| {
            directory.view().and_then(|view| view.code_triples(address)).map_err(Error::internal)
        })
    }

    fn noting<T>(&self, work: impl FnOnce(&Directory, &Index) -> Result<Vec<T>, Error>) -> Vec<T> {
        if self.failure.borrow().is_some() {
            return Vec::new();
        }
        self.open().and_then(|(directory, index)| work(directory, index)).unwrap_or_else(|error| {
            self.fail(error);
            Vec::new()
        })
    }

    fn open(&self) -> Result<&(Directory, Index), Error> {
        if let Some(opened) = self.opened.get() {
            return Ok(opened);
        }
        let directory =
            Directory::open_to_look_up(&self.path, &self.iris).map_err(Error::internal)?;
        Ok(self.opened.get_or_init(|| (directory.clone(), Index::open(&directory))))
    }
}
