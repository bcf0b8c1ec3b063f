//! Alignment with other agencies' identifiers, in both directions.
//!
//! A wrong `owl:sameAs` spreads to everyone who trusts us, so precision comes first. Whatever the
//! target is (a table, a source, a service, a dump or a query), both sides are reduced to portraits
//! and judged by the one set of rules in `matching`.

mod contradiction;
mod country;
mod decide;
mod error;
mod identity;
mod input;
mod kind;
mod ledger;
mod links;
mod listing;
mod lookup;
mod matching;
mod ours;
mod outward;
mod property;
mod propose;
mod reconcile;
mod service;
mod sheet;
mod when;
mod wikidata;

pub(crate) use contradiction::{Accepted, accepted_links};
pub use decide::{ApplySummary, apply, undo};
pub use error::{Error, Result};
pub use input::Input;
pub use links::{Links, LinksSummary};
pub use listing::{export_sssom, list};
pub use lookup::look_up;
pub(crate) use outward::{Sent, write_fields, write_mix_n_match, write_quick_statements};
pub use propose::{MatchSummary, Proposal, Target, propose};
pub(crate) use propose::{Run, Selection};
pub use reconcile::{Preview, Reconciler};
pub use service::ServiceOptions;
pub(crate) use sheet::{Legacy, Row, Table};
pub use sheet::{SheetStyle, SheetWriter, TableOptions};

/// Whoever watches a long run.
pub trait Audience {
    /// Something that was left out, doubted or tried again.
    fn remark(&self, text: &str);
    /// A phase begins, with its number of steps if that is known.
    fn begin(&self, phase: crate::store::Phase, steps: Option<u64>);
    fn advance(&self);
}
