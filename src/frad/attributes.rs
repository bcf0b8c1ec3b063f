//! The attributes that one entity, name or access point has.

use super::{Attribute, Date, Particulars, Text, Value};

/// Attributes in the record's order, without repeats.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Vec<(Attribute, Value)>, Option<Box<Particulars>>);

impl Attributes {
    pub fn add(&mut self, attribute: Attribute, value: Value) {
        let pair = (attribute, value);
        if !self.0.contains(&pair) {
            self.0.push(pair);
        }
    }

    /// Adds text of no stated language, unless it is empty.
    pub fn add_text(&mut self, attribute: Attribute, text: impl Into<String>) {
        let text = Text::plain(text);
        if !text.value.is_empty() {
            self.add(attribute, Value::Text(text));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Attribute, &Value)> {
        self.0.iter().map(|(attribute, value)| (*attribute, value))
    }

    pub fn values(&self, wanted: Attribute) -> impl Iterator<Item = &Value> {
        self.iter().filter_map(move |(attribute, value)| (attribute == wanted).then_some(value))
    }

    pub fn has(&self, attribute: Attribute) -> bool {
        self.values(attribute).next().is_some()
    }

    pub fn date(&self, attribute: Attribute) -> Option<&Date> {
        self.values(attribute).find_map(|value| match value {
            Value::Date(date) => Some(date),
            _ => None,
        })
    }

    pub(crate) fn particulars(&self) -> &Particulars {
        self.1.as_deref().unwrap_or(Particulars::none())
    }

    pub(crate) fn particulars_mut(&mut self) -> &mut Particulars {
        self.1.get_or_insert_default()
    }

    /// Keeps what `keep` accepts, letting it change the value.
    pub fn retain(&mut self, mut keep: impl FnMut(Attribute, &mut Value) -> bool) {
        self.0.retain_mut(|(attribute, value)| keep(*attribute, value));
    }
}
