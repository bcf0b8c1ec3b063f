//! When an entity had an attribute, where its record says so.

use oxigraph::model::NamedNode;

use super::card::fragment;
use super::statements::{FurtherProperty, Statements};
use super::values::object;
use crate::frad::{Attributes, Period, Value};

/// A period goes with its value, so a value that the policy has withheld takes its period along.
pub(super) fn add_periods(out: &mut Statements<'_>, node: &NamedNode, attributes: &Attributes) {
    for Period { attribute, value, start, end } in &attributes.particulars().periods {
        if !attributes.values(*attribute).any(|published| published == value) {
            continue;
        }
        let values = [
            (FurtherProperty::QualifiedValue, Some(value)),
            (FurtherProperty::PeriodStart, start.as_ref()),
            (FurtherProperty::PeriodEnd, end.as_ref()),
        ];
        let [what, from, until] = values.map(|(_, value)| value.map(text).unwrap_or_default());
        let part = fragment(node, "period", &[attribute.into(), &what, &from, &until]);
        out.add(node, FurtherProperty::HasPeriod, part.clone());
        out.class(&part, "Period");
        out.add(&part, FurtherProperty::QualifiedProperty, out.iris.term(attribute.into()));
        for (property, value) in values {
            if let Some(value) = value {
                out.add(&part, property, object(value, out.iris));
            }
        }
    }
}

/// A value without the base, which must not move a fragment.
fn text(value: &Value) -> String {
    match value {
        Value::Text(text) => text.value.clone(),
        Value::Date(date) => date.to_string(),
        Value::Code(code) => code.country_alpha3().unwrap_or_default().to_owned(),
        Value::Gender(gender) => <&str>::from(gender).to_owned(),
        Value::Link(link) => link.clone(),
        Value::Flag(flag) => flag.to_string(),
    }
}
