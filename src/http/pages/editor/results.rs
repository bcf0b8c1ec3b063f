//! A query's result as a table, a network and downloads.

use oxigraph::model::Term;
use oxigraph::model::vocab::xsd;
use serde_json::{Value, json};

use crate::export::{Edge, EdgeList};
use crate::http::pages::Visit;
use crate::http::pages::phrase::Phrase;
use crate::rdf::{self, iri_of};
use crate::sparql::Preview;
use crate::store::{Result, View};

const FOR_ROWS: [(&str, &str); 4] =
    [("CSV", "csv"), ("TSV", "tsv"), ("JSON", "json"), ("XML", "xml")];
const FOR_A_GRAPH: [(&str, &str); 4] =
    [("Turtle", "ttl"), ("JSON-LD", "jsonld"), ("N-Triples", "nt"), ("RDF/XML", "rdf")];

pub(super) struct Results {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    pub summary: String,
    /// The name of each format, and its value of `format=`.
    pub downloads: Vec<(&'static str, &'static str)>,
    pub network: Option<Network>,
}

#[derive(Default)]
pub(super) struct Cell {
    pub term: Phrase,
    /// A literal's language tag or datatype, as a query has to write it.
    pub suffix: Option<String>,
    /// What an IRI is called.
    pub label: Option<Phrase>,
}

pub(super) struct Network {
    /// For `assets/network.js`.
    pub data: Value,
    pub is_open: bool,
    pub summary: String,
}

impl Results {
    pub(super) fn of(visit: &Visit, view: &View, preview: Preview) -> Result<Self> {
        let (columns, rows, more, graph, network) = match preview {
            Preview::Boolean(answer) => {
                let term = Phrase::plain(visit.t(if answer { "yes" } else { "no" }));
                let answer = Cell { term, ..Cell::default() };
                (vec!["ASK".to_owned()], vec![vec![answer]], false, false, None)
            }
            Preview::Rows { variables, rows, more, graph } => {
                let network = network(visit, &EdgeList::of(view, &variables, &rows)?);
                let row = |row: &Vec<Option<Term>>| {
                    row.iter().map(|term| cell(visit, view, term.as_ref())).collect()
                };
                (variables, rows.iter().map(row).collect::<Result<_>>()?, more, graph, network)
            }
        };
        let mut downloads = Vec::from(if graph { FOR_A_GRAPH } else { FOR_ROWS });
        downloads.extend(network.is_some().then_some(("GraphML (Gephi)", "graphml")));
        let key = if more { "editor-cut" } else { "editor-rows" };
        let summary = visit.locale.fill(key, [("count", rows.len())]);
        Ok(Self { columns, rows, summary, downloads, network })
    }
}

fn cell(visit: &Visit, view: &View, term: Option<&Term>) -> Result<Cell> {
    Ok(match term {
        Some(Term::NamedNode(node)) => {
            let iri = node.as_str();
            let label = match (rdf::code_of(iri, visit.iris()), visit.iris().local_name(iri)) {
                (Some(code), _) => Some(Phrase::plain(visit.locale.code(&code))),
                (_, Some(name)) => Some(Phrase::plain(visit.locale.term(name))),
                _ => view.label_of(iri)?.map(Phrase::from),
            };
            Cell { term: visit.iri(iri), suffix: None, label }
        }
        Some(term @ Term::Literal(literal)) => {
            let bare = [xsd::STRING, xsd::INTEGER, xsd::DECIMAL, xsd::BOOLEAN];
            let suffix = match literal.language() {
                Some(tag) => Some(format!("@{tag}")),
                None if bare.contains(&literal.datatype()) => None,
                None => Some(format!("^^{}", visit.iri(literal.datatype().as_str()).text)),
            };
            let term = rdf::text_of(term).map(Phrase::from).unwrap_or_default();
            Cell { term, suffix, label: None }
        }
        Some(other) => Cell { term: Phrase::plain(other.to_string()), ..Cell::default() },
        None => Cell::default(),
    })
}

fn network(visit: &Visit, list: &EdgeList<'_>) -> Option<Network> {
    let node = |(term, label): &(&Term, String)| json!({ "label": label, "href": iri_of(term).and_then(|iri| visit.link(iri)) });
    let edge = |Edge { ends: [source, target], label, weight }: &Edge| {
        let label = label.as_deref().map(|label| visit.locale.value(visit.locale.term(label)));
        json!({ "source": source, "target": target, "label": label, "weight": weight })
    };
    let sizes = [("nodes", list.nodes.len()), ("edges", list.edges.len())];
    (!list.edges.is_empty()).then(|| Network {
        data: json!({
            "nodes": Vec::from_iter(list.nodes.iter().map(node)),
            "isDirected": list.is_directed,
            "edges": Vec::from_iter(list.edges.iter().map(edge)),
        }),
        is_open: list.is_meant,
        summary: visit.locale.fill("network-size", sizes),
    })
}
