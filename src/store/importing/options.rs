//! What an import is asked to do.

use std::path::PathBuf;

use crate::mapping::Intake;
use crate::rdf::SourceName;

/// What to import, and how.
#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// Its limits are replaced by those of the settings.
    pub intake: Intake,
    pub base: Option<String>,
    pub source: SourceName,
    /// Shapes beyond the bundled ones and the directory's own.
    pub shapes: Vec<PathBuf>,
    /// The files are the whole source, so records absent from them are retired.
    pub full: bool,
    /// Lets `full` retire any number, and records through that seem to be somebody else's.
    pub force: bool,
    /// All or nothing.
    pub strict: bool,
    pub dry_run: bool,
}

/// Whether versions are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::store) enum Keep {
    Records,
    Nothing,
}
