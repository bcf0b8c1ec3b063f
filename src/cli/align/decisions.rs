//! `nomina align apply`, `list` and `undo`

use std::path::PathBuf;

use anyhow::ensure;

use super::{Style, Watcher};
use crate::align::{self, Input};
use crate::cli::Outcome;
use crate::cli::options::{Data, output};
use crate::publish;

/// Record the decisions in an edited table of proposals, or in an SSSOM file
#[derive(clap::Args)]
#[command(after_help = "\
In the column decision, accept publishes owl:sameAs, reject keeps the pair from being proposed
again, none rejects it and the entity's other rows that say review, and undo forgets an earlier
decision. Rows that say review are passed over, and links that contradict each other are held back.")]
pub(super) struct Apply {
    /// CSV as any spreadsheet saves it, or SSSOM/TSV; - is standard input
    file: PathBuf,
    #[command(flatten)]
    data: Data,
}

/// Print the recorded decisions as CSV, with their evidence and dates
#[derive(clap::Args)]
pub(super) struct List {
    /// Only those of this entity: its URI, SOURCE/NUMBER or number
    entity: Option<String>,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    style: Style,
}

/// Forget an entity's decision on one target, or all its decisions
#[derive(clap::Args)]
pub(super) struct Undo {
    /// The entity's URI, SOURCE/NUMBER or number
    entity: String,
    /// An IRI, or an identifier such as viaf:24602065
    target: Option<String>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn apply(args: Apply) -> anyhow::Result<Outcome> {
    let (directory, watcher) = (args.data.open()?, Watcher::new());
    let input = Input::open_whole(&args.file)?;
    let lock = directory.lock_observed(&watcher.terminal)?;
    let summary = align::apply(&lock, input, &watcher)?;
    publish::catch_up(&lock, &watcher.terminal)?;
    watcher.summarize(&[
        (summary.accepted, "accepted"),
        (summary.rejected, "rejected"),
        (summary.undone, "undone"),
        (summary.unchanged, "as before"),
        (summary.undecided, "left undecided"),
        (summary.faulty, "faulty and not applied"),
    ]);
    Ok(Outcome::with_problems(summary.faulty > 0))
}

pub(super) fn list(args: List) -> anyhow::Result<Outcome> {
    align::list(&args.data.open()?.view()?, args.entity.as_deref(), args.style.sheet(), output())?;
    Ok(Outcome::Done)
}

pub(super) fn undo(args: Undo) -> anyhow::Result<Outcome> {
    let (directory, watcher) = (args.data.open()?, Watcher::new());
    let lock = directory.lock_observed(&watcher.terminal)?;
    let undone = align::undo(&lock, &args.entity, args.target.as_deref())?;
    ensure!(
        undone > 0,
        "there is no such decision; `nomina align list` shows those that there are"
    );
    publish::catch_up(&lock, &watcher.terminal)?;
    watcher.summarize(&[(undone as u64, "undone")]);
    Ok(Outcome::Done)
}
