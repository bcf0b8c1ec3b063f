//! Makes a replica's database equal to its source's, row for row.
//!
//! Both sides hash each table in spans of keys, and only the spans that differ travel. That knows
//! nothing of what the tables mean, so it misses no kind of change, and it mends whatever a replica
//! has got wrong. The replica takes all of a state in one transaction.

mod link;
mod outline;
mod replica;
mod source;
mod table;

pub(crate) use link::Link;
pub(crate) use replica::Replica;
pub(crate) use source::answer_replica;
