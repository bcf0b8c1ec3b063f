//! An entity's page: live, awaited, retired, or as it once was.

mod describe;
mod editions;
mod names;
mod neighbours;
mod paging;
mod parts;
mod publications;
mod records;
mod relationships;
mod scout;
mod surroundings;
mod ties;

use askama::Template;
use oxigraph::model::Triple;

use self::neighbours::Neighbours;
use self::publications::Publications;
use self::records::{Parallels, Records};
use super::Visit;
use super::phrase::{Format, Phrase, Row, rows};
use super::picture::Picture;
use crate::export::in_profile;
use crate::frad::{Attribute, EntityClass};
use crate::http::asked::Asked;
use crate::http::representation::Representation;
use crate::rdf::{self, Address, Node, Nodes, Profile};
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
    parallel_records: Vec<Phrase>,
    facts: Vec<Row>,
    names: Vec<Row>,
    pictures: Vec<Picture>,
    relationships: Vec<Row>,
    own_parts: Vec<parts::Part>,
    publications: Publications<'a>,
    editions: Option<Row>,
    catalogue: Vec<Phrase>,
    /// The page is about a person with no date of death.
    may_be_alive: bool,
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
    let parallels = match past {
        None => Parallels::of(view, address, triples)?,
        Some(_) => Parallels::default(),
    };
    let nodes = Nodes::new(triples.iter().chain(&parallels.triples), visit.iris());
    let uri = visit.iris().entity(address);
    let records = &parallels.joined_to(uri.as_str(), &nodes);
    let (node, neighbours) = (records.own(), Neighbours::new(visit, view, records)?);
    let class = node.class();
    let label = node.label().map_or_else(|| Phrase::plain(address.key().id.as_str()), Phrase::from);

    let mut notices = Vec::from_iter(past.map(|version| Notice {
        text: visit.locale.fill("past-version", [("date", visit.locale.day(version.at))]),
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
    let publications = Publications::of(&neighbours)?;
    let page = EntityPage {
        visit,
        uri: uri.as_str(),
        is_retired: !matches!(standing, Standing::Live | Standing::Awaited),
        kind,
        label,
        other_scripts: names::other_scripts(node),
        notices,
        parallel_records: parallel_records(visit, records),
        facts: describe::facts(visit, records),
        names: names::names(visit, records),
        pictures: if past.is_none() { surroundings::pictures(&neighbours)? } else { Vec::new() },
        relationships: neighbours.rows()?,
        own_parts: parts::parts(&neighbours)?,
        editions: editions::editions(&neighbours, &publications.works)?,
        publications,
        catalogue: if *standing == Standing::Live { catalogue(visit, records) } else { Vec::new() },
        may_be_alive: class == Some(EntityClass::Person)
            && records.all().iter().all(|record| record.string(Attribute::DeathDate).is_none()),
        sources: records.list(visit, |record| describe::sources(visit, record)),
        identifiers: rows(records.gather(visit, |record| describe::identifiers(visit, record))),
        same_as: records.list(visit, |record| describe::same_as(visit, record)),
        record: describe::record(visit, node),
        history: if is_erased { Vec::new() } else { history(visit, view, address, past)? },
        formats: if is_erased || past.is_some() {
            Vec::new()
        } else {
            let mut formats = visit.formats(&format!("doc/{address}"));
            let href = visit.href(&format!("doc/{address}?format=json"));
            formats.push(Format { name: "JSON", media_type: "application/ld+json", href });
            formats
        },
        schema_org: class
            .filter(|_| past.is_none())
            .map(|_| schema_org(view, address, triples))
            .transpose()?,
    };
    // The page draws on parallel records, neighbours and their neighbours, so any change may be its own.
    Ok(visit.render(&page).modified(view.last_modified()?))
}

/// The other records that the page joins, each with all its authorized headings.
fn parallel_records(visit: &Visit, records: &Records<'_>) -> Vec<Phrase> {
    let entry = |(at, &record): (usize, &Node<'_>)| {
        let scripts = names::other_scripts(record).into_iter().map(|heading| heading.text);
        let heading = record.label().map(Phrase::from).unwrap_or_default();
        records.credit(visit, heading.to(visit.link(record.iri())).noting(scripts), &[at])
    };
    (1..).zip(records.others()).map(entry).collect()
}

/// A link for each record, since the catalogue keeps their publications apart.
fn catalogue(visit: &Visit, records: &Records<'_>) -> Vec<Phrase> {
    let link = |record: Node<'_>| {
        let address = visit.iris().address_of(record.iri())?;
        let href = visit.settings().catalogue.link(&address, &record.label()?.value)?;
        Some(Phrase::plain(visit.t("catalogue-link")).to(href))
    };
    records.list(visit, |record| link(record).into_iter().collect())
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
            Phrase::plain(visit.locale.day(version.at)).to(href).noting([visit.t(what).to_owned()]);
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
