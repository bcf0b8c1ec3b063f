//! `nomina search`

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::anyhow;

use super::Outcome;
use super::options::{Data, output};
use super::terminal::{printable, say};
use crate::frad::EntityClass;
use crate::search::{
    self, Answer, Answered, Facet, Filters, Index, Inquiry, Leniency, Loosened, Loosening, Request,
};
use crate::store::Directory;

/// Find entities by a name, an identifier or a record number
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina search yovkov
  nomina search Vazov 1868
  nomina search --kind Person --country BG --from 1850 --to 1900 --csv --limit 1000")]
pub(super) struct Args {
    /// Words in any order, in Latin or Cyrillic letters
    #[arg(required_unless_present_any = ["kind", "country", "language", "from", "to", "occupation", "place", "counts"])]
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
    /// Only those with this occupation, as the records word it
    #[arg(long, value_name = "TEXT")]
    occupation: Option<String>,
    /// Only those of this place, as the records word it
    #[arg(long, value_name = "TEXT")]
    place: Option<String>,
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
    /// Write the CSV that /search gives
    #[arg(long, conflicts_with_all = ["json", "counts"])]
    csv: bool,
    /// Count the hits by kind, occupation, place, country and language
    #[arg(long)]
    counts: bool,
    /// Find only names that have every word, spelled as it is typed
    #[arg(long)]
    no_loosen: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let Args { text, kind: classes, country, language, from, to, limit, offset, data, .. } = args;
    let directory = data.open_indexed()?;
    let filters = Filters { classes, country, language, from, to };
    let values = [(Facet::Occupation, args.occupation), (Facet::Place, args.place)];
    let inquiry = Inquiry {
        request: Request { text: text.join(" "), filters, offset, limit },
        values: values.into_iter().filter_map(|(facet, value)| Some((facet, value?))).collect(),
        leniency: if args.no_loosen { Leniency::Strict } else { Leniency::Loose },
        with_counts: args.counts,
    };
    let mut answer = find(&directory, &inquiry);
    // Damage that leaves a file's size and date alone shows only in the checksums.
    if answer.is_err() {
        search::verify(&directory)?;
        if search::head(&directory).is_err() {
            answer = find(&data.open_indexed()?, &inquiry);
        }
    }
    let (answer, mut out) = (answer?, output());
    if args.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&answer.as_json(directory.iris()))?)?;
    } else if args.csv {
        out.write_all(&answer.to_csv(directory.iris())?)?;
    } else if let Some(counts) = &answer.counts {
        for (class, count) in &counts.kinds {
            writeln!(out, "kind\t{}\t{count}", <&str>::from(class))?;
        }
        for (facet, value, count) in &counts.values {
            writeln!(out, "{}\t{}\t{count}", <&str>::from(facet), printable(value))?;
        }
    } else {
        answer.hits.iter().try_for_each(|hit| writeln!(out, "{}", line(&directory, hit)))?;
    }
    out.flush()?;
    answer.loosened.iter().for_each(|loosened| say(notice(loosened)));
    if args.json || !args.counts {
        say(format_args!("{} of {} shown", answer.hits.len(), answer.total));
    }
    Ok(Outcome::Done)
}

/// Tantivy may panic at a damaged file.
fn find(directory: &Directory, inquiry: &Inquiry) -> anyhow::Result<Answer> {
    let (index, view) = (Index::open(directory), directory.view()?);
    let found = catch_unwind(AssertUnwindSafe(|| index.answer(&view, inquiry)));
    Ok(found.map_err(|_| anyhow!("the search index cannot be read"))??)
}

/// Empty columns at the end are left out.
fn line(directory: &Directory, answered @ Answered { hit, sketch, .. }: &Answered) -> String {
    let matched = (hit.matched != hit.label)
        .then(|| format!("{}: {}", answered.matched_kind(), hit.matched.value));
    let columns = [
        directory.iris().entity(&hit.address).into_string(),
        hit.class.map(<&str>::from).unwrap_or_default().to_owned(),
        hit.label.value.clone(),
        matched.unwrap_or_default(),
        sketch.description(hit),
    ];
    columns.map(printable).join("\t").trim_end_matches('\t').to_owned()
}

fn notice(Loosened { how, without }: &Loosened) -> String {
    let how = match how {
        Loosening::Spelling => "similar spellings are shown".to_owned(),
        Loosening::Spacing => "the words were joined or divided".to_owned(),
        Loosening::Shortened => "words were read as shortened, or as initials".to_owned(),
        Loosening::Combined => {
            "some words were found in another name, or in a description".to_owned()
        }
        Loosening::LeftOut => format!("left out: {}", printable(without.join(", "))),
    };
    format!("the search was loosened: {how}")
}
