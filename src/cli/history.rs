//! `nomina history`

use std::collections::HashSet;
use std::io::Write;

use super::Outcome;
use super::options::{Data, RecordName, output};
use super::terminal::printable;
use crate::store::{Shelved, SourceRecord, Standing, Stored};

/// Show each version of a record and what changed, private fields included
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  nomina history 107363\n  nomina history bib/8665600")]
pub(super) struct Args {
    #[command(flatten)]
    record: RecordName,
    /// Also show the fields of versions whose import was undone
    #[arg(long)]
    undone: bool,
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
    if let Some(identifier) = view.oai_identifier(&address)? {
        writeln!(out, "harvested as {}", printable(identifier))?;
    }
    let (imports, mut number, mut published) = (view.imports()?, 0, Vec::new());
    for version in view.stored_versions(&address)? {
        let was_published = version.was_published();
        let Stored {
            id,
            shelved,
            source: SourceRecord { at, outcome, origin, findings, record },
            ..
        } = version;
        number += usize::from(was_published);
        let name =
            if was_published { format!("version {number}") } else { "unpublished".to_owned() };
        let outcome: &str = shelved.map_or(outcome.into(), Into::into);
        let import = imports.iter().find(|import| import.versions.contains(&id));
        let import = import.map(|import| format!("  import {}", import.number)).unwrap_or_default();
        writeln!(out, "\n{name}  {at}  {outcome}  {}{import}", printable(origin))?;
        for finding in findings {
            writeln!(out, "  ! {}", printable(finding.message))?;
        }
        // An undone version may be somebody else's record, and is no part of this one's story.
        let Some((record, _)) = record.filter(|_| shelved != Some(Shelved::Undone) || args.undone)
        else {
            continue;
        };
        let lines: Vec<String> = record.to_string().lines().map(printable).collect();
        for (sign, these, those) in [('-', &published, &lines), ('+', &lines, &published)] {
            let those: HashSet<&String> = those.iter().collect();
            for line in these.iter().filter(|line| !line.is_empty() && !those.contains(line)) {
                writeln!(out, "  {sign} {line}")?;
            }
        }
        if was_published {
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
