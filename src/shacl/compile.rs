//! Finds the shapes of a shapes graph, and arranges them so that little is run on each node.

use oxigraph::model::vocab::rdfs;
use oxigraph::model::{NamedNodeRef, Term};
use rustc_hash::FxHashMap;

use super::constraint::Constraint;
use super::parameters::{flag, iri};
use super::shapes::{Names, Shape, ShapeId, Targets};
use super::source::{Reading, Source};
use super::{Path, Severity, Shapes, ShapesError, sh};

/// Shapes that nest further than this are run off the call stack.
const MOST_NESTING: usize = 12;

const OWL_CLASS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Class");

pub(super) fn compile(source: &Source) -> Result<Shapes, ShapesError> {
    let mut compiler = Compiler {
        source,
        names: Names::new(),
        targets: Targets::default(),
        terms: Vec::new(),
        numbers: FxHashMap::default(),
    };
    for subject in &source.subjects {
        let is_shape = |(key, _): (&str, _)| key.starts_with("target") || key == "property";
        if compiler.is_declared(subject) || source.parameters(subject).any(is_shape) {
            compiler.number(subject);
        }
    }
    let mut shapes = Vec::new();
    while let Some(&term) = compiler.terms.get(shapes.len()) {
        let refusal = |cause| ShapesError::IllFormed { shape: source.name(term), cause };
        shapes.push(compiler.shape(term).map_err(refusal)?);
    }
    mark_deep(&mut shapes);
    index_properties(&mut shapes);
    Ok(Shapes { shapes, names: compiler.names, targets: compiler.targets })
}

pub(super) struct Compiler<'a> {
    pub source: &'a Source,
    pub names: Names,
    targets: Targets,
    /// Every shape met so far, compiled or not.
    terms: Vec<&'a Term>,
    numbers: FxHashMap<&'a Term, ShapeId>,
}

impl<'a> Compiler<'a> {
    fn number(&mut self, shape: &'a Term) -> ShapeId {
        *self.numbers.entry(shape).or_insert_with(|| {
            self.terms.push(shape);
            self.terms.len() - 1
        })
    }

    /// The shape that parameter `key` names, which is compiled in its turn.
    pub fn reference(&mut self, key: &str, shape: &'a Term) -> Reading<ShapeId> {
        if shape.is_literal() {
            return Err(format!("sh:{key} takes a shape, not {shape}"));
        }
        match (key, self.source.all(shape, "path").is_empty()) {
            ("property", true) => Err(format!("its sh:property {shape} has no sh:path")),
            ("node", false) => Err("its sh:node has an sh:path; use sh:property for that".into()),
            _ => Ok(self.number(shape)),
        }
    }

    fn is_a(&self, term: &Term, class: &str) -> bool {
        self.source.is_instance(term, sh(class).as_ref())
    }

    fn is_declared(&self, term: &Term) -> bool {
        self.is_a(term, "NodeShape") || self.is_a(term, "PropertyShape")
    }

    fn shape(&mut self, term: &'a Term) -> Reading<Shape> {
        let source = self.source;
        let mut shape = Shape::empty(term.clone());
        if flag(source, term, "deactivated")? {
            return Ok(shape);
        }
        match source.one(term, "path")? {
            Some(_) if self.is_a(term, "NodeShape") => {
                return Err("an sh:NodeShape has no sh:path".into());
            }
            Some(path) => {
                shape.path = Some(source.path(path)?.map(&mut |by| self.names.predicate(by)))
            }
            None if self.is_a(term, "PropertyShape") => return Err("it has no sh:path".into()),
            None => {}
        }
        if let Some(severity) = source.one(term, "severity")? {
            shape.severity = Severity::of(iri("severity", severity)?);
        }
        for (key, value) in source.parameters(term) {
            match (key, value) {
                ("message", Term::Literal(message)) => shape.messages.push(message.clone()),
                ("message", _) => return Err(format!("sh:message takes text, not {value}")),
                ("property", _) => shape.properties.push(self.reference(key, value)?),
                _ if self.target(term, key, value)? => {}
                _ => shape.constraints.extend(self.constraint(&shape, key, value)?),
            }
        }
        let is_class =
            [rdfs::CLASS, OWL_CLASS].iter().any(|&class| source.is_instance(term, class));
        if is_class && self.is_declared(term) {
            self.target(term, "targetClass", term)?;
        }
        Ok(shape)
    }

    /// Records the statement if it declares a target, and says whether it does.
    fn target(&mut self, shape: &'a Term, key: &str, value: &Term) -> Reading<bool> {
        let id = self.number(shape);
        let (names, targets) = (&mut self.names, &mut self.targets);
        let shapes = match key {
            "targetNode" => {
                targets.nodes.push((value.clone(), id));
                return Ok(true);
            }
            "targetClass" => targets.classes.entry(names.class(iri(key, value)?)).or_default(),
            "targetSubjectsOf" => {
                targets.subjects_of.entry(names.predicate(iri(key, value)?)).or_default()
            }
            "targetObjectsOf" => {
                targets.objects_of.entry(names.predicate(iri(key, value)?)).or_default()
            }
            _ => return Ok(false),
        };
        shapes.push(id);
        Ok(true)
    }
}

/// Each round frees the shapes that use only shapes freed before; a cycle is never freed.
fn mark_deep(shapes: &mut [Shape]) {
    let used_by = |shape: &Shape| -> Vec<ShapeId> {
        shape
            .constraints
            .iter()
            .flat_map(Constraint::shapes)
            .chain(shape.properties.clone())
            .collect()
    };
    let uses: Vec<_> = shapes.iter().map(used_by).collect();
    let mut deep = vec![true; shapes.len()];
    for _ in 0..MOST_NESTING {
        deep = uses.iter().map(|used| used.iter().any(|&other| deep[other])).collect();
    }
    for (shape, deep) in shapes.iter_mut().zip(deep) {
        shape.deep = deep;
    }
}

/// Files under its predicate each property shape that an absent predicate cannot break.
fn index_properties(shapes: &mut [Shape]) {
    for id in 0..shapes.len() {
        for property in std::mem::take(&mut shapes[id].properties) {
            let demanding = shapes[property].constraints.iter().any(Constraint::demands_values);
            match shapes[property].path {
                Some(Path::Predicate(by)) if !demanding => {
                    shapes[id].optional_properties.entry(by).or_default().push(property);
                }
                _ => shapes[id].properties.push(property),
            }
        }
    }
}
