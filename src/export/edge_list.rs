//! A query's result as a network, if its rows are edges.

use std::io::{self, Write};

use oxigraph::model::Term;
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;

use super::graphml::write_data;
use crate::frad::Code;
use crate::rdf::{self, Iris, iri_of, literal_of};
use crate::store::{Result, View};

const OPENING: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="relation" for="edge" attr.name="label" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
"#;

type Row = Vec<Option<Term>>;

pub(crate) struct EdgeList<'r> {
    pub nodes: Vec<(&'r Term, String)>,
    pub edges: Vec<Edge>,
    /// The query has called its columns `source` and `target`.
    pub is_meant: bool,
    /// The order of columns is no direction: `SELECT *` sorts them by name.
    pub is_directed: bool,
}

pub(crate) struct Edge {
    /// Places in [`EdgeList::nodes`].
    pub ends: [usize; 2],
    pub label: Option<String>,
    pub weight: f64,
}

impl<'r> EdgeList<'r> {
    /// The ends are `?source` and `?target`, or else two columns that hold entities.
    /// Rows that repeat an edge add to its weight.
    pub(crate) fn of(view: &View, columns: &[String], rows: &'r [Row]) -> Result<Self> {
        let iris = view.iris();
        let column = |name: &str| columns.iter().position(|column| column == name);
        let cell = |row: &'r Row, at: Option<usize>| row.get(at?)?.as_ref();
        let meant = column("source").zip(column("target"));
        let of_triples =
            || column("subject").zip(column("object")).or(column("s").zip(column("o")));
        let directed = meant.or_else(of_triples);
        let (is_meant, is_directed) = (meant.is_some(), directed.is_some());
        let mut list = Self { nodes: Vec::new(), edges: Vec::new(), is_meant, is_directed };
        let end = |row, at| cell(row, Some(at)).filter(|it| is_meant || is_entity(it, iris));
        let mut held =
            (0..columns.len()).filter(|&at| rows.iter().any(|row| end(row, at).is_some()));
        let Some((source, target)) = directed.or_else(|| held.next().zip(held.next())) else {
            return Ok(list);
        };
        let labels = [source, target].map(|at| column(&format!("{}Label", columns[at])));
        // Beside other columns, `?label` is as likely to name one of the entities.
        let (label, weight) = (meant.and(column("label")), column("weight"));

        let (mut node_places, mut edge_places) = (FxHashMap::default(), FxHashMap::default());
        for row in rows {
            let (Some(from), Some(to)) = (end(row, source), end(row, target)) else { continue };
            let mut ends = [0; 2];
            for (side, term) in [from, to].into_iter().enumerate() {
                ends[side] = *node_places.entry(term).or_insert(list.nodes.len());
                if ends[side] == list.nodes.len() {
                    let label = match (cell(row, labels[side]), iri_of(term)) {
                        (None, Some(iri)) => view.label_of(iri)?.map(|label| label.value),
                        (given, _) => given.map(|given| in_words(given, iris)),
                    };
                    list.nodes.push((term, label.unwrap_or_else(|| in_words(term, iris))));
                }
            }
            if !is_directed {
                ends.sort_unstable();
            }
            let stated = || row.iter().flatten().find_map(|it| property_name(iri_of(it)?, iris));
            let label = cell(row, label).map(|label| in_words(label, iris)).or_else(stated);
            let weight = cell(row, weight).and_then(|it| literal_of(it)?.value().parse().ok());
            let at = *edge_places.entry((ends, label.clone())).or_insert(list.edges.len());
            if at == list.edges.len() {
                list.edges.push(Edge { ends, label, weight: 0.0 });
            }
            list.edges[at].weight += weight.filter(|it: &f64| it.is_finite()).unwrap_or(1.0);
        }
        Ok(list)
    }

    pub(crate) fn write_graphml(&self, out: &mut impl Write) -> io::Result<()> {
        let id = |at: usize| {
            let term = self.nodes[at].0;
            iri_of(term).map_or_else(|| format!("n{at}"), |iri| escape(iri).into_owned())
        };
        let kind = if self.is_directed { "directed" } else { "undirected" };
        writeln!(out, r#"{OPENING}<graph edgedefault="{kind}">"#)?;
        for (at, (_, label)) in self.nodes.iter().enumerate() {
            write!(out, r#"<node id="{}">"#, id(at))?;
            write_data("label", label, out)?;
            out.write_all(b"</node>\n")?;
        }
        for Edge { ends: [source, target], label, weight } in &self.edges {
            write!(out, r#"<edge source="{}" target="{}">"#, id(*source), id(*target))?;
            label.iter().try_for_each(|label| write_data("relation", label, out))?;
            write_data("weight", &weight.to_string(), out)?;
            out.write_all(b"</edge>\n")?;
        }
        out.write_all(b"</graph>\n</graphml>\n")
    }
}

/// A record's entity or a name without a record, and no other part of a record.
fn is_entity(term: &Term, iris: &Iris) -> bool {
    iri_of(term).is_some_and(|iri| {
        iris.address_of(iri).is_some()
            && iri.split_once('#').is_none_or(|(_, part)| part.starts_with("stub-"))
    })
}

fn property_name(iri: &str, iris: &Iris) -> Option<String> {
    match rdf::code_of(iri, iris) {
        Some(role @ Code::Role(_)) => role.label(),
        _ if iri == rdf::SAME_AS.as_str() => Some("sameAs".to_owned()),
        _ => {
            iris.local_name(iri).filter(|name| name.starts_with(char::is_lowercase)).map(Into::into)
        }
    }
}

fn in_words(term: &Term, iris: &Iris) -> String {
    match term {
        Term::NamedNode(node) => {
            let iri = node.as_str();
            let named = || iris.local_name(iri).map(str::to_owned);
            let coded = || rdf::code_of(iri, iris)?.label();
            named().or_else(coded).unwrap_or_else(|| iri.to_owned())
        }
        Term::Literal(literal) => literal.value().to_owned(),
        other => other.to_string(),
    }
}
