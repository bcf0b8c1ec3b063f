//! Hashes under which records are found, and on which links depend.

use rusqlite::types::{Assign, ToSql};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::frad::{EntityClass, HeadingKey, Issn};
use crate::rdf::Address;

/// What is looked for, as 64 bits. The keys of erased entities are stored for good, so those of
/// addresses and headings must stay as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(in crate::store) struct Key(pub(in crate::store) i64);

impl Key {
    /// The record at an address.
    pub(in crate::store) fn record(address: &Address) -> Self {
        Self::hash(1, &[address.as_str()])
    }

    /// The live records of a source that have this authorized heading.
    pub(in crate::store) fn heading(source: &str, heading: &HeadingKey) -> Self {
        Self::hash(2, &[source, heading.as_str()])
    }

    /// The records that cancel the number at an address.
    pub(in crate::store) fn cancelled(address: &Address) -> Self {
        Self::hash(3, &[address.as_str()])
    }

    /// The records of a source that say they replace this heading.
    pub(in crate::store) fn replaced_heading(
        source: &str,
        class: EntityClass,
        heading: &str,
    ) -> Self {
        Self::hash(4, &[source, HeadingKey::new(class, heading).as_str()])
    }

    /// The live records that have an identifier for this external thing.
    pub(in crate::store) fn thing(iri: &str) -> Self {
        Self::hash(5, &[iri])
    }

    /// The live serials of a source that have this ISSN.
    pub(in crate::store) fn serial(source: &str, issn: &Issn) -> Self {
        Self::hash(6, &[source, issn.as_str()])
    }

    fn hash(kind: u64, parts: &[&str]) -> Self {
        Self(
            parts
                .iter()
                .fold(kind, |seed, part| xxh3_64_with_seed(part.as_bytes(), seed))
                .cast_signed(),
        )
    }
}

impl ToSql for Key {
    fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
        self.0.to_sql(to)
    }
}
