//! `nomina imports`

use std::io::Write;

use super::Outcome;
use super::options::{Data, output};
use super::terminal::printable;

/// List the imports, oldest first
#[derive(clap::Args)]
#[command(after_help = "\
The columns are the number, the date, the files, the counts, the source, and whether it was undone.

Example:
  nomina imports --data /var/lib/nomina")]
pub(super) struct Args {
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut out = output();
    for import in args.data.open()?.view()?.imports()? {
        let files = printable(import.files.join(", ")).replace(['\t', '\n'], " ");
        let counts: Vec<String> =
            import.counts.iter().map(|(count, what)| format!("{count} {what}")).collect();
        let undone = import.undone.map(|at| format!("\tundone {at}")).unwrap_or_default();
        writeln!(
            out,
            "{}\t{}\t{files}\t{}\t{}{undone}",
            import.number,
            import.at,
            counts.join(", "),
            import.source
        )?;
    }
    out.flush()?;
    Ok(Outcome::Done)
}
