//! What a service says of itself, and so how to ask it and how to read its candidates.

use serde_json::{Value, json};
use strum::IntoEnumIterator;

use super::ServiceOptions;
use crate::align::identity::{Key, absolute_iri};
use crate::align::kind::Kind;
use crate::align::matching::{Portrait, Role};
use crate::align::property::Property;
use crate::frad::Schemes;

/// Enough to see whether a name is a common one.
const CANDIDATES: usize = 10;
const VARIANTS_SENT: usize = 4;
/// What OpenRefine sends to a service that states no size.
const USUAL_BATCH: usize = 10;

/// What to fetch about a candidate, by a part of the service's schema space.
const KNOWN_SCHEMAS: [(&str, &[(&str, Property)]); 2] = [
    ("wikidata.org", &[("P569", Property::BirthDate), ("P570", Property::DeathDate)]),
    (
        "d-nb.info/standards/elementset/gnd",
        &[
            ("dateOfBirth", Property::BirthDate),
            ("dateOfDeath", Property::DeathDate),
            ("variantName", Property::VariantName),
        ],
    ),
];

pub(super) struct Manifest {
    pub batch: usize,
    /// The service's properties, with what each means to the matcher.
    pub properties: Vec<(String, Property)>,
    is_nomina: bool,
    kind: Option<String>,
    identifier_space: String,
    view: String,
}

impl Manifest {
    pub fn read(manifest: &Value, options: &ServiceOptions) -> Result<Self, &'static str> {
        let text = |pointer| manifest.pointer(pointer).and_then(Value::as_str).unwrap_or_default();
        if text("/name").is_empty() {
            return Err("its reply is not the manifest of a reconciliation service");
        }
        let is_spoken =
            |version: &Value| version.as_str().is_some_and(|version| version.starts_with("0."));
        if manifest["versions"].as_array().is_some_and(|versions| !versions.iter().any(is_spoken)) {
            return Err("it does not speak version 0.2 of the Reconciliation API");
        }
        let is_nomina = text("/serviceVersion").starts_with("nomina");
        let known = KNOWN_SCHEMAS.iter().find(|(space, _)| text("/schemaSpace").contains(space));
        let properties = match known {
            _ if !options.date_properties.is_empty() => options
                .date_properties
                .iter()
                .cloned()
                .zip([Property::BirthDate, Property::DeathDate])
                .collect(),
            _ if is_nomina => {
                Property::iter().map(|property| (property.id().to_owned(), property)).collect()
            }
            Some((_, known)) if manifest.get("extend").is_some() => {
                known.iter().map(|&(id, property)| (id.to_owned(), property)).collect()
            }
            _ => Vec::new(),
        };
        let stated = manifest["batchSize"].as_u64().map(|size| size as usize);
        let batch =
            options.batch.or(stated).unwrap_or(USUAL_BATCH).min(stated.unwrap_or(usize::MAX));
        Ok(Self {
            batch: batch.max(1),
            properties,
            is_nomina,
            kind: options.kind.clone(),
            identifier_space: text("/identifierSpace").to_owned(),
            view: text("/view/url").to_owned(),
        })
    }

    pub fn query(&self, ours: &Portrait, schemes: &Schemes) -> Value {
        let mut query = json!({ "query": ours.name, "limit": CANDIDATES });
        let class = ours.class.filter(|_| self.is_nomina).map(|class| <&str>::from(class.broad()));
        if let Some(kind) = self.kind.as_deref().or(class) {
            query["type"] = kind.into();
        }
        let stated = self.properties.iter().filter_map(|(id, property)| {
            let year = |end: usize| Some(ours.life[end]?.year()?).map(|year| format!("{year:04}"));
            let values: Vec<String> = match property {
                Property::BirthDate if ours.is_person() => year(0).into_iter().collect(),
                Property::DeathDate if ours.is_person() => year(1).into_iter().collect(),
                Property::VariantName if self.is_nomina => ours
                    .texts(Role::Heading)
                    .skip(1)
                    .chain(ours.texts(Role::Variant))
                    .take(VARIANTS_SENT)
                    .collect(),
                Property::SameAs => {
                    ours.identifiers.iter().filter_map(|key: &Key| key.iri(schemes)).collect()
                }
                _ => Vec::new(),
            };
            match values.as_slice() {
                [] => None,
                [value] => Some(json!({ "pid": id, "v": value })),
                _ => Some(json!({ "pid": id, "v": values })),
            }
        });
        let stated: Vec<Value> = stated.collect();
        if !stated.is_empty() {
            query["properties"] = stated.into();
        }
        query
    }

    /// Reads a candidate with its row of extended data. Its `score` and `match` are not relied on.
    pub fn portrait(&self, candidate: &Value, row: &Value, schemes: &Schemes) -> Option<Portrait> {
        let mut portrait = Portrait::external(self.iri(&id_of(candidate)?, schemes), schemes);
        let types = candidate["type"].as_array().into_iter().flatten();
        let words =
            types.flat_map(|kind| [kind, &kind["id"], &kind["name"]]).filter_map(Value::as_str);
        words.filter_map(Kind::read).for_each(|kind| kind.give_to(&mut portrait));
        for (id, property) in &self.properties {
            for value in row[id].as_array().into_iter().flatten() {
                let text = ["str", "date", "int", "name"]
                    .iter()
                    .find_map(|form| text_of(value.get(form)?));
                text.inspect(|text| property.give_to(&mut portrait, text, schemes));
            }
        }
        portrait.set_heading(candidate["name"].as_str()?);
        Some(portrait)
    }

    /// An id is an IRI, or the end of one in the identifier space, or failing that of a page's.
    fn iri(&self, id: &str, schemes: &Schemes) -> String {
        let in_space = [self.identifier_space.as_str(), id].concat();
        let in_view = self.view.contains("{{id}}").then(|| self.view.replace("{{id}}", id));
        let recognized =
            |text: &str| schemes.identify(text).and_then(|(scheme, number)| scheme.thing(&number));
        let is_prefix = self.identifier_space.ends_with(['/', '#', ':', '=']);
        (absolute_iri(id).map(str::to_owned))
            .or_else(|| recognized(&in_space).or_else(|| recognized(in_view.as_ref()?)))
            .or(is_prefix.then_some(in_space))
            .or(in_view)
            .unwrap_or_else(|| id.to_owned())
    }
}

pub(super) fn id_of(candidate: &Value) -> Option<String> {
    text_of(&candidate["id"])
}

fn text_of(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_number().map(ToString::to_string))
}
