//! Whether a directory takes changes. One that is read-only does not, and neither does a replica.

use std::fs;
use std::path::Path;

use rustix::fs::{Access, access};
use rustix::io::Errno;

use super::access::REPLICA_FILE;
use super::schema;
use crate::store::{Error, Result};

/// Why this process may not write to a directory, if it may not.
fn write_bar(directory: &Path) -> Option<&'static str> {
    let bar = |path: &Path| match access(path, Access::WRITE_OK) {
        Err(Errno::ROFS) => Some("its file system is mounted read-only"),
        Err(Errno::ACCESS | Errno::PERM) => Some("this user has no permission to write there"),
        _ => None,
    };
    bar(directory).or_else(|| bar(&directory.join(schema::FILE_NAME)))
}

pub(super) fn is_read_only(directory: &Path) -> bool {
    write_bar(directory).is_some()
}

pub(in crate::store) fn is_replica(directory: &Path) -> bool {
    directory.join(REPLICA_FILE).is_file()
}

pub(in crate::store) fn check_writable(directory: &Path) -> Result<()> {
    let Some(bar) = write_bar(directory) else { return Ok(()) };
    Err(Error::refusal(format!(
        "{} is read-only: {bar}. This command has to write to it, so nothing was done",
        directory.display()
    )))
}

pub(super) fn check_takes_changes(directory: &Path) -> Result<()> {
    if !is_replica(directory) {
        return check_writable(directory);
    }
    Err(Error::refusal(format!(
        "{} is a replica of {}, and takes no changes of its own; run this command there",
        directory.display(),
        fs::read_to_string(directory.join(REPLICA_FILE)).unwrap_or_default().trim()
    )))
}

/// The refusal to read data that would first have to be written anew.
pub(crate) fn cannot_renew(directory: &Path) -> Error {
    let advice = if is_replica(directory) {
        "It is a replica: run `nomina replicate`, with the same release on both machines".to_owned()
    } else {
        format!(
            "It is read-only: run `nomina rebuild` where it can be written, or make a new directory \
             with `nomina restore {} --data NEW`",
            directory.display()
        )
    };
    Error::refusal(format!(
        "{} was published by another release of Nomina, or under other settings. {advice}",
        directory.display()
    ))
}
