//! What a caller can say about a file before it is read.

use super::{Carrier, Encoding};

/// Overrides for what is otherwise detected, and limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub carrier: Option<Carrier>,
    pub encoding: Option<Encoding>,
    pub limits: Limits,
}

/// Bounds on what one record may cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// A record's size in its file, markup included.
    pub record_bytes: usize,
    /// A field's size as UTF-8.
    pub field_bytes: usize,
    /// How deep XML elements may nest, counted from the root.
    pub xml_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { record_bytes: 16 << 20, field_bytes: 1 << 20, xml_depth: 64 }
    }
}
