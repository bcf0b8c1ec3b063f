//! The unit in which the graph changes.

use oxigraph::model::{NamedNodeRef, TermRef, Triple, TripleRef};
use serde::{Deserialize, Serialize};

use super::term;

/// Encoded triples that replace whatever stood under the same name. No two documents may have a
/// subject in common, and none may repeat a triple.
#[derive(Serialize, Deserialize)]
pub(crate) struct Document {
    bytes: Vec<u8>,
    /// Where the name ends, and then each term of each triple.
    ends: Vec<usize>,
}

impl Document {
    pub(crate) fn new(name: NamedNodeRef<'_>, triples: &[Triple], base: &str) -> Self {
        let mut document = Self { bytes: Vec::with_capacity(4096), ends: Vec::with_capacity(128) };
        document.add_term(name.into(), base);
        triples.iter().for_each(|triple| document.add(triple.as_ref(), base));
        document
    }

    pub(super) fn add(&mut self, triple: TripleRef<'_>, base: &str) {
        self.add_term(triple.subject.into(), base);
        self.add_term(triple.predicate.into(), base);
        self.add_term(triple.object, base);
    }

    fn add_term(&mut self, term: TermRef<'_>, base: &str) {
        term::encode(term, base, &mut self.bytes);
        self.ends.push(self.bytes.len());
    }

    pub(super) fn name(&self) -> &[u8] {
        &self.bytes[..self.ends[0]]
    }

    pub(super) fn triples(&self) -> impl Iterator<Item = [&[u8]; 3]> {
        let term = |ends: &[usize], at: usize| &self.bytes[ends[at]..ends[at + 1]];
        self.ends.windows(4).step_by(3).map(move |ends| [0, 1, 2].map(|at| term(ends, at)))
    }
}
