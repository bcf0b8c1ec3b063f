//! An entity's page: live, awaited, retired, or as it once was.

mod describe;
mod links;
mod parts;
mod publications;
mod surroundings;

use crate::http::representation::Representation;
use askama::Template;
use jiff::Timestamp;
use oxigraph::model::Triple;

pub(super) use self::describe::value;
use self::links::Neighbours;
use self::publications::Publications;
use super::Visit;
use super::phrase::{Format, Phrase, Row};
use super::picture::Picture;
use crate::export::in_profile;
use crate::http::asked::Asked;
use crate::rdf::{self, Address, Nodes, Profile};
use crate::store::{Outcome, Result, Standing, Version, View};

/// The embedded JSON-LD leaves out the links to an entity that has more triples than this.
const MOST_EMBEDDED: usize = 400;
const MOST_VERSIONS: usize = 8;

struct Notice {
    text: String,
    links: Vec<Phrase>,
}

#[derive(Template)]
#[template(path = "entity.html")]
struct EntityPage<'a> {
    visit: &'a Visit,
    uri: &'a str,
    is_retired: bool,
    kind: String,
    label: Phrase,
    other_scripts: Vec<Phrase>,
    notices: Vec<Notice>,
    facts: Vec<Row>,
    names: Vec<Row>,
    pictures: Vec<Picture>,
    relationships: Vec<Row>,
    own_parts: Vec<parts::Part>,
    publications: Publications,
    sources: Vec<Phrase>,
    identifiers: Vec<Row>,
    same_as: Vec<Phrase>,
    record: Vec<Row>,
    history: Vec<Phrase>,
    formats: Vec<Format>,
    /// JSON that is safe inside a `script` element.
    schema_org: Option<String>,
}

/// The page of an entity's triples: today's, or those of a `past` version.
pub(in crate::http) fn entity(
    asked: &Asked<'_>,
    triples: &[Triple],
    past: Option<Version>,
) -> Result<Representation> {
    let Asked { view, address, standing, .. } = asked;
    let visit = &Visit::new(asked.site, asked.uri, asked.headers);
    let (nodes, uri) = (Nodes::new(triples, visit.iris()), visit.iris().entity(address));
    let node = nodes.get(uri.as_str());
    let class = node.class();
    let neighbours = Neighbours::new(visit, view, node);
    let label = node.label().map_or_else(|| Phrase::plain(address.key().id.as_str()), Phrase::from);

    let mut notices = Vec::from_iter(past.map(|version| Notice {
        text: visit.locale.fill("past-version", [("date", day(visit, version.at))]),
        links: vec![Phrase::plain(visit.t("present-version")).to(visit.page_of(address))],
    }));
    let kind = match class {
        Some(class) => visit.locale.term(class.into()).to_owned(),
        None => {
            let (key, links) =
                explain(&neighbours, standing, node.label().map(|label| label.value))?;
            notices.push(Notice { text: visit.t(&format!("{key}-text")).to_owned(), links });
            visit.t(key).to_owned()
        }
    };
    let is_erased = *standing == Standing::Erased;
    let page = EntityPage {
        visit,
        uri: uri.as_str(),
        is_retired: !matches!(standing, Standing::Live | Standing::Awaited),
        kind,
        label,
        other_scripts: describe::other_scripts(node),
        notices,
        facts: describe::facts(visit, node),
        names: describe::names(visit, node),
        pictures: if past.is_none() { surroundings::pictures(&neighbours)? } else { Vec::new() },
        relationships: neighbours.rows()?,
        own_parts: parts::parts(&neighbours)?,
        publications: Publications::of(&neighbours)?,
        sources: describe::sources(visit, node),
        identifiers: describe::identifiers(visit, node),
        same_as: describe::same_as(visit, node),
        record: describe::record(visit, node),
        history: if is_erased { Vec::new() } else { history(visit, view, address, past)? },
        formats: if is_erased || past.is_some() {
            Vec::new()
        } else {
            visit.formats(&format!("doc/{address}"))
        },
        schema_org: class
            .filter(|_| past.is_none())
            .map(|_| schema_org(view, address, triples))
            .transpose()?,
    };
    Ok(visit.render(&page))
}

/// Why there is no entity here, as a key of the locale, and where to go instead.
fn explain(
    neighbours: &Neighbours<'_>,
    standing: &Standing,
    label: Option<String>,
) -> Result<(&'static str, Vec<Phrase>)> {
    let visit = neighbours.visit;
    let successors = |addresses: &[Address]| -> Result<Vec<Phrase>> {
        addresses
            .iter()
            .map(|address| neighbours.phrase(visit.iris().entity(address).as_str()))
            .collect()
    };
    let search = |label| {
        Phrase::plain(visit.t("search-for-name")).to(visit.href_with("search", [("q", label)]))
    };
    Ok(match standing {
        Standing::Merged(survivor) => ("merged", successors(std::slice::from_ref(survivor))?),
        Standing::Split(parts) => ("split", successors(parts)?),
        Standing::Awaited | Standing::Unknown => {
            ("awaited", label.map(search).into_iter().collect())
        }
        // A record that is live today may have been withdrawn in the version shown.
        Standing::Deleted | Standing::Live => ("deleted", label.map(search).into_iter().collect()),
        Standing::Erased => ("erased", Vec::new()),
    })
}

fn day(visit: &Visit, moment: Timestamp) -> String {
    visit.locale.date(&moment.strftime("%Y-%m-%d").to_string())
}

/// The latest versions, newest first.
fn history(
    visit: &Visit,
    view: &View,
    address: &Address,
    shown: Option<Version>,
) -> Result<Vec<Phrase>> {
    let versions = view.history(address)?;
    let entry = |version: &Version| {
        let what = match (version.outcome, version.number) {
            (Outcome::Accepted, 1) => "history-first",
            (Outcome::Accepted, _) => "history-changed",
            _ => "history-retired",
        };
        let href = visit.href(&format!("doc/{address}?version={}", version.number));
        let link =
            Phrase::plain(day(visit, version.at)).to(href).noting([visit.t(what).to_owned()]);
        Phrase { is_current: shown == Some(*version), ..link }
    };
    let mut entries: Vec<Phrase> = versions.iter().rev().take(MOST_VERSIONS).map(entry).collect();
    if versions.len() > MOST_VERSIONS {
        let timemap = visit.href(&format!("timemap/{address}"));
        entries.push(Phrase::plain(visit.t("history-all")).to(timemap));
    }
    Ok(entries)
}

fn schema_org(view: &View, address: &Address, triples: &[Triple]) -> Result<String> {
    let iris = view.iris();
    let triples =
        if triples.len() > MOST_EMBEDDED { view.own_triples(address)? } else { triples.to_vec() };
    let described = in_profile(view, Profile::Schema, triples);
    Ok(String::from_utf8_lossy(&rdf::json_line(&described, iris.entity(address).as_str(), iris))
        .into_owned())
}
