//! Running and timing Nomina and its peers.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

pub fn nomina() -> Command {
    Command::new(env!("CARGO_BIN_EXE_nomina"))
}

/// A peer from the environment that `make peers` makes, or else from the path.
pub fn peer(name: &str) -> Command {
    let environment =
        env::var_os("NOMINA_PEERS").map_or_else(|| "target/peers".into(), PathBuf::from);
    let own = environment.join("bin").join(name);
    Command::new(if own.exists() { own } else { name.into() })
}

pub struct Cost {
    pub seconds: f64,
    /// Without mapped files, as seen every 50 ms.
    pub peak_megabytes: f64,
}

/// Runs a command to its end, with its output thrown away unless it goes to a file.
pub fn timed(command: &mut Command, output: Option<&Path>) -> Result<Cost> {
    command.stdout(output.map(fs::File::create).transpose()?.map_or_else(Stdio::null, Stdio::from));
    let start = Instant::now();
    let mut child = spawn(command)?;
    let status_file = format!("/proc/{}/status", child.id());
    let watcher = thread::spawn(move || {
        let peak = || {
            fs::read_to_string(&status_file)
                .ok()?
                .split("RssAnon:")
                .nth(1)?
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()
        };
        std::iter::from_fn(peak)
            .inspect(|_| thread::sleep(Duration::from_millis(50)))
            .fold(0.0, f64::max)
    });
    let status = child.wait()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(Cost { seconds, peak_megabytes: watcher.join().unwrap_or_default() / 1024.0 })
}

pub fn spawn(command: &mut Command) -> Result<Child> {
    command
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot run {command:?}; try `make peers`"))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn median_seconds(runs: usize, command: &mut Command) -> Result<f64> {
    Ok(median((0..runs).map(|_| Ok(timed(command, None)?.seconds)).collect::<Result<_>>()?))
}
