//! Past versions (RFC 7089). A document is its own TimeGate, `?version=N` is a memento, and
//! `/timemap/…` lists them.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::asked::{Asked, locate};
use super::conditions::{http_date, parse_http_date};
use super::representation::{Representation, number};
use super::{Origin, Problem, Site};
use crate::rdf::Address;
use crate::store::{Standing, Version};

const LINK_FORMAT: &str = "application/link-format";
const MEMENTO_DATETIME: HeaderName = HeaderName::from_static("memento-datetime");

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/timemap/{*address}", get(time_map))
}

/// The memento that `?version=` names. An erased entity has none, and answers 410 whatever is asked.
pub(super) fn version_asked(asked: &Asked<'_>) -> Result<Option<Version>, Problem> {
    let wanted =
        number::<usize>(asked.uri, "version")?.filter(|_| asked.standing != Standing::Erased);
    let Some(wanted) = wanted else { return Ok(None) };
    // The stored triples may follow a stricter policy than this process has read yet.
    if asked.view.is_outdated()? {
        return Err(Problem::unavailable(
            "Past versions are unavailable while the publication is being rebuilt.",
        ));
    }
    let version =
        asked.view.history(&asked.address)?.into_iter().find(|version| version.number == wanted);
    version.map(Some).ok_or_else(|| Problem::not_found("The record has no such version."))
}

/// The redirect that `Accept-Datetime` asks for: to the version then current, or else the first.
pub(super) fn time_gate(asked: &Asked<'_>, origin: &Origin) -> Result<Option<Response>, Problem> {
    let Some(when) = asked.headers.get("accept-datetime") else { return Ok(None) };
    let when = when.to_str().ok().and_then(parse_http_date);
    let when = when.ok_or_else(|| {
        Problem::bad_request("Accept-Datetime must read like: Thu, 31 May 2007 20:35:00 GMT")
    })?;
    let versions = asked.view.history(&asked.address)?;
    let then = versions.iter().rfind(|version| version.at <= when).or(versions.first());
    Ok(then.map(|version| {
        let others = asked.uri.query().map(|query| format!("&{query}")).unwrap_or_default();
        let path = asked.site.href(asked.uri.path().trim_start_matches('/'));
        let headers = [
            (header::LOCATION, format!("{path}?version={}{others}", version.number)),
            (header::VARY, "Accept-Datetime".to_owned()),
            (header::LINK, links(origin, &asked.address)),
        ];
        (StatusCode::FOUND, headers).into_response()
    }))
}

/// Adds the headers that tie a document or memento to its kin.
pub(super) fn annotate(
    reply: Representation,
    asked: &Asked<'_>,
    origin: &Origin,
    past: Option<Version>,
) -> Representation {
    if matches!(asked.standing, Standing::Erased | Standing::Awaited) {
        return reply;
    }
    let reply = reply.header(header::LINK, links(origin, &asked.address));
    match past {
        Some(version) => reply.header(MEMENTO_DATETIME, http_date(version.at)),
        None => reply,
    }
}

fn links(origin: &Origin, address: &Address) -> String {
    let (document, map) =
        (origin.url(&format!("doc/{address}")), origin.url(&format!("timemap/{address}")));
    format!(
        "<{document}>; rel=\"original timegate\", <{map}>; rel=\"timemap\"; type=\"{LINK_FORMAT}\""
    )
}

async fn time_map(
    State(site): State<Arc<Site>>,
    origin: Origin,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |_, view| {
        let (address, standing) = locate(view, uri.path())?;
        if standing == Standing::Erased {
            return Err(Problem::new(StatusCode::GONE, "Gone."));
        }
        let document = origin.url(&format!("doc/{address}"));
        let mut lines = vec![
            format!("<{document}>; rel=\"original\""),
            format!("<{document}>; rel=\"timegate\""),
            format!(
                "<{}>; rel=\"self\"; type=\"{LINK_FORMAT}\"",
                origin.url(&format!("timemap/{address}"))
            ),
        ];
        let versions = view.history(&address)?;
        lines.extend(versions.iter().map(|Version { number, at, .. }| {
            let first = if *number == 1 { "first " } else { "" };
            let last = if *number == versions.len() { "last " } else { "" };
            format!(
                "<{document}?version={number}>; rel=\"{first}{last}memento\"; datetime=\"{}\"",
                http_date(*at)
            )
        }));
        Ok(Representation::new(LINK_FORMAT, lines.join(",\n") + "\n").answer(&headers))
    })
    .await
}
