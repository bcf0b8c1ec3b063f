//! A record to the model: COMARC, UNIMARC and MARC 21, with their code lists as tables.
//!
//! Reading is lenient. What is doubtful becomes a warning, and only what is mapped on purpose
//! reaches the description.

mod comarc;
mod country;
mod date;
mod detect;
mod language;
mod linking;
mod marc21;
mod oai;
mod position;
mod provenance;
mod rank;
mod record_number;
mod text;
mod unimarc;
mod wording;

use strum::{Display, EnumString, VariantNames};

use crate::frad::{Description, Finding, RecordId, RecordKind};
use crate::marc::Record;
use unimarc::Format;

pub use oai::oai_record_ids;
pub(crate) use provenance::{FormerNumber, Provenance, former_numbers};

/// A family of MARC formats. COMARC and UNIMARC cover authority and bibliographic records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Dialect {
    Comarc,
    Unimarc,
    Marc21,
}

/// Why a record gives no description at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Unreadable {
    pub id: Option<RecordId>,
    pub kind: RecordKind,
    pub cause: String,
}

impl Dialect {
    /// The dialect that a record is in, unless it is too bare to tell.
    pub fn detect(record: &Record) -> Option<Self> {
        detect::dialect_of(record)
    }

    /// All that a record says. The result depends on nothing but the record.
    pub fn describe(self, record: &Record) -> Result<Description, Unreadable> {
        match self {
            Self::Comarc => unimarc::describe(record, Format::Comarc),
            Self::Unimarc => unimarc::describe(record, Format::Unimarc),
            Self::Marc21 => marc21::describe(record),
        }
    }

    /// A record's breaches of its manual, and each field that is read and not mapped.
    pub fn audit(self, record: &Record) -> Vec<Finding> {
        match self {
            Self::Comarc => unimarc::audit(record, Format::Comarc),
            Self::Unimarc => unimarc::audit(record, Format::Unimarc),
            Self::Marc21 => marc21::audit(record),
        }
    }
}
