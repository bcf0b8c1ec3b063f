//! `nomina erase`

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, ensure};

use super::Outcome;
use super::options::{Data, RecordName, output};
use super::terminal::{Terminal, printable};
use crate::publish;
use crate::store::{Plan, WriteLock};

/// Remove a person's data permanently from every version, index and dump
#[derive(clap::Args)]
#[command(after_help = "\
The URI then answers a bare 410, and later imports leave the record and links to it out.
Duplicates merged with the record, its parallel records and works headed by the name go with it.
Somebody who is cited and has no record is named by the cited number, or by the stub's URI.
There is no way back, so on a terminal it asks first. Backups and exports made earlier are not touched.

Examples:
  nomina erase 9000015 --dry-run
  nomina erase 9000015
  nomina erase 'https://names.example.org/id/auth/7#stub-5d41402abc4b'")]
pub(super) struct Args {
    #[command(flatten)]
    record: RecordName,
    /// List what would go, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Do not ask, even on a terminal
    #[arg(long, short)]
    yes: bool,
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let directory = args.data.open()?;
    let subject = args.record.subject(&directory.view()?)?;
    let terminal = Terminal::new();
    let lock = directory.lock_for(args.dry_run, &terminal)?;
    let asks = !args.yes && io::stdin().is_terminal() && io::stderr().is_terminal();
    let mut is_confirmed = false;
    let plan = lock.erase_if(&subject, &terminal, |plan| {
        show(plan, &terminal);
        is_confirmed = !args.dry_run && (!asks || terminal.confirm("Erase this permanently?"));
        Ok(is_confirmed)
    })?;
    if args.dry_run {
        terminal.say("dry run: nothing was changed");
    } else {
        ensure!(is_confirmed, "nothing was erased");
        clear_traces(&lock, &terminal)?;
    }
    terminal.end_progress();
    list(&plan)?;
    Ok(Outcome::Done)
}

pub(super) fn clear_traces(lock: &WriteLock, terminal: &Terminal) -> anyhow::Result<()> {
    publish::catch_up(lock, terminal).context(
        "the record is no longer published, but its traces are still on disk; run `nomina rebuild`",
    )
}

/// The names go to standard error alone, so that a script's record of its work holds none.
fn show(plan: &Plan, terminal: &Terminal) {
    for (subject, heading) in &plan.labels {
        terminal.say(format_args!("to erase: {subject}  {heading}"));
    }
    for (address, edits) in &plan.edits {
        terminal.say(format_args!("to change: {address}"));
        for (sign, lines) in [('-', &edits.removed), ('+', &edits.added)] {
            lines.iter().for_each(|line| terminal.say(format_args!("  {sign} {line}")));
        }
    }
    for (address, texts) in &plan.mentions {
        terminal.say(format_args!("to leave: {address}, which may mean somebody else"));
        texts.iter().for_each(|text| terminal.say(format_args!("    {text}")));
    }
    for remnant in &plan.remnants {
        terminal.say(format_args!("to leave: {} {}", remnant.place, remnant.reason));
    }
}

pub(super) fn list(plan: &Plan) -> io::Result<()> {
    let mut out = output();
    plan.labels.keys().try_for_each(|subject| writeln!(out, "{subject}\terased"))?;
    for (verdict, addresses) in [
        ("link removed", &plan.erasure.scrubbed),
        ("has the name without a link, and was left", &plan.erasure.mentioning),
    ] {
        addresses.iter().try_for_each(|address| writeln!(out, "{address}\t{verdict}"))?;
    }
    for remnant in &plan.remnants {
        writeln!(out, "{}\t{}, and was left", printable(&remnant.place), remnant.reason)?;
    }
    out.flush()
}
