//! The JSON Schema of the JSON of fixed shape.

use serde_json::{Map, Value, json};

use super::fixed_keys::{ALWAYS, FOREIGN, Kind, ROLE_PREFIX, TERMS};
use crate::rdf::Iris;

pub(crate) fn json_schema(iris: &Iris) -> Value {
    let iri = json!({ "type": "string", "format": "iri" });
    let (string, classes) = (values(Kind::Code, false), values(Kind::Code, true));
    let mut keys = Map::from_iter([("id".into(), iri.clone()), ("type".into(), classes.clone())]);
    keys.extend(FOREIGN.map(|(name, _, kind, repeats)| (name.into(), values(kind, repeats))));
    for term in TERMS.values() {
        for key in &term.keys {
            let mut schema = values(key.kind, key.repeats);
            if let Some(comment) = &term.comment {
                schema["description"] = json!(comment.value());
            }
            keys.insert(key.name.clone(), schema);
        }
    }
    let (address, text) = (closed(&["id"], json!({ "id": iri })), values(Kind::Text, false));
    let document =
        json!({ "id": iri, "conformsTo": address, "license": address, "licenseText": text });
    let required = [&["@context", "status", "included", "document"][..], &ALWAYS].concat();
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": format!("{}schema.json", iris.base()),
        "title": "An entity as JSON of a fixed shape",
        "description": "Later releases may add keys. A key never changes its type.",
        "$ref": "#/$defs/node",
        "required": required,
        "properties": {
            "@context": { "type": "object" },
            "status": { "enum": ["live", "awaited", "merged", "split", "deleted", "erased"] },
            "included": values(Kind::Part, true),
            "document": closed(&["id", "conformsTo"], document),
        },
        "$defs": {
            "text": closed(&["value"], json!({ "value": string, "lang": string })),
            "link": closed(&["id", "type"], json!({ "id": iri, "type": classes, "label": text })),
            "node": {
                "type": "object",
                "required": ["id", "type"],
                "properties": keys,
                "patternProperties": { format!("^{ROLE_PREFIX}"): values(Kind::Link, true) },
            },
        },
    })
}

fn values(kind: Kind, repeats: bool) -> Value {
    let one = match kind {
        Kind::Text => json!({ "$ref": "#/$defs/text" }),
        Kind::Link => json!({ "$ref": "#/$defs/link" }),
        Kind::Part => json!({ "$ref": "#/$defs/node" }),
        Kind::Code => json!({ "type": "string" }),
        Kind::Date => json!({ "type": "string", "title": "A date in EDTF" }),
        Kind::Integer => json!({ "type": "integer" }),
        Kind::Boolean => json!({ "type": "boolean" }),
    };
    if repeats { json!({ "type": "array", "items": one }) } else { one }
}

/// An object with no other keys.
fn closed(required: &[&str], properties: Value) -> Value {
    json!({
        "type": "object",
        "required": required,
        "properties": properties,
        "additionalProperties": false,
    })
}
