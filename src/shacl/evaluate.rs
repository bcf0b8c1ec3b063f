//! Runs compiled shapes over an indexed graph.

use std::ops::ControlFlow::{self, Break, Continue};

use oxigraph::model::TermRef;
use rustc_hash::FxHashSet;

use super::constraint::{Bound, Constraint, Qualified, Test, text};
use super::graph::{Graph, Node};
use super::literal::{Value, language_matches};
use super::memo::{Memo, Question};
use super::shapes::{Predicate, Shape, ShapeId};
use super::{Path, Report, Shapes, ValidationResult, message};

pub(super) fn run(shapes: &Shapes, graph: &Graph<'_>) -> Report {
    let mut run = Run {
        shapes,
        graph,
        memo: Memo::default(),
        results: Vec::new(),
        postponed: Vec::new(),
        reported: FxHashSet::default(),
    };
    for &target in &graph.targets {
        let mut next = Some(target);
        while let Some((focus, shape)) = next {
            let _ = run.shape(focus, shape, Mode::Report);
            next = run.postponed.pop();
        }
    }
    Report { results: run.results }
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Record every failure.
    Report,
    /// Break at the first.
    Decide,
}

/// One constraint of one shape, applied to one focus node.
#[derive(Clone, Copy)]
struct Check<'a> {
    focus: Node,
    shape: &'a Shape,
    constraint: &'a Constraint,
    mode: Mode,
}

struct Run<'a> {
    shapes: &'a Shapes,
    graph: &'a Graph<'a>,
    memo: Memo,
    results: Vec<ValidationResult>,
    /// Deep property shapes that are yet to be reported on, and all that ever were.
    postponed: Vec<Question>,
    reported: FxHashSet<Question>,
}

impl<'a> Run<'a> {
    fn shape(&mut self, focus: Node, shape: ShapeId, mode: Mode) -> ControlFlow<()> {
        let (graph, shape) = (self.graph, &self.shapes.shapes[shape]);
        match &shape.path {
            None => self.values(focus, shape, &[focus], mode),
            Some(Path::Predicate(by)) => {
                self.values(focus, shape, graph.outgoing.along(focus, *by), mode)
            }
            Some(path) => self.values(focus, shape, &path.follow(graph, &[focus], false), mode),
        }
    }

    fn values(
        &mut self,
        focus: Node,
        shape: &'a Shape,
        values: &[Node],
        mode: Mode,
    ) -> ControlFlow<()> {
        for constraint in &shape.constraints {
            self.constraint(Check { focus, shape, constraint, mode }, values)?;
        }
        if shape.properties.is_empty() && shape.optional_properties.is_empty() {
            return Continue(());
        }
        for &value in values {
            // Many nodes can lead to one busy value, but a node shape comes to its focus once.
            let shared = shape.path.is_some() && self.graph.is_busy(value);
            for &property in &shape.properties {
                self.property(value, property, None, shared, mode)?;
            }
            if shape.optional_properties.is_empty() {
                continue;
            }
            if shared {
                for &property in shape.optional_properties.values().flatten() {
                    self.property(value, property, None, shared, mode)?;
                }
                continue;
            }
            for (predicate, objects) in self.graph.outgoing.grouped(value) {
                for &property in shape.optional_properties.get(&predicate).into_iter().flatten() {
                    self.property(value, property, Some(objects), shared, mode)?;
                }
            }
        }
        Continue(())
    }

    /// `sh:property`, whose results are passed on as they are.
    fn property(
        &mut self,
        focus: Node,
        id: ShapeId,
        values: Option<&[Node]>,
        shared: bool,
        mode: Mode,
    ) -> ControlFlow<()> {
        let shape = &self.shapes.shapes[id];
        if shape.deep && mode == Mode::Report {
            if self.reported.insert((focus, id)) {
                self.postponed.push((focus, id));
            }
            return Continue(());
        }
        if shape.deep || shared {
            if self.remembered((focus, id)) {
                return Continue(());
            } else if mode == Mode::Decide {
                return Break(());
            }
        }
        match values {
            Some(values) => self.values(focus, shape, values, mode),
            None => self.shape(focus, id, mode),
        }
    }

    fn conforms(&mut self, node: Node, shape: ShapeId) -> bool {
        if self.shapes.shapes[shape].deep || self.graph.is_busy(node) {
            return self.remembered((node, shape));
        }
        self.shape(node, shape, Mode::Decide).is_continue()
    }

    fn remembered(&mut self, question: Question) -> bool {
        loop {
            if let Some(answer) = self.memo.ask(question) {
                return answer;
            }
            while let Some((node, shape)) = self.memo.attempt() {
                let conforms = self.shape(node, shape, Mode::Decide).is_continue();
                self.memo.conclude(conforms);
            }
        }
    }

