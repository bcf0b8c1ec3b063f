//! `/api`: the page of routes.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, Uri};
use axum::response::Response;
use axum::routing::get;

use super::pages::{self, Visit};
use super::{Problem, Site};

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/api", get(page))
}

async fn page(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        Ok(pages::api(&Visit::new(site, &uri, &headers), view)?.answer(&headers))
    })
    .await
}
