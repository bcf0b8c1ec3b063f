//! `nomina renumber`

use std::path::PathBuf;
use std::sync::Arc;

use super::Outcome;
use super::options::{Data, readings_of};
use super::terminal::Terminal;
use crate::align::{Input, Legacy, Row, Table};
use crate::mapping::Origin;
use crate::marc::Position;
use crate::publish;
use crate::rdf::{Address, SourceName};
use crate::store::{self, Renumbering, View};

const OLD: [&str; 4] = ["old", "oldnumber", "oldid", "from"];
const NEW: [&str; 4] = ["new", "newnumber", "newid", "to"];

/// After a change of system, redirect old numbers to new ones by a table
#[derive(clap::Args)]
#[command(after_help = "\
Import the new system's records first. The table has the columns old and new, each with a number,
bib/NUMBER, SOURCE/NUMBER or a URI. An old record is retired, its URI redirects, and its alignments
pass to the new one. This counts as an import, and can be undone.

Example:
  nomina renumber numbers.csv --dry-run")]
pub(super) struct Args {
    /// CSV as any spreadsheet saves it; - is standard input
    file: PathBuf,
    /// The source of bare numbers
    #[arg(long, value_name = "NAME", default_value = "auth")]
    source: SourceName,
    /// Also redirect a record to one with another name
    #[arg(long)]
    force: bool,
    /// List what would be retired, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(Args { file, source, force, dry_run, data }: Args) -> anyhow::Result<Outcome> {
    let (directory, terminal) = (data.open()?, Terminal::new().listing_effects(dry_run));
    let is_header = |row: &Row| row.column(&OLD).and(row.column(&NEW)).is_some();
    let mut table =
        Table::open(Input::open(&file)?, Legacy::Guess, is_header, "the columns old and new")?;
    let columns = [table.header.column(&OLD), table.header.column(&NEW)];
    let lock = directory.lock_for(dry_run, &terminal)?;
    let (view, name, mut number) =
        (directory.view()?, Arc::<str>::from(file.display().to_string()), 0);
    let mut next = || {
        let Some(row) = table.next_row().map_err(|error| store::Error::Derived(error.into()))?
        else {
            return Ok(None);
        };
        number += 1;
        let position = Some(Position { number, byte: 0, line: Some(row.line) });
        let [old, new] = columns.map(|column| address_in(row.cell(column), &source, &view));
        let pair = old?.zip(new?).map(<[Address; 2]>::from);
        let pair = pair.ok_or_else(|| "the row needs an old and a new number".to_owned());
        let pair = table.check_width(&row).map_err(|error| error.to_string()).and(pair);
        Ok(Some((Origin { file: name.clone(), position }, pair)))
    };
    let renumbering = Renumbering { file: name.to_string(), source: &source, force, dry_run };
    let summary = renumbering.apply(&lock, std::iter::from_fn(|| next().transpose()), &terminal)?;
    drop(view);
    if dry_run {
        terminal.say("dry run: nothing was changed");
    } else {
        publish::catch_up(&lock, &terminal)?;
    }
    terminal.say(format_args!(
        "{} rows read, {} old numbers redirected, {} as before, {} rejected",
        summary.read,
        summary.absent + summary.updated,
        summary.unchanged,
        summary.rejected
    ));
    Ok(Outcome::with_problems(summary.rejected > 0))
}

/// An old number that was never loaded redirects too, for those who have it from the catalogue.
fn address_in(cell: &str, source: &SourceName, view: &View) -> store::Result<Option<Address>> {
    let readings = readings_of(cell, source, view);
    for address in &readings {
        if view.knows(address)? {
            return Ok(Some(address.clone()));
        }
    }
    let sources = view.sources()?;
    let named = Address::parse(cell)
        .filter(|address| sources.iter().any(|known| known == address.source()));
    let local = || Address::parse(&format!("{source}/{cell}")).filter(|_| !cell.contains("://"));
    Ok(view.iris().address_of(cell).or(named).or_else(local))
}
