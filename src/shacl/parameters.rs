//! Turns a shape's parameters into constraints, refusing those that SHACL calls ill-formed.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{NamedNode, Term};

use super::SH;
use super::compile::Compiler;
use super::constraint::{Bound, Constraint, Qualified, TermSet, Test};
use super::literal::{Datatype, Value};
use super::pattern::Pattern;
use super::shapes::{Shape, ShapeId};
use super::source::{Reading, Source};

/// Terms that a shape may have and that make no constraint by themselves.
const WITHOUT_CONSTRAINT: [&str; 16] = [
    "path",
    "severity",
    "deactivated",
    "flags",
    "ignoredProperties",
    "qualifiedValueShape",
    "qualifiedValueShapesDisjoint",
    "name",
    "description",
    "order",
    "group",
    "defaultValue",
    "declare",
    "prefixes",
    "shapesGraph",
    "suggestedShapesGraph",
];

const AT_MOST_ONCE: [&str; 16] = [
    "datatype",
    "nodeKind",
    "minCount",
    "maxCount",
    "minExclusive",
    "minInclusive",
    "maxExclusive",
    "maxInclusive",
    "minLength",
    "maxLength",
    "languageIn",
    "uniqueLang",
    "in",
    "closed",
    "qualifiedMinCount",
    "qualifiedMaxCount",
];

const NEEDING_A_PATH: [&str; 5] =
    ["minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals"];

impl<'a> Compiler<'a> {
    pub fn constraint(
        &mut self,
        shape: &Shape,
        key: &str,
        value: &'a Term,
    ) -> Reading<Option<Constraint>> {
        let (source, term) = (self.source, &shape.term);
        if AT_MOST_ONCE.contains(&key) {
            source.one(term, key)?;
        }
        if NEEDING_A_PATH.contains(&key) && shape.path.is_none() {
            return Err(format!("sh:{key} is only for a shape with an sh:path"));
        }
        Ok(Some(match key {
            _ if WITHOUT_CONSTRAINT.contains(&key) => return Ok(None),
            "uniqueLang" | "closed" if !flag(source, term, key)? => return Ok(None),
            "uniqueLang" => Constraint::UniqueLang,
            "closed" => self.closed(term)?,
            "minCount" => Constraint::MinCount(count(key, value)?),
            "maxCount" => Constraint::MaxCount(count(key, value)?),
            "equals" => Constraint::Equals(self.names.predicate(iri(key, value)?)),
            "disjoint" => Constraint::Disjoint(self.names.predicate(iri(key, value)?)),
            "lessThan" => Constraint::LessThan(self.names.predicate(iri(key, value)?)),
            "lessThanOrEquals" => {
                Constraint::LessThanOrEquals(self.names.predicate(iri(key, value)?))
            }
            "hasValue" => Constraint::HasValue(value.clone()),
            "qualifiedMinCount" | "qualifiedMaxCount" => match self.qualified(term)? {
                Some(which) if key == "qualifiedMinCount" => {
                    Constraint::QualifiedMinCount(which, count(key, value)?)
                }
                Some(which) => Constraint::QualifiedMaxCount(which, count(key, value)?),
                None => return Ok(None),
            },
            _ => Constraint::Each(self.test(term, key, value)?),
        }))
    }

    fn test(&mut self, shape: &Term, key: &str, value: &'a Term) -> Reading<Test> {
        let source = self.source;
        Ok(match key {
            "class" => Test::Class(self.names.class(iri(key, value)?), iri(key, value)?.clone()),
            "datatype" => Test::Datatype(Datatype::new(iri(key, value)?.clone())),
            "nodeKind" => {
                let kind =
                    iri(key, value)?.as_str().strip_prefix(SH).and_then(|kind| kind.parse().ok());
                Test::NodeKind(kind.ok_or_else(|| format!("{value} is no kind of node"))?)
            }
            "minExclusive" => range(Bound::MinExclusive, key, value)?,
            "minInclusive" => range(Bound::MinInclusive, key, value)?,
            "maxExclusive" => range(Bound::MaxExclusive, key, value)?,
            "maxInclusive" => range(Bound::MaxInclusive, key, value)?,
            "minLength" => Test::MinLength(count(key, value)?),
            "maxLength" => Test::MaxLength(count(key, value)?),
            "pattern" => {
                let flags =
                    source.one(shape, "flags")?.map_or(Ok(""), |flags| string("flags", flags))?;
                Test::Pattern(Pattern::new(string(key, value)?, flags)?)
            }
            "languageIn" => {
                let ranges = source.list(key, value)?.into_iter();
                Test::LanguageIn(
                    ranges
                        .map(|range| string(key, range).map(Into::into))
                        .collect::<Reading<_>>()?,
                )
            }
            "in" => Test::In(TermSet::new(source.list(key, value)?.into_iter().cloned().collect())),
            "not" => Test::Not(self.reference(key, value)?),
            "node" => Test::Node(self.reference(key, value)?),
            "and" => Test::And(self.references(key, value)?),
            "or" => Test::Or(self.references(key, value)?),
            "xone" => Test::Xone(self.references(key, value)?),
            _ => return Err(format!("SHACL Core has no sh:{key} for a shape; check its spelling")),
        })
    }

