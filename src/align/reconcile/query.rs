//! One query of a batch, and its candidates.

use serde::Deserialize;
use serde_json::{Value, json};

use super::extend::{Field, cell_texts};
use super::{Reconciler, description, type_of};
use crate::align::identity::Key;
use crate::align::kind::Kind;
use crate::align::lookup::{holders, with_heading};
use crate::align::matching::{Candidate, Comparison, Neighbours, Portrait, Role, rank};
use crate::align::property::Property;
use crate::align::{Result, country, ours};
use crate::frad::{Attribute, EntityClass};
use crate::rdf::{Address, Nodes};
use crate::search::{Filters, Holder, Request, fold};

const USUAL_LIMIT: usize = 10;
/// These bound the work of one query.
const HITS_PER_SEARCH: usize = 25;
const MOST_SEARCHES: usize = 8;
const MOST_VALUES: usize = 32;
const MOST_CANDIDATES: usize = 100;
const LONGEST_TEXT: usize = 1000;
/// For a hit of the search that the matcher sees no likeness in, such as a part of a name.
const MERE_HIT: u8 = 10;

/// The identifiers of a query, each with those who have or had it.
type Held<'q> = [(&'q Key, Vec<Holder>)];

#[derive(Debug, Deserialize)]
pub(super) struct Query {
    #[serde(default)]
    query: Value,
    #[serde(default, rename = "type")]
    types: Value,
    limit: Option<f64>,
    #[serde(default)]
    properties: Vec<Condition>,
}

#[derive(Debug, Deserialize)]
struct Condition {
    pid: String,
    v: Value,
}

/// The texts in a value, which may be a list, a number or an entity. pandas sends a gap as `NaN`.
fn texts(value: &Value) -> Vec<String> {
    let text = match value {
        Value::Array(values) => return values.iter().flat_map(texts).take(MOST_VALUES).collect(),
        Value::Object(entity) => return entity.get("id").map(texts).unwrap_or_default(),
        Value::String(text) => text.trim().chars().take(LONGEST_TEXT).collect(),
        Value::Null => String::new(),
        other => other.to_string(),
    };
    if matches!(text.as_str(), "" | "NaN" | "None") { Vec::new() } else { vec![text] }
}

/// A cell that was reconciled with another service has an id of that service's, and a name.
fn names_of_cells(value: &Value) -> Vec<String> {
    let cells = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    cells.iter().take(MOST_VALUES).flat_map(|cell| texts(&cell["name"])).collect()
}

fn comparable(field: &Field<'_>, text: &str) -> String {
    let is_country =
        [Attribute::Country, Attribute::CountryName].map(<&str>::from).contains(&field.id());
    if is_country { country::key(text) } else { fold(text) }
}

impl Query {
    pub fn is_blank(&self) -> bool {
        self.query.is_null() && self.properties.is_empty()
    }
}

