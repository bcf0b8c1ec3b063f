//! Turns the paths that a user gave into the files to read.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// A file to read, or `-` for standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub path: PathBuf,
    /// Found in a folder rather than named, so it may well be something other than records.
    pub from_folder: bool,
}

/// Replaces each folder by the files under it, in the order of their names, without hidden ones.
pub fn expand(paths: &[PathBuf]) -> io::Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in paths {
        if path.as_os_str() == "-" || !path.metadata().map_err(|e| naming(path, &e))?.is_dir() {
            inputs.push(Input { path: path.clone(), from_folder: false });
            continue;
        }
        let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    inputs.push(Input { path: entry.into_path(), from_folder: true });
                }
                Ok(_) => {}
                // What a link back up the tree leads to is listed already.
                Err(error) if error.loop_ancestor().is_some() => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(inputs)
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
