//! `nomina erasures`

use std::io::Write;
use std::path::PathBuf;

use super::options::{Data, output};
use super::terminal::Terminal;
use super::{Outcome, erase};
use crate::store::{Registered, WriteLock};

/// List the erasures, or apply them again to a restored backup
#[derive(clap::Args)]
#[command(after_help = "\
Each line has an erasure's number, its date and what it erased. It holds no name.

Examples:
  nomina erasures
  nomina erasures --hashes > /backups/erasures.tsv
  nomina erasures --apply /backups/erasures.tsv --data restored")]
pub(super) struct Args {
    /// Add the hashes by which imports keep the names out, for a list that is to be applied
    #[arg(long, conflicts_with = "apply")]
    hashes: bool,
    /// Apply those of such a list, or of another data directory or backup
    #[arg(long, value_name = "PATH")]
    apply: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let directory = args.data.open()?;
    if let Some(path) = &args.apply {
        let (erasures, terminal) = (Registered::read_from(path)?, Terminal::new());
        let lock = directory.lock_observed(&terminal)?;
        apply(&lock, &erasures, &terminal)?;
        erase::clear_traces(&lock, &terminal)?;
        return Ok(Outcome::Done);
    }
    let mut out = output();
    for erasure in directory.view()?.erasures()? {
        if args.hashes { writeln!(out, "{erasure:#}") } else { writeln!(out, "{erasure}") }?;
    }
    out.flush()?;
    Ok(Outcome::Done)
}

pub(super) fn apply(
    lock: &WriteLock,
    erasures: &[Registered],
    terminal: &Terminal,
) -> anyhow::Result<()> {
    let mut applied = 0;
    for erasure in erasures {
        if let Some(plan) = lock.erase_again(erasure, terminal)? {
            applied += 1;
            // A reader that has seen enough must not stop the erasing halfway.
            let _ = erase::list(&plan);
        }
    }
    terminal.say(format_args!(
        "{applied} erasure(s) applied, {} already in force",
        erasures.len() - applied
    ));
    Ok(())
}
