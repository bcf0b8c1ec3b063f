//! Bytes to records: carriers and character sets. Nothing here knows what a tag means.

mod record;

pub use record::{Field, Record, Tag};
