//! The work on one incoming record that needs no database, and so runs on all cores.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Result;
use super::publication::Publication;
use super::scrub::{Erased, Scrubbed};
use crate::dialect::{Dialect, Unreadable};
use crate::frad::{Finding, RecordKey, Rule};
use crate::mapping::Mapper;
use crate::marc::Record;
use crate::rdf::{Address, Private, SourceName};
use crate::shacl::Severity;

/// A version on its way into the store.
pub(super) struct Candidate {
    pub(super) address: Address,
    pub(super) record: Record,
    pub(super) dialect: Dialect,
    pub(super) digest: i64,
    pub(super) stamp: Option<String>,
    pub(super) violations: Vec<String>,
    pub(super) warnings: Vec<Finding>,
    pub(super) withheld: Vec<Private>,
    pub(super) publication: Publication,
}

pub(super) enum Examined {
    Candidate(Box<Candidate>),
    Unreadable {
        address: Option<Address>,
        cause: String,
    },
    /// The record of an erased entity, or one whose heading is made of an erased name.
    Erased(Address),
}

pub(super) struct Examiner<'a> {
    pub(super) mapper: &'a Mapper,
    pub(super) source: &'a SourceName,
    pub(super) erased: &'a Erased,
}

impl Examiner<'_> {
    pub(super) fn examine(&self, mut record: Record, dialect: Dialect) -> Result<Examined> {
        let mut description = match dialect.describe(&record) {
            Ok(description) => description,
            Err(Unreadable { id, kind, cause }) => {
                let address = id.map(|id| Address::new(self.source, &RecordKey { kind, id }));
                return Ok(Examined::Unreadable { address, cause });
            }
        };
        let address = Address::new(self.source, &description.key);
        match self.erased.scrub(&address, &record, dialect, &description) {
            Scrubbed::Untouched => {}
            Scrubbed::Consumed => return Ok(Examined::Erased(address)),
            Scrubbed::Changed(scrubbed) => (record, description) = *scrubbed,
        }
        let mut mapped = self.mapper.map(description, self.source);
        let mut warnings = std::mem::take(&mut mapped.description.warnings);
        let mut violations = Vec::new();
        for result in self.mapper.validate(&mapped).results {
            match result.severity {
                Severity::Violation => violations.push(result.to_string()),
                _ => warnings.push(Finding::new(Rule::Shape, "", result.to_string())),
            }
        }
        Ok(Examined::Candidate(Box::new(Candidate {
            address,
            digest: digest(&record, dialect),
            record,
            dialect,
            stamp: mapped.description.version.take(),
            violations,
            warnings,
            withheld: std::mem::take(&mut mapped.withheld),
            publication: Publication::new(mapped, self.mapper.iris())?,
        })))
    }
}

/// Equal for a record that has not changed.
pub(super) fn digest(record: &Record, dialect: Dialect) -> i64 {
    xxh3_64_with_seed(record.stored().as_bytes(), dialect as u64).cast_signed()
}
