//! `nomina undo`

use anyhow::Context;

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;
use crate::publish;

/// Take an import back
#[derive(clap::Args)]
#[command(after_help = "\
The records that it changed are published as they were before, and those that it made answer 410.
If a later import has changed any of them, nothing is done and that import is named.

Examples:
  nomina undo 12 --dry-run
  nomina undo 12")]
pub(super) struct Args {
    /// The import's number, from `nomina imports`
    #[arg(value_name = "N")]
    number: i64,
    /// List what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (directory, terminal) = (args.data.open()?, Terminal::new().listing_effects(args.dry_run));
    let lock = directory.lock_for(args.dry_run, &terminal)?;
    let undone = lock.undo(args.number, args.dry_run, &terminal)?;
    if args.dry_run {
        terminal.say("dry run: nothing was changed");
    } else {
        publish::catch_up(&lock, &terminal).context(
            "the import is undone, but the indexes are behind; the next import or start of the server finishes them",
        )?;
    }
    for (address, target) in &undone.dropped {
        terminal.say(format_args!(
            "note: the decision on {address} and {target} is dropped, as it was made for somebody whom the import had put there"
        ));
    }
    terminal.say(format_args!(
        "import {} undone: {} records as they were before it, {} that it made removed",
        args.number, undone.restored, undone.removed
    ));
    Ok(Outcome::Done)
}
