//! Material and tools that are no part of the project, and whose absence skips a suite.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A path in the folder of real records and W3C suites: `$NOMINA_SHARED`, else `../shared`.
pub fn shared(path: &str) -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let root = env::var_os("NOMINA_SHARED").map_or_else(beside, PathBuf::from);
    if !root.is_dir() {
        skip(&format!("it needs {path} from ../shared"));
        return None;
    }
    Some(root.join(path))
}

/// A program to check against. Python peers come as `peer("python3")` from `target/peers`, the
/// virtual environment that `make peers` makes; `$NOMINA_PEERS` names another.
pub fn peer(program: &str) -> Option<PathBuf> {
    let made = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/peers");
    let environment = env::var_os("NOMINA_PEERS").map_or_else(made, PathBuf::from);
    let mut folders = vec![environment.join("bin")];
    if program != "python3" {
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    }
    let found = folders.iter().map(|folder| folder.join(program)).find(|path| path.is_file());
    if found.is_none() {
        assert!(env::var_os("CI").is_none(), "{program} is missing; run `make peers`");
        skip(&format!("it needs {program}; `make peers` installs it"));
    }
    found
}

/// Written past the harness's capture, so that a skip is seen.
fn skip(reason: &str) {
    let thread = std::thread::current();
    let _ = writeln!(std::io::stderr(), "skipping {}: {reason}", thread.name().unwrap_or("a test"));
}
