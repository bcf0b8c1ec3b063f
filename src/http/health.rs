//! `/health`

use std::sync::Arc;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use jiff::Timestamp;
use serde::Serialize;

use super::{Problem, Site};
use crate::publish;

#[derive(Serialize)]
struct Health {
    position: u64,
    problems: Vec<String>,
    status: &'static str,
    harvests: Vec<Harvest>,
}

#[derive(Serialize)]
struct Harvest {
    source: String,
    last_success: Option<String>,
    failing: bool,
}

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
        let mut harvests = Vec::new();
        for (source, standing) in site.schedule.standings(view)? {
            // The server still serves all that it has, so it stays in service.
            if standing.is_failing {
                problems.push(format!("the last harvest into {source} failed; see the log"));
            }
            let last = standing.last_success.and_then(|at| Timestamp::from_second(at).ok());
            let last = last.map(|last| last.to_string());
            harvests.push(Harvest { source, last_success: last, failing: standing.is_failing });
        }
        let position = view.stamp().position;
        let body = Health { position, problems, status, harvests };
        Ok((code, [(header::CACHE_CONTROL, "no-store")], Json(body)).into_response())
    })
    .await
}
