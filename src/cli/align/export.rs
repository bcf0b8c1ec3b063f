//! `nomina align export`

use anyhow::ensure;

use super::Watcher;
use crate::align::{self, Sent};
use crate::cli::Outcome;
use crate::cli::options::{Data, output};
use crate::marc::Carrier;

/// Print the decisions as SSSOM, the links for Wikidata or the catalogue, or a Mix'n'match catalogue
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina align export > links.sssom.tsv
  nomina align export --to quickstatements --numbers CONOR.SI > wikidata.qs
  nomina align export --to fields --carrier marcxml > new-fields.xml
  nomina align export --to mixnmatch > catalogue.tsv")]
pub(super) struct Args {
    /// What to print
    #[arg(long, alias = "format", value_enum, default_value = "sssom")]
    to: Format,
    /// The source whose entities are printed, except in SSSOM [default: the only one, or auth]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// The scheme that our record numbers belong to, such as CONOR.SI
    #[arg(long, value_name = "SCHEME")]
    numbers: Option<String>,
    /// Wikidata's property for our record numbers [default: the scheme's, or else P2888 with our URIs]
    #[arg(long, value_name = "P", value_parser = property)]
    property: Option<String>,
    /// How the fields are written: line, marcxml, iso2709, json, mrk, aleph or yaz [default: line]
    #[arg(long, value_name = "NAME")]
    carrier: Option<Carrier>,
    #[command(flatten)]
    data: Data,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// All decisions, as SSSOM/TSV
    Sssom,
    /// Commands that add our numbers to the linked items of Wikidata
    Quickstatements,
    /// The links that the records lack, as fields of their dialect
    Fields,
    /// Our entities, for Wikidata's volunteers to match
    Mixnmatch,
}

fn property(text: &str) -> Result<String, &'static str> {
    let number = text.strip_prefix(['P', 'p']).and_then(|number| number.parse::<u32>().ok());
    number.map(|number| format!("P{number}")).ok_or("give a property such as P1280")
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    use Format::*;
    for (is_given, flag, formats) in [
        (args.source.is_some(), "source", &[Quickstatements, Fields, Mixnmatch][..]),
        (args.numbers.is_some(), "numbers", &[Quickstatements, Mixnmatch]),
        (args.property.is_some(), "property", &[Quickstatements]),
        (args.carrier.is_some(), "carrier", &[Fields]),
    ] {
        ensure!(!is_given || formats.contains(&args.to), "--{flag} has no meaning for this --to");
    }
    let (directory, watcher) = (args.data.open()?, Watcher::new());
    let (view, source, numbers) =
        (directory.view()?, args.source.as_deref(), args.numbers.as_deref());
    let (Sent { written, left_out }, what) = match args.to {
        Sssom => {
            align::export_sssom(&view, directory.settings().licence.as_deref(), output())?;
            return Ok(Outcome::Done);
        }
        Quickstatements => {
            let property = args.property.as_deref();
            (
                align::write_quick_statements(
                    &view,
                    source,
                    numbers,
                    property,
                    &watcher,
                    output(),
                )?,
                "statements",
            )
        }
        Fields => {
            let carrier = args.carrier.unwrap_or(Carrier::Line);
            (align::write_fields(&view, source, carrier, &watcher, output())?, "fields")
        }
        Mixnmatch => {
            (align::write_mix_n_match(&view, source, numbers, &watcher, output())?, "entities")
        }
    };
    watcher.summarize(&[(written, what), (left_out, "left out")]);
    Ok(Outcome::with_problems(left_out > 0))
}
