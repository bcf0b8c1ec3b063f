//! The graph as a stream, one document after another.

use std::io::Write;

use oxigraph::model::Triple;

use super::Error;
use crate::rdf::{self, Profile, StreamWriter, Syntax};
use crate::store::View;

/// How the graph is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphFormat {
    Rdf(Syntax),
    /// One JSON-LD document a line.
    JsonLines,
}

/// Whether the vocabulary goes with the data, as it does in the store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ontology {
    Included,
    Omitted,
}

/// Writes the whole graph and returns the number of its triples.
pub fn write_graph(
    view: &View,
    format: GraphFormat,
    profile: Profile,
    ontology: Ontology,
    mut out: impl Write,
) -> Result<u64, Error> {
    let count = match format {
        GraphFormat::Rdf(syntax) => {
            let mut writer = StreamWriter::new(&mut out, syntax, view.iris());
            let count = each_document(view, profile, ontology, |_, triples| writer.write(triples))?;
            writer.finish()?;
            count
        }
        GraphFormat::JsonLines => each_document(view, profile, ontology, |subject, triples| {
            out.write_all(&rdf::json_line(triples, subject, view.iris()))
        })?,
    };
    out.flush()?;
    Ok(count)
}

/// One document's triples in another vocabulary.
pub fn in_profile(view: &View, profile: Profile, triples: Vec<Triple>) -> Vec<Triple> {
    let class_of = |iri: &str| Some(view.card(&view.iris().address_of(iri)?).ok()??.class);
    profile.apply(triples, view.iris(), &class_of)
}

fn each_document(
    view: &View,
    profile: Profile,
    ontology: Ontology,
    mut write: impl FnMut(&str, &[Triple]) -> std::io::Result<()>,
) -> Result<u64, Error> {
    let iris = view.iris();
    let mut count = 0;
    let mut document = |subject: &str, triples: Vec<Triple>| {
        let triples = in_profile(view, profile, triples);
        count += triples.len() as u64;
        if triples.is_empty() { Ok(()) } else { write(subject, &triples).map_err(Error::from) }
    };
    if ontology == Ontology::Included && profile == Profile::Nomina {
        document(rdf::ontology_iri(iris), rdf::ontology(iris))?;
    }
    view.each_entity(|address, triples| document(iris.entity(&address).as_str(), triples))?;
    document(&[iris.base(), rdf::TERMS_PATH].concat(), view.terms()?)?;
    Ok(count)
}
