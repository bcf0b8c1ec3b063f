//! The data directory.
//!
//! SQLite is the one source of truth: every version of every record, alignment decisions and a
//! numbered change log. It also holds each entity's published triples, so that any process can
//! read a consistent state without asking another.
//!
//! Each folder uses only those before it: `directory`, `rows`, `linking`, `reading`, `erasing`,
//! `importing`, `mirroring`.

mod directory;
mod erasing;
mod error;
mod importing;
mod linking;
mod mirroring;
mod operations;
mod reading;
mod rows;
mod summary;

pub use crate::graph::{GraphFigures, GraphSnapshot};
pub use crate::rdf::Card;
pub(crate) use directory::access::{HARVESTS_FOLDER, JOURNAL_PREFIX, SYNC_FOLDER, hand_over};
pub(crate) use directory::backup::back_up;
pub use directory::backup::restore;
pub(crate) use directory::faults::Setup;
pub(crate) use directory::files::{list_folder, remove, sync};
pub use directory::open::{Directory, WriteLock};
pub(crate) use directory::role::cannot_renew;
pub(crate) use directory::spare::{remove_spare_folders, use_indexes_in};
pub use directory::stamp::Stamp;
pub use erasing::plan::Erasure;
pub(crate) use erasing::plan::Plan;
pub(crate) use erasing::register::Registered;
pub(crate) use erasing::subject::Subject;
pub(crate) use error::{AtPath, is_no_room};
pub use error::{DEFAULT_BASE, Error, Result};
pub use importing::import::{Imported, import, import_to_scratch};
pub(crate) use importing::import::{import_harvest, new_directory};
pub(crate) use importing::options::Harvest;
pub use importing::options::ImportOptions;
pub(crate) use importing::renumbering::Renumbering;
pub(crate) use importing::undo::Undone;
pub use linking::changes::{Activity, Change, Document};
pub use linking::decisions::{Decision, Verdict};
pub use linking::link::Resolution;
pub use linking::resolve::Standing;
pub(crate) use mirroring::{Link, Replica, answer_replica};
pub use reading::audit::LinkAudit;
pub use reading::history::Version;
pub(crate) use reading::listed::Listed;
pub use reading::view::{Counts, View};
pub(crate) use rows::bookmarks::{Bookmark, HarvestedList};
pub(crate) use rows::bundle::Bundle;
pub(crate) use rows::lineage::{Shelved, Stored};
pub use rows::versions::{Outcome, SourceRecord};
pub use summary::{Effect, Observer, Phase, Problem, Silent, Summary};
