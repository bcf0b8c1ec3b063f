//! The command line: one file for each command, and none with logic of its own.

mod align;
mod backup;
mod completions;
mod convert;
mod erase;
mod erasures;
mod export;
mod harvest;
mod history;
mod import;
mod imports;
mod options;
mod query;
mod rebase;
mod rebuild;
mod renumber;
mod replicate;
mod report;
mod restore;
mod search;
mod serve;
mod sync;
mod terminal;
mod undo;
mod validate;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{graph, replica, sparql, store};

/// Publishes a library's authority file (COMARC, UNIMARC or MARC 21) as linked data.
#[derive(Parser)]
#[command(
    name = "nomina",
    version,
    after_help = "\
Examples:
  nomina serve names.mrc --base https://names.example.org/
  nomina import changes.xml
  nomina search Вазов
  nomina convert names.mrc --to ttl

Exit status: 0 all done; 1 done, but some records were rejected or invalid; 2 nothing done."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Import(import::Args),
    Harvest(harvest::Args),
    Serve(serve::Args),
    Convert(convert::Args),
    Validate(validate::Args),
    Query(query::Args),
    Search(search::Args),
    Report(report::Args),
    Align(align::Args),
    History(history::Args),
    Imports(imports::Args),
    Undo(undo::Args),
    Renumber(renumber::Args),
    Rebase(rebase::Args),
    Export(export::Args),
    Erase(erase::Args),
    Erasures(erasures::Args),
    Backup(backup::Args),
    Restore(restore::Args),
    Rebuild(rebuild::Args),
    Sync(sync::Args),
    Replicate(replicate::Args),
    #[command(name = replica::SOURCE_COMMAND)]
    ReplicaSource(replicate::SourceArgs),
    Completions(completions::Args),
    #[command(name = sparql::WORKER_COMMAND, hide = true)]
    SparqlWorker,
    #[command(name = graph::EDITOR_COMMAND, hide = true)]
    GraphEditor,
}

/// How a command ended, when it did its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done,
    /// Some records were rejected or invalid.
    DoneWithProblems,
}

impl Outcome {
    fn with_problems(any: bool) -> Self {
        if any { Self::DoneWithProblems } else { Self::Done }
    }
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    graph::edit_in_child_processes();
    let outcome = match Cli::parse().command {
        Command::Import(args) => import::run(args),
        Command::Harvest(args) => harvest::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Validate(args) => validate::run(args),
        Command::Query(args) => query::run(args),
        Command::Search(args) => search::run(args),
        Command::Report(args) => report::run(args),
        Command::Align(args) => align::run(args),
        Command::History(args) => history::run(args),
        Command::Imports(args) => imports::run(args),
        Command::Undo(args) => undo::run(args),
        Command::Renumber(args) => renumber::run(args),
        Command::Rebase(args) => rebase::run(args),
        Command::Export(args) => export::run(args),
        Command::Erase(args) => erase::run(args),
        Command::Erasures(args) => erasures::run(args),
        Command::Backup(args) => backup::run(args),
        Command::Restore(args) => restore::run(args),
        Command::Rebuild(args) => rebuild::run(args),
        Command::Sync(args) => sync::run(args),
        Command::Replicate(args) => replicate::run(args),
        Command::ReplicaSource(args) => replicate::serve(args),
        Command::Completions(args) => completions::run(args),
        Command::SparqlWorker => sparql::work().map(|()| Outcome::Done).map_err(Into::into),
        Command::GraphEditor => graph::serve_parent().map(|()| Outcome::Done).map_err(Into::into),
    };
    store::remove_spare_folders();
    match outcome {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::DoneWithProblems) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

/// A reader such as `head` has seen enough.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
