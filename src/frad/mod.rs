//! The typed model, in the words of IFLA's Functional Requirements for Authority Data.
//!
//! A [`Description`] is all that one record says, private notes included. Nothing here knows of
//! MARC or RDF.

mod access_point;
mod attribute;
mod attributes;
mod check;
mod code;
mod date;
mod description;
mod entity;
mod finding;
mod heading_key;
mod identifier;
mod lexicon;
mod life;
mod particulars;
mod relationship;
mod role;
mod scheme;
mod sound;
mod value;

pub use access_point::{AccessPoint, FormRelation, Name, NameRelation, Usage};
pub use attribute::Attribute;
pub use attributes::Attributes;
pub use date::Date;
pub use description::{Description, RecordId, RecordKey, RecordKind, Relink, Status};
pub use entity::{Entity, EntityClass, Source};
pub use finding::{Finding, Rule};
pub use heading_key::HeadingKey;
pub use identifier::{Identifier, Issn, Validity};
pub(crate) use identifier::{RESEARCHER_CODE, cancelled_claim, researcher_claim};
pub(crate) use lexicon::{DateWord, Lexicon, Words, is_in_word};
pub(crate) use life::{Event, FIRST_UNMISTAKABLE_YEAR, LONGEST_LIFE, Sign, Years, may_be_alive};
pub(crate) use particulars::{
    CitedIdentifier, Detail, Exemplar, Holder, LinkNote, Particulars, Period,
};
pub use relationship::{Reference, Relation, Relationship, Tie};
pub(crate) use role::wider_role;
pub use role::{comarc_role, marc_role, role_label, unimarc_role};
pub use scheme::{Recognition, Scheme, SchemeTableError, Schemes};
pub(crate) use sound::{share_a_sounding_word, sound_alike};
pub use value::{Code, Gender, Text, Value};
