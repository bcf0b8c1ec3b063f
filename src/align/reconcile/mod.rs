//! Our side of the Reconciliation Service API 0.2, as JSON in and JSON out.
//!
//! An entity's id is its address, such as `auth/123`, so that the identifier space followed by the
//! id is its URI. The search index finds candidates and the matcher judges them, so `match` is true
//! only where `nomina align match` would accept.

mod extend;
mod query;

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use strum::IntoEnumIterator;

use self::extend::{Extension, Field};
use self::query::Query;
use super::kind::Kind;
use super::{Error, Result, ours};
use crate::frad::{Attribute, EntityClass, Schemes};
use crate::rdf::{Address, Node, Nodes};
use crate::search::{Filters, Index, Request, fold};
use crate::settings::ReconcileLimits;
use crate::store::View;

const SUGGESTIONS: usize = 10;
const DEEPEST_CURSOR: usize = 1000;

/// Answers the API's requests from one view.
pub struct Reconciler<'a> {
    view: &'a View,
    index: &'a Index,
    schemes: &'a Schemes,
    limits: ReconcileLimits,
}

/// What a preview shows of an entity.
#[derive(Debug)]
pub struct Preview {
    pub address: Address,
    pub label: String,
    pub description: String,
    /// Names of properties, each with its first few values.
    pub facts: Vec<(String, String)>,
}

impl<'a> Reconciler<'a> {
    pub fn new(view: &'a View, index: &'a Index) -> Result<Self> {
        let limits = view.directory().settings().reconcile;
        Ok(Self { view, index, schemes: ours::schemes(view)?, limits })
    }

    /// `site` is the address under which the client reaches the base, and ends in a slash.
    pub fn manifest(&self, name: &str, site: &str) -> Value {
        let service =
            |path: &str| json!({ "service_url": format!("{site}reconcile"), "service_path": path });
        json!({
            "versions": ["0.2"],
            "name": name,
            "serviceVersion": concat!("nomina ", env!("CARGO_PKG_VERSION")),
            "identifierSpace": format!("{}id/", self.view.iris().base()),
            "schemaSpace": self.view.iris().namespace(),
            "defaultTypes": classes().map(type_of).collect::<Vec<_>>(),
            "batchSize": self.limits.queries,
            "view": { "url": format!("{site}id/{{{{id}}}}") },
            "preview": { "url": format!("{site}reconcile/preview?id={{{{id}}}}"), "width": 430, "height": 200 },
            "suggest": {
                "entity": service("/suggest/entity"),
                "type": service("/suggest/type"),
                "property": service("/suggest/property"),
            },
            "extend": { "propose_properties": service("/properties"), "property_settings": [] },
        })
    }

    pub fn queries(&self, batch: &str) -> Result<Value> {
        let batch: BTreeMap<String, Query> = parse("queries", batch)?;
        let most = self.limits.queries.get();
        if batch.len() > most {
            return Err(Error::TooMuch(format!("send at most {most} queries at a time")));
        }
        let answer = |(key, query): (String, Query)| {
            if query.is_blank() {
                return Err(Error::Request(format!("{key:?} has neither a query nor properties")));
            }
            Ok((key, json!({ "result": self.candidates(&query)? })))
        };
        batch.into_iter().map(answer).collect::<Result<Map<_, _>>>().map(Value::from)
    }

    pub fn extend(&self, request: &str) -> Result<Value> {
        let request: Extension = parse("extend", request)?;
        let ReconcileLimits { ids, properties, .. } = self.limits;
        if request.ids.len() > ids || request.properties.len() > properties {
            return Err(Error::TooMuch(format!(
                "ask for at most {ids} ids and {properties} properties at a time"
            )));
        }
        self.extension(&request)
    }

    pub fn propose_properties(&self, type_id: Option<&str>, limit: Option<usize>) -> Value {
        let class = type_id.and_then(Kind::read).map(|kind| kind.class);
        let fields = self.usual_fields(class).into_iter().take(limit.unwrap_or(usize::MAX));
        let mut reply = json!({ "properties": fields.map(Field::to_json).collect::<Vec<_>>() });
        type_id.inspect(|type_id| reply["type"] = (*type_id).into());
        limit.inspect(|limit| reply["limit"] = (*limit).into());
        reply
    }

