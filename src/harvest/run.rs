//! A harvest from start to end: where each list begins, and the import that its pages become.

use std::path::Path;
use std::time::Duration;

use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::client::{Audience, Client};
use super::error::{Error, Result};
use super::list::{LastWords, List, Lister, SHIFTED, Selection};
use super::repository::{Identity, marc_prefix};
use super::spool::Spool;
use crate::marc::ReadOptions;
use crate::outbound::Endpoint;
use crate::store::{
    self, AtPath, Bookmark, Directory, Harvest, HarvestedList, ImportOptions, Imported,
};

/// The machines behind one address may differ by this much.
const CLOCK_SLACK: SignedDuration = SignedDuration::from_secs(60);

const SELECTORS: [&str; 5] = ["metadataPrefix", "set", "from", "until", "resumptionToken"];

pub(crate) struct Request {
    pub(crate) url: Endpoint,
    /// None means the whole repository.
    pub(crate) sets: Vec<String>,
    pub(crate) prefix: Option<String>,
    /// In the place of the bookmark.
    pub(crate) from: Option<Date>,
    pub(crate) timeout: Duration,
    /// Without files. `full` also makes the harvest ask for everything.
    pub(crate) import: ImportOptions,
}

impl Request {
    pub(crate) fn lists(&self) -> Vec<HarvestedList> {
        let list = |set: Option<&String>| HarvestedList {
            source: self.import.source.to_string(),
            url: self.url.key(),
            set: set.cloned(),
        };
        match self.sets.as_slice() {
            [] => vec![list(None)],
            sets => sets.iter().map(Some).map(list).collect(),
        }
    }
}

pub(crate) struct Harvested {
    pub(crate) imported: Imported,
    /// A list ended too early, and will be asked for again.
    pub(crate) is_cut: bool,
}

pub(crate) fn harvest(
    path: &Path,
    request: &Request,
    audience: &dyn Audience,
) -> Result<Harvested> {
    let mut arguments = form_urlencoded::parse(request.url.uri().query().unwrap_or("").as_bytes());
    if arguments.any(|(name, _)| SELECTORS.contains(&&*name)) {
        return Err(Error::Selectors);
    }
    let (directory, bookmarks) = prepare(path, &request.import)?;
    let client = Client::new(&request.url, directory.contact(), request.timeout, audience);
    let limits = directory.settings().input.into();
    drop(directory);
    let elsewhere = request.import.dry_run.then(tempfile::tempdir).transpose().at(path)?;
    let spool = Spool::open(
        elsewhere.as_ref().map_or(path, |folder| folder.path()),
        request.import.source.as_str(),
        &request.url.key(),
    )?;
    let identity = Identity::ask(&client, &spool.scratch())?;
    let reading = ReadOptions { limits, ..request.import.intake.reading };
    let lister = Lister { client: &client, spool: &spool, reading, clock: identity.clock };
    let mut reaping = Reaping { request, identity, lister, harvest: Harvest::default() };
    let lists = request.lists();
    let bookmark_of = |list: &HarvestedList| bookmarks.iter().find(|it| it.list == *list);
    let known_prefix = lists.iter().find_map(bookmark_of).map(|it| it.prefix.clone());
    let prefix = match request.prefix.clone().or(known_prefix) {
        Some(prefix) => prefix,
        None => marc_prefix(&client, &spool.scratch())?,
    };
    for list in &lists {
        reaping.read(list, &prefix, bookmark_of(list).filter(|it| it.prefix == prefix))?;
    }
    if bookmarks.iter().any(|it| is_rival(&it.list, &lists)) {
        reaping.doubt("the source is also harvested from another repository or set");
    }
    let imported = store::import_harvest(path, &request.import, &reaping.harvest, audience);
    // Pages that were refused would be refused again, even after the repository has been mended.
    spool.clear()?;
    Ok(Harvested { imported: imported?, is_cut: reaping.harvest.is_cut })
}

/// Whether an earlier list may have brought records to the source that these lack.
fn is_rival(earlier: &HarvestedList, lists: &[HarvestedList]) -> bool {
    let covers = |list: &HarvestedList| {
        list.url == earlier.url && (list.set.is_none() || list.set == earlier.set)
    };
    lists.iter().any(|list| list.source == earlier.source) && !lists.iter().any(covers)
}

/// Refuses what the import would, before hours of fetching.
fn prepare(path: &Path, import: &ImportOptions) -> store::Result<(Directory, Vec<Bookmark>)> {
    if !Directory::exists(path) {
        return Ok((store::new_directory(path, import)?, Vec::new()));
    }
    let directory = Directory::open(path)?;
    if !import.dry_run {
        directory.check_takes_changes()?;
    }
    directory.check_base(import.base.as_deref())?;
    directory.mapper()?;
    let bookmarks = directory.view()?.bookmarks()?;
    Ok((directory, bookmarks))
}

