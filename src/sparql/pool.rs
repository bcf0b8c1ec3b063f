//! Gives each query its turn, and a warm worker on the graph in use.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::{task, time};

use super::process::Process;
use super::{Answer, Error, Limits, Request};
use crate::store::Directory;
use crate::{graph, search, shelf};

/// How soon idle workers let go of a graph that has been replaced, which may hold what has been erased.
const SWEEP: Duration = Duration::from_millis(250);

/// Runs queries on a data directory. The running program must pass
/// [`WORKER_COMMAND`](super::WORKER_COMMAND) on to [`work`](super::work), as `nomina` does.
#[derive(Clone)]
pub struct Pool(Arc<Shared>);

struct Shared {
    directory: Mutex<Directory>,
    limits: Limits,
    turns: Arc<Semaphore>,
    queue: Semaphore,
    idle: Mutex<Vec<Process>>,
    sweeper: Once,
}

impl Pool {
    /// Starts no process until a query comes.
    pub fn new(directory: Directory, limits: Limits) -> Self {
        Self(Arc::new(Shared {
            directory: Mutex::new(directory),
            turns: Arc::new(Semaphore::new(limits.concurrent.get().into())),
            queue: Semaphore::new(limits.queue.into()),
            limits,
            idle: Mutex::default(),
            sweeper: Once::new(),
        }))
    }

    /// Goes on with the same directory under new settings, which may change its namespace.
    pub fn follow(&self, directory: Directory) {
        *self.0.directory.lock().unwrap_or_else(PoisonError::into_inner) = directory;
        self.idle().clear();
    }

    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    /// Runs a query until its result is whole or has a good start. Dropping the future, or the
    /// answer before its end, stops the query.
    pub async fn run(&self, request: &Request) -> Result<Answer, Error> {
        if request.query.len() > self.limits().query_bytes {
            return Err(Error::TooLong(self.limits().query_bytes));
        }
        let turn = Arc::new(self.turn().await?);
        loop {
            let process = self.worker().await?;
            let (folder, lease) = (
                process.folder.clone(),
                Lease { process, pool: self.clone(), _turn: turn.clone() },
            );
            match Answer::start(lease, request).await {
                // The graph was replaced before the worker could open it.
                Err(Error::NotReady) if self.sweep().await?.is_some_and(|now| now != folder) => {}
                // The worker has found damage, and could not leave its mark.
                Err(Error::NotReady)
                    if self.directory().has_read_only_indexes()
                        && search::head(&self.directory()).is_ok() =>
                {
                    shelf::condemn(&folder).map_err(Error::internal)?;
                    return Err(Error::NotReady);
                }
                answer => return answer,
            }
        }
    }

    async fn turn(&self) -> Result<OwnedSemaphorePermit, Error> {
        if let Ok(turn) = self.0.turns.clone().try_acquire_owned() {
            return Ok(turn);
        }
        let _place = self.0.queue.try_acquire().map_err(|_| Error::Busy)?;
        let patience = Duration::from_secs(self.limits().queue_seconds.into());
        let turn = time::timeout(patience, self.0.turns.clone().acquire_owned()).await;
        turn.ok().and_then(Result::ok).ok_or(Error::Busy)
    }

    async fn worker(&self) -> Result<Process, Error> {
        let folder = self.sweep().await?.ok_or(Error::NotReady)?;
        self.idle().retain_mut(Process::is_alive);
        if let Some(warm) = self.idle().pop() {
            return Ok(warm);
        }
        self.0.sweeper.call_once(|| drop(task::spawn(keep_sweeping(Arc::downgrade(&self.0)))));
        Ok(Process::start(folder, &self.directory(), self.limits()).await?)
    }

    /// Finds the folder of the graph in use, and ends the idle workers that have another.
    async fn sweep(&self) -> Result<Option<PathBuf>, Error> {
        let directory = self.directory();
        let head = task::spawn_blocking(move || graph::head(&directory)).await;
        let head = head.map_err(Error::internal)?.map_err(Error::internal)?;
        let folder = head.ok().map(|head| head.folder);
        self.idle().retain(|process| Some(&process.folder) == folder.as_ref());
        Ok(folder)
    }

    fn directory(&self) -> Directory {
        self.0.directory.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.0.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

async fn keep_sweeping(pool: Weak<Shared>) {
    loop {
        time::sleep(SWEEP).await;
        let Some(pool) = pool.upgrade().map(Pool) else { return };
        if !pool.idle().is_empty() {
            // The next query meets the same error, and reports it.
            let _ = pool.sweep().await;
        }
    }
}

/// A worker and the right to use it. Unless it is given back, the worker is killed.
pub(super) struct Lease {
    pub process: Process,
    pub pool: Pool,
    _turn: Arc<OwnedSemaphorePermit>,
}

impl Lease {
    pub fn give_back(self) {
        self.pool.idle().push(self.process);
    }
}
