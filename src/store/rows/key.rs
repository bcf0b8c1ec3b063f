//! Hashes under which records are found, and on which links depend.

use rusqlite::types::{Assign, ToSql};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::frad::{EntityClass, HeadingKey, Issn, Reference, researcher_claim};
use crate::rdf::Address;

/// What is looked for, as 64 bits. The keys of erasures and of OAI-PMH items are stored for good,
/// so those and the keys of addresses and headings must stay as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(in crate::store) struct Key(pub(in crate::store) i64);

/// Whom a citation meant when somebody was erased.
#[derive(Clone, Copy)]
pub(in crate::store) enum Cited {
    Erased = 104,
    /// Somebody else, although it has the erased number.
    Other = 105,
    /// The erased entity or a namesake, to whom it must not pass for being the only one left.
    Either = 106,
}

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

    /// An OAI-PMH item of a source.
    pub(in crate::store) fn item(source: &str, identifier: &str) -> Self {
        Self::hash(100, &[source, identifier])
    }

    /// A form of an erased name, in some spelling.
    pub(in crate::store) fn name_form(spelling: &str, form: &str) -> Self {
        Self::hash(101, &[spelling, form])
    }

    /// An erased record's number, as its agency's.
    pub(in crate::store) fn former(address: &Address, agency: &str) -> Self {
        Self::hash(102, &[address.as_str(), agency])
    }

    /// A number without a record, which an erased record gave as its successor or its parallel.
    pub(in crate::store) fn expected(address: &Address) -> Self {
        Self::hash(103, &[address.as_str()])
    }

    /// An erased person's researcher code.
    pub(in crate::store) fn researcher(source: &str, code: &str) -> Self {
        Self::hash(107, &[&researcher_claim(source, code)])
    }

    /// What an erasure found of one record's citation.
    pub(in crate::store) fn citation(
        found: Cited,
        citing: &Address,
        reference: &Reference,
    ) -> Self {
        let heading = reference.headings.first().map_or("", |heading| &heading.value);
        let heading = HeadingKey::new(reference.class, heading);
        let number = reference.number.as_ref().map_or("", |number| number.as_str());
        Self::hash(found as u64, &[citing.as_str(), number, heading.as_str()])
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
