//! Clears what an erasure leaves on disk: free pages, the database's log, alignment journals and
//! unfinished harvests.

use std::time::Duration;

use crate::store::directory::access::{HARVESTS_FOLDER, JOURNAL_PREFIX};
use crate::store::directory::schema::{self, Meta};
use crate::store::{Observer, Phase, Result, WriteLock, list_folder, remove};

/// How long a reader may take before the operator is told that the erasure waits for it.
const SILENT_WAIT: Duration = Duration::from_secs(2);

pub(in crate::store) fn purge(lock: &WriteLock, observer: &dyn Observer) -> Result<()> {
    if schema::meta(lock.directory().view()?.db(), Meta::PurgePending)? != Some(true) {
        return Ok(());
    }
    for file in list_folder(lock.directory().path())? {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with(JOURNAL_PREFIX) && name.contains(".resume") {
            remove(&file)?;
            observer.note(&format!("cleared the alignment journal {name}"));
        }
    }
    let harvests = lock.directory().path().join(HARVESTS_FOLDER);
    if harvests.exists() {
        remove(&harvests)?;
        observer.note("cleared the pages of an unfinished harvest, which will start over");
    }
    observer.progress(Phase::Compacting, 0, None);
    let db = lock.connect()?;
    db.execute_batch("VACUUM")?;
    db.busy_timeout(SILENT_WAIT)?;
    let is_held_up =
        || db.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get::<_, bool>(0));
    if is_held_up()? {
        observer.note(
            "waiting for an export, a dump, a report or a backup that began before the erasure to \
             finish; until then the erased text stays on disk, though it is no longer published",
        );
        while is_held_up()? {}
    }
    schema::set_meta(&db, Meta::PurgePending, false)
}
