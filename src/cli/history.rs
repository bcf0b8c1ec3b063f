//! `nomina history`

use std::io::Write;

use super::Outcome;
use super::options::{Data, RecordName, output};
use super::terminal::printable;
use crate::store::{self, SourceRecord, Standing};

/// Show each version of a record and what changed, private fields included
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  nomina history 107363\n  nomina history bib/8665600")]
pub(super) struct Args {
    #[command(flatten)]
    record: RecordName,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let view = args.data.open()?.view()?;
    let address = args.record.address(&view)?;
    let mut out = output();
    writeln!(
        out,
        "{}: {}",
        view.iris().entity(&address).as_str(),
        in_words(&view.standing(&address)?)
    )?;
    let (mut number, mut published) = (0, Vec::new());
    for SourceRecord { at, outcome, origin, findings, record } in view.source_versions(&address)? {
        let rejected = outcome == store::Outcome::Rejected;
        number += usize::from(!rejected);
        let name = if rejected { "unpublished".to_owned() } else { format!("version {number}") };
        writeln!(out, "\n{name}  {at}  {}  {}", <&str>::from(outcome), printable(origin))?;
        for finding in findings {
            writeln!(out, "  ! {}", printable(finding.message))?;
        }
        let Some((record, _)) = record else { continue };
        let lines: Vec<String> = record.to_string().lines().map(printable).collect();
        for (sign, these, those) in [('-', &published, &lines), ('+', &lines, &published)] {
            for line in these.iter().filter(|line| !line.is_empty() && !those.contains(line)) {
                writeln!(out, "  {sign} {line}")?;
            }
        }
        if !rejected {
            published = lines;
        }
    }
    out.flush()?;
    Ok(Outcome::Done)
}

fn in_words(standing: &Standing) -> String {
    match standing {
        Standing::Unknown => "never published".to_owned(),
        Standing::Live => "live".to_owned(),
        Standing::Awaited => "cited, but its record has not been loaded".to_owned(),
        Standing::Merged(survivor) => format!("merged into {survivor}"),
        Standing::Split(successors) => {
            format!(
                "split into {}",
                successors.iter().map(|one| one.as_str()).collect::<Vec<_>>().join(", ")
            )
        }
        Standing::Deleted => "deleted".to_owned(),
        Standing::Erased => "erased".to_owned(),
    }
}