impl Reconciler<'_> {
    pub(super) fn candidates(&self, query: &Query) -> Result<Vec<Value>> {
        let types = texts(&query.types);
        let classes: Vec<EntityClass> =
            types.iter().filter_map(|id| Kind::read(id)).map(|kind| kind.class).collect();
        if classes.is_empty() && !types.is_empty() {
            return Ok(Vec::new());
        }
        let (subject, fields) = self.subject(query, &classes)?;
        let is_wanted = |class: EntityClass| {
            classes.is_empty() || classes.contains(&class) || classes.contains(&class.broad())
        };
        let mut found: Vec<Portrait> = Vec::new();
        let mut held = Vec::new();
        for key in subject.identifiers.iter().take(MOST_VALUES) {
            held.push((key, holders(self.view, self.index, key)?));
        }
        for address in self.gather(&subject, &held, &classes)? {
            let candidate = self.candidate(&address, &fields)?;
            if let Some(mut portrait) = candidate.filter(|it| it.class.is_some_and(is_wanted)) {
                overlook_cancelled(&mut portrait, &address, &subject, &held);
                found.push(portrait);
            }
        }
        let mut ranked = rank(&subject, Neighbours { portraits: found.clone(), cut_short: false });
        found.retain(|portrait| {
            ranked.iter().all(|candidate| candidate.portrait.iri != portrait.iri)
        });
        let mere_hit =
            |portrait| Candidate { portrait, comparison: Comparison::unweighed(MERE_HIT) };
        ranked.extend(found.into_iter().map(mere_hit));
        ranked.sort_by_key(|candidate| std::cmp::Reverse(candidate.comparison.score()));
        let limit = query.limit.map_or(USUAL_LIMIT, |limit| limit as usize);
        Ok(ranked.iter().take(limit).map(reply).collect())
    }

    /// What the query says of the thing sought, and the other fields that it has conditions on.
    fn subject(
        &self,
        query: &Query,
        classes: &[EntityClass],
    ) -> Result<(Portrait, Vec<Field<'_>>)> {
        let mut subject = Portrait::default();
        subject.class = classes
            .first()
            .copied()
            .filter(|first| classes.iter().all(|class| class.broad() == first.broad()));
        let mut fields = Vec::new();
        for Condition { pid, v } in query.properties.iter().take(MOST_VALUES) {
            let values = texts(v);
            match (Property::named(self.local_name(pid)), self.field(pid)) {
                (Some(property), _) => values
                    .iter()
                    .for_each(|value| property.give_to(&mut subject, value, self.schemes)),
                (None, Some(Field::Number(scheme))) => {
                    let keys = values
                        .iter()
                        .filter_map(|value| Key::in_scheme(scheme, value, self.schemes));
                    keys.for_each(|key| subject.add_identifier(key));
                }
                (None, Some(field)) if !values.is_empty() => {
                    let values = values.iter().cloned().chain(names_of_cells(v));
                    subject.facts.push((
                        field.id().to_owned(),
                        values.map(|it| comparable(&field, &it)).collect(),
                    ));
                    fields.push(field);
                }
                _ => {}
            }
        }
        if let Some(text) = texts(&query.query).first() {
            let own = ours::address_in(text, None, self.view)?
                .map(|address| ours::survivor(self.view, &address));
            let own = own
                .transpose()?
                .flatten()
                .map(|address| self.view.iris().entity(&address).into_string());
            let readings = self.schemes.interpret(None, text);
            // A short bare number may be a title, or any scheme's.
            let only =
                readings.first().filter(|(_, number)| readings.len() == 1 && number.len() > 8);
            let only = only.filter(|(scheme, number)| scheme.thing(number).is_some());
            let key = Key::read(own.as_ref().unwrap_or(text), self.schemes);
            match key.or(only.map(|(scheme, number)| Key::new(scheme, number.clone()))) {
                Some(key) => subject.add_identifier(key),
                None => subject.set_heading(text),
            }
        }
        Ok((subject, fields))
    }

    /// Everyone who may be meant, and everyone who could be their rival.
    fn gather(
        &self,
        subject: &Portrait,
        held: &Held<'_>,
        classes: &[EntityClass],
    ) -> Result<Vec<Address>> {
        let mut found = Vec::new();
        for (key, holders) in held {
            found.extend(key.iri(self.schemes).and_then(|iri| self.view.iris().address_of(&iri)));
            found.extend(holders.iter().map(|holder| holder.address.clone()));
        }
        if !subject.label.is_empty() {
            found
                .extend(with_heading(self.view, &subject.label)?.into_iter().take(HITS_PER_SEARCH));
        }
        let anyone = Filters { classes: classes.to_vec(), ..Filters::default() };
        let mut searches = vec![(subject.label.clone(), anyone.clone())];
        for form in subject.short_forms() {
            // Among many namesakes, the one who has the year must not fall off the end.
            if let Some(year) = subject.years(0).chain(subject.years(1)).next() {
                searches.push((format!("{form} {year}"), anyone.clone()));
                searches.push((
                    form.clone(),
                    Filters { from: Some(year), to: Some(year), ..anyone.clone() },
                ));
            }
            searches.push((form, anyone.clone()));
        }
        searches.extend(subject.texts(Role::Variant).map(|variant| (variant, anyone.clone())));
        searches.retain(|(text, _)| !text.is_empty());
        searches.dedup_by(|one, other| fold(&one.0) == fold(&other.0) && one.1 == other.1);
        for (text, filters) in searches.into_iter().take(MOST_SEARCHES) {
            let request = Request { text, filters, offset: 0, limit: HITS_PER_SEARCH };
            found.extend(
                self.index.search(self.view, &request)?.hits.into_iter().map(|hit| hit.address),
            );
        }
        let mut seen = rustc_hash::FxHashSet::default();
        found.retain(|address| seen.insert(address.clone()));
        found.truncate(MOST_CANDIDATES);
        Ok(found)
    }

    fn candidate(&self, address: &Address, fields: &[Field<'_>]) -> Result<Option<Portrait>> {
        let (iri, triples) = (self.view.iris().entity(address), self.view.triples(address)?);
        let nodes = Nodes::new(&triples, self.view.iris());
        let entity = nodes.get(iri.as_str());
        let Some(mut portrait) = ours::from_node(self.view, entity)? else { return Ok(None) };
        Key::read(iri.as_str(), self.schemes)
            .into_iter()
            .for_each(|key| portrait.add_identifier(key));
        for field in fields {
            let cells = self.cells(address, entity, field)?;
            portrait.facts.push((
                field.id().to_owned(),
                cells.iter().flat_map(cell_texts).map(|text| comparable(field, &text)).collect(),
            ));
        }
        (portrait.id, portrait.description) = (address.to_string(), description(entity));
        Ok(Some(portrait))
    }
}

/// A number that the candidate once had neither confirms a match nor forbids it. So where a query
/// gives only such numbers of a scheme, the candidate's present one is not compared.
fn overlook_cancelled(candidate: &mut Portrait, at: &Address, subject: &Portrait, held: &Held<'_>) {
    let was_its = |key: &Key| {
        let mut holders = held.iter().filter(|it| it.0 == key).flat_map(|it| &it.1);
        holders.any(|holder| holder.is_cancelled && holder.address == *at)
    };
    candidate.identifiers.retain(|own| {
        let mut given = subject.identifiers.iter().filter(|key| key.scheme == own.scheme);
        given.clone().next().is_none() || !given.all(was_its)
    });
}

fn reply(Candidate { portrait, comparison }: &Candidate) -> Value {
    json!({
        "id": portrait.id,
        "name": portrait.label,
        "description": portrait.description,
        "type": portrait.class.map(type_of).as_slice(),
        "score": comparison.score(),
        "match": comparison.acceptable(),
        "features": [
            { "id": "same_name", "value": comparison.namesakes },
            { "id": "agreeing_dates", "value": comparison.agreeing_dates },
            { "id": "same_identifier", "value": comparison.shares_identifier },
            { "id": "conflict", "value": comparison.has_conflict() },
        ],
    })
}
