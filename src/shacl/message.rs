//! A failure in words: the shape's own message, or one made from the constraint.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef, TermRef};

use super::Shapes;
use super::constraint::{Bound, Constraint, NodeKind, Test};
use super::literal::language_matches;
use super::shapes::{Predicate, Shape, ShapeId};

pub(super) fn of(shapes: &Shapes, shape: &Shape, constraint: &Constraint) -> String {
    let english = |text: &&Literal| text.language().is_none_or(|tag| language_matches(tag, "en"));
    match shape.messages.iter().find(english).or(shape.messages.first()) {
        Some(message) => message.value().to_owned(),
        None => describe(shapes, constraint),
    }
}

fn describe(shapes: &Shapes, constraint: &Constraint) -> String {
    let other = |by: &Predicate| local_name(shapes.names.predicate_iris[by.0 as usize].as_ref());
    let values = |count: &usize| format!("{count} value{}", if *count == 1 { "" } else { "s" });
    match constraint {
        Constraint::Each(test) => format!("must {}", requirement(shapes, test, true)),
        Constraint::MinCount(least) => format!("must have at least {}", values(least)),
        Constraint::MaxCount(0) => "must have no value".into(),
        Constraint::MaxCount(most) => format!("must have at most {}", values(most)),
        Constraint::UniqueLang => "must have at most one value in each language".into(),
        Constraint::Equals(by) => format!("must have the same values as {}", other(by)),
        Constraint::Disjoint(by) => format!("must share no value with {}", other(by)),
        Constraint::LessThan(by) => format!("must be less than {}", other(by)),
        Constraint::LessThanOrEquals(by) => format!("must not be greater than {}", other(by)),
        Constraint::QualifiedMinCount(which, least) => {
            format!("at least {} must {}", values(least), nested(shapes, which.shape, true))
        }
        Constraint::QualifiedMaxCount(which, most) => {
            format!("at most {} may {}", values(most), nested(shapes, which.shape, true))
        }
        Constraint::Closed(_) => "this property is not allowed here".into(),
        Constraint::HasValue(term) => format!("must have the value {}", brief(term.as_ref())),
    }
}

/// What follows "must". With `unfold`, a simple nested shape is spelt out.
fn requirement(shapes: &Shapes, test: &Test, unfold: bool) -> String {
    let nested = |shape: &ShapeId| nested(shapes, *shape, unfold);
    match test {
        Test::Class(_, class) => format!("be of class {}", local_name(class.as_ref())),
        Test::Datatype(datatype) => format!("be a valid {}", local_name(datatype.iri.as_ref())),
        Test::NodeKind(kind) => match kind {
            NodeKind::BlankNode => "be a blank node",
            NodeKind::Iri => "be an IRI",
            NodeKind::Literal => "be a literal",
            NodeKind::BlankNodeOrIri => "be an IRI or a blank node",
            NodeKind::BlankNodeOrLiteral => "be a literal or a blank node",
            NodeKind::IriOrLiteral => "be an IRI or a literal",
        }
        .into(),
        Test::Range(bound, _, limit) => {
            let relation = match bound {
                Bound::MinExclusive => "greater than",
                Bound::MinInclusive => "at least",
                Bound::MaxExclusive => "less than",
                Bound::MaxInclusive => "at most",
            };
            format!("be {relation} {}", brief(limit.as_ref()))
        }
        Test::MinLength(least) => format!("have a length of at least {least}"),
        Test::MaxLength(most) => format!("have a length of at most {most}"),
        Test::Pattern(pattern) => format!("match /{}/", pattern.source),
        Test::LanguageIn(ranges) => {
            format!("be in the language {}", list(ranges, String::clone, " or "))
        }
        Test::In(set) => {
            format!("be one of {}", list(&set.members, |term| brief(term.as_ref()), ", "))
        }
        Test::Not(shape) => format!("not {}", nested(shape)),
        Test::And(all) => list(all, nested, " and "),
        Test::Or(any) => list(any, nested, " or "),
        Test::Xone(one) => format!("do exactly one of these: {}", list(one, nested, "; ")),
        Test::Node(shape) => nested(shape),
    }
}

fn nested(shapes: &Shapes, shape: ShapeId, unfold: bool) -> String {
    let shape = &shapes.shapes[shape];
    let plain =
        shape.path.is_none() && shape.properties.is_empty() && shape.optional_properties.is_empty();
    match (shape.term.as_ref(), &shape.constraints[..]) {
        (TermRef::NamedNode(iri), _) => format!("conform to {}", local_name(iri)),
        (_, [Constraint::Each(test)]) if plain && unfold => requirement(shapes, test, false),
        _ => "conform to a nested shape".into(),
    }
}

fn list<T>(items: &[T], word: impl Fn(&T) -> String, separator: &str) -> String {
    const SHOWN: usize = 8;
    let more = (items.len() > SHOWN).then(|| format!("{} more", items.len() - SHOWN));
    items.iter().take(SHOWN).map(word).chain(more).collect::<Vec<_>>().join(separator)
}

pub(super) fn local_name(iri: NamedNodeRef<'_>) -> &str {
    let iri = iri.as_str();
    iri.rsplit(['#', '/']).next().filter(|name| !name.is_empty()).unwrap_or(iri)
}

/// A term on one line, with a number bare and a datatype by its local name.
pub(super) fn brief(term: TermRef<'_>) -> String {
    match term {
        TermRef::Literal(literal)
            if literal.datatype() == xsd::INTEGER && literal.value().parse::<i64>().is_ok() =>
        {
            literal.value().to_owned()
        }
        TermRef::Literal(literal)
            if literal.language().is_none() && literal.datatype() != xsd::STRING =>
        {
            format!("{}^^{}", Literal::from(literal.value()), local_name(literal.datatype()))
        }
        _ => term.to_string(),
    }
}
