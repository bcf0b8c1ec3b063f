//! Identifiers as a record gives them.

/// Whether the record vouches for an identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validity {
    Current,
    /// Marked as cancelled or wrong.
    Cancelled,
}

/// A number, code or IRI assigned to the entity, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identifier {
    /// The scheme in the record's spelling (`isni`, `DE-588`, `Wikidata`), if it names one.
    pub scheme: Option<String>,
    pub value: String,
    pub validity: Validity,
    /// The tag that it was found under, for findings.
    pub field: String,
}
