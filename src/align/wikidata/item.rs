//! One item, and what its statements say once their ranks and qualifiers are heeded.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use serde::Deserialize;
use serde_json::Value;

use crate::align::identity::Key;
use crate::align::kind::give_type;
use crate::align::matching::{Portrait, Role, Trait};
use crate::align::when::When;
use crate::frad::Schemes;

const INSTANCE_OF: &str = "P31";
const LIFE: [&str; 2] = ["P569", "P570"];
const EXISTENCE: [&str; 2] = ["P571", "P576"];
const COUNTRY: &str = "P17";
const GREGORIAN: &str = "Q1985727";
const MAPPING_RELATION: &str = "P4390";
const EXACT_MATCH: &str = "Q39893449";
/// Qualifiers that leave a statement as true as it is without them: named as (two), retrieved,
/// language, reason for the preferred rank, series ordinal, and the remark on an early Gregorian date.
const HARMLESS: [&str; 7] = ["P1810", "P1932", "P813", "P407", "P7452", "P1545", "P31"];

/// Only the statements, since few items are wanted whole.
#[derive(Deserialize)]
pub(in crate::align) struct Item {
    #[serde(default)]
    pub id: String,
    #[serde(default, deserialize_with = "map_or_empty_list")]
    claims: BTreeMap<String, Vec<Claim>>,
}

#[derive(Deserialize)]
struct Claim {
    #[serde(default)]
    rank: String,
    mainsnak: Snak,
    #[serde(default, deserialize_with = "map_or_empty_list")]
    qualifiers: BTreeMap<String, Vec<Snak>>,
}

#[derive(Deserialize)]
struct Snak {
    #[serde(default)]
    datavalue: Value,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Terms {
    labels: Value,
    aliases: Value,
    descriptions: Value,
}

/// Wikibase writes an empty map as `[]`.
fn map_or_empty_list<'de, D: serde::Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> Result<BTreeMap<String, T>, D::Error> {
    use serde::de::{MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer};
    struct ByProperty<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for ByProperty<T> {
        type Value = BTreeMap<String, T>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map by property")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
            Deserialize::deserialize(MapAccessDeserializer::new(map))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<Self::Value, A::Error> {
            Ok(BTreeMap::new())
        }
    }
    input.deserialize_any(ByProperty(PhantomData))
}

impl Claim {
    fn value(&self) -> &Value {
        &self.mainsnak.datavalue["value"]
    }

    /// Whether it holds as it stands. A qualifier that is not known may say that it does not.
    fn is_plain(&self) -> bool {
        let is_exact = |snak: &Snak| snak.datavalue["value"]["id"] == EXACT_MATCH;
        self.qualifiers.iter().all(|(property, values)| {
            HARMLESS.contains(&property.as_str())
                || property == MAPPING_RELATION && values.iter().all(is_exact)
        })
    }

    /// Months and days are kept only in the Gregorian calendar.
    fn date(&self) -> Option<When> {
        let value = self.value();
        let when = When::read(value["time"].as_str()?)?;
        // The dump has no year 0, so its -427 is our -426.
        let when = if when.earliest < 0 {
            When::between(when.earliest + 1, when.latest + 1)
        } else {
            when
        };
        let is_gregorian =
            value["calendarmodel"].as_str().is_some_and(|it| it.ends_with(GREGORIAN));
        let when = if is_gregorian { when } else { when.on(None, None) };
        let when = when.to_precision(value["precision"].as_u64()?)?;
        Some(if self.is_plain() { when } else { when.doubted() })
    }
}

fn texts(terms: &Value) -> impl Iterator<Item = &str> {
    let terms = terms.as_object().into_iter().flat_map(|by_language| by_language.values());
    let each =
        terms.flat_map(|term| term.as_array().map_or(std::slice::from_ref(term), Vec::as_slice));
    each.filter_map(|term| term["value"].as_str())
}

fn usual_text(terms: &Value) -> &str {
    let usual = ["en", "mul"].iter().find_map(|language| terms[language]["value"].as_str());
    usual.or_else(|| texts(terms).next()).unwrap_or_default()
}

impl Item {
    fn claims(&self, property: &str) -> impl Iterator<Item = &Claim> + Clone + use<'_> {
        self.claims.get(property).into_iter().flatten().filter(|claim| claim.rank != "deprecated")
    }

    /// The preferred statements, or else all.
    fn best_claims(&self, property: &str) -> impl Iterator<Item = &Claim> + use<'_> {
        let claims = self.claims(property);
        let has_preferred = claims.clone().any(|claim| claim.rank == "preferred");
        claims.filter(move |claim| !has_preferred || claim.rank == "preferred")
    }

    /// The item's own identifier, and then those that it has in known schemes.
    pub fn members(&self, schemes: &Schemes) -> Option<Vec<Key>> {
        let mut members = vec![Key::read(&format!("wikidata:{}", self.id), schemes)?];
        for scheme in schemes.iter() {
            let claims =
                scheme.wikidata_property().into_iter().flat_map(|property| self.claims(property));
            let numbers =
                claims.filter(|claim| claim.is_plain()).filter_map(|claim| claim.value().as_str());
            members.extend(
                numbers.filter_map(|number| Some(Key::new(scheme, scheme.number(number)?))),
            );
        }
        Some(members)
    }

    /// Gives a portrait the item's type, names and life. `text` is the item's JSON.
    pub fn describe(&self, text: &[u8], portrait: &mut Portrait) {
        for class in self.claims(INSTANCE_OF).filter_map(|claim| claim.value()["id"].as_str()) {
            give_type(portrait, class);
        }
        self.give_dates(LIFE, portrait);
        let terms: Terms = serde_json::from_slice(text).unwrap_or_default();
        portrait.label = usual_text(&terms.labels).to_owned();
        portrait.description = usual_text(&terms.descriptions).to_owned();
        // Most languages repeat one label.
        let mut seen = rustc_hash::FxHashSet::default();
        let labels = [usual_text(&terms.labels)].into_iter().chain(texts(&terms.labels));
        let names = labels
            .map(|label| (Role::Heading, label))
            .chain(texts(&terms.aliases).map(|it| (Role::Variant, it)));
        names
            .filter(|(_, name)| seen.insert(*name))
            .for_each(|(role, name)| portrait.add_name(role, name));
        if portrait.is_person() {
            texts(&terms.descriptions).for_each(|text| portrait.add_trait(Trait::Occupation, text));
        }
    }

    /// The item as a target to match. `None` for a property or a lexeme.
    pub fn portrait(&self, text: &[u8], schemes: &Schemes) -> Option<Portrait> {
        let members = self.members(schemes)?;
        let mut portrait = Portrait::external(members[0].iri(schemes)?, schemes);
        members.into_iter().for_each(|key| portrait.add_identifier(key));
        self.describe(text, &mut portrait);
        // These tell a body from its namesakes, though they are too loose to hold back a link by number.
        if !portrait.is_person() {
            self.give_dates(EXISTENCE, &mut portrait);
            for country in self.claims(COUNTRY).filter_map(|claim| claim.value()["id"].as_str()) {
                portrait.add_trait(Trait::Country, country);
            }
        }
        Some(portrait)
    }

    fn give_dates(&self, properties: [&str; 2], portrait: &mut Portrait) {
        for (end, property) in properties.into_iter().enumerate() {
            self.best_claims(property).for_each(|claim| portrait.add_date(end, claim.date()));
        }
    }
}
