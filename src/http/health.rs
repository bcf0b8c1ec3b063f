//! `/health`

use std::sync::Arc;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};

use super::{Problem, Site};
use crate::publish;

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/health", get(health))
}

async fn health(State(site): State<Arc<Site>>) -> Result<Response, Problem> {
    site.read(|site, view| {
        let directory = view.directory();
        let mut problems = publish::lacking_indexes(directory)?;
        // Indexes that are current for triples which could not be made again under a new policy.
        let is_stuck = site.upkeep.failure().is_some() && view.is_outdated()?;
        let (code, status) = if !is_stuck && publish::indexes_are_current(directory)? {
            (StatusCode::OK, "ok")
        } else if problems.is_empty() && site.is_importing()? {
            // An import that is still at work is no reason to take a server out of service.
            (StatusCode::OK, "importing")
        } else {
            problems.extend(site.upkeep.failure());
            (StatusCode::SERVICE_UNAVAILABLE, "catching up")
        };
        let faults = site.setup.problems();
        let (code, status) = match code {
            _ if site.setup.keeps_lax_policy(directory) => {
                (StatusCode::SERVICE_UNAVAILABLE, "misconfigured")
            }
            StatusCode::OK if !faults.is_empty() => (code, "misconfigured"),
            _ => (code, status),
        };
        problems.extend(faults);
        let position = view.stamp().position;
        let body =
            serde_json::json!({ "status": status, "position": position, "problems": problems });
        Ok((code, [(header::CACHE_CONTROL, "no-store")], Json(body)).into_response())
    })
    .await
}
