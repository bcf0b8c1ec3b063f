//! The work on one incoming record that needs no database, and so runs on all cores.

use crate::dialect::{Dialect, FormerNumber, Unreadable, former_numbers};
use crate::frad::{Finding, RecordKey, Rule};
use crate::mapping::Mapper;
use crate::marc::Record;
use crate::rdf::{Address, Card, Private, SourceName};
use crate::shacl::Severity;
use crate::store::Result;
use crate::store::erasing::bars::{Bars, Heir};
use crate::store::erasing::scrub::{Scrubbed, scrub};
use crate::store::rows::key::Key;
use crate::store::rows::publication::{Publication, heading_keys};
use crate::store::rows::versions::digest;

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
    pub(super) former: Vec<FormerNumber>,
    pub(super) heir: Option<Heir>,
    pub(super) has_erased_heading: bool,
}

/// A record that cites an erased heading, which a namesake in the same import may have.
pub(super) struct Held {
    pub(super) address: Address,
    pub(super) record: Record,
    pub(super) dialect: Dialect,
    pub(super) barred: Vec<Key>,
    pub(super) own_headings: Vec<Key>,
}

pub(super) enum Examined {
    Candidate(Box<Candidate>),
    Unreadable {
        address: Option<Address>,
        cause: String,
    },
    /// The record of an erased entity, or one whose heading is made of an erased name.
    Erased(Address),
    Held(Box<Held>),
}

pub(super) struct Examiner<'a> {
    pub(super) mapper: &'a Mapper,
    pub(super) source: &'a SourceName,
    pub(super) bars: &'a Bars,
    /// A first import has no old records for 035 to name.
    pub(super) reads_former_numbers: bool,
}

impl Examiner<'_> {
    /// `lifted` are the erased headings that namesakes have, once that is known.
    pub(super) fn examine(
        &self,
        mut record: Record,
        dialect: Dialect,
        lifted: Option<&[Key]>,
    ) -> Result<Examined> {
        let mut description = match self.mapper.describe(&record, dialect) {
            Ok(description) => description,
            Err(Unreadable { id, kind, cause }) => {
                let address = id.map(|id| Address::new(self.source, &RecordKey { kind, id }));
                return Ok(Examined::Unreadable { address, cause });
            }
        };
        let address = Address::new(self.source, &description.key);
        let (mut heir, mut has_erased_heading) = (None, false);
        if !self.bars.is_empty() {
            if self.bars.erasure_of(Key::record(&address)).is_some() {
                return Ok(Examined::Erased(address));
            }
            let own_headings: Vec<Key> =
                heading_keys(&address, &Card::of(&description.entity)).collect();
            has_erased_heading =
                own_headings.iter().any(|key| self.bars.erasure_of(*key).is_some());
            heir = self.bars.heir(&address, &description);
            let links = self.bars.on_links(&address, &description.entity);
            let barred: Vec<Key> = links.filter_map(|(_, barred)| barred?.heading).collect();
            if lifted.is_none() && heir.is_none() && !barred.is_empty() {
                return Ok(Examined::Held(Box::new(Held {
                    address,
                    record,
                    dialect,
                    barred,
                    own_headings,
                })));
            }
            match scrub(
                self.bars,
                lifted.unwrap_or_default(),
                &address,
                (&record, dialect, &description),
            ) {
                Scrubbed::Untouched => {}
                Scrubbed::Consumed => return Ok(Examined::Erased(address)),
                Scrubbed::Changed(scrubbed) => {
                    (record, description) = *scrubbed;
                    // Scrubbing knows only the bundled words.
                    description = self.mapper.describe(&record, dialect).unwrap_or(description);
                }
            }
        }
        let former =
            if self.reads_former_numbers { former_numbers(&description) } else { Vec::new() };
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
            former,
            heir,
            has_erased_heading,
            publication: Publication::new(mapped, self.mapper.iris())?,
        })))
    }
}
