//! `nomina rebuild`

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;
use crate::publish;
use crate::store::Directory;

/// Make the graph and the indexes again from the stored records
#[derive(clap::Args)]
#[command(after_help = "\
This happens by itself after an upgrade or a change of policy.

Example:
  nomina rebuild --data /var/lib/nomina")]
pub(super) struct Args {
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let terminal = Terminal::new();
    let lock = Directory::open(&args.data.path)?.lock_observed(&terminal)?;
    lock.rebuild(&terminal)?;
    publish::catch_up(&lock, &terminal)?;
    let live = lock.directory().view()?.counts()?.total_live();
    terminal.say(format_args!("rebuilt {live} live records"));
    Ok(Outcome::Done)
}
