//! The shapes graph as it was written, read with SHACL's rules of syntax.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{NamedNode, NamedNodeRef, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Path, SH, sh};

/// Why a shapes graph cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum ShapesError {
    #[error("{shape} uses sh:{term}, which is not SHACL Core; remove it or express it in Core")]
    Unsupported { shape: String, term: String },
    #[error("{shape} is ill-formed: {cause}")]
    IllFormed { shape: String, cause: String },
}

/// Predicates of SHACL-SPARQL and of the advanced features, any of which changes what is valid.
const BEYOND_CORE: [&str; 11] = [
    "sparql",
    "validator",
    "nodeValidator",
    "propertyValidator",
    "target",
    "rule",
    "expression",
    "values",
    "js",
    "entailment",
    "filterShape",
];

/// Far more than any real path has, and few enough for the stack.
const MOST_PATH_PARTS: usize = 256;

/// What is wrong with the shape being read.
pub(super) type Reading<T> = Result<T, String>;

pub(super) struct Source {
    /// In the order of their first triples, so that errors and results have a fixed order.
    pub subjects: Vec<Term>,
    statements: FxHashMap<Term, Vec<(NamedNode, Term)>>,
}

impl Source {
    pub fn new(triples: impl IntoIterator<Item = Triple>) -> Result<Self, ShapesError> {
        let mut source = Self { subjects: Vec::new(), statements: FxHashMap::default() };
        let mut seen = FxHashSet::default();
        for triple in triples.into_iter().filter(|triple| seen.insert(triple.clone())) {
            let statements =
                source.statements.entry(triple.subject.into()).or_insert_with_key(|subject| {
                    source.subjects.push(subject.clone());
                    Vec::new()
                });
            statements.push((triple.predicate, triple.object));
        }
        for subject in &source.subjects {
            if let Some((term, _)) =
                source.parameters(subject).find(|(key, _)| BEYOND_CORE.contains(key))
            {
                return Err(ShapesError::Unsupported {
                    shape: source.name(subject),
                    term: term.into(),
                });
            }
        }
        Ok(source)
    }

    /// A way for the author to find the shape, which is often a blank node.
    pub fn name(&self, shape: &Term) -> String {
        if shape.is_named_node() {
            return format!("the shape {shape}");
        }
        let is_landmark = |(key, value): &(&str, &Term)| {
            value.is_named_node() && (*key == "path" || key.starts_with("target"))
        };
        if let Some((key, value)) = self.parameters(shape).find(is_landmark) {
            return format!("the shape with sh:{key} {value}");
        }
        let mut inner = shape;
        for _ in 0..MOST_PATH_PARTS {
            let holds =
                |outer: &&Term| self.statements(outer).iter().any(|(_, value)| value == inner);
            match self.subjects.iter().find(holds) {
                Some(outer) if outer.is_named_node() => return format!("a shape within {outer}"),
                Some(outer) => inner = outer,
                None => break,
            }
        }
        "a shape without a name".into()
    }

    fn statements(&self, subject: &Term) -> &[(NamedNode, Term)] {
        self.statements.get(subject).map_or(&[], Vec::as_slice)
    }

    fn objects(&self, subject: &Term, predicate: NamedNodeRef<'_>) -> Vec<&Term> {
        let statements = self.statements(subject).iter();
        statements.filter(|(by, _)| *by == predicate).map(|(_, object)| object).collect()
    }

    /// The subject's statements in SHACL's namespace, by local name.
    pub fn parameters(&self, subject: &Term) -> impl Iterator<Item = (&str, &Term)> + use<'_> {
        let statements = self.statements(subject).iter();
        statements.filter_map(|(by, value)| Some((by.as_str().strip_prefix(SH)?, value)))
    }

    pub fn all(&self, subject: &Term, key: &str) -> Vec<&Term> {
        self.objects(subject, sh(key).as_ref())
    }

    pub fn one(&self, subject: &Term, key: &str) -> Reading<Option<&Term>> {
        match self.all(subject, key)[..] {
            [] => Ok(None),
            [value] => Ok(Some(value)),
            _ => Err(format!("it has more than one sh:{key}")),
        }
    }

    pub fn is_instance(&self, node: &Term, class: NamedNodeRef<'_>) -> bool {
        let mut waiting = self.objects(node, rdf::TYPE);
        let mut seen = FxHashSet::default();
        while let Some(kind) = waiting.pop() {
            if kind.as_ref() == class.into() {
                return true;
            } else if seen.insert(kind) {
                waiting.extend(self.objects(kind, rdfs::SUB_CLASS_OF));
            }
        }
        false
    }

    pub fn list<'a>(&'a self, key: &str, mut cell: &'a Term) -> Reading<Vec<&'a Term>> {
        let mut members = Vec::new();
        while cell.as_ref() != rdf::NIL.into() {
            match (&self.objects(cell, rdf::FIRST)[..], &self.objects(cell, rdf::REST)[..]) {
                // A list with more cells than the graph has subjects is a loop.
                (&[first], &[rest]) if members.len() < self.subjects.len() => {
                    members.push(first);
                    cell = rest;
                }
                _ => return Err(format!("sh:{key} takes a list, written ( a b )")),
            }
        }
        Ok(members)
    }

    pub fn path(&self, node: &Term) -> Reading<Path> {
        self.path_part(node, &mut 0)
    }

    fn path_part(&self, node: &Term, parts: &mut usize) -> Reading<Path> {
        *parts += 1;
        if *parts > MOST_PATH_PARTS {
            return Err(format!("its path contains itself or has over {MOST_PATH_PARTS} parts"));
        }
        if let Term::NamedNode(iri) = node {
            return Ok(Path::Predicate(iri.clone()));
        }
        let mut several = |key, list| match self.list(key, list)? {
            paths if paths.len() < 2 => {
                Err("a list in a path needs two or more members".to_owned())
            }
            paths => paths.into_iter().map(|path| self.path_part(path, parts)).collect(),
        };
        if !self.objects(node, rdf::FIRST).is_empty() {
            return several("path", node).map(Path::Sequence);
        }
        let (wrap, inner): (fn(Box<Path>) -> Path, _) =
            match self.parameters(node).collect::<Vec<_>>()[..] {
                [("alternativePath", list)] => {
                    return several("alternativePath", list).map(Path::Alternative);
                }
                [("inversePath", inner)] => (Path::Inverse, inner),
                [("zeroOrMorePath", inner)] => (Path::ZeroOrMore, inner),
                [("oneOrMorePath", inner)] => (Path::OneOrMore, inner),
                [("zeroOrOnePath", inner)] => (Path::ZeroOrOne, inner),
                _ => {
                    return Err(
                        "its sh:path is not an IRI, a list or one of SHACL's kinds of path".into(),
                    );
                }
            };
        Ok(wrap(self.path_part(inner, parts)?.into()))
    }
}
