//! What a worker does to itself so that no query can harm the server or outlive it.

use std::os::unix::process::parent_id;
use std::time::Duration;
use std::{fs, io, process, thread};

use rustix::process::{Resource, Rlimit, getrlimit, nice, setrlimit};

const NICENESS: i32 = 10;
const PARENT_CHECK: Duration = Duration::from_millis(200);

/// Must come before any thread starts, since Linux keeps a priority for each.
pub(super) fn stand_back(parent: u32) -> io::Result<()> {
    // These only help, and not every system allows them.
    let _ = nice(NICENESS);
    let _ = fs::write("/proc/self/oom_score_adj", "1000");
    let _ = fs::write("/proc/self/comm", "nomina-sparql");
    // Running out of memory is an abort here, and no reason for a core dump.
    setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) })?;
    #[cfg(target_os = "linux")]
    rustix::process::set_dumpable_behavior(rustix::process::DumpableBehavior::NotDumpable)?;
    // Linux's parent-death signal would follow the thread that spawned us, not its process.
    thread::Builder::new().spawn(move || {
        while parent_id() == parent {
            thread::sleep(PARENT_CHECK);
        }
        rustix::process::kill_process(rustix::process::getpid(), rustix::process::Signal::KILL)
            .unwrap_or_else(|_| process::abort());
    })?;
    Ok(())
}

/// Allows this much writable memory on top of what the open graph and the threads' stacks take.
pub(super) fn limit_memory(megabytes: u32) -> io::Result<()> {
    let maximum = getrlimit(Resource::Data).maximum;
    let bytes = memory("VmData:").unwrap_or_default() + (u64::from(megabytes) << 20);
    let current = Some(bytes.min(maximum.unwrap_or(u64::MAX)));
    match setrlimit(Resource::Data, Rlimit { current, maximum }) {
        Err(error) if cfg!(target_os = "linux") => Err(error.into()),
        _ => Ok(()),
    }
}

/// The bytes of memory that the process holds, where the system tells.
pub(super) fn resident() -> Option<u64> {
    memory("RssAnon:")
}

fn memory(field: &str) -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(kilobytes.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
