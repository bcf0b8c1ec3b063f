//! Wikidata's JSON: the dump's one long array, a line for each item, or an item's own file.

use std::collections::BTreeMap;
use std::io::BufRead;

use serde::Deserialize;
use serde_json::Value;

use super::Cluster;
use crate::align::identity::Key;
use crate::align::input::fault;
use crate::align::matching::{Portrait, Role};
use crate::align::when::When;
use crate::align::{Input, Result};
use crate::frad::{EntityClass, Schemes};

const LARGEST_ITEM: usize = 64 << 20;
const INSTANCE_OF: &str = "P31";
const HUMAN: &str = "Q5";
const LIFE: [&str; 2] = ["P569", "P570"];
const YEAR_PRECISION: u64 = 9;
const GREGORIAN: &str = "Q1985727";

pub(super) fn is_dump(start: &[u8]) -> bool {
    matches!(start.trim_ascii_start().first(), Some(b'[' | b'{'))
}

/// Only what is needed to join an item, since few of them join.
#[derive(Deserialize)]
struct Item {
    #[serde(default)]
    id: String,
    #[serde(default, deserialize_with = "map_or_empty_list")]
    claims: BTreeMap<String, Vec<Claim>>,
}

#[derive(Deserialize)]
struct Claim {
    #[serde(default)]
    rank: String,
    mainsnak: Snak,
}

#[derive(Deserialize)]
struct Snak {
    #[serde(default)]
    datavalue: Value,
}

/// Wikibase writes an empty map as `[]`.
fn map_or_empty_list<'de, D: serde::Deserializer<'de>>(
    input: D,
) -> std::result::Result<BTreeMap<String, Vec<Claim>>, D::Error> {
    use serde::de::{MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer};
    struct Claims;
    impl<'de> Visitor<'de> for Claims {
        type Value = BTreeMap<String, Vec<Claim>>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map of claims")
        }

        fn visit_map<A: MapAccess<'de>>(
            self,
            map: A,
        ) -> std::result::Result<Self::Value, A::Error> {
            Deserialize::deserialize(MapAccessDeserializer::new(map))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> std::result::Result<Self::Value, A::Error> {
            Ok(BTreeMap::new())
        }
    }
    input.deserialize_any(Claims)
}

impl Item {
    fn values(&self, property: &str) -> impl Iterator<Item = &Value> + use<'_> {
        let claims = self.claims.get(property).into_iter().flatten();
        claims
            .filter(|claim| claim.rank != "deprecated")
            .map(|claim| &claim.mainsnak.datavalue["value"])
    }

    fn members(&self, schemes: &Schemes) -> Option<Vec<Key>> {
        let mut members = vec![Key::read(&format!("wikidata:{}", self.id), schemes)?];
        for scheme in schemes.iter() {
            let values =
                scheme.wikidata_property().into_iter().flat_map(|property| self.values(property));
            members.extend(
                values.filter_map(|value| Some(Key::new(scheme, scheme.number(value.as_str()?)?))),
            );
        }
        Some(members)
    }

    fn portrait(&self, whole: &Value) -> Portrait {
        let mut portrait = Portrait::default();
        let is_human = self.values(INSTANCE_OF).any(|class| class["id"] == HUMAN);
        portrait.class = is_human.then_some(EntityClass::Person);
        // Where sources disagree, the item has several dates, and none of them settles anything.
        portrait.life = LIFE.map(|property| {
            let dates: Vec<When> = self.values(property).filter_map(date).collect();
            dates
                .first()
                .copied()
                .filter(|first| dates.iter().all(|date| date.year() == first.year()))
        });
        let texts = |terms: &'_ Value| -> Vec<String> {
            let terms = terms.as_object().into_iter().flat_map(|by_language| by_language.values());
            let each = terms
                .flat_map(|term| term.as_array().map_or(std::slice::from_ref(term), Vec::as_slice));
            each.filter_map(|term| Some(term["value"].as_str()?.to_owned())).collect()
        };
        let labels = texts(&whole["labels"]);
        labels.iter().for_each(|label| portrait.add_name(Role::Heading, label));
        texts(&whole["aliases"]).iter().for_each(|alias| portrait.add_name(Role::Variant, alias));
        let usual =
            ["en", "mul"].iter().find_map(|language| whole["labels"][language]["value"].as_str());
        portrait.label =
            usual.or(labels.first().map(String::as_str)).unwrap_or_default().to_owned();
        portrait
    }
}

