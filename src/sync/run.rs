//! Rounds of work on the engine: one, or one after another, with new attempts after a failure.

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use super::adoption::{self, Start};
use super::credentials::Credentials;
use super::engine::Engine;
use super::error::{Error, Result, Trouble};
use super::session::{Round, Session};
use super::state::StateFile;
use super::target::Target;
use crate::store::{Directory, Observer, SYNC_FOLDER};
use crate::{outbound, publish};

/// Of attempts in a row that get no further.
const ATTEMPTS: u32 = 4;
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
const LONGEST_ASKED_PAUSE: Duration = Duration::from_secs(900);

pub(crate) struct Options {
    pub target: Target,
    pub credentials: Credentials,
    pub start: Start,
    /// The time between rounds. Without it there is only one.
    pub interval: Option<Duration>,
    /// The most triples in a request.
    pub batch: usize,
    pub state: Option<PathBuf>,
}

/// Makes the target equal to the graph of the directory at `path`. `report` hears of the first
/// round, and of each later one that changed anything.
pub(crate) fn run(
    path: &Path,
    Options { target, credentials, mut start, interval, batch, state }: Options,
    observer: &dyn Observer,
    mut report: impl FnMut(&Round),
) -> Result<()> {
    let mut directory = publish::up_to_date(Directory::open_despite_faults(path)?, observer)?;
    let mut file = open_state(&directory, &target, state, observer)?;
    let url = target.update.uri();
    let is_exposed = url.scheme_str() == Some("http") && !outbound::is_loopback(url);
    if is_exposed && !matches!(credentials, Credentials::None) {
        observer
            .note("the address is not https, so others on the network may read the credentials");
    }
    let mut engine = Engine::new(target, credentials, batch, Some(directory.contact()));
    let (mut round, mut failures, mut is_first) = (Round::default(), 0, true);
    loop {
        let before = (round.added, round.removed);
        let mut work = || {
            directory = publish::reopen(path, observer)?;
            let state = adoption::begin(start, &mut engine, &mut file, &directory, observer)?;
            file.save(&state)?;
            start = Start::Resume;
            let mut session = Session::new(&mut engine, &mut file, state, &mut round, observer);
            while session.step(directory.view()?)? {
                directory = publish::reopen(path, observer)?;
            }
            Ok(())
        };
        let Err(error) = work() else {
            if is_first || round.added + round.removed > 0 || round.unequal_counts.is_some() {
                report(&round);
            }
            let Some(interval) = interval else { return Ok(()) };
            (round, failures, is_first) = (Round::default(), 0, false);
            thread::sleep(interval);
            continue;
        };
        let got_further =
            before != (round.added, round.removed) && !matches!(error, Error::NotKept);
        failures = if got_further { 1 } else { failures + 1 };
        let pause = match error {
            Error::Refusal(_) | Error::Store(_) => return Err(error),
            Error::Engine { trouble: Trouble::Closed, .. } if is_first => return Err(error),
            _ if interval.is_none() && failures >= ATTEMPTS => return Err(error),
            Error::Engine { trouble: Trouble::Away(Some(asked)), .. } => {
                asked.clamp(Duration::from_secs(1), LONGEST_ASKED_PAUSE)
            }
            _ => LONGEST_PAUSE.min(Duration::from_secs(1 << (failures - 1).min(6))),
        };
        observer.note(&format!("{error}; trying again in {} s", pause.as_secs()));
        thread::sleep(pause);
    }
}

fn open_state(
    directory: &Directory,
    target: &Target,
    given: Option<PathBuf>,
    observer: &dyn Observer,
) -> Result<StateFile> {
    if given.is_none() && directory.is_read_only() {
        observer.note("the directory is read-only; with --state, later runs need not compare all");
    }
    let usual = || directory.work_folder().map(|it| it.join(SYNC_FOLDER).join(target.file_name()));
    StateFile::open(given.map_or_else(usual, Ok)?, target.file_name())
}
