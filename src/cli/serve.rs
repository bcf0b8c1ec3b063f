//! `nomina serve`

use std::io::{self, IsTerminal};
use std::net::TcpListener;
use std::path::PathBuf;

use anyhow::Context;
use tracing::Level;

use super::options::{Data, Reading};
use super::terminal::{Terminal, say};
use super::{Outcome, import};
use crate::store::{Directory, View};
use crate::{http, publish};

/// Serve URIs, pages and SPARQL, importing any files first
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina serve names.mrc
  nomina serve --data /var/lib/nomina --bind 127.0.0.1:8080 --log json")]
pub(super) struct Args {
    /// Files or folders of records to import first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    data: Data,
    /// Where to listen; port 0 takes any free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    bind: String,
    /// The form of the log [default: text on a terminal, else json]
    #[arg(long, value_enum)]
    log: Option<LogFormat>,
    /// Log every request
    #[arg(long)]
    access_log: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    // Before the import, so that a port in use is not found out after minutes of work.
    let listener = TcpListener::bind(&args.bind).with_context(|| {
        format!("cannot listen on {}; choose another address with --bind", args.bind)
    })?;
    let mut outcome = Outcome::Done;
    if !args.files.is_empty() || args.reading.base.is_some() {
        let options = args.reading.import_options(args.files);
        if options.intake.paths.is_empty() && Directory::exists(&args.data.path) {
            Directory::open_despite_faults(&args.data.path)?.check_base(options.base.as_deref())?;
        } else {
            outcome = import::import(&args.data.path, &options)?;
        }
    }
    let directory =
        publish::up_to_date(Directory::open_despite_faults(&args.data.path)?, &Terminal::new())?;
    let root = format!("http://{}{}", listener.local_addr()?, directory.iris().base_path());
    let interactive = io::stderr().is_terminal();
    let format = args.log.unwrap_or(if interactive { LogFormat::Text } else { LogFormat::Json });
    start_log(format, args.access_log, interactive);
    tracing::info!(url = root, base = directory.iris().base(), "listening");
    if format == LogFormat::Text {
        say(welcome(&directory.view()?, &root)?);
    }
    http::serve(listener, directory)?;
    Ok(outcome)
}

fn start_log(format: LogFormat, access_log: bool, colour: bool) {
    use tracing_subscriber::prelude::*;
    let level = if access_log { Level::DEBUG } else { Level::INFO };
    let filter = tracing_subscriber::filter::Targets::new().with_target("nomina", level);
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .with_target(false)
        .with_ansi(colour);
    let lines = if format == LogFormat::Json {
        lines.json().flatten_event(true).boxed()
    } else {
        lines.boxed()
    };
    tracing_subscriber::registry().with(lines.with_filter(filter)).init();
}

/// Addresses worth opening, with the best-connected of the first records as the example.
fn welcome(view: &View, root: &str) -> anyhow::Result<String> {
    let mut lines = vec![format!("\n  Home and search   {root}")];
    let mut candidates = Vec::new();
    for address in view.live_among(0, 100)? {
        candidates.push((view.own_triples(&address)?.len(), address));
    }
    if let Some((_, address)) = candidates.into_iter().max() {
        let label = view.label(&address)?.map(|label| label.value).unwrap_or_default();
        lines.push(format!("  An entity         {root}id/{address}   {label}"));
        lines.push(format!("  The same as RDF   {root}doc/{address}.ttl"));
    }
    lines.push(format!("  SPARQL            {root}sparql"));
    lines.push(format!("  The vocabulary    {root}ontology\n\nStop with Ctrl-C."));
    Ok(lines.join("\n"))
}
