//! Keeps all that is derived from the database in step with it: triples, indexes and dumps.

use std::path::Path;

use crate::store::{Directory, Observer, Result, WriteLock};
use crate::{export, search};

/// Does whatever an import, a crash, an upgrade or a change of policy has left to do.
pub fn catch_up(lock: &WriteLock, observer: &dyn Observer) -> Result<()> {
    let directory = lock.directory();
    if directory.view()?.is_outdated()? {
        lock.rebuild(observer)?;
    }
    export::prune_dumps(directory)?;
    lock.purge(observer)?;
    let view = directory.view()?;
    let index = || Ok(search::catch_up(directory, &view, observer)?);
    // An index that is in use may hold what has been erased, so it does not wait for the graph.
    if search::stamp(directory).is_some() {
        index()?;
    }
    lock.update_graph(&view, observer, index)
}

/// Whether every index has applied the last change.
pub fn indexes_are_current(directory: &Directory) -> Result<bool> {
    let stamp = directory.view()?.stamp();
    Ok(directory.newest_graph_stamp()? == Some(stamp) && search::stamp(directory) == Some(stamp))
}

/// Opens a directory whose triples follow today's mapping and policy, rebuilding them if need be.
pub fn open(path: &Path, observer: &dyn Observer) -> Result<Directory> {
    let directory = Directory::open(path)?;
    if directory.view()?.is_outdated()? {
        catch_up(&directory.lock_observed(observer)?, observer)?;
    }
    Ok(directory)
}

/// Like [`open`], with indexes to read. It waits for an import only if there are none at all.
pub fn open_indexed(path: &Path, observer: &dyn Observer) -> Result<Directory> {
    let directory = open(path, observer)?;
    if !indexes_are_current(&directory)? {
        let lock = match directory.newest_graph_stamp()?.and(search::stamp(&directory)) {
            Some(_) => directory.try_lock()?,
            None => Some(directory.lock_observed(observer)?),
        };
        lock.map_or(Ok(()), |lock| catch_up(&lock, observer))?;
    }
    Ok(directory)
}
