//! The work on one incoming record that needs no database, and so runs on all cores.

use crate::dialect::{Dialect, Unreadable};
use crate::frad::{Finding, RecordKey, Rule};
use crate::mapping::Mapper;
use crate::marc::Record;
use crate::rdf::{Address, Private, SourceName};
use crate::shacl::Severity;
use crate::store::Result;
use crate::store::erasing::scrub::{Erased, Scrubbed};
use crate::store::rows::publication::Publication;
use crate::store::rows::versions::digest;

/// A version on its way into the store.
pub(in crate::store) struct Candidate {
    pub(in crate::store) address: Address,
    pub(in crate::store) record: Record,
    pub(in crate::store) dialect: Dialect,
    pub(in crate::store) digest: i64,
    pub(in crate::store) stamp: Option<String>,
    pub(in crate::store) violations: Vec<String>,
    pub(in crate::store) warnings: Vec<Finding>,
    pub(in crate::store) withheld: Vec<Private>,
    pub(in crate::store) publication: Publication,
}

pub(in crate::store) enum Examined {
    Candidate(Box<Candidate>),
    Unreadable {
        address: Option<Address>,
        cause: String,
    },
    /// The record of an erased entity, or one whose heading is made of an erased name.
    Erased(Address),
}

pub(in crate::store) struct Examiner<'a> {
    pub(in crate::store) mapper: &'a Mapper,
    pub(in crate::store) source: &'a SourceName,
    pub(in crate::store) erased: &'a Erased,
}

impl Examiner<'_> {
    pub(in crate::store) fn examine(
        &self,
        mut record: Record,
        dialect: Dialect,
    ) -> Result<Examined> {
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
