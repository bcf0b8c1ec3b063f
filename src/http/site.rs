//! What all requests share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use super::Problem;
use super::dumps::DumpMaker;
use super::metrics::Metrics;
use super::schedule::Schedule;
use super::setup::SetupWatch;
use super::upkeep::Upkeep;
use crate::search::Index;
use crate::sparql::Pool;
use crate::store::{self, Counts, Directory, Stamp, View, WriteLock};

pub(super) struct Site {
    directory: RwLock<Directory>,
    base_path: String,
    /// Of records, and of entities.
    counts: Mutex<Option<(Stamp, (Counts, Counts))>>,
    pub(super) index: Index,
    /// One turn for each core.
    searching: Arc<Semaphore>,
    pub(super) queries: Pool,
    pub(super) metrics: Metrics,
    pub(super) dumps: DumpMaker,
    pub(super) upkeep: Upkeep,
    pub(super) setup: SetupWatch,
    pub(super) schedule: Schedule,
    /// Set while this server, rather than an import, brings the indexes up to date. Held around
    /// each try of the directory's lock, so that the server never takes itself for an import.
    catching_up: Mutex<bool>,
}

impl Site {
    pub(super) fn new(directory: Directory) -> Self {
        Self {
            base_path: directory.iris().base_path().to_owned(),
            index: Index::open(&directory),
            searching: Arc::new(Semaphore::new(rayon::current_num_threads())),
            queries: Pool::new(directory.clone(), directory.settings().sparql.clone()),
            directory: RwLock::new(directory),
            counts: Mutex::default(),
            metrics: Metrics::default(),
            dumps: DumpMaker::default(),
            upkeep: Upkeep::default(),
            setup: SetupWatch::default(),
            schedule: Schedule::default(),
            catching_up: Mutex::default(),
        }
    }

    /// The directory under its latest settings.
    pub(super) fn directory(&self) -> Directory {
        self.directory.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn replace_directory(&self, directory: Directory) {
        self.queries.follow(directory.clone());
        *self.directory.write().unwrap_or_else(PoisonError::into_inner) = directory;
    }

    /// Whether another process is changing the directory.
    pub(super) fn is_importing(&self) -> store::Result<bool> {
        let catching_up = self.catching_up();
        Ok(!*catching_up && self.directory().try_lock_indexes()?.is_none())
    }

    /// Does work under the directory's lock, unless another process has it.
    pub(super) fn unless_importing(
        &self,
        work: impl FnOnce(&WriteLock) -> store::Result<()>,
    ) -> store::Result<()> {
        let mut catching_up = self.catching_up();
        let Some(lock) = self.directory().try_lock_indexes()? else { return Ok(()) };
        *catching_up = true;
        drop(catching_up);
        let done = work(&lock);
        drop(lock);
        *self.catching_up() = false;
        done
    }

    fn catching_up(&self) -> MutexGuard<'_, bool> {
        self.catching_up.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A link to a route. It names no host, so the visitor stays on the one they came to.
    pub(super) fn href(&self, route: &str) -> String {
        [&self.base_path, route].concat()
    }

    /// Does work on one consistent state, off the async threads.
    pub(super) async fn read<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Site, &View) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let site = self.clone();
        let done = tokio::task::spawn_blocking(move || work(&site, &site.directory().view()?));
        done.await.map_err(Problem::internal)?
    }

    /// Like [`Site::read`], for work whose cost the client chooses. It takes turns, so that it
    /// never has all the threads that URIs need.
    pub(super) async fn search<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Site, &View) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let turn = self.searching.clone().acquire_owned().await.map_err(Problem::internal)?;
        let done = self.read(move |site, view| {
            let _turn = turn;
            work(site, view)
        });
        done.await.inspect_err(|problem| {
            if problem.status == StatusCode::INTERNAL_SERVER_ERROR {
                self.upkeep.suspect_search();
            }
        })
    }

    /// The counts of entities, in which parallel records are one.
    pub(super) fn counts(&self, view: &View) -> store::Result<Counts> {
        Ok(self.both_counts(view)?.1)
    }

    /// [`View::counts`].
    pub(super) fn record_counts(&self, view: &View) -> store::Result<Counts> {
        Ok(self.both_counts(view)?.0)
    }

    /// Worked out once for each state.
    fn both_counts(&self, view: &View) -> store::Result<(Counts, Counts)> {
        let mut cached = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        match &*cached {
            Some((stamp, counts)) if *stamp == view.stamp() => Ok(counts.clone()),
            _ => {
                let records = view.counts()?;
                let both = (records.clone(), view.without_parallels(records)?);
                Ok(cached.insert((view.stamp(), both)).1.clone())
            }
        }
    }
}
