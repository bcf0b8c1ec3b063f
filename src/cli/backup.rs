//! `nomina backup`

use std::path::PathBuf;

use super::Outcome;
use super::options::Data;
use super::terminal::say;
use crate::store;

/// Copy all records, history, decisions and settings, even beside a server or an import
#[derive(clap::Args)]
#[command(after_help = "Example:\n  nomina backup /backups/nomina-2026-01-31")]
pub(super) struct Args {
    /// A new or empty folder
    folder: PathBuf,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let stamp = store::back_up(&args.data.path, &args.folder)?;
    say(format_args!("backed up to {} at feed position {}", args.folder.display(), stamp.position));
    Ok(Outcome::Done)
}
