//! What to fetch about a candidate by data extension, and how to read the cells.

use serde_json::Value;

use crate::align::matching::Portrait;
use crate::align::property::Property;
use crate::align::when::When;
use crate::frad::Schemes;

/// The qualifier by which Wikidata marks a date as "circa" or "presumably".
const SOURCING_CIRCUMSTANCES: &str = "P1480";

/// One of the service's properties, with what it means to the matcher.
#[derive(Debug)]
pub(super) struct Fact {
    id: String,
    pub property: Property,
    /// A date of a Wikibase, whose service writes "the 19th century" as 1 January 1850 or the like.
    /// Only its parts are left out where they are not known.
    in_parts: bool,
}

pub(super) fn text_of(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_number().map(ToString::to_string))
}

fn cells<'r>(row: &'r Value, id: &str) -> impl Iterator<Item = &'r Value> + use<'r> {
    row[id].as_array().into_iter().flatten()
}

fn texts(row: &Value, id: &str) -> Vec<String> {
    let text = |cell: &Value| {
        ["str", "date", "int", "float", "name"].iter().find_map(|form| text_of(cell.get(form)?))
    };
    cells(row, id).filter_map(text).collect()
}

impl Fact {
    pub fn new(id: &str, property: Property) -> Self {
        let whole = id.strip_suffix("@year").unwrap_or(id);
        let in_parts = whole.strip_prefix('P').is_some_and(|number| number.parse::<u32>().is_ok());
        Self { id: if in_parts { whole } else { id }.to_owned(), property, in_parts }
    }

    /// The id under which a query states our value.
    pub fn pid(&self) -> String {
        [self.id.as_str(), if self.in_parts { "@year" } else { "" }].concat()
    }

    /// The id of a date's doubts, which not every version of the service knows.
    pub fn qualifier(&self) -> Option<String> {
        self.in_parts.then(|| format!("{}_{SOURCING_CIRCUMSTANCES}", self.id))
    }

    /// The ids to fetch, short of the qualifier.
    pub fn columns(&self) -> Vec<String> {
        if !self.in_parts {
            return vec![self.id.clone()];
        }
        ["@year", "@month", "@day"].map(|part| [self.id.as_str(), part].concat()).to_vec()
    }

    pub fn give_to(&self, portrait: &mut Portrait, row: &Value, schemes: &Schemes) {
        let columns = self.columns();
        let ([years, months, days], Some(doubts)) = (&columns[..], &self.qualifier()) else {
            return texts(row, &self.id)
                .iter()
                .for_each(|text| self.property.give_to(portrait, text, schemes));
        };
        let numbers = |id: &str| -> Vec<Option<i32>> {
            let number = |cell: &Value| {
                let text =
                    ["float", "int", "str"].iter().find_map(|form| text_of(cell.get(form)?))?;
                Some(text.parse::<f64>().ok()? as i32)
            };
            cells(row, id).map(number).collect()
        };
        let (years, is_doubted) =
            (numbers(years), cells(row, doubts).any(|cell| cell["id"].is_string()));
        let [months, days] = [months, days].map(|id| numbers(id));
        for (at, year) in years.iter().enumerate() {
            let Some(year) = *year else { continue };
            // Where one of several dates lacks a part, the first that is given is held against all.
            let part = |parts: &[Option<i32>]| {
                let part = if parts.len() == years.len() {
                    parts[at]
                } else {
                    parts.first().copied().flatten()
                };
                u8::try_from(part?).ok()
            };
            let when = When::between(year, year).on(part(&months), part(&days));
            let end = usize::from(self.property == Property::DeathDate);
            portrait.add_date(end, Some(if is_doubted { when.doubted() } else { when }));
        }
    }
}
