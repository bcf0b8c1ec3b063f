//! `nomina restore`

use std::path::PathBuf;

use super::options::Data;
use super::terminal::Terminal;
use super::{Outcome, erasures};
use crate::publish;
use crate::store::{self, Registered};

/// Make a new data directory from a backup
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina restore /backups/nomina-2026-01-31 --data restored
  nomina restore /backups/nomina-2026-01-31 --data restored --erasures /var/lib/nomina")]
pub(super) struct Args {
    /// A folder that `nomina backup` wrote
    backup: PathBuf,
    /// Erase again whoever is erased in this data directory, backup or list from `nomina erasures`
    #[arg(long, value_name = "PATH")]
    erasures: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let terminal = Terminal::new();
    let erased = args.erasures.as_deref().map(Registered::read_from).transpose()?;
    let directory = store::restore(&args.backup, &args.data.path)?;
    let lock = directory.lock_observed(&terminal)?;
    if let Some(erased) = &erased {
        if directory.view()?.is_outdated()? {
            lock.rebuild(&terminal)?;
        }
        erasures::apply(&lock, erased, &terminal)?;
    }
    publish::catch_up(&lock, &terminal)?;
    let live = directory.view()?.counts()?.total_live();
    terminal.say(format_args!("restored {live} live records to {}", args.data.path.display()));
    if erased.is_none() {
        terminal
            .say("note: whoever was erased after the backup is back; see `nomina erasures --help`");
    }
    let faults = directory.setup_faults()?;
    for (_, fault) in &faults {
        terminal.say(format_args!("warning: mend this before the next import: {fault}"));
    }
    Ok(Outcome::with_problems(!faults.is_empty()))
}
