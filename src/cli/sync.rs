//! `nomina sync`

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, anyhow};
use oxigraph::model::NamedNode;

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;
use crate::sync::{self, Credentials, Options, Start, Target};

/// Keep a graph in an outside SPARQL engine equal to ours
#[derive(clap::Args)]
#[command(after_help = "\
The first run sends all triples, and later runs only what has changed.
Credentials come from NOMINA_SYNC_USER and NOMINA_SYNC_PASSWORD, or from NOMINA_SYNC_TOKEN.

Examples:
  nomina sync http://localhost:7878/update
  nomina sync http://localhost:8890/sparql-auth --graph https://names.example.org/ --follow")]
pub(super) struct Args {
    /// The engine's address for SPARQL 1.1 Update
    url: String,
    /// The graph to keep [default: the engine's default graph]
    #[arg(long, value_name = "IRI")]
    graph: Option<String>,
    /// The engine's address for queries [default: URL, with a last /update changed to /query]
    #[arg(long, value_name = "URL")]
    query_url: Option<String>,
    /// Keep running, and send each change
    #[arg(long)]
    follow: bool,
    /// How often --follow looks for changes
    #[arg(long, value_name = "SECONDS", default_value = "2", requires = "follow")]
    interval: NonZeroU64,
    /// The engine has loaded the dump of this feed position; send only the later changes
    #[arg(long, value_name = "POSITION", group = "start")]
    from_dump: Option<u64>,
    /// Read the whole graph back, and mend all that differs
    #[arg(long, group = "start")]
    verify: bool,
    /// Delete all that the graph holds, whoever put it there, and fill it again
    #[arg(long, group = "start")]
    replace: bool,
    /// The most triples in a request; fewer are sent if the engine refuses so many
    #[arg(long, value_name = "N", default_value = "2000")]
    batch: NonZeroU32,
    /// Where to note how far the engine has come [default: in the data directory]
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    // Not parsed by clap, which would repeat an address with a key in it.
    let address = |url: &str| url.parse().map_err(|problem| anyhow!("{problem}"));
    let graph = args.graph.map(NamedNode::new).transpose().context("--graph needs a whole IRI")?;
    let query = args.query_url.as_deref().map(address).transpose()?;
    let options = Options {
        target: Target::new(address(&args.url)?, query, graph)?,
        credentials: Credentials::from_environment()?,
        start: match args.from_dump {
            Some(position) => Start::FromDump(position),
            None if args.verify => Start::Verify,
            None if args.replace => Start::Replace,
            None => Start::Resume,
        },
        interval: args.follow.then(|| Duration::from_secs(args.interval.get())),
        batch: args.batch.get() as usize,
        state: args.state,
    };
    let (terminal, mut differs) = (Terminal::new(), false);
    sync::run(&args.data.path, options, &terminal, |round| {
        terminal.end_progress();
        terminal.say(format_args!(
            "{} triples added, {} removed; the engine is at feed position {}",
            round.added, round.removed, round.position
        ));
        if let Some((theirs, ours)) = round.unequal_counts {
            differs = true;
            terminal.say(format_args!(
                "warning: the engine counts {theirs} triples, and we have {ours}; turn off its \
                 inference, or fill the graph again with --replace"
            ));
        }
    })?;
    Ok(Outcome::with_problems(differs))
}
