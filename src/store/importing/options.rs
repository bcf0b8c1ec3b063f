//! What an import is asked to do.

use std::path::PathBuf;

use crate::mapping::Intake;
use crate::rdf::SourceName;
use crate::store::rows::bookmarks::Bookmark;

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

/// The pages that a harvest has saved, and what it knows of them.
#[derive(Default)]
pub(crate) struct Harvest {
    /// The requests, for the list of imports.
    pub(crate) lists: Vec<String>,
    /// Each file, and what to call it.
    pub(crate) pages: Vec<(PathBuf, String)>,
    pub(crate) bookmarks: Vec<Bookmark>,
    /// Why the pages may not be the whole source.
    pub(crate) doubt: Option<String>,
    /// They surely are not.
    pub(crate) is_cut: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) options: &'a ImportOptions,
    /// In the place of the options' files.
    pub(super) harvest: Option<&'a Harvest>,
}

/// Whether versions are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::store) enum Keep {
    Records,
    Nothing,
}
