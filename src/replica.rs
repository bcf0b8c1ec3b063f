//! Keeps a copy of a data directory current, on this machine or through SSH.
//!
//! The database holds private notes, so it travels only between two processes of ours, on the
//! pipes of a command that the operator has let in. No server offers it.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::program::this_program;
use crate::publish;
use crate::store::{AtPath, Directory, Error, Link, Observer, Replica, Result, answer_replica};

/// The subcommand that leads to [`serve_replica`].
pub(crate) const SOURCE_COMMAND: &str = "replica-source";
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// The directory that a replica follows.
pub(crate) struct Source {
    /// `DIR` or `HOST:DIR`.
    pub name: String,
    /// The words of the command that reaches a host.
    pub ssh: Vec<String>,
}

impl Source {
    /// As with scp, a colon before any slash ends a host's name.
    fn remote(&self) -> Option<(&str, &str)> {
        self.name.split_once(':').filter(|(host, _)| !host.contains('/'))
    }

    fn command(&self) -> Result<Command> {
        let Some((host, directory)) = self.remote() else {
            let mut command = Command::new(this_program().at("nomina")?);
            command.arg0("nomina").arg(SOURCE_COMMAND).arg(format!("--data={}", self.name));
            return Ok(command);
        };
        let is_named = !host.is_empty() && !host.starts_with('-') && !directory.is_empty();
        let Some((program, options)) = self.ssh.split_first().filter(|_| is_named) else {
            return Err(Error::refusal(format!(
                "cannot reach {}; name the source as DIR or HOST:DIR, and a command with --ssh",
                self.name
            )));
        };
        let mut command = Command::new(program);
        let quoted = directory.replace('\'', r"'\''");
        command.args(options).arg(host).arg(format!("nomina {SOURCE_COMMAND} --data='{quoted}'"));
        Ok(command)
    }
}

/// Dropping it ends the process.
struct Connection(Child);

impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Makes `path` equal to the source, and if it `follows`, keeps it so through any failure.
/// `report` hears of each state: its position in the feed, and the number of rows that came.
pub(crate) fn replicate(
    source: &Source,
    path: &Path,
    follows: bool,
    observer: &dyn Observer,
    report: impl Fn(u64, u64),
) -> Result<()> {
    Replica::check_place(path)?;
    let (mut command, mut pause) = (source.command()?, FIRST_PAUSE);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    loop {
        let mut session = || {
            let mut connection = Connection(command.spawn().at(command.get_program())?);
            let pipes = connection.0.stdout.take().zip(connection.0.stdin.take());
            let (input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe.into()).at(path)?;
            let mut replica = Replica::new(path, &source.name, Link::new(input, output), observer)?;
            loop {
                let (lock, rows) = replica.copy()?;
                publish::catch_up(&lock, observer)?;
                report(lock.directory().view()?.stamp().position, rows);
                drop(lock);
                if !follows {
                    // With its input closed, the source ends by itself and tidies up.
                    drop(replica);
                    return connection.0.wait().map(drop).at(path);
                }
                pause = FIRST_PAUSE;
                replica.await_change()?;
            }
        };
        let outcome: Result<()> = session();
        match outcome {
            // A first copy that fails is likelier a slip in the command than a passing fault.
            Err(error) if follows && Directory::exists(path) => {
                observer.note(&format!("{error}; trying again in {} s", pause.as_secs()));
            }
            ended => return ended,
        }
        thread::sleep(pause);
        pause = LONGEST_PAUSE.min(pause * 2);
    }
}

/// Answers a replica on standard input and output.
pub(crate) fn serve_replica(path: &Path, observer: &dyn Observer) -> Result<()> {
    publish::up_to_date(Directory::open_despite_faults(path)?, observer)?;
    answer_replica(&mut Link::new(io::stdin(), io::stdout()), || publish::reopen(path, observer))
}
