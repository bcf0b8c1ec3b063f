//! Bytes to records and back: carriers and character sets.
//!
//! A [`Reader`] unpacks its input, cuts it into frames of one record each, decodes each frame and
//! parses it. Cutting comes first and looks only at ASCII, so that damage or a change of character
//! set costs one record at most. Tags are looked at only for what they say about the bytes.
//!
//! ```
//! use nomina::marc::{Content, ReadOptions, Reader};
//!
//! let file = "000 ## $x7\n200 #1 $aVazov$bIvan\n";
//! for item in Reader::new(file.as_bytes(), ReadOptions::default())? {
//!     if let Content::Record(record) = item?.content {
//!         assert_eq!(record.first("200").and_then(|field| field.get('a')), Some("Vazov"));
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod carrier;
mod charset;
mod envelope;
mod error;
mod files;
mod leader;
mod options;
mod reader;
mod record;
mod sniff;
mod source;
mod text;
mod unpack;
mod writer;

pub use carrier::Carrier;
pub use charset::Encoding;
pub(crate) use envelope::{Header, Page, Shortfall, shortfall};
pub use error::{OpenError, Position, ReadError, UnknownName, WriteError};
pub use files::{Input, expand};
pub use options::{Limits, ReadOptions};
pub use reader::{Content, Item, Reader};
pub use record::{Field, Record, Tag};
pub(crate) use unpack::unpacked;
pub use writer::Writer;
