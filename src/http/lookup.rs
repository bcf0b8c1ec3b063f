//! `/lookup`: from an external identifier or an exact heading to our entity.

use std::sync::Arc;

use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::json;

use super::browser::is_browser;
use super::pages::{self, Visit};
use super::{Problem, Site};
use crate::align;
use crate::rdf::Address;
use crate::store::View;

/// Any of these may hold the text.
const TEXT_PARAMETERS: [&str; 7] = ["q", "id", "uri", "identifier", "value", "heading", "label"];
const USAGE: &str = "Give an identifier or an exact heading, as in lookup?q=viaf:24602065.";

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/lookup", get(by_query)).route("/lookup/{*text}", get(by_path))
}

async fn by_query(
    State(site): State<Arc<Site>>,
    Query(parameters): Query<Vec<(String, String)>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let schemes = view.directory().publishing_mapper().map_err(Problem::internal)?.schemes();
        let given = || {
            parameters
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str()))
                .filter(|(_, value)| !value.trim().is_empty())
        };
        let scheme = given().find(|(name, _)| *name == "scheme").map(|(_, scheme)| scheme);
        if let Some(scheme) = scheme.filter(|scheme| schemes.named(scheme).is_none()) {
            return Err(Problem::bad_request(format!("There is no scheme {scheme:?}.")));
        }
        let plain = given()
            .find(|(name, _)| TEXT_PARAMETERS.contains(name))
            .map(|(_, text)| (scheme, text));
        let by_scheme = || {
            given()
                .find(|(name, _)| schemes.named(name).is_some())
                .map(|(name, text)| (Some(name), text))
        };
        let (scheme, text) = plain.or_else(by_scheme).ok_or_else(|| Problem::bad_request(USAGE))?;
        answer(site, view, &uri, &headers, text, align::look_up(view, &site.index, scheme, text)?)
    })
    .await
}

/// `/lookup/viaf/24602065`, or the whole text as the path.
async fn by_path(
    State(site): State<Arc<Site>>,
    Path(text): Path<String>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let mut found = align::look_up(view, &site.index, None, &text)?;
        if let Some((scheme, number)) = text.split_once('/').filter(|_| found.is_empty()) {
            found = align::look_up(view, &site.index, Some(scheme), number)?;
        }
        answer(site, view, &uri, &headers, &text, found)
    })
    .await
}

fn answer(
    site: &Site,
    view: &View,
    uri: &Uri,
    headers: &HeaderMap,
    text: &str,
    found: Vec<Address>,
) -> Result<Response, Problem> {
    let link = |address: &Address| site.href(&format!("id/{address}"));
    let uncached = [(header::CACHE_CONTROL, "no-cache"), (header::VARY, "Accept")];
    match found.as_slice() {
        [] => return Err(Problem::not_found("No entity has this identifier or heading.")),
        [only] => {
            return Ok(
                (StatusCode::SEE_OTHER, uncached, [(header::LOCATION, link(only))]).into_response()
            );
        }
        _ => {}
    }
    let label = |address| Ok(view.label(address)?.map(|label| label.value).unwrap_or_default());
    let labels = found.iter().map(label).collect::<Result<Vec<String>, Problem>>()?;
    if is_browser(headers) {
        let page = pages::choices(&Visit::new(site, uri, headers), text, found.iter().zip(labels));
        return Ok(page
            .status(StatusCode::MULTIPLE_CHOICES)
            .header(header::VARY, "Accept")
            .answer(headers));
    }
    let result =
        |(address, label)| json!({ "id": view.iris().entity(address).as_str(), "label": label });
    let results: Vec<_> = found.iter().zip(labels).map(result).collect();
    let body = Json(json!({ "total": found.len(), "results": results }));
    Ok((StatusCode::MULTIPLE_CHOICES, uncached, body).into_response())
}
