//! The network of entities as GraphML, for Gephi and networkx.
//!
//! The graph states each relationship from both ends; here it is one edge. Nodes are written in a
//! first pass and edges in a second, since some readers need them in that order.

use std::io::{self, Write};

use oxigraph::model::{NamedOrBlankNode, Triple};
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;

use super::Error;
use crate::frad::{Code, Relation};
use crate::rdf::{self, DEPRECATED, Node, Nodes, SAME_AS, iri_of};
use crate::store::{self, Standing, View};

const OPENING: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="kind" for="node" attr.name="kind" attr.type="string"/>
<key id="stub" for="node" attr.name="stub" attr.type="boolean"/>
<key id="startYear" for="node" attr.name="startYear" attr.type="int"/>
<key id="endYear" for="node" attr.name="endYear" attr.type="int"/>
<key id="relation" for="edge" attr.name="relation" attr.type="string"/>
<graph edgedefault="directed">
"#;

/// Writes live entities, the names without a record that they cite, and the links between them.
pub fn write_graphml(view: &View, mut out: impl Write) -> Result<(), Error> {
    out.write_all(OPENING.as_bytes())?;
    each_node(view, |node| Ok(write_node(node, &mut out)?))?;
    let relations = Relation::iter().map(|relation| (<&str>::from(relation), relation)).collect();
    each_node(view, |node| {
        for triple in node.triples() {
            if let Some(target) = iri_of(&triple.object)
                && let Some(relation) =
                    edge(view, &relations, node.iri(), triple.predicate.as_str(), target)?
            {
                write!(
                    out,
                    r#"<edge source="{}" target="{}">"#,
                    escape(node.iri()),
                    escape(target)
                )?;
                write_data("relation", &relation, &mut out)?;
                out.write_all(b"</edge>\n")?;
            }
        }
        Ok(())
    })?;
    out.write_all(b"</graph>\n</graphml>\n")?;
    Ok(out.flush()?)
}

fn each_node(
    view: &View,
    mut visit: impl FnMut(Node<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let stub = view.iris().term(rdf::StructuralClass::Stub.into());
    view.each_entity(|address, triples: Vec<Triple>| {
        let (nodes, iri) = (Nodes::new(&triples, view.iris()), view.iris().entity(&address));
        let entity = nodes.get(iri.as_str());
        if entity.foreign(DEPRECATED).next().is_some() {
            return Ok(());
        }
        visit(entity)?;
        let mut stubs =
            triples.iter().filter(|triple| iri_of(&triple.object) == Some(stub.as_str()));
        stubs.try_for_each(|triple| match &triple.subject {
            NamedOrBlankNode::NamedNode(subject) if *subject != iri => {
                visit(nodes.get(subject.as_str()))
            }
            _ => Ok(()),
        })
    })
}

fn write_node(node: Node<'_>, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<node id="{}">"#, escape(node.iri()))?;
    let [start, end] = node.years().map(|year| year.map(|year| year.to_string()));
    let is_stub = node.class().is_none() || node.iri().contains('#');
    for (key, value) in [
        ("label", node.label().map(|label| label.value)),
        ("kind", node.class().map(|class| <&str>::from(class).to_owned())),
        ("stub", Some(is_stub.to_string())),
        ("startYear", start),
        ("endYear", end),
    ] {
        value.map_or(Ok(()), |value| write_data(key, &value, out))?;
    }
    out.write_all(b"</node>\n")
}

fn write_data(key: &str, value: &str, out: &mut impl Write) -> io::Result<()> {
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    write!(out, r#"<data key="{key}">{}</data>"#, escape(value.replace(is_forbidden, "\u{fffd}")))
}

/// The name of a statement's edge, if it is a link and this is the end that it is drawn from.
fn edge(
    view: &View,
    relations: &FxHashMap<&str, Relation>,
    source: &str,
    predicate: &str,
    target: &str,
) -> store::Result<Option<String>> {
    let iris = view.iris();
    if let Some((name, &relation)) =
        iris.local_name(predicate).and_then(|name| relations.get_key_value(name))
    {
        let is_drawn = match relation {
            // The far end has the role, which says more.
            Relation::IsAssociatedWith => false,
            Relation::HasAssociatedAgent => true,
            _ => (relation as usize, source) < (relation.inverse() as usize, target),
        };
        return Ok(is_drawn.then(|| (*name).to_owned()));
    }
    if predicate == SAME_AS.as_str() {
        let Some(other) = iris.address_of(target) else { return Ok(None) };
        // An alignment is stated from one end only.
        let says_so_too =
            |it: &Triple| it.predicate == SAME_AS && iri_of(&it.object) == Some(source);
        let is_drawn = (source < target || !view.triples(&other)?.iter().any(says_so_too))
            && matches!(view.standing(&other)?, Standing::Live | Standing::Awaited);
        return Ok(is_drawn.then(|| "sameAs".to_owned()));
    }
    Ok(match rdf::code_of(predicate, iris) {
        Some(Code::Role(role)) => Some(format!("role:{role}")),
        _ => None,
    })
}
