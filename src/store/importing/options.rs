//! What an import is asked to do.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use crate::mapping::Intake;
use crate::rdf::SourceName;
use crate::store::rows::bookmarks::Bookmark;
use crate::store::rows::rank::digits_of;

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
    /// The [`Harvest::mark`] of each record that was the last word of a list on its identifier.
    /// It outlasts a deletion with the same datestamp, which came earlier or from another set.
    pub(crate) standing: FxHashSet<u64>,
}

impl Harvest {
    /// A hash of an OAI-PMH header, whose datestamp may be as it was written or as it is stored.
    pub(crate) fn mark(identifier: &str, datestamp: Option<&str>) -> u64 {
        xxh3_64(format!("{identifier} {}", digits_of(datestamp.unwrap_or_default())).as_bytes())
    }

    pub(super) fn stands(&self, identifier: &str, datestamp: Option<&str>) -> bool {
        self.standing.contains(&Self::mark(identifier, datestamp))
    }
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