/// Gathers the lists of one harvest.
struct Reaping<'a> {
    request: &'a Request,
    identity: Identity,
    lister: Lister<'a>,
    harvest: Harvest,
}

impl Reaping<'_> {
    fn read(&mut self, list: &HarvestedList, prefix: &str, last: Option<&Bookmark>) -> Result<()> {
        let from = self.request.from.map(|day| day.to_string()).or_else(|| self.start_after(last?));
        let is_whole = from.is_none();
        let mut selection = Selection { prefix: prefix.to_owned(), set: list.set.clone(), from };
        let (mut round, mut is_cut, mut suspicion) = (0, false, None);
        let mut last_words = LastWords::default();
        let clock = loop {
            let read = self.read_by_any_granularity(&mut selection, round)?;
            is_cut |= read.is_cut();
            suspicion = suspicion.or(read.suspicion());
            self.take(&selection, &read);
            last_words.extend(read.last_words);
            // What has changed since an earlier harvest began the list belongs to this one too.
            let Some(began) = read.clock.filter(|_| read.is_resumed) else { break read.clock };
            (selection.from, round) = (Some(self.datestamp(began)), round + 1);
        };
        if !is_whole && !self.identity.tells_deletions {
            self.note("this repository does not tell of deletions; only --full finds them");
        }
        self.harvest.standing.extend(last_words.into_values().flatten());
        let (mut clock, mut doubted_clock) = (clock.map(Timestamp::as_second), None);
        if let Some(cause) = suspicion.filter(|_| !is_cut) {
            self.note(&format!("{cause}, so the next harvest asks for the same period again"));
            self.doubt(cause);
            (clock, doubted_clock) = (self.clock_to_repeat(last), clock);
        }
        let at = Timestamp::now().as_second();
        self.harvest.bookmarks.extend((!is_cut).then(|| Bookmark {
            list: list.clone(),
            prefix: prefix.to_owned(),
            clock,
            doubted_clock,
            at,
            whole_at: if is_whole { Some(at) } else { last.and_then(|last| last.whole_at) },
        }));
        Ok(())
    }

    /// A period is asked for only twice, since some repositories never give a list beyond doubt.
    fn clock_to_repeat(&self, last: Option<&Bookmark>) -> Option<i64> {
        match self.request.from {
            Some(day) => {
                Some(Offset::UTC.to_timestamp(day.to_datetime(Time::midnight())).ok()?.as_second())
            }
            None => last.and_then(|last| last.doubted_clock.or(last.clock)),
        }
    }

    fn start_after(&self, last: &Bookmark) -> Option<String> {
        let clock = last.clock.filter(|_| !self.request.import.full)?;
        let (then, now) = (Timestamp::from_second(clock).ok()?, self.identity.clock);
        if now.is_some_and(|now| then.duration_since(now) > CLOCK_SLACK) {
            self.note("the repository's clock has gone back, so everything is harvested again");
            return None;
        }
        Some(self.datestamp(now.map_or(then, |now| now.min(then))))
    }

    fn datestamp(&self, time: Timestamp) -> String {
        let form = if self.identity.has_seconds { "%Y-%m-%dT%H:%M:%SZ" } else { "%Y-%m-%d" };
        time.strftime(form).to_string()
    }

    /// Some repositories claim seconds and take only days, which every one must.
    fn read_by_any_granularity(&self, selection: &mut Selection, round: usize) -> Result<List> {
        let day = selection.from.as_deref().and_then(|from| Some(from.split_once('T')?.0.into()));
        match self.lister.read(selection, round) {
            Err(error) if error.is("badArgument") && day.is_some() => {
                selection.from = day;
                self.lister.read(selection, round)
            }
            read => read,
        }
    }

    fn take(&mut self, selection: &Selection, list: &List) {
        let name = format!("{} ({selection})", self.request.url);
        let named =
            (1..).zip(&list.files).map(|(at, file)| (file.clone(), format!("{name}, page {at}")));
        self.harvest.pages.extend(named);
        self.harvest.lists.push(name);
        if list.records == 0 && selection.from.is_none() {
            let set = selection.set.as_ref().map(|set| format!(" in the set {set:?}"));
            let lack = format!("the repository has no records{}", set.unwrap_or_default());
            self.note(&lack);
            self.doubt(&lack);
        }
        let (records, size) = (list.records, list.size.unwrap_or_default());
        let lack = format!("the repository promised {size} records and sent {records}");
        if list.is_cut() {
            self.note(&format!("{lack}; the next harvest asks for them again"));
            self.harvest.is_cut = true;
        }
        if list.is_short() {
            self.doubt(&lack);
        } else if list.has_shifted {
            self.doubt(SHIFTED);
        }
    }

    fn doubt(&mut self, cause: &str) {
        self.harvest.doubt.get_or_insert_with(|| cause.to_owned());
    }

    fn note(&self, note: &str) {
        self.lister.client.audience.note(note);
    }
}
