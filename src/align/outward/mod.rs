//! What alignment gives back: statements for Wikidata, fields for the catalogue, and our entities
//! for others to match. All of it comes from what is published.

mod fields;
mod links;
mod mix_n_match;
mod quick_statements;
mod sent;

pub(crate) use self::fields::write_fields;
pub(crate) use self::mix_n_match::write_mix_n_match;
pub(crate) use self::quick_statements::write_quick_statements;
pub(crate) use self::sent::Sent;
