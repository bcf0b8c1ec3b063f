//! What few records say: of a publication's state and copies, of a life's dates, and of single links.
//!
//! The model's structs and enums are public and can gain no field or variant without breaking
//! their users, so this travels in the private part of [`super::Attributes`].

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoStaticStr};

use super::{Attribute, RecordId, Sign, Text, Value};

/// An attribute that FRAD does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub(crate) enum Detail {
    BibliographicLevel,
    PublicationStatus,
    /// A date.
    ExpectedPublicationDate,
    /// A date.
    EarliestPublicationDate,
    /// A date.
    LatestPublicationDate,
    /// A flag: the A to Z list makes no reference from this heading.
    ReferenceSuppressed,
    /// A heading without the words that do not file.
    FiledAs,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Particulars {
    pub details: Vec<(Detail, Value)>,
    pub links: Vec<LinkNote>,
    pub copies: Vec<Exemplar>,
    /// Agencies' codes, each with the code of its country.
    pub seats: Vec<(String, String)>,
    /// Of a body's access point: its first element may name a state or town.
    pub under_jurisdiction: bool,
    /// Every date of a person's life, also those that are not published.
    pub life: Vec<Sign>,
    pub periods: Vec<Period>,
}

impl Particulars {
    pub fn none() -> &'static Self {
        static NONE: Particulars = Particulars {
            details: Vec::new(),
            links: Vec::new(),
            copies: Vec::new(),
            seats: Vec::new(),
            under_jurisdiction: false,
            life: Vec::new(),
            periods: Vec::new(),
        };
        &NONE
    }
}

/// When an attribute had a value. Each end is a date, or text that is not one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Period {
    pub attribute: Attribute,
    pub value: Value,
    pub start: Option<Value>,
    pub end: Option<Value>,
}

/// What a link calls its target in another file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CitedIdentifier {
    pub scheme: Option<String>,
    pub value: String,
    /// The IRI of the target itself, once its scheme has checked the number.
    pub thing: Option<String>,
}

/// One copy of a publication: FRAD's item.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Exemplar {
    /// Its institution, shelf mark and inventory number. Any of them may be empty.
    pub marks: [String; 3],
    pub notes: Vec<String>,
    pub custodial_history: Vec<String>,
    pub acquired_from: Vec<String>,
}

impl Exemplar {
    /// Its marks in one line, which tells it from the other copies.
    pub fn location(&self) -> String {
        let known = self.marks.iter().filter(|mark| !mark.is_empty());
        known.map(String::as_str).collect::<Vec<_>>().join(", ")
    }
}

/// The part of a publication that a link starts from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Holder {
    /// The copy at this location.
    Copy(String),
    /// The publication with this title, which is described inside the record.
    Embedded(Text),
}

/// What a citing field says beside its link.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LinkNote {
    /// The field's place in its record and the heading that it cites, which single out the link.
    pub citation: (usize, Option<String>),
    pub holder: Option<Holder>,
    pub researcher_code: Option<String>,
    pub affiliations: Vec<String>,
    pub outside_bibliography: bool,
    pub is_suppressed: bool,
    pub is_shared_pseudonym: bool,
    /// A reference in words sends the reader to the target.
    pub is_referral: bool,
    /// Without a record to lead to, the link is not stated at all.
    pub only_if_found: bool,
    /// The heading is of another subject system, where the same word may mean something else.
    pub is_foreign_term: bool,
    /// The body that is named may be a state or town.
    pub may_be_place: bool,
    /// It is the target's number only if that record has the cited heading.
    pub likely_number: Option<RecordId>,
    pub identifiers: Vec<CitedIdentifier>,
    /// The cited heading without the words that do not file.
    pub filed_as: Option<String>,
}
