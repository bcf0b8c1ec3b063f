//! The harvests that the settings name: running each when it is due, and telling how they fare.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use crate::harvest::{self, Audience, Harvested, Request, TIMEOUT};
use crate::mapping::Intake;
use crate::marc::ReadOptions;
use crate::publish;
use crate::settings::Harvest;
use crate::store::{self, Bookmark, Directory, ImportOptions, Observer, View};

/// The longest wait after a failure.
const RETRY: Duration = Duration::from_secs(15 * 60);

/// The last attempt at each harvest. Successes are in the database, and outlive the process.
#[derive(Default)]
pub(super) struct Schedule(Mutex<Vec<Attempt>>);

struct Attempt {
    harvest: Harvest,
    ended: (Instant, i64),
    has_failed: bool,
}

/// How the harvests into one source fare.
pub(super) struct Standing {
    /// In seconds since 1970. Of several harvests, that of the one furthest behind.
    pub(super) last_success: Option<i64>,
    pub(super) is_failing: bool,
}

impl Schedule {
    pub(super) fn run_due(&self, directory: &Directory) -> store::Result<()> {
        let harvests = &directory.settings().harvest;
        self.attempts().retain(|attempt| harvests.contains(&attempt.harvest));
        for harvest in harvests.iter().filter(|harvest| !self.is_resting(harvest)) {
            let Some(mut request) = due(harvest, &directory.view()?.bookmarks()?) else { continue };
            let (source, url) = (harvest.source.as_str(), harvest.url.to_string());
            tracing::info!(source, url, full = request.import.full, "harvesting");
            let outcome = run(directory, &request);
            if let Err(error) = &outcome {
                tracing::error!(source, url, %error, "the harvest failed, and will be tried again");
                // Or a full harvest that is refused every time would keep out all changes.
                if std::mem::take(&mut request.import.full)
                    && let Err(error) = run(directory, &request)
                {
                    tracing::error!(source, url, %error, "a harvest of the changes failed too");
                }
            }
            let (ended, has_failed) =
                ((Instant::now(), Timestamp::now().as_second()), outcome.is_err());
            let mut attempts = self.attempts();
            attempts.retain(|attempt| attempt.harvest != *harvest);
            attempts.push(Attempt { harvest: harvest.clone(), ended, has_failed });
        }
        Ok(())
    }

    /// For each source that is harvested, by the server or by the command.
    pub(super) fn standings(&self, view: &View) -> store::Result<BTreeMap<String, Standing>> {
        let (bookmarks, mut standings) = (view.bookmarks()?, BTreeMap::<_, Standing>::new());
        for harvest in &view.directory().settings().harvest {
            let last_success = oldest(&request(harvest), &bookmarks, |it| Some(it.at));
            let is_failing = self.attempts().iter().any(|attempt| {
                attempt.harvest == *harvest
                    && attempt.has_failed
                    && last_success <= Some(attempt.ended.1)
            });
            let standing = standings
                .entry(harvest.source.to_string())
                .or_insert(Standing { last_success, is_failing });
            standing.last_success = standing.last_success.min(last_success);
            standing.is_failing |= is_failing;
        }
        for Bookmark { list, at, .. } in bookmarks {
            standings
                .entry(list.source)
                .or_insert(Standing { last_success: Some(at), is_failing: false });
        }
        Ok(standings)
    }

    /// An undo takes a bookmark away, and should not be overtaken by a harvest at once.
    fn is_resting(&self, harvest: &Harvest) -> bool {
        self.attempts().iter().any(|attempt| {
            let rest =
                if attempt.has_failed { harvest.every.0.min(RETRY) } else { harvest.every.0 };
            attempt.harvest == *harvest && attempt.ended.0.elapsed() < rest
        })
    }

    fn attempts(&self) -> MutexGuard<'_, Vec<Attempt>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn request(harvest: &Harvest) -> Request {
    let reading = ReadOptions { encoding: harvest.encoding, ..ReadOptions::default() };
    let intake = Intake { paths: Vec::new(), reading, dialect: harvest.dialect };
    Request {
        url: harvest.url.clone(),
        sets: harvest.sets.clone(),
        prefix: harvest.metadata_prefix.clone(),
        from: None,
        timeout: TIMEOUT,
        import: ImportOptions { intake, source: harvest.source.clone(), ..Default::default() },
    }
}

fn due(harvest: &Harvest, bookmarks: &[Bookmark]) -> Option<Request> {
    let (mut request, now) = (request(harvest), Timestamp::now().as_second());
    // A time in the future means that our clock was set back.
    let has_passed = |interval: Duration, since: Option<i64>| {
        since.is_none_or(|since| since.abs_diff(now) >= interval.as_secs())
    };
    let last = oldest(&request, bookmarks, |it| Some(it.at));
    let last_whole = oldest(&request, bookmarks, |it| it.whole_at);
    request.import.full =
        last.is_some() && harvest.full_every.is_some_and(|every| has_passed(every.0, last_whole));
    let is_first = request.lists().iter().all(|list| bookmarks.iter().all(|it| it.list != *list));
    request.from = harvest.from.filter(|_| is_first);
    has_passed(harvest.every.0, last).then_some(request)
}

/// `None` if one of the lists has no such time.
fn oldest(
    request: &Request,
    bookmarks: &[Bookmark],
    time: fn(&Bookmark) -> Option<i64>,
) -> Option<i64> {
    let lists = request.lists();
    lists.iter().map(|list| time(bookmarks.iter().find(|it| it.list == *list)?)).min().flatten()
}

fn run(directory: &Directory, request: &Request) -> anyhow::Result<()> {
    let Harvested { imported, is_cut } = harvest::harvest(directory.path(), request, &Log)?;
    imported.lock.map_or(Ok(()), |lock| publish::catch_up(&lock, &Log))?;
    let summary = imported.summary;
    tracing::info!(
        source = request.import.source.as_str(),
        read = summary.read,
        new = summary.created,
        changed = summary.updated,
        retired = summary.retired + summary.absent,
        rejected = summary.rejected,
        "harvested"
    );
    anyhow::ensure!(!is_cut, "the list ended too early");
    Ok(())
}

/// Says nothing of single records, since a log outlives an erasure. `nomina report` has them.
struct Log;

impl Observer for Log {
    fn note(&self, note: &str) {
        tracing::warn!("{note}");
    }
}

impl Audience for Log {
    fn fetched(&self, records: u64, total: Option<u64>) {
        tracing::debug!(records, total, "fetched");
    }
}