    pub fn suggest_entities(
        &self,
        prefix: &str,
        type_id: Option<&str>,
        cursor: usize,
    ) -> Result<Value> {
        let classes = type_id.and_then(Kind::read).map(|kind| kind.class).into_iter().collect();
        let text = self
            .live(prefix)?
            .map_or_else(|| prefix.to_owned(), |own| self.view.iris().entity(&own).into_string());
        let request = Request {
            text,
            filters: Filters { classes, ..Filters::default() },
            offset: cursor,
            limit: SUGGESTIONS,
        };
        let hits = if cursor > DEEPEST_CURSOR {
            Vec::new()
        } else {
            self.index.search(self.view, &request)?.hits
        };
        let mut result = Vec::new();
        for hit in hits {
            let Some(class) = hit.class else { continue };
            let (iri, triples) =
                (self.view.iris().entity(&hit.address), self.view.own_triples(&hit.address)?);
            result.push(json!({
                "id": hit.address.as_str(),
                "name": hit.label.value,
                "description": description(Nodes::new(&triples, self.view.iris()).get(iri.as_str())),
                "notable": [type_of(class)],
            }));
        }
        Ok(json!({ "result": result }))
    }

    pub fn suggest_types(&self, prefix: &str, cursor: usize) -> Value {
        suggestions(classes().map(type_of), prefix, cursor)
    }

    pub fn suggest_properties(&self, prefix: &str, cursor: usize) -> Value {
        suggestions(self.fields().map(Field::to_json), prefix, cursor)
    }

    pub fn preview(&self, id: &str) -> Result<Option<Preview>> {
        let Some(address) = self.live(id)? else { return Ok(None) };
        let (iri, triples) = (self.view.iris().entity(&address), self.view.triples(&address)?);
        let nodes = Nodes::new(&triples, self.view.iris());
        let entity = nodes.get(iri.as_str());
        let mut facts = Vec::new();
        for field in self.usual_fields(entity.class()) {
            let cells = self.cells(&address, entity, &field)?;
            let shown: Vec<&str> = cells
                .iter()
                .filter_map(|cell| cell.get("str").or(cell.get("name"))?.as_str())
                .take(5)
                .collect();
            if !shown.is_empty() && !matches!(field.id(), "uri" | "label" | "sameAs") {
                facts.push((
                    field.to_json()["name"].as_str().unwrap_or_default().to_owned(),
                    shown.join("; "),
                ));
            }
        }
        let label = entity.label().map(|label| label.value).unwrap_or_default();
        Ok(Some(Preview { label, description: description(entity), facts, address }))
    }

    /// The entity that an id stands for now: a project may be older than a merge.
    fn live(&self, id: &str) -> Result<Option<Address>> {
        let address = ours::address_in(id, None, self.view)?;
        Ok(address.map_or(Ok(None), |address| ours::survivor(self.view, &address))?)
    }

    fn local_name<'i>(&self, id: &'i str) -> &'i str {
        self.view.iris().local_name(id).or(id.strip_prefix("nom:")).unwrap_or(id)
    }
}

fn parse<T: DeserializeOwned>(parameter: &str, text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        Error::Request(format!("the parameter {parameter} cannot be read: {error}"))
    })
}

fn classes() -> impl Iterator<Item = EntityClass> {
    EntityClass::iter().filter(|class| *class != EntityClass::Explanation)
}

fn type_of(class: EntityClass) -> Value {
    json!({ "id": <&str>::from(class), "name": spaced(class.into()) })
}

/// `birthDate` as `Birth date`.
fn spaced(term: &str) -> String {
    let mut words = String::new();
    for c in term.chars() {
        match c {
            _ if words.is_empty() => words.push(c.to_ascii_uppercase()),
            'A'..='Z' => words.extend([' ', c.to_ascii_lowercase()]),
            _ => words.push(c),
        }
    }
    words
}

fn suggestions(all: impl Iterator<Item = Value>, prefix: &str, cursor: usize) -> Value {
    let prefix = format!(" {}", fold(prefix));
    let begins =
        |text: &Value| format!(" {}", fold(text.as_str().unwrap_or_default())).contains(&prefix);
    let found = all
        .filter(|item| begins(&item["id"]) || begins(&item["name"]))
        .skip(cursor)
        .take(2 * SUGGESTIONS);
    json!({ "result": found.collect::<Vec<_>>() })
}

/// A line that tells namesakes apart.
fn description(entity: Node<'_>) -> String {
    let years = entity.years().map(|year| year.map(|year| year.to_string()).unwrap_or_default());
    let dates = years.iter().any(|year| !year.is_empty()).then(|| years.join("–"));
    let traits = [
        Attribute::Occupation,
        Attribute::FieldOfActivity,
        Attribute::AssociatedPlace,
        Attribute::Publisher,
    ];
    let traits =
        traits.into_iter().filter_map(|attribute| entity.string(attribute).map(str::to_owned));
    entity
        .class()
        .map(|class| spaced(class.into()))
        .into_iter()
        .chain(dates)
        .chain(traits)
        .collect::<Vec<_>>()
        .join(", ")
}
