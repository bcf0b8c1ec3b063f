//! `nomina erase`

use std::io::Write;

use anyhow::Context;

use super::Outcome;
use super::options::{Data, RecordName, output};
use super::terminal::Terminal;
use crate::publish;

/// Remove a person's data for good, from every version, index and dump
#[derive(clap::Args)]
#[command(after_help = "\
The URI then answers a bare 410, and later imports leave the record and links to it out.
Duplicates merged with the record, its parallel records and works headed by the name go with it.
There is no way back. Backups and exports made earlier are not touched.

Examples:
  nomina erase 9000015 --dry-run
  nomina erase 9000015")]
pub(super) struct Args {
    #[command(flatten)]
    record: RecordName,
    /// List what would go, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let directory = args.data.open()?;
    let address = args.record.address(&directory.view()?)?;
    let terminal = Terminal::new();
    let lock = directory.lock_observed(&terminal)?;
    let erasure = lock.erase(&address, args.dry_run, &terminal)?;
    if args.dry_run {
        terminal.say("dry run: nothing was changed");
    } else {
        publish::catch_up(&lock, &terminal)
            .context("the record is no longer published, but its traces are still on disk; run `nomina rebuild`")?;
    }
    terminal.end_progress();
    let mut out = output();
    for (verdict, addresses) in [
        ("erased", &erasure.erased),
        ("link removed", &erasure.scrubbed),
        ("has the name without a link, and was left", &erasure.mentioning),
    ] {
        addresses.iter().try_for_each(|address| writeln!(out, "{address}\t{verdict}"))?;
    }
    out.flush()?;
    Ok(Outcome::Done)
}
