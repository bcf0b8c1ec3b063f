//! `/changes`: the change log as Activity Streams, in the manner of the LD4 Entity Metadata
//! Management API. A page is named by the position that it follows, so a full one never changes.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, Uri, header};
use axum::response::Response;
use axum::routing::get;
use serde_json::{Value, json};

use super::browser::is_browser;
use super::pages::{self, Visit};
use super::representation::{Representation, number, parameter};
use super::{Origin, Problem, Site, negotiate};
use crate::rdf;
use crate::store::{Change, Document, View};

const PAGE: u32 = 500;
const MEDIA_TYPES: [(&str, &str); 3] = [
    (
        "application/ld+json",
        "application/ld+json; profile=\"https://www.w3.org/ns/activitystreams\"",
    ),
    ("application/activity+json", "application/activity+json"),
    ("application/json", "application/json"),
];

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/changes", get(changes))
}

/// The page that holds what happened after a position.
pub(super) fn page_url(origin: &Origin, after: u64) -> String {
    origin.url(&format!("changes?after={after}"))
}

async fn changes(
    State(site): State<Arc<Site>>,
    origin: Origin,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let after = number(&uri, "after")?;
    if is_browser(&headers) && parameter(&uri, "format").is_none_or(|format| format != "json") {
        let page = site.read(move |site, view| {
            after.map_or(Ok(()), |after| check_position(view, after))?;
            let page = pages::changes(&Visit::new(site, &uri, &headers), view, after)?;
            Ok(page.header(header::VARY, "Accept").answer(&headers))
        });
        return page.await;
    }
    let mut body = site
        .read(move |_, view| {
            after.map_or_else(|| entry_point(view, &origin), |after| page(view, &origin, after))
        })
        .await?;
    body["@context"] = json!([
        "https://www.w3.org/ns/activitystreams",
        "https://emm-spec.org/1.0/context.json",
        { "position": "http://schema.org/position" },
    ]);
    let media_type = negotiate(&headers, &MEDIA_TYPES).unwrap_or(MEDIA_TYPES[0].1);
    Ok(Representation::new(media_type, body.to_string())
        .header(header::VARY, "Accept")
        .answer(&headers))
}

fn entry_point(view: &View, origin: &Origin) -> Result<Value, Problem> {
    let total = view.count_changes()?;
    let on_last_page = (total.saturating_sub(1) % u64::from(PAGE)) as u32 + 1;
    Ok(json!({
        "id": origin.url("changes"),
        "type": "OrderedCollection",
        "summary": format!("Changes to {}", view.directory().settings().title()),
        "url": origin.url("dumps"),
        "totalItems": total,
        "first": page_link(origin, 0),
        "last": page_link(origin, view.position_before(view.stamp().position, on_last_page)?),
    }))
}

fn check_position(view: &View, after: u64) -> Result<(), Problem> {
    // Another server may have given that position a moment before this one has it.
    if after > view.stamp().position && !view.directory().takes_changes() {
        return Err(Problem::unavailable(format!(
            "This copy of the data has not reached position {after}. If it never does, the data has been restored from a backup: take a new dump."
        )));
    } else if !view.has_position(after)? {
        return Err(Problem::not_found(format!(
            "The feed has no position {after}. If it once had, the data has been restored from a backup: take a new dump."
        )));
    }
    Ok(())
}

fn page(view: &View, origin: &Origin, after: u64) -> Result<Value, Problem> {
    check_position(view, after)?;
    let position = view.stamp().position;
    let changes = view.changes(after, PAGE)?;
    let mut page = page_link(origin, after);
    page["partOf"] = json!({ "id": origin.url("changes"), "type": "OrderedCollection" });
    page["orderedItems"] = changes.iter().map(|change| activity(view, origin, change)).collect();
    if after > 0 {
        page["prev"] = page_link(origin, view.position_before(after, PAGE)?);
    }
    if let Some(last) = changes.last().filter(|last| last.position < position) {
        page["next"] = page_link(origin, last.position);
    }
    Ok(page)
}

fn page_link(origin: &Origin, after: u64) -> Value {
    json!({ "id": page_url(origin, after), "type": "OrderedCollectionPage" })
}

/// An activity names its entity and says nothing of it, so the feed holds nothing to withhold.
fn activity(view: &View, origin: &Origin, change: &Change) -> Value {
    let base = view.iris().base();
    let (id, route) = match &change.document {
        Document::Entity(address) => {
            (view.iris().entity(address).into_string(), format!("doc/{address}"))
        }
        Document::Terms => ([base, rdf::TERMS_PATH].concat(), rdf::TERMS_PATH.to_owned()),
        Document::Ontology => ([base, "ontology"].concat(), "ontology".to_owned()),
    };
    let at = change.at.to_string();
    json!({
        "id": format!("{base}changes#{}", change.position),
        "type": <&str>::from(change.activity),
        "position": change.position,
        "published": at,
        "object": { "id": id, "url": origin.url(&route), "updated": at },
    })
}
