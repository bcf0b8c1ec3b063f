//! The server's upkeep: it finishes what a crashed import left, makes damaged indexes again, and
//! follows changes of settings.

use std::fmt::Display;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use super::Site;
use crate::store::{self, Directory, Observer};
use crate::{export, publish, search};

const INTERVAL: Duration = Duration::from_millis(500);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(10);

pub(super) fn start(site: &Arc<Site>) {
    site.upkeep.suspect_search();
    // At once, since that clears away what a killed server left. A dump tries again and says why.
    let _ = site.directory().work_folder();
    // Before the first request. If it fails, the thread tries again and says why.
    let _ = site.setup.check(&site.directory());
    harvest_when_due(Arc::downgrade(site));
    let site = Arc::downgrade(site);
    thread::spawn(move || {
        let mut settings_changed = false;
        while let Some(site) = site.upgrade() {
            let mut pause = INTERVAL;
            for error in [reload(&site, &mut settings_changed), tend(&site, &mut settings_changed)]
                .into_iter()
                .filter_map(Result::err)
            {
                tracing::error!(%error, "upkeep failed, and will be tried again");
                pause = PAUSE_AFTER_FAILURE;
            }
            drop(site);
            thread::sleep(pause);
        }
    });
}

/// On a thread of its own, since a harvest may take hours.
fn harvest_when_due(site: Weak<Site>) {
    thread::spawn(move || {
        while let Some(site) = site.upgrade() {
            let directory = site.directory();
            let run = AssertUnwindSafe(|| {
                if directory.takes_changes() { site.schedule.run_due(&directory) } else { Ok(()) }
            });
            let pause = match std::panic::catch_unwind(run) {
                Ok(Ok(())) => INTERVAL,
                // The other thread reports a database that cannot be read.
                _ => PAUSE_AFTER_FAILURE,
            };
            drop(site);
            thread::sleep(pause);
        }
    });
}

fn reload(site: &Site, settings_changed: &mut bool) -> store::Result<()> {
    let (current, was_held_back) = (site.directory(), site.setup.holds_back_settings());
    site.setup.check(&current)?;
    if site.setup.holds_back_settings() {
        return Ok(());
    }
    let next =
        if was_held_back { Some(Directory::open(current.path())?) } else { current.reloaded()? };
    // The tables are read now, while they are known to be sound.
    next.as_ref().unwrap_or(&current).publishing_mapper()?;
    if let Some(directory) = next {
        tracing::info!("the settings have changed");
        site.replace_directory(directory);
        *settings_changed = true;
    }
    Ok(())
}

fn tend(site: &Site, settings_changed: &mut bool) -> store::Result<()> {
    let directory = site.directory();
    // This also lets go of a replaced index, which may hold an erased name.
    let is_unreadable = std::panic::catch_unwind(AssertUnwindSafe(|| site.index.exists().is_err()));
    if site.upkeep.search_was_suspected() || is_unreadable.unwrap_or(true) {
        search::verify(&directory)?;
    }
    let outdated = directory.view()?.is_outdated()?;
    *settings_changed &= outdated && directory.takes_changes();
    // Otherwise another release of Nomina has imported, and a rebuild would only undo its work.
    let due = if outdated { *settings_changed } else { !publish::indexes_are_current(&directory)? };
    if !due {
        return publish::prune(&directory);
    }
    export::prune_dumps(&directory)?;
    site.unless_importing(|lock| {
        tracing::info!(rebuild = outdated, "bringing the indexes up to date");
        publish::lacking_indexes(&directory)?.iter().for_each(|lack| Log.index_fault(lack));
        let outcome = publish::catch_up(lock, &Log);
        site.upkeep.note(&outcome);
        outcome
    })
}

struct Log;

impl Observer for Log {
    fn index_fault(&self, what: &dyn Display) {
        tracing::warn!("{what}");
    }

    fn note(&self, note: &str) {
        tracing::info!("{note}");
    }
}
