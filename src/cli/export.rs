//! `nomina export`

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::Outcome;
use super::options::{Data, output};
use super::terminal::say;
use crate::export::{self, GraphFormat, Ontology};
use crate::marc::Carrier;
use crate::rdf::{Profile, SourceName, Syntax};
use crate::store::View;

/// Write out the graph, a set of dumps, or the source records
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina export --out dumps/                  three compressed dumps, checksums, feed position
  nomina export --to nt --out names.nt.gz
  nomina export --to ttl --profile skos
  nomina export --to marcxml > records.xml    whole records: private fields too")]
pub(super) struct Args {
    /// One format. Without it, --out names a folder for a set of dumps [default: nt]
    #[arg(long, value_enum)]
    to: Option<Format>,
    /// The file or folder to write; a name that ends in .gz is compressed [default: standard output]
    #[arg(long, short, visible_alias = "output", value_name = "PATH")]
    out: Option<PathBuf>,
    /// The vocabulary of RDF: nomina, ifla, schema or skos
    #[arg(long, default_value = "nomina")]
    profile: Profile,
    /// Of source records, only this source's
    #[arg(long, value_name = "NAME")]
    source: Option<SourceName>,
    #[command(flatten)]
    data: Data,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Nt,
    Ttl,
    Jsonld,
    /// JSON-LD, one entity a line
    Jsonl,
    Rdf,
    /// The network of entities, for Gephi and networkx
    Graphml,
    /// Source records
    Marcxml,
    /// Source records
    Iso2709,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let of_records = matches!(args.to, Some(Format::Marcxml | Format::Iso2709));
    anyhow::ensure!(
        of_records || args.source.is_none(),
        "--source goes with --to marcxml or --to iso2709"
    );
    let view = args.data.open()?.view()?;
    match (args.to, &args.out) {
        (None, Some(folder)) => dump(&view, args.profile, folder),
        (format, None) => write(&view, format.unwrap_or(Format::Nt), &args, output()),
        (Some(format), Some(path)) => {
            let file =
                File::create(path).with_context(|| format!("cannot write {}", path.display()))?;
            if path.extension().is_none_or(|extension| extension != "gz") {
                return write(&view, format, &args, BufWriter::new(file));
            }
            let mut gzip = GzEncoder::new(file, Compression::default());
            let outcome = write(&view, format, &args, BufWriter::new(&mut gzip))?;
            gzip.finish()?;
            Ok(outcome)
        }
    }
}

fn dump(view: &View, profile: Profile, folder: &Path) -> anyhow::Result<Outcome> {
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    let dump = export::write_dump(view, profile, folder)?;
    say(format_args!(
        "{} triples at feed position {}, in {}",
        dump.triples,
        dump.position,
        folder.display()
    ));
    Ok(Outcome::Done)
}

fn write(view: &View, format: Format, args: &Args, out: impl Write) -> anyhow::Result<Outcome> {
    let format = match format {
        Format::Nt => GraphFormat::Rdf(Syntax::NTriples),
        Format::Ttl => GraphFormat::Rdf(Syntax::Turtle),
        Format::Jsonld => GraphFormat::Rdf(Syntax::JsonLd),
        Format::Rdf => GraphFormat::Rdf(Syntax::RdfXml),
        Format::Jsonl => GraphFormat::JsonLines,
        Format::Graphml => return Ok(export::write_graphml(view, out).map(|()| Outcome::Done)?),
        Format::Marcxml => return records(view, Carrier::MarcXml, args, out),
        Format::Iso2709 => return records(view, Carrier::Iso2709, args, out),
    };
    let triples = export::write_graph(view, format, args.profile, Ontology::Included, out)?;
    say(format_args!("{triples} triples at feed position {}", view.stamp().position));
    Ok(Outcome::Done)
}

fn records(view: &View, carrier: Carrier, args: &Args, out: impl Write) -> anyhow::Result<Outcome> {
    let account = export::write_records(view, args.source.as_ref(), carrier, out)?;
    for (address, reason) in &account.unfit {
        say(format_args!("left out: {address}: {reason}"));
    }
    say(format_args!(
        "{} records written; {} withdrawn ones have no record",
        account.written, account.withdrawn
    ));
    Ok(Outcome::with_problems(!account.unfit.is_empty()))
}
