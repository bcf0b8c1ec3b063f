//! `nomina import`

use std::path::{Path, PathBuf};

use anyhow::Context;

use super::Outcome;
use super::options::{Data, Mode, Reading};
use super::terminal::Terminal;
use crate::publish;
use crate::store::{self, Directory, ImportOptions, Imported};

/// Add, change and retire records; a running server shows the result at once
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina import names.mrc --base https://names.example.org/
  nomina import daily-changes.xml.gz
  nomina import whole-export/ --full --dry-run")]
pub(super) struct Args {
    /// Files or folders of records; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    mode: Mode,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    import(&args.data.path, &args.mode.apply(args.reading.import_options(args.files)))
}

pub(super) fn import(path: &Path, options: &ImportOptions) -> anyhow::Result<Outcome> {
    publish(path, options, |terminal| Ok(store::import(path, options, terminal)?))
}

/// Runs an import, brings the indexes up to date, and sums up.
pub(super) fn publish(
    path: &Path,
    options: &ImportOptions,
    import: impl FnOnce(&Terminal) -> anyhow::Result<Imported>,
) -> anyhow::Result<Outcome> {
    let terminal = Terminal::new().listing_effects(options.dry_run);
    let takes_default_base = options.base.is_none() && !Directory::exists(path);
    if let Ok(directory) = Directory::open(path) {
        publish::report_lacking_indexes(&directory, &terminal);
    }
    let Imported { summary, lock } = import(&terminal)?;
    match lock {
        Some(lock) => {
            publish::catch_up(&lock, &terminal).context(
                "the records are stored, but the indexes are behind; the next import or start of the server finishes them",
            )?;
            if takes_default_base {
                terminal.say(format_args!(
                    "note: URIs start with {}, which is good for a trial. Before you publish them, move to your own base with `nomina rebase`.",
                    lock.directory().iris().base()
                ));
            }
        }
        None => terminal.say("dry run: nothing was changed"),
    }
    terminal.summarize(&summary);
    Ok(Outcome::with_problems(summary.problems() + summary.spared > 0))
}
