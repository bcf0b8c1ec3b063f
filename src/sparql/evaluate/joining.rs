//! Orders a group of triple patterns by the graph's counts.
//!
//! Oxigraph knows none, so it begins `?p a nom:Person ; nom:hasPseudonym ?q` with every person.
//! A step from an object to its subjects is priced by how crowded objects can be, and not by the
//! average, since one wrong step of that kind costs a hundred right ones.

use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern};

use super::counting::Place;
use super::derived::Derived;

/// Planning takes the cube of this.
const MOST_PATTERNS: usize = 20;
/// How many ends a path is taken to have from one start.
const PATH_ENDS: f64 = 3.0;
/// A predicate's whole list gives its subjects out of order, and their rows then lie far apart.
const SCATTERED: f64 = 1.5;

struct Step<'q> {
    pattern: GraphPattern,
    /// The subject and the object, where they are open.
    ends: [Option<&'q TermPattern>; 2],
    /// `None` for a path.
    counts: Option<Counts>,
}

#[derive(Clone, Copy)]
struct Counts {
    triples: f64,
    subjects: f64,
    crowd: f64,
}

/// The patterns as a chain of loops, for a group that gets no bindings from outside. One that
/// begins at a known subject, or falls into unconnected parts, is left to Oxigraph.
pub(super) fn ordered(pattern: &GraphPattern, derived: &Derived<'_>) -> Option<GraphPattern> {
    let mut steps = Vec::new();
    gather(pattern, derived, &mut steps)?;
    if !(2..=MOST_PATTERNS).contains(&steps.len()) {
        return None;
    }
    let plans = (0..steps.len()).filter_map(|start| plan(&steps, start));
    let (_, order) = plans.min_by(|one, other| one.0.total_cmp(&other.0))?;
    let patterns = order.into_iter().map(|at| steps[at].pattern.clone());
    patterns.reduce(|left, right| GraphPattern::Lateral { left: left.into(), right: right.into() })
}

fn gather<'q>(
    pattern: &'q GraphPattern,
    derived: &Derived<'_>,
    steps: &mut Vec<Step<'q>>,
) -> Option<()> {
    let open = |term: &'q TermPattern| {
        matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_)).then_some(term)
    };
    match pattern {
        GraphPattern::Join { left, right } => {
            gather(left, derived, steps)?;
            gather(right, derived, steps)?;
        }
        GraphPattern::Path { subject, object, .. } => {
            let ends = [Some(open(subject)?), Some(open(object)?)];
            steps.push(Step { pattern: pattern.clone(), ends, counts: None });
        }
        GraphPattern::Bgp { patterns } => {
            for triple in patterns {
                let ends = [Some(open(&triple.subject)?), open(&triple.object)];
                let NamedNodePattern::NamedNode(predicate) = &triple.predicate else { return None };
                let predicate = derived.reader.id(predicate.into());
                let counts = match (predicate, Place::of(&triple.object, derived.reader)) {
                    (Some(predicate), Place::Open(_)) => {
                        let usage = derived.usage(predicate);
                        let (triples, subjects) = (usage.triples as f64, usage.subjects as f64);
                        Counts { triples, subjects, crowd: f64::from(usage.crowd).max(1.0) }
                    }
                    (Some(predicate), Place::Given(Some(object))) => {
                        let count = derived.count(predicate, object) as f64;
                        Counts { triples: count, subjects: count, crowd: count }
                    }
                    _ => Counts { triples: 0.0, subjects: 0.0, crowd: 0.0 },
                };
                let pattern = GraphPattern::Bgp { patterns: vec![triple.clone()] };
                steps.push(Step { pattern, ends, counts: Some(counts) });
            }
        }
        _ => return None,
    }
    Some(())
}

/// From one start, always the step that gives the fewest rows. The cost is the rows of all steps.
fn plan(steps: &[Step<'_>], start: usize) -> Option<(f64, Vec<usize>)> {
    let mut rows = steps[start].counts?.triples;
    let (mut cost, mut order) = (rows, vec![start]);
    // Each bound variable, and at most how many values it has.
    let mut bound: Vec<(&TermPattern, f64)> =
        steps[start].ends.into_iter().flatten().map(|end| (end, rows)).collect();
    while order.len() < steps.len() {
        let values = |end: Option<&TermPattern>| match end {
            None => Some(1.0),
            Some(end) => bound.iter().find(|(name, _)| *name == end).map(|(_, values)| *values),
        };
        let growth = |Step { ends: [subject, object], counts, .. }: &Step<'_>| {
            Some(match (values(*subject), values(*object), counts) {
                (None, None, _) => return None,
                (None, _, _) if object.is_none() => return None,
                (Some(_), Some(_), None) => 1.0,
                (_, _, None) => PATH_ENDS,
                (None, Some(_), Some(counts)) => counts.crowd,
                (Some(known), bound_object, Some(counts)) => {
                    let each = counts.triples / counts.subjects.max(known).max(1.0);
                    if bound_object.is_some() { each.min(1.0) * 0.99 } else { each }
                }
            })
        };
        let unused = (0..steps.len()).filter(|at| !order.contains(at));
        let (growth, next) = unused
            .filter_map(|at| Some((growth(&steps[at])?, at)))
            .min_by(|one, other| one.0.total_cmp(&other.0))?;
        cost += rows;
        rows *= growth;
        cost += rows;
        order.push(next);
        for end in steps[next].ends.into_iter().flatten() {
            match bound.iter_mut().find(|(name, _)| *name == end) {
                Some((_, values)) => *values = values.min(rows),
                None => bound.push((end, rows)),
            }
        }
    }
    Some((if steps[start].ends[1].is_some() { cost * SCATTERED } else { cost }, order))
}
