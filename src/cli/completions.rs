//! `nomina completions`

use std::io::{self, Write};

use clap::CommandFactory;

use super::{Cli, Outcome};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  nomina completions bash > ~/.local/share/bash-completion/completions/nomina"
)]
pub(super) struct Args {
    shell: clap_complete::Shell,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "nomina", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Done)
}
