//! The mapping's specification, one file for each part, on records written for the purpose.

mod attributes;
mod control;
mod dates;
mod gnd;
mod headings;
mod identifiers;
mod lifecycle;
mod names;
mod privacy;
mod relationships;
mod scripts;
mod works;

use crate::dialect::Dialect;
use crate::frad::{
    AccessPoint, Attribute, Attributes, Description, EntityClass, Reference, Relationship, Rule,
    Tie, Usage, Value,
};
use crate::marc::Record;

fn record(status: char, fields: &str) -> Record {
    let fields: Vec<&str> = fields.lines().map(str::trim_start).collect();
    let text = format!("LDR 00000{status}z  a2200000n  4500\n{}", fields.join("\n"));
    Record::from_line_text(&text).unwrap()
}

fn describe(status: char, fields: &str) -> Description {
    Dialect::Marc21.describe(&record(status, fields)).unwrap()
}

/// A record of a file that is numbered by LCCN.
fn lc(fields: &str) -> Description {
    describe('n', &format!("001 n  99000001\n003 DLC\n{fields}"))
}

fn gnd(fields: &str) -> Description {
    describe('n', &format!("001 100000001\n003 DE-101\n{fields}"))
}

/// An 008 that codes only these positions.
fn fixed(codes: &[(usize, char)]) -> String {
    let mut value: Vec<char> = format!("{:|<40}", "990131").chars().collect();
    codes.iter().for_each(|&(position, code)| value[position] = code);
    format!("008 {}", String::from_iter(value))
}

fn label(description: &Description) -> &str {
    &description.entity.access_points[0].label.value
}

fn last_point(description: &Description) -> &AccessPoint {
    description.entity.access_points.last().unwrap()
}

fn shown(attributes: &Attributes, attribute: Attribute) -> Vec<String> {
    let show = |value: &Value| match value {
        Value::Text(text) => text.value.clone(),
        Value::Date(date) => date.to_string(),
        Value::Code(code) => code.label().unwrap(),
        Value::Gender(gender) => format!("{gender:?}"),
        Value::Link(link) => link.clone(),
        Value::Flag(flag) => flag.to_string(),
    };
    attributes.values(attribute).map(show).collect()
}

fn values(description: &Description, attribute: Attribute) -> Vec<String> {
    shown(&description.entity.attributes, attribute)
}

#[track_caller]
fn assert_has(description: &Description, expected: &[(Attribute, &str)]) {
    for (attribute, expected) in expected {
        assert_eq!(values(description, *attribute).join(" | "), *expected, "{attribute:?}");
    }
}

/// A reference as `#number heading = heading`.
fn cited(target: &Reference) -> String {
    let number = target.number.as_ref().map(|id| format!("#{id} ")).unwrap_or_default();
    let headings: Vec<&str> = target.headings.iter().map(|text| text.value.as_str()).collect();
    format!("{number}{}", headings.join(" = ")).trim_end().to_owned()
}

fn links(description: &Description) -> Vec<String> {
    let show = |Relationship { tie, target, .. }: &Relationship| {
        let tie = match tie {
            Tie::Relation(relation) => <&str>::from(relation),
            Tie::Role(role) => role,
            Tie::SameEntity => "sameEntity",
        };
        format!("{tie} {}", cited(target))
    };
    description.entity.relationships.iter().map(show).collect()
}

fn wording(description: &Description) -> Option<&str> {
    description.entity.relationships[0].wording.as_deref()
}

fn warnings(description: &Description) -> Vec<Rule> {
    description.warnings.iter().map(|finding| finding.rule).collect()
}
