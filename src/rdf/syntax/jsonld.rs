//! Compact JSON-LD with an inline context, so that reading it needs no network.
//!
//! The main subject is the top object. Every other node is nested where it is nearest to the top,
//! and one that no link reaches goes under `@included`.

use std::collections::VecDeque;

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{LiteralRef, TermRef, Triple};

use super::jsonld_context::{Coercion, Context, EDTF, Naming};
use super::outline::Outline;
use super::{escape, ntriples};
use crate::rdf::Iris;

/// Long chains, such as RDF lists, would outrun the stack of a writer or a parser.
const DEEPEST_NESTING: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Indented,
    OneLine,
}

pub(super) fn document(out: &mut String, outline: &Outline<'_>, layout: Layout, iris: &Iris) {
    let context = Context::new(Naming::of(outline), iris);
    let mut writer = Writer::new(outline, context, layout);
    writer.depth = 1;
    if outline.has_main {
        writer.members(0);
    }
    let others: Vec<_> = writer.roots().skip(outline.has_main.into()).collect();
    if !others.is_empty() || !outline.has_main {
        writer.out.push_str(if outline.has_main { "," } else { "" });
        writer.line_break();
        writer.out.push_str(if outline.has_main { "\"@included\": " } else { "\"@graph\": " });
        writer.array(others, |writer, position| writer.node(position));
    }
    let (outer, inner, end) =
        if layout == Layout::Indented { ("\n  ", "\n    ", "\n}\n") } else { ("", "", "}\n") };
    out.extend(["{", outer, "\"@context\": "]);
    writer.context.write(out, inner);
    out.extend([",", &writer.out, end]);
}

/// Opens one document for many entities, whose nodes follow in its `@graph`.
pub(super) fn open_stream(out: &mut String, naming: Naming, iris: &Iris) {
    out.push_str("{\n  \"@context\": ");
    Context::complete(naming, iris).write(out, "\n    ");
    out.push_str(",\n  \"@graph\": [\n");
}

pub(super) const STREAM_CLOSING: &str = "\n  ]\n}\n";

/// Appends one entity's nodes to a stream that was opened with `naming`, a line for each.
pub(super) fn stream_nodes(out: &mut String, outline: &Outline<'_>, naming: Naming, iris: &Iris) {
    let drops_context = Naming::of(outline) == Naming::Unabbreviated;
    let naming = if drops_context { Naming::Unabbreviated } else { naming };
    let mut writer = Writer::new(outline, Context::new(naming, iris), Layout::OneLine);
    for (index, position) in writer.roots().collect::<Vec<_>>().into_iter().enumerate() {
        writer.out.push_str(if index == 0 { "    {" } else { ",\n    {" });
        writer.out.push_str(if drops_context { "\"@context\": null," } else { "" });
        writer.members(position);
        writer.out.push('}');
    }
    out.push_str(&writer.out);
}

struct Writer<'a> {
    out: String,
    outline: &'a Outline<'a>,
    context: Context<'a>,
    layout: Layout,
    depth: usize,
    /// For each node, the triple in whose value it is nested.
    nested_in: Vec<Option<&'a Triple>>,
}

impl<'a> Writer<'a> {
    fn new(outline: &'a Outline<'a>, context: Context<'a>, layout: Layout) -> Self {
        let out = String::with_capacity(4096);
        Self { out, outline, context, layout, depth: 0, nested_in: nesting(outline) }
    }

    fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nested_in.len()).filter(|&position| self.nested_in[position].is_none())
    }

    fn node(&mut self, position: usize) {
        self.out.push('{');
        self.depth += 1;
        self.members(position);
        self.depth -= 1;
        self.line_break();
        self.out.push('}');
    }

    fn members(&mut self, position: usize) {
        let node = &self.outline.nodes[position];
        self.line_break();
        self.out.push_str("\"@id\": ");
        self.id(node.subject.into());
        for (property, triples) in node.properties() {
            self.out.push(',');
            self.line_break();
            if property == rdf::TYPE && triples.iter().all(|triple| triple.object.is_named_node()) {
                self.out.push_str("\"@type\": ");
                self.one_or_many(triples, Self::class);
            } else {
                let coercion = self.context.name(&mut self.out, property.as_str());
                self.out.push_str(": ");
                self.one_or_many(triples, |writer, triple| writer.value(triple, coercion));
            }
        }
    }

    fn class(&mut self, triple: &'a Triple) {
        if let TermRef::NamedNode(class) = triple.object.as_ref() {
            self.context.name(&mut self.out, class.as_str());
        }
    }

    fn value(&mut self, triple: &'a Triple, coercion: Coercion) {
        let object = triple.object.as_ref();
        let nested_here = |&at: &usize| self.nested_in[at].is_some_and(|t| std::ptr::eq(t, triple));
        match (object, self.outline.position(object).filter(nested_here)) {
            (_, Some(position)) => self.node(position),
            (TermRef::Literal(literal), _) => self.literal(literal, coercion),
            _ if coercion == Coercion::Link => self.id(object),
            _ => {
                self.out.push_str("{\"@id\": ");
                self.id(object);
                self.out.push('}');
            }
        }
    }

    fn literal(&mut self, literal: LiteralRef<'_>, coercion: Coercion) {
        let datatype = literal.datatype();
        match coercion {
            Coercion::Text if ntriples::is_bare(literal) => self.out.push_str(literal.value()),
            Coercion::Text if datatype == xsd::STRING => {
                escape::json(&mut self.out, literal.value())
            }
            Coercion::Date if datatype == EDTF => escape::json(&mut self.out, literal.value()),
            _ => {
                self.out.push_str("{\"@value\": ");
                escape::json(&mut self.out, literal.value());
                if let Some(language) = literal.language() {
                    self.out.extend([", \"@language\": \"", language, "\""]);
                } else if datatype != xsd::STRING {
                    self.out.push_str(", \"@type\": ");
                    self.context.name(&mut self.out, datatype.as_str());
                }
                self.out.push('}');
            }
        }
    }

    fn id(&mut self, term: TermRef<'_>) {
        match term {
            TermRef::NamedNode(node) => escape::json(&mut self.out, node.as_str()),
            _ => escape::json(&mut self.out, &term.to_string()),
        }
    }

    fn one_or_many(&mut self, triples: &[&'a Triple], write: impl Fn(&mut Self, &'a Triple)) {
        match triples {
            [only] => write(self, only),
            _ => self.array(triples.iter().copied(), write),
        }
    }

    fn array<T>(&mut self, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.out.push('[');
        self.depth += 1;
        for (index, item) in items.into_iter().enumerate() {
            self.out.push_str(if index == 0 { "" } else { "," });
            self.line_break();
            write(self, item);
        }
        self.depth -= 1;
        self.line_break();
        self.out.push(']');
    }

    fn line_break(&mut self) {
        if self.layout == Layout::Indented {
            self.out.push('\n');
            (0..self.depth).for_each(|_| self.out.push_str("  "));
        }
    }
}

/// Finds, breadth first from the first node, the triple under which each node is written.
fn nesting<'a>(outline: &Outline<'a>) -> Vec<Option<&'a Triple>> {
    let mut nested_in = vec![None; outline.nodes.len()];
    let mut queue = VecDeque::from_iter(outline.nodes.first().map(|node| (node, 0)));
    while let Some((node, depth)) = queue.pop_front() {
        // A class is written as a name, so nothing can be nested in it.
        for triple in node.triples().filter(|triple| triple.predicate != rdf::TYPE) {
            let Some(position) = outline.position(triple.object.as_ref()) else { continue };
            if position > 0 && nested_in[position].is_none() && depth < DEEPEST_NESTING {
                nested_in[position] = Some(triple);
                queue.push_back((&outline.nodes[position], depth + 1));
            }
        }
    }
    nested_in
}
