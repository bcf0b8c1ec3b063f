//! An answer as JSON and as CSV. Programs rely on the order of keys and columns: add at the end.

use std::collections::BTreeMap;
use std::io;

use serde::Serialize;
use serde_json::json;
use strum::IntoEnumIterator;

use super::answer::{Answer, Answered, Loosened, Results};
use super::entry::NameKind;
use super::facets::{Breakdown, Facet};
use super::index::Hit;
use crate::rdf::Iris;
use crate::spreadsheet::guard;

#[derive(Serialize)]
struct Reply<'a> {
    results: Vec<Described<'a>>,
    total: usize,
    loosened: Option<&'a Loosened>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counts: Option<BTreeMap<&'static str, Vec<Count<'a>>>>,
}

#[derive(Serialize)]
struct Plain<'a> {
    id: String,
    label: &'a str,
    matched: Matched<'a>,
    page: String,
    r#type: Option<&'static str>,
}

#[derive(Serialize)]
struct Matched<'a> {
    kind: NameKind,
    name: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cancelled: bool,
}

#[derive(Serialize)]
struct Described<'a> {
    #[serde(flatten)]
    plain: Plain<'a>,
    description: String,
    years: [Option<i32>; 2],
    occupations: Vec<&'a str>,
    places: Vec<&'a str>,
    publications: usize,
    loosened: Option<&'a Loosened>,
}

#[derive(Serialize)]
struct Count<'a> {
    value: &'a str,
    count: usize,
}

impl<'a> Plain<'a> {
    fn new(hit: &'a Hit, cancelled: bool, iris: &Iris) -> Self {
        Self {
            id: iris.entity(&hit.address).into_string(),
            label: &hit.label.value,
            matched: Matched { kind: hit.kind, name: &hit.matched.value, cancelled },
            page: format!("{}id/{}", iris.base_path(), hit.address),
            r#type: hit.class.map(Into::into),
        }
    }
}

fn counts(breakdown: &Breakdown) -> BTreeMap<&'static str, Vec<Count<'_>>> {
    let kinds = breakdown.kinds.iter().map(|&(class, count)| Count { value: class.into(), count });
    let values = |facet| breakdown.of(facet).map(|(value, count)| Count { value, count }).collect();
    Facet::iter()
        .map(|facet| (facet.into(), values(facet)))
        .chain([("kind", kinds.collect())])
        .collect()
}

impl Results {
    /// `page` is a path, which keeps a visitor on the host that they came to.
    pub fn to_json(&self, iris: &Iris) -> serde_json::Value {
        let results: Vec<_> = self.hits.iter().map(|hit| Plain::new(hit, false, iris)).collect();
        json!({"total": self.total, "results": results})
    }
}

impl Answer {
    pub(crate) fn as_json<'a>(&'a self, iris: &Iris) -> impl Serialize + use<'a> {
        let described =
            |Answered { hit, is_cancelled, loosened, sketch }: &'a Answered| Described {
                plain: Plain::new(hit, *is_cancelled, iris),
                description: sketch.description(hit),
                years: sketch.years,
                occupations: sketch.values(Facet::Occupation).collect(),
                places: sketch.values(Facet::Place).collect(),
                publications: sketch.publication_count(),
                loosened: loosened.as_ref(),
            };
        Reply {
            results: self.hits.iter().map(described).collect(),
            total: self.total,
            loosened: self.loosened.as_ref(),
            counts: self.counts.as_ref().map(counts),
        }
    }

    /// With a byte-order mark, by which spreadsheets know UTF-8.
    pub(crate) fn to_csv(&self, iris: &Iris) -> io::Result<Vec<u8>> {
        const HEADER: &str = "\u{feff}id,label,type,first_year,last_year,occupations,places,countries,\
            languages,publications,description,matched,matched_kind,loosened,without\r\n";
        let mut csv = csv::WriterBuilder::new()
            .terminator(csv::Terminator::CRLF)
            .from_writer(Vec::from(HEADER));
        for answered @ Answered { hit, loosened, sketch, .. } in &self.hits {
            let text = |text: &str| guard(text).into_owned();
            let all = |facet| text(&sketch.values(facet).collect::<Vec<_>>().join(" | "));
            let [first, last] =
                sketch.years.map(|year| year.map(|it| it.to_string()).unwrap_or_default());
            csv.write_record([
                iris.entity(&hit.address).into_string(),
                text(&hit.label.value),
                hit.class.map(<&str>::from).unwrap_or_default().to_owned(),
                first,
                last,
                all(Facet::Occupation),
                all(Facet::Place),
                all(Facet::Country),
                all(Facet::Language),
                sketch.publication_count().to_string(),
                text(&sketch.description(hit)),
                text(&hit.matched.value),
                answered.matched_kind().to_owned(),
                loosened.as_ref().map_or("", |it| it.how.into()).to_owned(),
                text(&loosened.as_ref().map(|it| it.without.join(" ")).unwrap_or_default()),
            ])?;
        }
        csv.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}
