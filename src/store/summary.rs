//! What long work tells its caller, while it runs and when it is done.

use std::collections::BTreeMap;
use std::fmt;

use crate::frad::{Finding, Text};
use crate::mapping::Origin;
use crate::rdf::{Address, Private};

/// A stage of long work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Waiting,
    Reading,
    Rebuilding,
    Linking,
    Search,
    Matching,
    Graph,
    Compacting,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Waiting => "waiting for another import or command to finish",
            Self::Reading => "reading records",
            Self::Rebuilding => "rebuilding from the stored records",
            Self::Linking => "resolving links",
            Self::Search => "indexing names",
            Self::Matching => "matching",
            Self::Graph => "loading the graph",
            Self::Compacting => "compacting",
        })
    }
}

/// What an import does to one record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Effect {
    Create,
    Update,
    /// Deleted, merged or split.
    Retire,
}

/// A record or file that was not imported.
#[derive(Clone, Debug)]
pub struct Problem {
    pub origin: Origin,
    pub number: Option<String>,
    pub cause: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.number {
            Some(number) => write!(f, "{}, number {number}: {}", self.origin, self.cause),
            None => write!(f, "{}: {}", self.origin, self.cause),
        }
    }
}

/// Hears of work as it goes. It is called for every record, so it must be quick.
pub trait Observer: Sync {
    fn progress(&self, _phase: Phase, _done: u64, _total: Option<u64>) {}
    fn effect(&self, _effect: Effect, _address: &Address, _label: Option<&Text>) {}
    fn warning(&self, _address: &Address, _finding: &Finding) {}
    /// A rejected record or a refused file.
    fn rejection(&self, _problem: &Problem) {}
    /// Something left out that is no fault: an older version, a folder's other files.
    fn skipped(&self, _problem: &Problem) {}
    /// An index was found missing or damaged, or took no changes, and is made again.
    fn index_fault(&self, _what: &dyn fmt::Display) {}
    /// Something that the operator should know, such as what the work is waiting for.
    fn note(&self, _note: &str) {}
}

/// The observer that does nothing.
pub struct Silent;

impl Observer for Silent {}

/// An import's account of every record that it read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub read: u64,
    pub created: u64,
    pub updated: u64,
    pub unchanged: u64,
    /// Deleted, merged or split by what was read.
    pub retired: u64,
    /// Left out because a newer version is published.
    pub older: u64,
    /// Left out because the entity was erased.
    pub erased: u64,
    pub rejected: u64,
    /// Among those accepted.
    pub warned: u64,
    /// Retired because a whole source was given without them.
    pub absent: u64,
    /// Absent records that were kept, because the input was unreadable in part or an unfinished harvest.
    pub spared: u64,
    pub refused_files: u64,
    pub withheld: BTreeMap<Private, u64>,
}

impl Summary {
    /// The records read that are now published, as live entities or as tombstones.
    pub fn published(&self) -> u64 {
        self.created + self.updated + self.unchanged + self.retired
    }

    /// The counts that the list of imports keeps: all that are not zero, and how many were read.
    pub(in crate::store) fn tally(&self) -> impl Iterator<Item = (u64, &'static str)> {
        let counts = [
            (self.created, "new"),
            (self.updated, "changed"),
            (self.unchanged, "unchanged"),
            (self.retired + self.absent, "retired"),
            (self.older, "older"),
            (self.erased, "erased"),
            (self.rejected, "rejected"),
            (self.refused_files, "unreadable files"),
        ];
        [(self.read, "read")].into_iter().chain(counts.into_iter().filter(|(count, _)| *count > 0))
    }

    pub fn problems(&self) -> u64 {
        self.rejected + self.refused_files
    }
}
