//! `nomina align`

mod decisions;
mod export;
mod links;
mod matching;

use std::cell::Cell;

use super::Outcome;
use super::terminal::Terminal;
use crate::align::{Audience, SheetStyle};
use crate::store::{Observer, Phase};

/// Link entities to VIAF, Wikidata and other agencies' files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nomina align links viaf-links.txt.gz --numbers CONOR.SI
  nomina align match gnd.csv > proposals.csv
  nomina align apply proposals.csv")]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Links(links::Args),
    Match(matching::Args),
    Duplicates(matching::Duplicates),
    #[command(visible_alias = "import")]
    Apply(decisions::Apply),
    List(decisions::List),
    Export(export::Args),
    Undo(decisions::Undo),
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    match args.command {
        Command::Links(args) => links::run(args),
        Command::Match(args) => matching::run(args),
        Command::Duplicates(args) => matching::duplicates(args),
        Command::Apply(args) => decisions::apply(args),
        Command::List(args) => decisions::list(args),
        Command::Export(args) => export::run(args),
        Command::Undo(args) => decisions::undo(args),
    }
}

/// How the CSV is written.
#[derive(clap::Args)]
struct Style {
    /// What stands between cells; spreadsheets in much of Europe expect a semicolon
    #[arg(long, value_name = "CHAR", default_value = ",", value_parser = [",", ";", "tab"], help_heading = "Output")]
    separator: String,
    /// Begin with a byte-order mark, without which Excel misreads UTF-8
    #[arg(long, help_heading = "Output")]
    bom: bool,
}

impl Style {
    fn sheet(&self) -> SheetStyle {
        let separator = if let [one] = self.separator.as_bytes() { *one } else { b'\t' };
        SheetStyle { separator, byte_order_mark: self.bom }
    }
}

/// Shows a run's progress and remarks on the terminal.
struct Watcher {
    terminal: Terminal,
    progress: Cell<(Phase, u64, Option<u64>)>,
}

impl Watcher {
    fn new() -> Self {
        Self { terminal: Terminal::new(), progress: Cell::new((Phase::Reading, 0, None)) }
    }

    /// Says the first count, and the others that are not zero.
    fn summarize(&self, counts: &[(u64, &str)]) {
        self.terminal.end_progress();
        let shown =
            counts.iter().enumerate().filter(|(place, (count, _))| *place == 0 || *count > 0);
        self.terminal.say(
            shown
                .map(|(_, (count, what))| format!("{count} {what}"))
                .collect::<Vec<_>>()
                .join(", "),
        );
    }
}

impl Audience for Watcher {
    fn remark(&self, text: &str) {
        self.terminal.say(text);
    }

    fn begin(&self, phase: Phase, steps: Option<u64>) {
        self.progress.set((phase, 0, steps));
        self.terminal.progress(phase, 0, steps);
    }

    fn advance(&self) {
        let (phase, done, steps) = self.progress.get();
        self.progress.set((phase, done + 1, steps));
        self.terminal.progress(phase, done + 1, steps);
    }
}
