//! Finds the terms that a query names and the graph does not store, and prepares the query for them.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{NamedNode, NamedNodeRef};
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use strum::IntoEnumIterator;

use super::derived::Rule;
use super::walk::{each_pattern, join};
use crate::frad::EntityClass;
use crate::graph::{Id, Reader};
use crate::rdf::{FurtherProperty, Iris, StructuralProperty, ontology_iri};
use crate::sparql::federation::variables_of;

type Test = fn(EntityClass) -> bool;

const WIDER_CLASSES: [(&str, Test); 3] = [
    ("Agent", EntityClass::is_agent),
    ("Creation", EntityClass::is_creation),
    ("Entity", |class| class != EntityClass::Explanation),
];

/// The links between an entity's parts are stored in one direction.
const INVERSES: [(&str, StructuralProperty); 6] = [
    ("isNameOf", StructuralProperty::HasName),
    ("isIdentifierOf", StructuralProperty::HasIdentifier),
    ("isBasisFor", StructuralProperty::BasedOn),
    ("governs", StructuralProperty::GovernedBy),
    ("creates", StructuralProperty::CreatedBy),
    ("modifies", StructuralProperty::ModifiedBy),
];

/// The rules that a pattern needs. `text` is the pattern in print.
pub(super) fn rules(
    pattern: &mut GraphPattern,
    text: &str,
    reader: &Reader<'_>,
    iris: &Iris,
) -> Vec<(Id, Rule)> {
    let mentions = |name: &str| text.matches(&format!("<{}{name}>", iris.namespace())).count();
    let id = |name: &str| reader.id((&iris.term(name)).into());
    let named = |name: &str| (mentions(name) > 0).then(|| id(name)).flatten();
    let main_record = || id(FurtherProperty::HasMainRecord.into());
    let mut rules = Vec::new();
    for (name, of) in INVERSES {
        rules.extend(named(name).and_then(|it| Some((it, Rule::Inverse { of: id(of.into())? }))));
    }
    rules.extend(named("countsAs").and_then(|predicate| {
        let record_number = id(StructuralProperty::RecordNumber.into())?;
        Some((predicate, Rule::CountsAs { record_number, main_record: main_record()? }))
    }));
    if let Some(predicate) = named("matchesName")
        && let Some(main_record) = main_record()
    {
        let search = iris.term("matchesName").into();
        each_pattern(pattern, &mut |group| give_text_first(group, &search));
        rules.push((predicate, Rule::NameSearch { main_record }));
    }
    if WIDER_CLASSES.iter().any(|(name, _)| mentions(name) > 0)
        && let Some(rdf_type) = reader.id(rdf::TYPE.into())
    {
        let superclasses = superclasses(pattern);
        for (name, is_within) in WIDER_CLASSES {
            // Whoever climbs `rdfs:subClassOf` to a class reaches it already, and would do so twice.
            let climbed = superclasses.iter().filter(|it| **it == iris.term(name)).count();
            // A meeting is stored as a corporate body too.
            let narrower = EntityClass::iter()
                .filter(|class| is_within(*class) && *class != EntityClass::Meeting)
                .filter_map(|class| id(class.into()));
            if let Some(class) = id(name).filter(|_| mentions(name) > climbed) {
                rules.push((rdf_type, Rule::WiderClass { class, narrower: narrower.collect() }));
            }
        }
        // No triple has the vocabulary's own IRI for a predicate, so it can stand for this one.
        let narrowest = NamedNodeRef::new_unchecked(ontology_iri(iris));
        if let [Some(predicate), Some(meeting), Some(body)] = [
            reader.id(narrowest.into()),
            id(EntityClass::Meeting.into()),
            id(EntityClass::CorporateBody.into()),
        ] {
            climb_from_narrowest(pattern, narrowest);
            rules.push((predicate, Rule::NarrowestType { rdf_type, meeting, body }));
        }
    }
    rules
}

/// The classes that the pattern gives as the far end of `rdfs:subClassOf`, with their repeats.
fn superclasses(pattern: &mut GraphPattern) -> Vec<NamedNode> {
    let mut ends = Vec::new();
    each_pattern(pattern, &mut |part| match part {
        GraphPattern::Path { path, object: TermPattern::NamedNode(end), .. } if climbs(path) => {
            ends.push(end.clone());
        }
        _ => {}
    });
    ends
}

fn climbs(path: &PropertyPathExpression) -> bool {
    matches!(path, PropertyPathExpression::ZeroOrMore(step) | PropertyPathExpression::OneOrMore(step)
        if **step == rdfs::SUB_CLASS_OF.into_owned().into())
}

/// Makes `a/rdfs:subClassOf*` give an entity once, and not once for each of its classes. The parser
/// has made two patterns of it, which meet in a blank node.
fn climb_from_narrowest(pattern: &mut GraphPattern, narrowest: NamedNodeRef<'_>) {
    let mut typed: Vec<TriplePattern> = Vec::new();
    each_pattern(pattern, &mut |part| {
        if let GraphPattern::Bgp { patterns } = part {
            let is_first_step = |triple: &&TriplePattern| {
                triple.predicate == rdf::TYPE.into_owned().into()
                    && matches!(triple.object, TermPattern::BlankNode(_))
            };
            typed.extend(patterns.iter().filter(is_first_step).cloned());
        }
    });
    each_pattern(pattern, &mut |part| {
        if let GraphPattern::Path { subject, path, .. } = part
            && climbs(path)
            && let Some(first_step) = typed.iter().find(|triple| triple.object == *subject)
        {
            let check =
                TriplePattern { predicate: narrowest.into_owned().into(), ..first_step.clone() };
            *part = join(std::mem::take(part), GraphPattern::Bgp { patterns: vec![check] });
        }
    });
}

/// A search for a variable's text must follow what binds that variable, whatever the planner thinks.
fn give_text_first(group: &mut GraphPattern, search: &NamedNodePattern) {
    let text_of = |step: &GraphPattern| match step {
        GraphPattern::Bgp { patterns } => match &patterns[..] {
            [TriplePattern { predicate, object: TermPattern::Variable(text), .. }] => {
                (predicate == search).then(|| text.clone())
            }
            _ => None,
        },
        _ => None,
    };
    if !matches!(group, GraphPattern::Bgp { .. } | GraphPattern::Join { .. }) {
        return;
    }
    let mut steps = steps(group.clone());
    while let Some((at, text)) = (0..steps.len()).find_map(|at| Some((at, text_of(&steps[at])?))) {
        let right = steps.remove(at).into();
        let binds =
            |step: &mut GraphPattern| text_of(step).is_none() && variables_of(step).contains(&text);
        // An enclosing group may still bind it.
        let Some(left) = steps.extract_if(.., binds).reduce(join) else { return };
        steps.insert(0, GraphPattern::Lateral { left: left.into(), right });
        *group = steps.iter().cloned().reduce(join).unwrap_or_default();
    }
}

/// What a group joins, with each triple pattern by itself.
fn steps(group: GraphPattern) -> Vec<GraphPattern> {
    match group {
        GraphPattern::Join { left, right } => [steps(*left), steps(*right)].concat(),
        GraphPattern::Bgp { patterns } => {
            patterns.into_iter().map(|it| GraphPattern::Bgp { patterns: vec![it] }).collect()
        }
        other => vec![other],
    }
}
