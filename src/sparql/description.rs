//! The endpoint's SPARQL 1.1 Service Description.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, Term, Triple};

use super::{Limits, RowFormat};

const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
const GRAPH_FORMATS: [&str; 4] = ["Turtle", "N-Triples", "JSON-LD", "RDF_XML"];

/// The description, whose subject is the endpoint itself.
pub fn service_description(endpoint: &NamedNode, title: &str, limits: &Limits) -> Vec<Triple> {
    let sd = |local: &str| NamedNode::new_unchecked(format!("{SD}{local}"));
    let part = |name: &str| NamedNode::new_unchecked(format!("{}#{name}", endpoint.as_str()));
    let (dataset, graph) = (part("dataset"), part("graph"));
    let summary =
        format!("Read-only. A query may run {} s and give {} rows.", limits.seconds, limits.rows);
    let mut service: Vec<(NamedNode, Term)> = vec![
        (rdf::TYPE.into(), sd("Service").into()),
        (rdfs::LABEL.into(), Literal::from(title).into()),
        (
            rdfs::COMMENT.into(),
            Literal::new_language_tagged_literal_unchecked(summary, "en").into(),
        ),
        (sd("endpoint"), endpoint.clone().into()),
        (sd("supportedLanguage"), sd("SPARQL10Query").into()),
        (sd("supportedLanguage"), sd("SPARQL11Query").into()),
        (sd("defaultDataset"), dataset.clone().into()),
    ];
    let for_rows =
        RowFormat::STANDARD.into_iter().filter_map(|rows| Some(rows.standard()?.iri().to_owned()));
    let formats =
        for_rows.chain(GRAPH_FORMATS.map(|name| format!("http://www.w3.org/ns/formats/{name}")));
    service.extend(formats.map(|iri| (sd("resultFormat"), NamedNode::new_unchecked(iri).into())));
    if !limits.services.is_empty() {
        service.push((sd("feature"), sd("BasicFederatedQuery").into()));
    }
    let service = service.into_iter().map(|(key, value)| Triple::new(endpoint.clone(), key, value));
    let parts = [
        Triple::new(dataset.clone(), rdf::TYPE, sd("Dataset")),
        Triple::new(dataset, sd("defaultGraph"), graph.clone()),
        Triple::new(graph, rdf::TYPE, sd("Graph")),
    ];
    service.chain(parts).collect()
}
