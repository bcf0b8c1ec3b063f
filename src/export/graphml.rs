//! The network of entities as GraphML, for Gephi and networkx.
//!
//! Nodes are written in a first pass and edges in a second, since some readers need that order.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::Error;
use super::network::{Edge, Network, Parallels, Vertex};
use crate::store::View;

const OPENING: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="kind" for="node" attr.name="kind" attr.type="string"/>
<key id="stub" for="node" attr.name="stub" attr.type="boolean"/>
<key id="startYear" for="node" attr.name="startYear" attr.type="int"/>
<key id="endYear" for="node" attr.name="endYear" attr.type="int"/>
<key id="parallelRecords" for="node" attr.name="parallelRecords" attr.type="string"/>
<key id="relation" for="edge" attr.name="relation" attr.type="string"/>
<graph edgedefault="directed">
"#;

/// Writes live records, the names without a record that they cite, and the links between them.
pub fn write_graphml(view: &View, out: impl Write) -> Result<(), Error> {
    write_network(view, Parallels::Apart, out)
}

pub(crate) fn write_network(
    view: &View,
    parallels: Parallels,
    mut out: impl Write,
) -> Result<(), Error> {
    let network = Network::new(view, parallels)?;
    out.write_all(OPENING.as_bytes())?;
    network.each_vertex(|vertex| Ok(write_node(vertex, &mut out)?))?;
    network.each_vertex(|vertex| {
        Ok(network.edges(vertex)?.iter().try_for_each(|edge| write_edge(vertex, edge, &mut out))?)
    })?;
    out.write_all(b"</graph>\n</graphml>\n")?;
    Ok(out.flush()?)
}

fn write_node(vertex: Vertex<'_>, out: &mut impl Write) -> io::Result<()> {
    let (node, others) = (vertex[0], &vertex[1..]);
    write!(out, r#"<node id="{}">"#, escape(node.iri()))?;
    let year = |end: usize| Some(vertex.iter().find_map(|it| it.years()[end])?.to_string());
    let is_stub = node.class().is_none() || node.iri().contains('#');
    let others: Vec<_> = others.iter().map(|other| other.iri()).collect();
    for (key, value) in [
        ("label", node.label().map(|label| label.value)),
        ("kind", node.class().map(|class| <&str>::from(class).to_owned())),
        ("stub", Some(is_stub.to_string())),
        ("startYear", year(0)),
        ("endYear", year(1)),
        ("parallelRecords", (!others.is_empty()).then(|| others.join(" "))),
    ] {
        value.map_or(Ok(()), |value| write_data(key, &value, out))?;
    }
    out.write_all(b"</node>\n")
}

fn write_edge(source: Vertex<'_>, edge: &Edge<'_>, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<edge source="{}" target="{}">"#, escape(source[0].iri()), escape(edge.target))?;
    write_data("relation", &edge.tie.name(), out)?;
    out.write_all(b"</edge>\n")
}

pub(super) fn write_data(key: &str, value: &str, out: &mut impl Write) -> io::Result<()> {
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    write!(out, r#"<data key="{key}">{}</data>"#, escape(value.replace(is_forbidden, "\u{fffd}")))
}
