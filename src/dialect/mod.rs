//! A record to the model: COMARC, UNIMARC and MARC 21.

mod country;
mod date;
mod language;
mod text;
mod wording;