    /// `values` are distinct and in ascending order.
    fn constraint(&mut self, check: Check<'a>, values: &[Node]) -> ControlFlow<()> {
        let graph = self.graph;
        let beside = |predicate: &Predicate| graph.outgoing.along(check.focus, *predicate);
        let among = |nodes: &[Node], node: Node| nodes.binary_search(&node).is_ok();
        let holds = match check.constraint {
            Constraint::Each(test) => {
                return self.each(check, values, |run, value| run.passes(test, value));
            }
            Constraint::Equals(other) => {
                self.each(check, values, |_, value| among(beside(other), value))?;
                return self.each(check, beside(other), |_, value| among(values, value));
            }
            Constraint::Disjoint(other) => {
                return self.each(check, values, |_, value| !among(beside(other), value));
            }
            Constraint::LessThan(other) => {
                return self.below(check, values, beside(other), Bound::MaxExclusive);
            }
            Constraint::LessThanOrEquals(other) => {
                return self.below(check, values, beside(other), Bound::MaxInclusive);
            }
            Constraint::UniqueLang => return self.unique_languages(check, values),
            Constraint::Closed(allowed) => return self.closed(check, values, allowed),
            Constraint::MinCount(least) => values.len() >= *least,
            Constraint::MaxCount(most) => values.len() <= *most,
            Constraint::QualifiedMinCount(which, least) => self.count(which, values) >= *least,
            Constraint::QualifiedMaxCount(which, most) => self.count(which, values) <= *most,
            Constraint::HasValue(term) => {
                values.iter().any(|&node| graph.term(node) == term.as_ref())
            }
        };
        if holds { Continue(()) } else { self.fail(check, None, None) }
    }

    fn each(
        &mut self,
        check: Check<'a>,
        values: &[Node],
        passes: impl Fn(&mut Self, Node) -> bool,
    ) -> ControlFlow<()> {
        for &value in values {
            if !passes(self, value) {
                self.fail(check, Some(value), None)?;
            }
        }
        Continue(())
    }

    fn passes(&mut self, test: &Test, node: Node) -> bool {
        let term = self.graph.term(node);
        let length = || text(term).map(|text| text.chars().count());
        match test {
            Test::Class(class, _) => self.graph.is_instance(node, *class),
            Test::Datatype(datatype) => datatype.admits(term),
            Test::NodeKind(kind) => kind.admits(term),
            Test::Range(bound, limit, _) => bound.admits(Value::of(term).compare(limit)),
            Test::MinLength(least) => length().is_some_and(|length| length >= *least),
            Test::MaxLength(most) => length().is_some_and(|length| length <= *most),
            Test::Pattern(pattern) => text(term).is_some_and(|text| pattern.matches(text)),
            Test::LanguageIn(ranges) => language(term)
                .is_some_and(|tag| ranges.iter().any(|range| language_matches(tag, range))),
            Test::In(members) => members.contains(term),
            Test::Not(shape) => !self.conforms(node, *shape),
            Test::And(shapes) => shapes.iter().all(|&shape| self.conforms(node, shape)),
            Test::Or(shapes) => shapes.iter().any(|&shape| self.conforms(node, shape)),
            Test::Xone(shapes) => {
                shapes.iter().filter(|&&shape| self.conforms(node, shape)).count() == 1
            }
            Test::Node(shape) => self.conforms(node, *shape),
        }
    }

    fn below(
        &mut self,
        check: Check<'a>,
        values: &[Node],
        limits: &[Node],
        bound: Bound,
    ) -> ControlFlow<()> {
        limits.iter().try_for_each(|&limit| {
            let limit = Value::of(self.graph.term(limit));
            self.each(check, values, |run, value| {
                bound.admits(Value::of(run.graph.term(value)).compare(&limit))
            })
        })
    }

    fn unique_languages(&mut self, check: Check<'a>, values: &[Node]) -> ControlFlow<()> {
        if values.len() < 2 {
            return Continue(());
        }
        let mut tags: Vec<_> =
            values.iter().filter_map(|&node| language(self.graph.term(node))).collect();
        tags.sort_unstable();
        let mut repeated = tags.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
        repeated.try_for_each(|_| self.fail(check, None, None))
    }

    fn closed(
        &mut self,
        check: Check<'a>,
        values: &[Node],
        allowed: &FxHashSet<Predicate>,
    ) -> ControlFlow<()> {
        let graph = self.graph;
        for (predicate, objects) in values.iter().flat_map(|&value| graph.outgoing.grouped(value)) {
            if !allowed.contains(&predicate) {
                objects
                    .iter()
                    .try_for_each(|&object| self.fail(check, Some(object), Some(predicate)))?;
            }
        }
        Continue(())
    }

    fn count(&mut self, which: &Qualified, values: &[Node]) -> usize {
        let qualifies = |&&value: &&Node| {
            self.conforms(value, which.shape)
                && !which.siblings.iter().any(|&sibling| self.conforms(value, sibling))
        };
        values.iter().filter(qualifies).count()
    }

    /// `stray` is the predicate that a closed shape does not allow.
    #[cold]
    fn fail(
        &mut self,
        check: Check<'a>,
        value: Option<Node>,
        stray: Option<Predicate>,
    ) -> ControlFlow<()> {
        let Check { focus, shape, constraint, mode } = check;
        if mode == Mode::Decide {
            return Break(());
        }
        let (graph, stray) = (self.graph, stray.map(Path::Predicate));
        let path = stray.as_ref().or(shape.path.as_ref());
        self.results.push(ValidationResult {
            severity: shape.severity.clone(),
            focus: graph.term(focus).into_owned(),
            path: path.map(|path| path.map(&mut |&predicate| graph.predicate_iri(predicate))),
            value: value.map(|value| graph.term(value).into_owned()),
            message: message::of(self.shapes, shape, constraint),
            shape_messages: shape.messages.clone(),
            shape: shape.term.clone(),
            component: constraint.component(),
        });
        Continue(())
    }
}

fn language(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::Literal(literal) => literal.language(),
        _ => None,
    }
}
