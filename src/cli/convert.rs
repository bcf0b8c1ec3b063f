//! `nomina convert`

use std::path::PathBuf;

use anyhow::Context;

use super::Outcome;
use super::options::{Reading, output};
use super::terminal::Terminal;
use crate::export::{self, GraphFormat, Ontology};
use crate::rdf::{Profile, Syntax};
use crate::settings::Settings;
use crate::store;

/// Turn records into RDF on standard output, with no data directory
#[derive(clap::Args)]
#[command(after_help = "\
Links are resolved within the input, through a spool in the temporary folder (TMPDIR).

Examples:
  nomina convert names.mrc --base https://names.example.org/ > names.ttl
  zcat names.xml.gz | nomina convert - --to nt --profile schema")]
pub(super) struct Args {
    /// Files or folders of records; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// ttl, nt, jsonld or rdf
    #[arg(long, value_name = "SYNTAX", default_value = "ttl")]
    to: Syntax,
    /// The vocabulary: nomina, ifla, schema or skos
    #[arg(long, default_value = "nomina")]
    profile: Profile,
    /// A nomina.toml, for its policy, namespace and limits
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let settings = args.settings.as_deref().map(Settings::load).transpose()?.unwrap_or_default();
    let spool = tempfile::tempdir().context("cannot make a temporary folder; set TMPDIR")?;
    let terminal = Terminal::new();
    let options = args.reading.import_options(args.files);
    let (summary, directory) =
        store::import_to_scratch(spool.path(), settings, &options, &terminal)?;
    terminal.end_progress();
    export::write_graph(
        &directory.view()?,
        GraphFormat::Rdf(args.to),
        args.profile,
        Ontology::Omitted,
        output(),
    )?;
    terminal.summarize(&summary);
    Ok(Outcome::with_problems(summary.problems() > 0))
}