    fn references(&mut self, key: &str, list: &'a Term) -> Reading<Vec<ShapeId>> {
        self.source.list(key, list)?.into_iter().map(|shape| self.reference(key, shape)).collect()
    }

    fn closed(&mut self, shape: &Term) -> Reading<Constraint> {
        const IGNORED: &str = "ignoredProperties";
        let source = self.source;
        let mut allowed = Vec::new();
        if let Some(list) = source.one(shape, IGNORED)? {
            for ignored in source.list(IGNORED, list)? {
                allowed.push(iri(IGNORED, ignored)?);
            }
        }
        let paths =
            source.all(shape, "property").into_iter().flat_map(|inner| source.all(inner, "path"));
        allowed.extend(paths.filter_map(|path| iri("path", path).ok()));
        Ok(Constraint::Closed(allowed.into_iter().map(|by| self.names.predicate(by)).collect()))
    }

    fn qualified(&mut self, shape: &Term) -> Reading<Option<Qualified>> {
        const KEY: &str = "qualifiedValueShape";
        let source = self.source;
        let Some(own) = source.one(shape, KEY)? else { return Ok(None) };
        let mut siblings = Vec::new();
        if flag(source, shape, "qualifiedValueShapesDisjoint")? {
            let families = source.subjects.iter().map(|parent| source.all(parent, "property"));
            for property in families.filter(|family| family.contains(&shape)).flatten() {
                for sibling in source.all(property, KEY).into_iter().filter(|&other| other != own) {
                    siblings.push(self.reference(KEY, sibling)?);
                }
            }
        }
        Ok(Some(Qualified { shape: self.reference(KEY, own)?, siblings }))
    }
}

pub(super) fn iri<'a>(key: &str, value: &'a Term) -> Reading<&'a NamedNode> {
    match value {
        Term::NamedNode(iri) => Ok(iri),
        _ => Err(format!("sh:{key} takes an IRI, not {value}")),
    }
}

/// Only the literal `true` switches a parameter on; the W3C suite insists that `1` does not.
pub(super) fn flag(source: &Source, shape: &Term, key: &str) -> Reading<bool> {
    match source.one(shape, key)? {
        None => Ok(false),
        Some(Term::Literal(flag)) if flag.datatype() == xsd::BOOLEAN => Ok(flag.value() == "true"),
        Some(other) => Err(format!("sh:{key} takes true or false, not {other}")),
    }
}

fn string<'a>(key: &str, value: &'a Term) -> Reading<&'a str> {
    match value {
        Term::Literal(text) if text.datatype() == xsd::STRING => Ok(text.value()),
        _ => Err(format!("sh:{key} takes a string, not {value}")),
    }
}

fn count(key: &str, value: &Term) -> Reading<usize> {
    let count = match (value, Value::of(value.as_ref())) {
        (Term::Literal(number), Value::Decimal(_)) => number.value().parse().ok(),
        _ => None,
    };
    count.ok_or_else(|| format!("sh:{key} takes a whole number from 0 up, not {value}"))
}

fn range(bound: Bound, key: &str, value: &Term) -> Reading<Test> {
    let limit = match value {
        Term::Literal(literal) => Value::of_limit(literal.as_ref()),
        _ => None,
    };
    let refusal =
        || format!("sh:{key} takes a number, a string or an XSD date or time, not {value}");
    Ok(Test::Range(bound, limit.ok_or_else(refusal)?, value.clone()))
}
