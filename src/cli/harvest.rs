//! `nomina harvest`

use std::time::Duration;

use jiff::civil::Date;

use super::options::{Data, Mode, Reading};
use super::terminal::Terminal;
use super::{Outcome, import};
use crate::harvest::{self, Request, TIMEOUT};
use crate::outbound::Endpoint;

/// Fetch from an OAI-PMH repository what has changed since the last harvest, and import it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina harvest https://catalogue.example.org/oai --set authorities
  nomina harvest https://catalogue.example.org/oai --set authorities --full")]
pub(super) struct Args {
    /// The repository's base URL
    url: Endpoint,
    #[command(flatten)]
    data: Data,
    /// Take only this set; may be repeated
    #[arg(long = "set", value_name = "SET")]
    sets: Vec<String>,
    /// The MARC format to ask for, if it is not detected
    #[arg(long, value_name = "PREFIX")]
    metadata_prefix: Option<String>,
    /// Begin at this day, such as that of an export which you have imported
    #[arg(long, value_name = "YYYY-MM-DD", conflicts_with = "full")]
    from: Option<Date>,
    #[command(flatten)]
    mode: Mode,
    /// How long the repository may take to begin a reply
    #[arg(long, value_name = "SECONDS", default_value_t = TIMEOUT.as_secs(),
        value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let Args { url, data, sets, metadata_prefix, from, .. } = args;
    let import = args.mode.apply(args.reading.import_options(Vec::new()));
    let timeout = Duration::from_secs(args.timeout);
    let request = Request { url, sets, prefix: metadata_prefix, from, timeout, import };
    let mut is_cut = false;
    let outcome = import::publish(&data.path, &request.import, |terminal: &Terminal| {
        let harvested = harvest::harvest(&data.path, &request, terminal)?;
        is_cut = harvested.is_cut;
        Ok(harvested.imported)
    })?;
    Ok(if is_cut { Outcome::DoneWithProblems } else { outcome })
}
