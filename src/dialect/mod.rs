//! A record to the model: COMARC, UNIMARC and MARC 21, with their code lists as tables.
//!
//! Reading is lenient. What is doubtful becomes a warning, and only what is mapped on purpose
//! reaches the description.

mod comarc;
mod country;
mod date;
mod detect;
mod filing;
mod identities;
mod koha;
mod language;
mod linking;
mod marc21;
mod oai;
mod position;
mod provenance;
mod record_number;
mod text;
mod unimarc;
mod wording;

use strum::{Display, EnumString, VariantNames};

use crate::frad::{Description, Finding, Lexicon, RecordId, RecordKind};
use crate::marc::Record;
use unimarc::Format;

pub(crate) use date::{Bound, Span, iso_bound};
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

    /// All that a record says. The result depends on nothing but the record, except that a date in
    /// the future is no birth or death.
    pub fn describe(self, record: &Record) -> Result<Description, Unreadable> {
        self.describe_with(record, Lexicon::bundled())
    }

    pub(crate) fn describe_with(
        self,
        record: &Record,
        lexicon: &Lexicon,
    ) -> Result<Description, Unreadable> {
        let mut description = match self {
            Self::Comarc => unimarc::describe(record, Format::Comarc, lexicon),
            Self::Unimarc => unimarc::describe(record, Format::Unimarc, lexicon),
            Self::Marc21 => marc21::describe(record, lexicon),
        }?;
        identities::mind_pseudonymous_heading(&mut description.entity, lexicon.in_language(None));
        if description.key.kind == RecordKind::Authority {
            let skipped: filing::Skipped =
                if self == Self::Marc21 { marc21::non_filing } else { |_| 0 };
            filing::note_citations(record, &mut description.entity, skipped);
        }
        koha::note_likely_numbers(record, &mut description.entity);
        Ok(description)
    }

    /// A record's breaches of its manual, each field that is read and not mapped, and each word of a
    /// date or a relationship that is not known.
    pub fn audit(self, record: &Record) -> Vec<Finding> {
        self.audit_with(record, Lexicon::bundled())
    }

    pub(crate) fn audit_with(self, record: &Record, lexicon: &Lexicon) -> Vec<Finding> {
        match self {
            Self::Comarc => unimarc::audit(record, Format::Comarc, lexicon),
            Self::Unimarc => unimarc::audit(record, Format::Unimarc, lexicon),
            Self::Marc21 => marc21::audit(record, lexicon),
        }
    }
}
