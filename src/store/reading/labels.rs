//! What an IRI of ours is called.

use super::view::View;
use crate::frad::Text;
use crate::rdf::{Nodes, StructuralProperty, text_of};
use crate::store::Result;

impl View {
    /// The label of an entity, or of a part of a record: a heading, a name, or a name without a record.
    pub(crate) fn label_of(&self, iri: &str) -> Result<Option<Text>> {
        let Some(address) = self.iris().address_of(iri) else { return Ok(None) };
        if !iri.contains('#') {
            return self.label(&address);
        }
        let triples = self.own_triples(&address)?;
        let nodes = Nodes::new(&triples, self.iris());
        let part = nodes.get(iri);
        Ok(part.label().or_else(|| part.values(StructuralProperty::NameString).find_map(text_of)))
    }
}
