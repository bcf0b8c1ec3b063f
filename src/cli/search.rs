//! `nomina search`

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::anyhow;

use super::Outcome;
use super::options::{Data, output};
use super::terminal::{printable, say};
use crate::frad::EntityClass;
use crate::search::{self, Filters, Index, Request, Results};
use crate::store::Directory;

/// Find entities by a name, an identifier or a record number
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina search yovkov
  nomina search Bartol Tomaž 1968
  nomina search --kind Person --country BG --from 1850 --to 1900")]
pub(super) struct Args {
    /// Words in any order, in Latin or Cyrillic letters
    #[arg(required_unless_present_any = ["kind", "country", "language", "from", "to"])]
    text: Vec<String>,
    /// Only this class, such as Person or CorporateBody
    #[arg(long, value_parser = search::class_named, value_delimiter = ',')]
    kind: Vec<EntityClass>,
    /// Only those of this country, such as BG
    #[arg(long, value_name = "CODE")]
    country: Option<String>,
    /// Only those of this language, such as bul
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// Only those that lived, existed or appeared in or after this year
    #[arg(long, value_name = "YEAR", allow_negative_numbers = true)]
    from: Option<i32>,
    /// Only those that lived, existed or appeared in or before this year
    #[arg(long, value_name = "YEAR", allow_negative_numbers = true)]
    to: Option<i32>,
    /// How many hits to show
    #[arg(long, default_value_t = 20)]
    limit: usize,
    /// How many hits to skip
    #[arg(long, default_value_t = 0)]
    offset: usize,
    /// Write the JSON that /search gives
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let Args { text, kind: classes, country, language, from, to, limit, offset, json, data } = args;
    let directory = data.open_indexed()?;
    let request = Request {
        text: text.join(" "),
        filters: Filters { classes, country, language, from, to },
        offset,
        limit,
    };
    let mut results = find(&directory, &request);
    // Damage that leaves a file's size and date alone shows only in the checksums.
    if !results.as_ref().is_ok_and(|found| found.total > 0) {
        search::verify(&directory)?;
        if search::head(&directory).is_err() {
            results = find(&data.open_indexed()?, &request);
        }
    }
    let results = results?;
    let mut out = output();
    if json {
        writeln!(out, "{:#}", results.to_json(directory.iris()))?;
    } else {
        for hit in &results.hits {
            let (iri, class) =
                (directory.iris().entity(&hit.address), hit.class.map_or("split", Into::into));
            write!(out, "{}\t{class}\t{}", iri.as_str(), printable(&hit.label.value))?;
            if hit.matched != hit.label {
                write!(out, "\t{}: {}", <&str>::from(hit.kind), printable(&hit.matched.value))?;
            }
            writeln!(out)?;
        }
    }
    out.flush()?;
    say(format_args!("{} of {} shown", results.hits.len(), results.total));
    Ok(Outcome::Done)
}

/// Tantivy may panic at a damaged file.
fn find(directory: &Directory, request: &Request) -> anyhow::Result<Results> {
    let (index, view) = (Index::open(directory), directory.view()?);
    let found = catch_unwind(AssertUnwindSafe(|| index.search(&view, request)));
    Ok(found.map_err(|_| anyhow!("the search index cannot be read"))??)
}
