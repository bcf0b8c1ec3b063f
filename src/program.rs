//! The running program, for the processes that it starts of itself.

use std::io;
use std::path::{Path, PathBuf};

/// `/proc/self/exe` is still this very version after an upgrade has replaced the file.
pub(crate) fn this_program() -> io::Result<PathBuf> {
    let running = Path::new("/proc/self/exe");
    if running.exists() { Ok(running.into()) } else { std::env::current_exe() }
}
