//! Joins shapes graphs that may overlap, as an edited copy of the bundled shapes does.

use oxigraph::model::{BlankNode, NamedOrBlankNode, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_128;

/// Blank nodes nested further than this, or in a loop, are taken to differ.
const MOST_DEPTH: usize = 1000;

/// Adds `more` to `shapes`, whose blank nodes must be distinct. A plain union would give a shape
/// that is in both two `sh:in` lists or two paths, which is ill-formed.
pub fn merge(shapes: &mut Vec<Triple>, more: Vec<Triple>) {
    let known: FxHashSet<u128> = statements(shapes).into_iter().flatten().collect();
    let repeated: Vec<_> = statements(&more)
        .into_iter()
        .map(|digest| digest.is_some_and(|it| known.contains(&it)))
        .collect();
    shapes.extend(
        more.into_iter().zip(repeated).filter(|(_, repeated)| !repeated).map(|(new, _)| new),
    );
}

/// For each statement about an IRI, a digest that sees through the labels of blank nodes.
fn statements(triples: &[Triple]) -> Vec<Option<u128>> {
    let mut digests = Digests::default();
    for triple in triples {
        if let NamedOrBlankNode::BlankNode(node) = &triple.subject {
            digests.about.entry(node).or_default().push(triple);
        }
    }
    let digests = triples.iter().map(|triple| {
        let text = format!("{} {}", triple.subject, digests.statement(triple, 0));
        triple.subject.is_named_node().then(|| xxh3_128(text.as_bytes()))
    });
    digests.collect()
}

#[derive(Default)]
struct Digests<'a> {
    about: FxHashMap<&'a BlankNode, Vec<&'a Triple>>,
    done: FxHashMap<&'a BlankNode, u128>,
}

impl<'a> Digests<'a> {
    fn statement(&mut self, Triple { predicate, object, .. }: &'a Triple, depth: usize) -> String {
        match object {
            Term::BlankNode(node) if depth < MOST_DEPTH => {
                format!("{predicate} {}", self.node(node, depth))
            }
            _ => format!("{predicate} {object}"),
        }
    }

    fn node(&mut self, node: &'a BlankNode, depth: usize) -> u128 {
        if let Some(digest) = self.done.get(node) {
            return *digest;
        }
        self.done.insert(node, xxh3_128(node.as_str().as_bytes()));
        let about = self.about.remove(node).unwrap_or_default().into_iter();
        let mut parts: Vec<_> = about.map(|triple| self.statement(triple, depth + 1)).collect();
        parts.sort();
        let digest = xxh3_128(parts.join("\n").as_bytes());
        self.done.insert(node, digest);
        digest
    }
}
