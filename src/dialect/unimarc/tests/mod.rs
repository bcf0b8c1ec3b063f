//! The mapping's specification, one file for each part, on records written for the purpose.

mod attributes;
mod audit;
mod dates;
mod detection;
mod headings;
mod identifiers;
mod lifecycle;
mod names;
mod privacy;
mod publications;
mod relationships;
mod untidy;
mod works;

use crate::dialect::Dialect;
use crate::frad::{Attribute, Attributes, Description, Relationship, Rule, Tie, Value};
use crate::marc::Record;

fn record(lines: &str) -> Record {
    Record::from_line_text(&lines.lines().map(str::trim_start).collect::<Vec<_>>().join("\n"))
        .unwrap()
}

fn describe(lines: &str) -> Description {
    let record = record(lines);
    Dialect::detect(&record).unwrap().describe(&record).unwrap()
}

fn comarc(fields: &str) -> Description {
    describe(&format!("000 ## $x1\n001 ## $an$bx$ca\n{fields}"))
}

fn unimarc(fields: &str) -> Description {
    describe(&format!("LDR 00000nx  a2200000   450 \n001 1\n{fields}"))
}

fn comarc_b(fields: &str) -> Description {
    describe(&format!("000 ## $x1\n001 ## $an$ba$cm$d0\n{fields}"))
}

fn unimarc_b(fields: &str) -> Description {
    describe(&format!("LDR 00000nam  2200000   450 \n001 1\n{fields}"))
}

fn label(description: &Description) -> &str {
    &description.entity.access_points[0].label.value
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

/// Each link as `tie #number heading = heading`.
fn links(description: &Description) -> Vec<String> {
    let show = |Relationship { tie, target, .. }: &Relationship| {
        let tie = match tie {
            Tie::Relation(relation) => <&str>::from(relation),
            Tie::Role(role) => role,
            Tie::SameEntity => "sameEntity",
        };
        let number = target.number.as_ref().map(|id| format!(" #{id}")).unwrap_or_default();
        let headings: Vec<&str> = target.headings.iter().map(|text| text.value.as_str()).collect();
        format!("{tie}{number} {}", headings.join(" = ")).trim_end().to_owned()
    };
    description.entity.relationships.iter().map(show).collect()
}

fn warnings(description: &Description) -> Vec<Rule> {
    description.warnings.iter().map(|finding| finding.rule).collect()
}
