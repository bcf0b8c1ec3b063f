//! `nomina export`

use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::Outcome;
use super::options::{Data, output};
use super::terminal::say;
use crate::export::{self, Draft, GraphFormat, Ontology, Parallels};
use crate::marc::Carrier;
use crate::rdf::{Profile, SourceName, Syntax};
use crate::store::View;

/// Write out the graph, a set of dumps, or the source records
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina export --out dumps/                  four compressed dumps, checksums, feed position
  nomina export --out names.nt.gz
  nomina export --to ttl --profile skos
  nomina export --to marcxml > records.xml    whole records: private fields too")]
pub(super) struct Args {
    /// One format. Without it the suffix of --out tells, and a name with none is a folder of dumps [default: nt]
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
    /// The network of records, for Gephi and networkx
    Graphml,
    /// The same in GraphML with parallel records as one node, as in the dumps
    Network,
    /// Source records
    Marcxml,
    /// Source records
    Iso2709,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let format = match (args.to, &args.out) {
        (None, Some(path)) => Format::named_by(path)?,
        (format, _) => format.or(Some(Format::Nt)),
    };
    anyhow::ensure!(
        matches!(format, Some(Format::Marcxml | Format::Iso2709)) || args.source.is_none(),
        "--source goes with --to marcxml or --to iso2709"
    );
    let view = args.data.open()?.view()?;
    if let Some(path) = args.out.as_ref().filter(|path| view.directory().is_stored_in(path)) {
        anyhow::bail!("{} is the database itself; name another file", path.display());
    }
    match (format, &args.out) {
        (None, Some(folder)) => dump(&view, args.profile, folder),
        (format, None) => write(&view, format.unwrap_or(Format::Nt), &args, output()),
        (Some(format), Some(path)) => {
            let cannot_write = || format!("cannot write {}", path.display());
            let draft = Draft::of(path).with_context(cannot_write)?;
            let outcome = if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz")) {
                let mut gzip = GzEncoder::new(draft.file(), Compression::default());
                let outcome = write_flushed(&view, format, &args, &mut gzip)?;
                gzip.finish().with_context(cannot_write)?;
                outcome
            } else {
                write_flushed(&view, format, &args, draft.file())?
            };
            draft.finish().with_context(cannot_write)?;
            Ok(outcome)
        }
    }
}

impl Format {
    /// The format that a file's name says. `None` for the name of a folder.
    fn named_by(path: &Path) -> anyhow::Result<Option<Self>> {
        let name = path.to_string_lossy().to_lowercase();
        let unpacked = name.strip_suffix(".gz").unwrap_or(&name);
        let suffix = Path::new(unpacked).extension().and_then(|suffix| suffix.to_str());
        let format = match suffix.unwrap_or_default() {
            _ if path.is_dir() || name.ends_with('/') => return Ok(None),
            "mrc" | "marc" => Some(Self::Iso2709),
            suffix => clap::ValueEnum::from_str(suffix, true).ok(),
        };
        // `.xml` may be the public graph or the private records.
        let is_file = unpacked != name
            || matches!(suffix, Some("xml" | "json" | "nq" | "trig" | "n3" | "csv"));
        anyhow::ensure!(
            format.is_some() || !is_file,
            "{} names a file, but not which format; add --to, or end the name with / for a folder of dumps",
            path.display()
        );
        Ok(format)
    }
}

fn write_flushed(
    view: &View,
    format: Format,
    args: &Args,
    out: impl Write,
) -> anyhow::Result<Outcome> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let outcome = write(view, format, args, &mut out)?;
    out.flush().context("cannot write the output")?;
    Ok(outcome)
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
        Format::Network => {
            return Ok(export::write_network(view, Parallels::Joined, out).map(|()| Outcome::Done)?);
        }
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
