//! `nomina restore`

use std::path::PathBuf;

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;
use crate::{publish, store};

/// Make a new data directory from a backup
#[derive(clap::Args)]
#[command(after_help = "Example:\n  nomina restore /backups/nomina-2026-01-31 --data restored")]
pub(super) struct Args {
    /// A folder that `nomina backup` wrote
    backup: PathBuf,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let terminal = Terminal::new();
    let directory = store::restore(&args.backup, &args.data.path)?;
    publish::catch_up(&directory.lock_observed(&terminal)?, &terminal)?;
    let live = directory.view()?.counts()?.total_live();
    terminal.say(format_args!("restored {live} live records to {}", args.data.path.display()));
    Ok(Outcome::Done)
}
