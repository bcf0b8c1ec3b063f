//! `nomina align links`

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use super::{Style, Watcher};
use crate::align::{Input, Links, SheetWriter};
use crate::cli::Outcome;
use crate::cli::options::{Data, output};
use crate::publish;

/// Take links from VIAF's links dump, Wikidata's JSON dump or a CSV of pairs
#[derive(clap::Args)]
#[command(after_help = "\
The file is joined on identifiers that the entities have, and on their record numbers.
Every new link is printed as CSV. Those marked accept are recorded and published at once;
those marked review wait for `nomina align apply`.

Examples:
  nomina align links viaf-links.txt.gz --numbers CONOR.SI > links.csv
  nomina align links latest-all.json.bz2 --dry-run")]
pub(super) struct Args {
    /// Plain, gzip or bzip2; - is standard input
    file: PathBuf,
    /// The scheme that our record numbers belong to, such as CONOR.SI, CONOR.BG, GND or IdRef
    #[arg(long, value_name = "SCHEME")]
    numbers: Option<String>,
    /// The source whose entities are linked [default: the only one, or auth]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// Print the links, and record nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    style: Style,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (directory, watcher) = (args.data.open()?, Watcher::new());
    let input = Input::open(&args.file)?;
    let links = Links::read(
        &directory.moving_view()?,
        args.source.as_deref(),
        args.numbers.as_deref(),
        input,
        &watcher,
    )?;
    let lock = (!args.dry_run).then(|| directory.lock_observed(&watcher.terminal)).transpose()?;
    let mut sheet = SheetWriter::new(output(), args.style.sheet());
    // A reader that has seen enough must not stop the recording halfway.
    let unless_closed =
        |error: io::Error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) };
    let summary = links.settle(&directory.view()?, lock.as_ref(), |link| {
        sheet.proposal(link).or_else(unless_closed)
    })?;
    lock.map(|lock| publish::catch_up(&lock, &watcher.terminal)).transpose()?;
    sheet.finish()?;
    watcher.summarize(&[
        (
            summary.accepted,
            if args.dry_run { "links to accept (dry run)" } else { "links recorded" },
        ),
        (summary.to_review, "to review"),
        (summary.joined, "entries about our entities"),
        (summary.clusters - summary.joined, "about others"),
        (summary.unread, "that could not be read"),
    ]);
    if args.numbers.is_none() && (summary.joined == 0 || summary.assumed > 0) {
        watcher
            .terminal
            .say("to join on record numbers, name their scheme, as in --numbers CONOR.SI");
    }
    Ok(Outcome::with_problems(summary.unread > 0))
}
