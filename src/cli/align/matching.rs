//! `nomina align match` and `nomina align duplicates`

use std::path::Path;
use std::time::Duration;

use anyhow::ensure;
use encoding_rs::Encoding;

use super::{Style, Watcher};
use crate::align::{Input, Run, Selection, ServiceOptions, SheetWriter, TableOptions, Target};
use crate::cli::Outcome;
use crate::cli::options::{Data, output};
use crate::store::View;

/// Propose matches in a table, a Wikidata dump, another source or a reconciliation service, as CSV
#[derive(clap::Args)]
#[command(after_help = "\
Nothing is recorded until the table is given to `nomina align apply`.
A table has the columns id and name, and perhaps type, variants (with | between), born, died, titles,
occupation, affiliation, country and place. The CSV or TSV of a Wikidata query is read as it is saved.

Examples:
  nomina align match gnd.csv > proposals.csv
  nomina align match latest-all.json.gz > proposals.csv
  nomina align match lc --source auth
  nomina align match https://names.example.org/reconcile")]
pub(super) struct Args {
    /// A CSV or TSV file, Wikidata's JSON, the name of a source, or the URL of a reconciliation service
    target: String,
    #[command(flatten)]
    run: Duplicates,
    /// Put before each id that is no IRI, such as https://d-nb.info/gnd/
    #[arg(
        long,
        value_name = "IRI",
        default_value = "",
        hide_default_value = true,
        help_heading = "CSV target"
    )]
    prefix: String,
    /// The character set, if it is not Unicode
    #[arg(long, value_parser = encoding, help_heading = "CSV target")]
    encoding: Option<&'static Encoding>,
    /// The most requests a second
    #[arg(long, value_name = "N", default_value = "2", value_parser = interval, help_heading = "Service")]
    rate: Duration,
    /// The most queries in a request [default: the service's limit, or 10]
    #[arg(long, value_name = "N", help_heading = "Service")]
    batch: Option<usize>,
    /// The service's id for the type to search among
    #[arg(long = "type", value_name = "ID", help_heading = "Service")]
    kind: Option<String>,
    /// The service's properties for the dates of birth and death, such as P569,P570
    #[arg(long, value_name = "BORN,DIED", value_delimiter = ',', help_heading = "Service")]
    dates: Vec<String>,
}

/// Propose likely duplicates within a source, as CSV
#[derive(clap::Args)]
pub(super) struct Duplicates {
    /// The source whose entities are matched [default: the only one, or auth]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// The most candidates for an entity
    #[arg(long, value_name = "N", default_value = "5")]
    limit: std::num::NonZeroUsize,
    /// Also print the hopeless candidates, and those behind an accept
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    style: Style,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("give a name such as windows-1251")
}

fn interval(rate: &str) -> Result<Duration, &'static str> {
    let rate = rate.parse().ok().filter(|rate: &f64| *rate >= 0.001);
    rate.map(|rate| Duration::from_secs_f64(rate.recip())).ok_or("give a number, at least 0.001")
}

pub(super) fn run(
    Args { target, run, prefix, encoding, rate, batch, kind, dates }: Args,
) -> anyhow::Result<Outcome> {
    let view = run.data.open()?.moving_view()?;
    let path = Path::new(&target);
    let target = if target.starts_with("http://") || target.starts_with("https://") {
        Target::Service(
            target,
            ServiceOptions { interval: rate, batch, kind, date_properties: dates },
        )
    } else if target == "-" || (path.exists() && !path.is_dir()) {
        Target::Table(Input::open(path)?, TableOptions { prefix, encoding })
    } else {
        let sources = view.sources()?;
        ensure!(
            sources.contains(&target),
            "{target} is no file, no URL, and none of the sources ({})",
            sources.join(", ")
        );
        Target::Source(target)
    };
    propose(&view, &run, target)
}

pub(super) fn duplicates(args: Duplicates) -> anyhow::Result<Outcome> {
    propose(&args.data.open()?.moving_view()?, &args, Target::Duplicates)
}

fn propose(view: &View, run: &Duplicates, target: Target) -> anyhow::Result<Outcome> {
    let watcher = Watcher::new();
    let selection = Selection { limit: run.limit.get(), all: run.all };
    let prepared = Run::prepare(view, run.source.as_deref(), target, selection, &watcher)?;
    let mut sheet =
        SheetWriter::new(output(), run.style.sheet()).with_context(&prepared.other_columns);
    let summary =
        prepared.propose(|proposal, context| sheet.proposal_in_context(proposal, context))?;
    sheet.finish()?;
    watcher.summarize(&[
        (summary.accepted, "entities with a match to accept"),
        (summary.to_review, "with candidates to review"),
        (summary.without_candidate, "without a candidate"),
        (summary.already_linked, "already linked"),
        (
            summary.unanswered,
            "that the service did not answer for; run the same command again to resume",
        ),
    ]);
    Ok(Outcome::with_problems(summary.unanswered + summary.rows_left_out > 0))
}
