//! `nomina rebase`

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;

/// Move a data directory that was begun on localhost to its real base
#[derive(clap::Args)]
#[command(after_help = "\
Records, history, imports, alignments, erasures and shapes all stay. The new base can never change.

Example:
  nomina rebase https://names.example.org/")]
pub(super) struct Args {
    /// The start of every URI from now on
    #[arg(value_name = "IRI")]
    base: String,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let terminal = Terminal::new();
    args.data.open()?.lock_observed(&terminal)?.rebase(&args.base, &terminal)?;
    terminal.end_progress();
    let directory = args.data.open_indexed()?;
    terminal.say(format_args!(
        "URIs now start with {}; restart any running server",
        directory.iris().base()
    ));
    Ok(Outcome::Done)
}
