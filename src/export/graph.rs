//! The graph as a stream, one document after another.

use std::io::Write;

use oxigraph::model::Triple;

use super::Error;
use super::profiles::{concept_scheme, translator};
use crate::rdf::{self, Profile, StreamWriter, Syntax};
use crate::store::{Bundle, View};

const ENTITIES_AT_ONCE: usize = 256;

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
    let iris = view.iris();
    let opening = match (profile, ontology) {
        (Profile::Nomina, Ontology::Included) => {
            Some((rdf::ontology_iri(iris), rdf::ontology(iris)))
        }
        (Profile::Skos, _) => Some((iris.base(), concept_scheme(view))),
        _ => None,
    };
    let count = match format {
        GraphFormat::Rdf(syntax) => {
            let mut writer = StreamWriter::new(&mut out, syntax, iris);
            let count = if profile == Profile::Nomina && syntax != Syntax::JsonLd {
                write_as_stored(view, opening.map(|(_, triples)| triples), &mut writer)?
            } else {
                each_document(view, profile, opening, |_, triples| writer.write(triples))?
            };
            writer.finish()?;
            count
        }
        GraphFormat::JsonLines => each_document(view, profile, opening, |subject, triples| {
            out.write_all(&rdf::json_line(triples, subject, iris))
        })?,
    };
    out.flush()?;
    Ok(count)
}

/// Nomina's own vocabulary needs no look at other entities, so all cores can work on it.
fn write_as_stored(
    view: &View,
    ontology: Option<Vec<Triple>>,
    writer: &mut StreamWriter<impl Write>,
) -> Result<u64, Error> {
    let (iris, ontology, terms) = (view.iris(), ontology.unwrap_or_default(), view.terms()?);
    let mut count = (ontology.len() + terms.len()) as u64;
    writer.write(&ontology)?;
    let mut pending = Vec::new();
    let mut flush = |pending: &mut Vec<Bundle>| {
        count += writer.write_each(&std::mem::take(pending), |bundle, visit| {
            bundle.each(iris, visit).map_err(Error::from)
        })?;
        Ok::<_, Error>(())
    };
    view.each_bundle(|bundle| {
        pending.push(bundle);
        if pending.len() < ENTITIES_AT_ONCE { Ok(()) } else { flush(&mut pending) }
    })?;
    flush(&mut pending)?;
    writer.write(&terms)?;
    Ok(count)
}

fn each_document(
    view: &View,
    profile: Profile,
    opening: Option<(&str, Vec<Triple>)>,
    mut write: impl FnMut(&str, &[Triple]) -> std::io::Result<()>,
) -> Result<u64, Error> {
    let iris = view.iris();
    let (mut count, mut translate) = (0, translator(view, profile));
    let mut document = |subject: &str, triples: Vec<Triple>| {
        count += triples.len() as u64;
        if triples.is_empty() { Ok(()) } else { write(subject, &triples).map_err(Error::from) }
    };
    if let Some((subject, triples)) = opening {
        document(subject, triples)?;
    }
    view.each_entity(|address, triples| {
        document(iris.entity(&address).as_str(), translate(triples))
    })?;
    document(&[iris.base(), rdf::TERMS_PATH].concat(), translate(view.terms()?))?;
    Ok(count)
}
