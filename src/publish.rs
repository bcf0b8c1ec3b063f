//! Keeps all that is derived from the database in step with it: triples, indexes and dumps.

use std::path::Path;

use crate::store::{Directory, Error, Observer, Result, WriteLock, cannot_renew, use_indexes_in};
use crate::{export, graph, search};

/// Does whatever an import, a crash, an upgrade or a change of policy has left to do.
pub fn catch_up(lock: &WriteLock, observer: &dyn Observer) -> Result<()> {
    let directory = lock.directory();
    if directory.view()?.is_outdated()? {
        if !directory.takes_changes() {
            return Err(cannot_renew(directory.path()));
        }
        lock.rebuild(observer)?;
    }
    if directory.has_read_only_indexes() {
        // Its owner may have caught up while this process waited.
        if indexes_are_current(directory)? {
            return prune(directory);
        }
        observer.note("the directory is read-only, so its indexes are made in a temporary folder");
        use_indexes_in(directory.work_folder()?, directory.path());
    }
    prune(directory)?;
    if !directory.is_read_only() {
        lock.purge(observer)?;
    }
    let view = directory.view()?;
    lock.update_graph(&view, observer, || Ok(search::catch_up(directory, &view, observer)?))
}

/// Deletes the dumps and the graph that a rebuild or an erasure has voided, where this process may.
pub(crate) fn prune(directory: &Directory) -> Result<()> {
    export::prune_dumps(directory)?;
    if directory.has_read_only_indexes() { Ok(()) } else { directory.prune_graph() }
}

/// The indexes that cannot be read, and why, in words for the operator.
pub(crate) fn lacking_indexes(directory: &Directory) -> Result<Vec<String>> {
    let lacks =
        [("graph", graph::head(directory)?.err()), ("search index", search::head(directory).err())];
    let words = |(index, lack): (_, Option<_>)| {
        Some(format!("the {index} is {}, and is made again", lack?))
    };
    Ok(lacks.into_iter().filter_map(words).collect())
}

/// Tells of those indexes before work that will make them again. That work reports any other fault.
pub(crate) fn report_lacking_indexes(directory: &Directory, observer: &dyn Observer) {
    // After an upgrade it is no fault.
    if let Ok(false) = directory.view().and_then(|view| view.is_outdated()) {
        lacking_indexes(directory).iter().flatten().for_each(|lack| observer.index_fault(lack));
    }
}

/// Whether every index has applied the last change.
pub fn indexes_are_current(directory: &Directory) -> Result<bool> {
    let stamp = directory.view()?.stamp();
    Ok(directory.newest_graph_stamp()? == Some(stamp) && search::stamp(directory) == Some(stamp))
}

/// Opens a directory whose triples follow today's mapping and policy, rebuilding them if need be.
pub fn open(path: &Path, observer: &dyn Observer) -> Result<Directory> {
    up_to_date(Directory::open(path)?, observer)
}

pub(crate) fn up_to_date(directory: Directory, observer: &dyn Observer) -> Result<Directory> {
    if !directory.view()?.is_outdated()? {
        return Ok(directory);
    }
    let lock = directory.lock_for(true, observer)?;
    // Whoever held the lock may have brought new settings with the triples.
    let directory =
        if directory.takes_changes() { directory } else { Directory::open(directory.path())? };
    if directory.takes_changes() || directory.view()?.is_outdated()? {
        catch_up(&lock, observer)?;
    }
    Ok(directory)
}

/// Opens a directory again in a process that runs for long, and so may outlive an upgrade.
pub(crate) fn reopen(path: &Path, observer: &dyn Observer) -> Result<Directory> {
    let directory = Directory::open_despite_faults(path)?;
    if !directory.is_of_this_release()? {
        let reason = "another release of Nomina has changed the data; start this command again";
        return Err(Error::refusal(reason.into()));
    }
    up_to_date(directory, observer)
}

/// Like [`open`], with indexes to read. It waits for an import only if there are none at all.
pub fn open_indexed(path: &Path, observer: &dyn Observer) -> Result<Directory> {
    let directory = open(path, observer)?;
    if !indexes_are_current(&directory)? {
        report_lacking_indexes(&directory, observer);
        let lock = match directory.newest_graph_stamp()?.and(search::stamp(&directory)) {
            Some(_) => directory.try_lock_indexes()?,
            None => Some(directory.lock_for(true, observer)?),
        };
        lock.map_or(Ok(()), |lock| catch_up(&lock, observer))?;
    }
    Ok(directory)
}
