//! `/metrics` for Prometheus, and the access log.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::header;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use strum::IntoEnumIterator;

use super::schedule::Standing;
use super::{Problem, Site};
use crate::store::Setup;

const BUCKETS: [f64; 9] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0, f64::INFINITY];

/// Requests by their route's pattern, so that clients cannot add labels.
#[derive(Default)]
pub(super) struct Metrics(Mutex<BTreeMap<String, Route>>);

#[derive(Clone, Default)]
struct Route {
    statuses: BTreeMap<u16, u64>,
    within: [u64; BUCKETS.len()],
    seconds: f64,
}

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/metrics", get(metrics))
}

pub(super) async fn measure(
    State(site): State<Arc<Site>>,
    request: Request,
    next: Next,
) -> Response {
    let pattern =
        request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let (method, uri, start) = (request.method().clone(), request.uri().clone(), Instant::now());
    let response = next.run(request).await;
    let (status, seconds) = (response.status().as_u16(), start.elapsed().as_secs_f64());
    tracing::debug!(%method, path = uri.path(), status, seconds, "request");
    let mut routes = site.metrics.0.lock().unwrap_or_else(PoisonError::into_inner);
    let route = routes.entry(pattern).or_default();
    *route.statuses.entry(status).or_default() += 1;
    route.seconds += seconds;
    for (count, bound) in route.within.iter_mut().zip(BUCKETS) {
        *count += u64::from(seconds <= bound);
    }
    response
}

async fn metrics(State(site): State<Arc<Site>>) -> Result<Response, Problem> {
    site.read(|site, view| {
        let mut lines =
            request_lines(&site.metrics.0.lock().unwrap_or_else(PoisonError::into_inner));
        let counts = site.record_counts(view)?;
        let graph = crate::graph::figures(view.directory())?;
        let gauges = [
            ("live_records", "Records that describe an entity.", counts.total_live()),
            ("retired_records", "Merged, split and deleted records.", counts.retired),
            ("change_position", "The number of the last change.", view.stamp().position),
            (
                "graph_position",
                "The last change that SPARQL sees.",
                graph.as_ref().map_or(0, |(stamp, _)| stamp.position),
            ),
            (
                "graph_triples",
                "Triples that SPARQL sees.",
                graph.map_or(0, |(_, figures)| figures.triples),
            ),
        ];
        for (name, help, value) in gauges {
            lines.extend([family(name, "gauge", help), format!("nomina_{name} {value}")]);
        }
        lines.push(family(
            "setup_broken",
            "gauge",
            "1 while such a file of the operator's cannot be used.",
        ));
        lines.extend(Setup::iter().map(|setup| {
            format!(
                "nomina_setup_broken{{kind={:?}}} {}",
                <&str>::from(setup),
                u8::from(site.setup.is_broken(setup))
            )
        }));
        lines.extend(harvest_lines(&site.schedule.standings(view)?));
        Ok((
            [(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")],
            lines.join("\n") + "\n",
        )
            .into_response())
    })
    .await
}

fn harvest_lines(standings: &BTreeMap<String, Standing>) -> Vec<String> {
    let gauge = |name: &str, help: &str, value: fn(&Standing) -> i64| {
        let line = |(source, it)| format!("nomina_{name}{{source={source:?}}} {}", value(it));
        [vec![family(name, "gauge", help)], standings.iter().map(line).collect()].concat()
    };
    let last_success = gauge(
        "harvest_last_success_timestamp_seconds",
        "When a harvest last ended well; 0 if none has.",
        |it| it.last_success.unwrap_or(0),
    );
    let failing = gauge("harvest_failing", "1 if the last scheduled harvest failed.", |it| {
        it.is_failing.into()
    });
    [last_success, failing].concat()
}

fn request_lines(routes: &BTreeMap<String, Route>) -> Vec<String> {
    let mut lines = vec![family("http_requests_total", "counter", "Requests answered.")];
    for (pattern, route) in routes {
        let line = |(status, count)| {
            format!("nomina_http_requests_total{{route={pattern:?},status=\"{status}\"}} {count}")
        };
        lines.extend(route.statuses.iter().map(line));
    }
    let name = "http_request_duration_seconds";
    lines.push(family(name, "histogram", "Time to the start of the reply."));
    for (pattern, route) in routes {
        for (count, bound) in route.within.iter().zip(BUCKETS) {
            let bound = if bound.is_finite() { bound.to_string() } else { "+Inf".to_owned() };
            lines.push(format!("nomina_{name}_bucket{{route={pattern:?},le=\"{bound}\"}} {count}"));
        }
        lines.push(format!("nomina_{name}_sum{{route={pattern:?}}} {}", route.seconds));
        lines.push(format!(
            "nomina_{name}_count{{route={pattern:?}}} {}",
            route.statuses.values().sum::<u64>()
        ));
    }
    lines
}

fn family(name: &str, kind: &str, help: &str) -> String {
    format!("# HELP nomina_{name} {help}\n# TYPE nomina_{name} {kind}")
}
