//! What a service says of itself, and so how to ask it and how to read its candidates.

use serde_json::{Value, json};
use strum::IntoEnumIterator;

use super::ServiceOptions;
use super::facts::{Fact, text_of};
use crate::align::identity::{Key, absolute_iri};
use crate::align::kind::{give_type, wikidata_class};
use crate::align::matching::{Portrait, Role, Trait};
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
    pub facts: Vec<Fact>,
    is_wikidata: bool,
    /// Types that say no more than that a candidate is in the service's file.
    default_types: Vec<String>,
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
        let named = options.date_properties.iter().zip([Property::BirthDate, Property::DeathDate]);
        let facts = match known {
            _ if !options.date_properties.is_empty() => {
                named.map(|(id, it)| Fact::new(id, it)).collect()
            }
            _ if is_nomina => Property::iter().map(|it| Fact::new(it.id(), it)).collect(),
            Some((_, known)) if manifest.get("extend").is_some() => {
                known.iter().map(|&(id, property)| Fact::new(id, property)).collect()
            }
            _ => Vec::new(),
        };
        let is_wikidata = [text("/schemaSpace"), text("/identifierSpace")]
            .iter()
            .any(|it| it.contains("wikidata.org"));
        let defaults = manifest["defaultTypes"].as_array().into_iter().flatten().filter_map(id_of);
        let default_types = defaults.chain(options.kind.clone()).filter(|_| !is_wikidata).collect();
        let stated = manifest["batchSize"].as_u64().map(|size| size as usize);
        let batch =
            options.batch.or(stated).unwrap_or(USUAL_BATCH).min(stated.unwrap_or(usize::MAX));
        Ok(Self {
            batch: batch.max(1),
            facts,
            is_wikidata,
            default_types,
            is_nomina,
            kind: options.kind.clone(),
            identifier_space: text("/identifierSpace").to_owned(),
            view: text("/view/url").to_owned(),
        })
    }

    pub fn query(&self, ours: &Portrait, schemes: &Schemes) -> Value {
        let name = if self.is_wikidata { ours.direct_name() } else { ours.name.clone() };
        let mut query = json!({ "query": name, "limit": CANDIDATES });
        let class = ours.class.and_then(|class| match (self.is_nomina, self.is_wikidata) {
            (true, _) => Some(class.broad().into()),
            (_, true) => wikidata_class(class),
            _ => None,
        });
        if let Some(kind) = self.kind.as_deref().or(class) {
            query["type"] = kind.into();
        }
        let stated = self.facts.iter().filter_map(|fact| {
            let id = fact.pid();
            let year = |end: usize| ours.years(end).next().map(|year| format!("{year:04}"));
            let values: Vec<String> = match fact.property {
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
        for kind in candidate["type"].as_array().into_iter().flatten() {
            let id = id_of(kind).or_else(|| text_of(kind));
            // Wikidata's names are in the language of the service, and many classes share one.
            let name = kind["name"].as_str().filter(|_| !self.is_wikidata);
            let earlier = portrait.other_type.clone();
            id.as_deref().into_iter().chain(name).for_each(|word| give_type(&mut portrait, word));
            if id.is_some_and(|id| self.default_types.contains(&id)) {
                portrait.other_type = earlier;
            }
        }
        self.facts.iter().for_each(|fact| fact.give_to(&mut portrait, row, schemes));
        let description = candidate["description"].as_str().unwrap_or_default();
        portrait.description = description.split_whitespace().collect::<Vec<_>>().join(" ");
        portrait.add_trait(Trait::Occupation, description);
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