/// Days are kept only in the Gregorian calendar, and years only in our era, which Wikidata counts as we do.
fn date(value: &Value) -> Option<When> {
    let time = value["time"].as_str()?.strip_prefix('+')?;
    let precision = value["precision"].as_u64().filter(|precision| *precision >= YEAR_PRECISION)?;
    let gregorian = value["calendarmodel"].as_str().is_some_and(|model| model.ends_with(GREGORIAN));
    When::read(time.get(..if gregorian && precision > YEAR_PRECISION + 1 { 10 } else { 4 })?)
}

/// Visits each item for which `joins` holds, and returns the number that could not be read.
pub(super) fn read(
    input: Input,
    schemes: &Schemes,
    joins: impl Fn(&[Key]) -> Result<bool>,
    visit: &mut impl FnMut(Cluster) -> Result<()>,
) -> Result<u64> {
    let name = input.name().to_owned();
    let mut objects = Objects { reader: input.read_from(0) };
    let (mut bytes, mut items, mut unread) = (Vec::new(), 0_u64, 0);
    let mut take = |bytes: &[u8]| -> Result<bool> {
        let Ok(item) = serde_json::from_slice::<Item>(bytes) else { return Ok(false) };
        if let Some(members) = item.members(schemes) {
            let whole = joins(&members)?.then(|| serde_json::from_slice(bytes).ok()).flatten();
            let portrait = whole.map(|whole| item.portrait(&whole));
            visit(Cluster {
                origin: members[0].to_string(),
                members,
                portrait,
                ..Cluster::default()
            })?;
        }
        Ok(!item.id.is_empty())
    };
    while objects.next(&mut bytes).map_err(|problem| fault(&name, None, problem))? {
        if take(&bytes)? {
            items += 1;
            continue;
        }
        let wrapper: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let before = items;
        for item in
            wrapper["entities"].as_object().into_iter().flat_map(|entities| entities.values())
        {
            items += u64::from(take(item.to_string().as_bytes())?);
        }
        unread += u64::from(items == before);
    }
    if items == 0 {
        Err(fault(&name, None, "this JSON holds no Wikidata item"))
    } else {
        Ok(unread)
    }
}

/// Cuts a stream into its outermost objects without parsing them.
struct Objects {
    reader: Box<dyn BufRead>,
}

impl Objects {
    fn next(&mut self, object: &mut Vec<u8>) -> std::result::Result<bool, String> {
        object.clear();
        let (mut depth, mut in_string, mut escaped) = (0_u32, false, false);
        loop {
            let chunk = self.reader.fill_buf().map_err(|error| error.to_string())?;
            if chunk.is_empty() {
                return if depth > 0 {
                    Err("the file ends in the middle of an item".into())
                } else {
                    Ok(false)
                };
            }
            let (mut start, mut end) = ((depth > 0).then_some(0), None);
            for (at, &byte) in chunk.iter().enumerate() {
                match byte {
                    _ if escaped => escaped = false,
                    b'\\' => escaped = in_string,
                    b'"' => in_string = !in_string,
                    b'{' if !in_string => (start, depth) = (start.or(Some(at)), depth + 1),
                    b'}' if !in_string && depth > 1 => depth -= 1,
                    b'}' if !in_string && depth == 1 => {
                        end = Some(at + 1);
                        break;
                    }
                    _ => {}
                }
            }
            let used = end.unwrap_or(chunk.len());
            object.extend_from_slice(&chunk[start.unwrap_or(used)..used]);
            self.reader.consume(used);
            if object.len() > LARGEST_ITEM {
                return Err(format!("an item is larger than {} MiB", LARGEST_ITEM >> 20));
            } else if end.is_some() {
                return Ok(true);
            }
        }
    }
}
