//! `/reconcile`: the Reconciliation Service API 0.2, as OpenRefine uses it.

use std::sync::Arc;

use askama::Template;
use axum::extract::{Path, Query, RawQuery, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use bytes::Bytes;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Origin, Problem, Site};
use crate::align::{self, Preview, Reconciler};

const PREVIEW_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new()
        .route("/reconcile", get(endpoint).post(endpoint))
        .route("/reconcile/", get(endpoint).post(endpoint))
        .route("/reconcile/suggest/{what}", get(suggest))
        .route("/reconcile/properties", get(properties))
        .route("/reconcile/preview", get(preview))
}

impl From<align::Error> for Problem {
    fn from(error: align::Error) -> Self {
        match error {
            align::Error::Request(message) => Self::bad_request(message),
            align::Error::TooMuch(message) => Self::new(StatusCode::PAYLOAD_TOO_LARGE, message),
            other => Self::internal(format_args!("{:#}", anyhow::Error::from(other))),
        }
    }
}

#[derive(Deserialize)]
struct Asked {
    #[serde(default)]
    prefix: String,
    #[serde(default)]
    cursor: usize,
    #[serde(rename = "type")]
    kind: Option<String>,
    limit: Option<usize>,
    #[serde(default)]
    id: String,
}

#[derive(Template)]
#[template(path = "preview.html")]
struct PreviewPage {
    link: String,
    preview: Preview,
}

/// Clients parse every reply as JSON, so failures are JSON too.
async fn reply(
    site: Arc<Site>,
    work: impl FnOnce(&Reconciler<'_>, &Site) -> Result<Value, Problem> + Send + 'static,
) -> Response {
    match site.search(|site, view| work(&Reconciler::new(view, &site.index)?, site)).await {
        Ok(reply) => Json(reply).into_response(),
        Err(Problem { status, message }) => {
            (status, Json(json!({ "status": "error", "message": message }))).into_response()
        }
    }
}

async fn endpoint(
    State(site): State<Arc<Site>>,
    origin: Origin,
    RawQuery(query): RawQuery,
    body: Bytes,
) -> Response {
    reply(site, move |reconciler, site| {
        let mut fields = form_urlencoded::parse(&body)
            .chain(form_urlencoded::parse(query.as_deref().unwrap_or_default().as_bytes()));
        match fields.find(|(name, _)| name == "queries" || name == "extend") {
            Some((name, batch)) if name == "queries" => Ok(reconciler.queries(&batch)?),
            Some((_, request)) => Ok(reconciler.extend(&request)?),
            None if body.is_empty() => {
                Ok(reconciler.manifest(site.directory().settings().title(), &origin.url("")))
            }
            None => Err(Problem::bad_request(
                "Post a URL-encoded form with the field queries or extend.",
            )),
        }
    })
    .await
}

async fn suggest(
    State(site): State<Arc<Site>>,
    Path(what): Path<String>,
    Query(asked): Query<Asked>,
) -> Response {
    reply(site, move |reconciler, _| match what.as_str() {
        "entity" => {
            Ok(reconciler.suggest_entities(&asked.prefix, asked.kind.as_deref(), asked.cursor)?)
        }
        "type" => Ok(reconciler.suggest_types(&asked.prefix, asked.cursor)),
        "property" => Ok(reconciler.suggest_properties(&asked.prefix, asked.cursor)),
        _ => Err(Problem::not_found("There are suggestions for entity, type and property.")),
    })
    .await
}

async fn properties(State(site): State<Arc<Site>>, Query(asked): Query<Asked>) -> Response {
    reply(site, move |reconciler, _| {
        Ok(reconciler.propose_properties(asked.kind.as_deref(), asked.limit))
    })
    .await
}

async fn preview(
    State(site): State<Arc<Site>>,
    Query(asked): Query<Asked>,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let preview = Reconciler::new(view, &site.index)?.preview(&asked.id)?;
        let preview = preview.ok_or_else(|| Problem::not_found("No live entity has this id."))?;
        let page = PreviewPage { link: site.href(&format!("id/{}", preview.address)), preview };
        let page = page.render().map_err(Problem::internal)?;
        Ok(([(header::CONTENT_SECURITY_POLICY, PREVIEW_POLICY)], Html(page)).into_response())
    })
    .await
}
