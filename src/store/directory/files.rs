//! The files of a data directory: listing them, putting them on disk, and removing them.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{access, schema};
use crate::settings;
use crate::store::{AtPath, Result};

pub(in crate::store) const SHAPES_FOLDER: &str = "shapes";
pub(in crate::store) const SCHEMES_FILE: &str = "schemes.tsv";
pub(super) const WORDS_FILE: &str = "words.txt";

/// The operator's own shapes.
pub(in crate::store) fn shape_files(directory: &Path) -> Result<Vec<PathBuf>> {
    let is_rdf = |path: &PathBuf| {
        path.extension()
            .is_some_and(|end| ["ttl", "nt", "rdf", "jsonld"].iter().any(|rdf| end == *rdf))
    };
    let mut files = list_folder(&directory.join(SHAPES_FOLDER))?;
    files.retain(is_rdf);
    Ok(files)
}

/// The settings, tables and shapes that the operator has written.
pub(in crate::store) fn operators_files(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut files = list_folder(directory)?;
    files.retain(|file| access::is_operators(file));
    files.extend(shape_files(directory)?);
    files.retain(|file| file.is_file());
    Ok(files)
}

/// Lends the name of a file in which to fill a first database, and clears it before and after.
pub(in crate::store) fn with_unfinished_database<T>(
    directory: &Path,
    work: impl FnOnce(&Path) -> Result<T>,
) -> Result<T> {
    let file = |end| directory.join(format!("first-import.tmp{end}"));
    let clear = || ["", "-wal", "-shm", "-journal"].iter().try_for_each(|end| remove(&file(*end)));
    clear()?;
    let done = work(&file(""));
    clear()?;
    done
}

/// Makes a filled database the directory's own, durably and in one step.
pub(in crate::store) fn install_database(filled: &Path, directory: &Path) -> Result<()> {
    // Readers must find it in WAL mode already, since the switch needs the file to itself.
    drop(schema::connect_for_writing(filled)?);
    sync(filled)?;
    let settings = directory.join(settings::FILE_NAME);
    if !settings.exists() {
        let mut file = File::create(&settings).at(&settings)?;
        file.write_all(settings::TEMPLATE.as_bytes()).at(&settings)?;
    }
    fs::rename(filled, directory.join(schema::FILE_NAME)).at(filled)?;
    sync(directory)
}

/// Puts a file or a folder's listing on disk.
pub(crate) fn sync(path: &Path) -> Result<()> {
    File::open(path).and_then(|file| file.sync_all()).at(path)
}

/// Deletes a file or a folder, if it is there.
pub(crate) fn remove(path: &Path) -> Result<()> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(()),
        removed => removed.at(path),
    }
}

/// A folder's entries in order; none if it does not exist.
pub(crate) fn list_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.at(folder)?,
    };
    let mut paths =
        entries.map(|entry| Ok(entry.at(folder)?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
