//! `nomina replicate`, and the command that it runs at the source

use super::Outcome;
use super::options::Data;
use super::terminal::Terminal;
use crate::replica::{self, Source};

/// Keep a copy of a data directory current, for another server to serve
#[derive(clap::Args)]
#[command(after_help = "\
Only what differs is copied, erasures included, and a running server shows it at once.
The copy holds the private fields too. It takes no imports of its own.

Examples:
  nomina replicate /var/lib/nomina --data copy
  nomina replicate nomina@main.example.org:/var/lib/nomina --data /var/lib/nomina --follow")]
pub(super) struct Args {
    /// The data directory to copy: DIR, or HOST:DIR to reach it through SSH
    source: String,
    /// Keep running, and copy each change
    #[arg(long)]
    follow: bool,
    /// The command that reaches HOST; spaces part its words
    #[arg(
        long,
        value_name = "COMMAND",
        default_value = "ssh -C -o BatchMode=yes -o ConnectTimeout=20 -o ServerAliveInterval=15"
    )]
    ssh: String,
    #[command(flatten)]
    data: Data,
}

/// Answer `nomina replicate` on standard input and output
#[derive(clap::Args)]
#[command(after_help = "\
`nomina replicate` runs this by itself. Name it in authorized_keys, to let a key do nothing else.

Example:
  nomina replica-source --data /var/lib/nomina")]
pub(super) struct SourceArgs {
    #[command(flatten)]
    data: Data,
}

pub(super) fn run(Args { source, follow, ssh, data }: Args) -> anyhow::Result<Outcome> {
    let source = Source { name: source, ssh: ssh.split_whitespace().map(Into::into).collect() };
    let terminal = Terminal::new();
    replica::replicate(&source, &data.path, follow, &terminal, |position, rows| {
        terminal.end_progress();
        terminal
            .say(format_args!("{rows} rows copied; the replica is at feed position {position}"));
    })?;
    Ok(Outcome::Done)
}

pub(super) fn serve(args: SourceArgs) -> anyhow::Result<Outcome> {
    replica::serve_replica(&args.data.path, &Terminal::new())?;
    Ok(Outcome::Done)
}
