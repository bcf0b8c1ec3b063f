//! One record of MARC-in-JSON. Fields in the form `{"tag", "ind1", "subfields"}` are read too.

use std::fmt::Write;

use serde_json::{Map, Value};

use super::{Parsed, single};
use crate::marc::Record;
use crate::marc::builder::Builder;

pub fn parse(text: &str, builder: &mut Builder) -> Parsed {
    let record: Map<String, Value> = match serde_json::from_str(text) {
        Ok(record) => record,
        Err(error) => {
            builder.reject(format!("the JSON is not well-formed: {error} of the record"));
            salvage_id(text, builder);
            return Parsed::Fields;
        }
    };
    let leader = record.get("leader").and_then(Value::as_str);
    leader.inspect(|leader| builder.leader(leader));
    let fields = record.get("fields").and_then(Value::as_array);
    let fields = fields.map_or(&[][..], Vec::as_slice);
    let understood = fields.iter().filter(|value| field(value, builder).is_some()).count();
    if understood == 0 && leader.is_none_or(|leader| leader.len() != 24) {
        return Parsed::Foreign("JSON whose \"fields\" are not MARC fields".into());
    } else if understood < fields.len() {
        builder
            .reject("a field is neither {\"tag\": \"text\"} nor {\"tag\": {\"subfields\": […]}}");
    }
    Parsed::Fields
}

fn salvage_id(text: &str, builder: &mut Builder) -> Option<()> {
    let start = ["\"000\"", "\"001\""].iter().filter_map(|key| text.find(key)).min()?;
    let first =
        serde_json::Deserializer::from_str(&text[text[..start].rfind('{')?..]).into_iter().next();
    field(&first?.ok()?, builder)
}

fn field(field: &Value, builder: &mut Builder) -> Option<()> {
    let (tag, content) = named(field, "tag")?;
    let tag = builder.tag(tag)?;
    let Some(subfields) = content.get("subfields") else {
        builder.control(tag, &scalar(content)?);
        return Some(());
    };
    let mut found = Vec::new();
    for subfield in subfields.as_array()? {
        let (code, value) = named(subfield, "code")?;
        found.push((single(code), scalar(value)?));
    }
    let indicator = |key| content.get(key).and_then(scalar).map_or(' ', |text| single(&text));
    builder.data(tag, [indicator("ind1"), indicator("ind2")], &found);
    Some(())
}

/// The name and content of `{name: content}`, or of `{key: name, "value": content}`.
fn named<'a>(value: &'a Value, key: &str) -> Option<(&'a str, &'a Value)> {
    let object = value.as_object()?;
    match object.get(key).and_then(Value::as_str) {
        Some(name) => Some((name, object.get("value").or(object.get("data")).unwrap_or(value))),
        None if object.len() == 1 => object.iter().next().map(|(name, content)| (&**name, content)),
        None => None,
    }
}

fn scalar(value: &Value) -> Option<std::borrow::Cow<'_, str>> {
    match value {
        Value::String(text) => Some(text.into()),
        Value::Number(number) => Some(number.to_string().into()),
        Value::Null => Some("".into()),
        _ => None,
    }
}

pub fn write(leader: Option<&str>, record: &Record, out: &mut String) {
    let quoted = |c: char| Value::from(c.to_string());
    out.push('{');
    if let Some(leader) = leader {
        let _ = write!(out, "\"leader\":{},", Value::from(leader));
    }
    out.push_str("\"fields\":[");
    for field in record.fields() {
        let comma = if field.index() > 0 { "," } else { "" };
        let _ = write!(out, "{comma}{{\"{}\":", field.tag());
        if let Some(value) = field.value() {
            let _ = write!(out, "{}}}", Value::from(value));
            continue;
        }
        let [first, second] = field.indicators().map(quoted);
        let subfield = |(code, value)| format!("{{{}:{}}}", quoted(code), Value::from(value));
        let subfields = field.subfields().map(subfield).collect::<Vec<_>>().join(",");
        let _ = write!(out, "{{\"ind1\":{first},\"ind2\":{second},\"subfields\":[{subfields}]}}}}");
    }
    out.push_str("]}");
}
