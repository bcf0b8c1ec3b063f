//! The page that describes every route, with examples from the file that is loaded.

use askama::Template;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::Visit;
use super::phrase::Phrase;
use crate::frad::RecordKind;
use crate::http::representation::Representation;
use crate::rdf::Address;
use crate::store::{Result, View};

/// A route's patterns, its key in the locales, and examples. Blanks separate several.
type Route = (&'static str, &'static str, &'static str);

/// In an example: the address of a live record, its label, and the first word of that.
const PLACEHOLDERS: [&str; 3] = ["RECORD", "HEADING", "WORD"];

const SECTIONS: [(&str, &[Route]); 5] = [
    (
        "api-entities",
        &[
            ("id/{source}/{number}", "api-id", "id/RECORD"),
            (
                "doc/{source}/{number}",
                "api-doc",
                "doc/RECORD doc/RECORD.ttl doc/RECORD.jsonld doc/RECORD.nt doc/RECORD.rdf",
            ),
            ("doc/{source}/{number}.json", "api-json", "doc/RECORD.json schema.json"),
            (
                "doc/{source}/{number}?profile=",
                "api-profile",
                "doc/RECORD.ttl?profile=skos doc/RECORD.jsonld?profile=schema doc/RECORD?_profile=alt",
            ),
            ("timemap/{source}/{number}", "api-timemap", "timemap/RECORD doc/RECORD?version=1"),
        ],
    ),
    (
        "api-finding",
        &[
            ("search?q=", "api-search", "search?q=WORD&format=json search"),
            ("lookup?q= lookup/{scheme}/{number}", "api-lookup", "lookup?q=HEADING"),
            ("browse?from=", "api-browse", "browse"),
            (
                "sparql?query=",
                "api-sparql",
                "sparql \
                 sparql?query=SELECT%20*%20%7B?s%20?p%20?o%7D%20LIMIT%205&format=json",
            ),
            ("reconcile", "api-reconcile", "reconcile"),
            (
                "reconcile/suggest/{what} reconcile/properties reconcile/preview",
                "api-suggest",
                "reconcile/suggest/entity?prefix=WORD reconcile/suggest/type?prefix=per \
                 reconcile/properties?type=Person reconcile/preview?id=RECORD",
            ),
        ],
    ),
    (
        "api-copying",
        &[
            ("dumps", "api-dumps", "dumps"),
            (
                "dumps/{file} dumps/{state}/{file}",
                "api-dump-file",
                "dumps/nomina.nt.gz dumps/manifest.json dumps/SHA256SUMS",
            ),
            ("changes changes?after=", "api-changes", "changes changes?after=0&format=json"),
            (".well-known/void", "api-void", ".well-known/void"),
        ],
    ),
    (
        "api-vocabulary",
        &[
            ("ontology", "api-ontology", "ontology ontology.ttl"),
            ("shapes", "api-shapes", "shapes shapes.ttl"),
            ("terms", "api-terms", "terms terms.ttl"),
            ("scheme", "api-scheme", "scheme.ttl"),
            ("context.jsonld", "api-context", "context.jsonld"),
            ("schema.json", "api-schema", "schema.json"),
        ],
    ),
    (
        "api-site",
        &[
            ("robots.txt sitemap.xml sitemap-{n}.xml", "api-robots", "robots.txt sitemap.xml"),
            ("health", "api-health", "health"),
            // A proxy usually hides it.
            ("metrics", "api-metrics", ""),
            ("privacy", "api-privacy", "privacy"),
            ("api", "api-api", "api"),
            ("assets/{file}", "api-assets", "assets/icon.svg"),
        ],
    ),
];

/// How many addresses to look through for a live record, which should be an authority record.
const REACHES: [u32; 2] = [20, 20_000];

#[derive(Template)]
#[template(path = "api.html")]
struct ApiPage<'a> {
    visit: &'a Visit,
    has_record: bool,
    sections: [(&'static str, Vec<Entry>); 5],
}

struct Entry {
    patterns: Vec<&'static str>,
    key: &'static str,
    examples: Vec<Phrase>,
}

pub(in crate::http) fn api(visit: &Visit, view: &View) -> Result<Representation> {
    let values = example_record(view)?;
    let example = |template: &str| {
        let Some(place) = PLACEHOLDERS.iter().position(|name| template.contains(name)) else {
            let shown = percent_decode_str(template).decode_utf8_lossy();
            return Some(Phrase::plain(shown).to(visit.href(template)));
        };
        let (name, (shown, encoded)) = (PLACEHOLDERS[place], &values.as_ref()?[place]);
        let href = visit.href(&template.replace(name, encoded));
        Some(Phrase::plain(template.replace(name, shown)).to(href))
    };
    let entry = |&(patterns, key, examples): &Route| Entry {
        patterns: patterns.split(' ').collect(),
        key,
        examples: examples.split_whitespace().filter_map(example).collect(),
    };
    let sections = SECTIONS.map(|(title, routes)| (title, routes.iter().map(entry).collect()));
    Ok(visit.render(&ApiPage { visit, has_record: values.is_some(), sections }))
}

/// What each placeholder stands for, as it is shown and as it is linked.
fn example_record(view: &View) -> Result<Option<[(String, String); 3]>> {
    let is_publication = |address: &Address| address.kind() == RecordKind::Bibliographic;
    let mut found = None;
    for reach in REACHES {
        if found.as_ref().is_none_or(is_publication) {
            found = view.live_among(0, reach)?.into_iter().min_by_key(is_publication);
        }
    }
    let Some(address) = found else { return Ok(None) };
    let heading = view.label(&address)?.map(|label| label.value).unwrap_or_default();
    let word = heading.split([' ', ',']).next().unwrap_or_default();
    let text =
        |text: &str| (text.to_owned(), utf8_percent_encode(text, NON_ALPHANUMERIC).to_string());
    Ok(Some([(address.to_string(), address.to_string()), text(&heading), text(word)]))
}
