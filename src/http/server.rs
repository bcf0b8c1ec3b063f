//! Listening, the headers that every reply has, and stopping without cutting anyone off.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use axum::http::{HeaderValue, Method, header};
use axum::{Router, middleware};
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::cors::{AllowHeaders, Any, CorsLayer};
use tower_http::set_header::SetResponseHeaderLayer;

use super::connections::{self, Patience};
use super::{Problem, Site, compression, metrics, pages, vocabulary, watch};
use crate::store::Directory;

/// How long requests under way may take after SIGTERM.
const DRAIN: Duration = Duration::from_secs(30);
const PATIENCE: Patience =
    Patience { sending: Duration::from_secs(20), reading: Duration::from_secs(120) };

/// Serves a directory until SIGTERM or SIGINT.
pub fn serve(listener: std::net::TcpListener, directory: Directory) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(64)
        .enable_all()
        .build()?;
    let served = runtime.block_on(async {
        let site = Arc::new(Site::new(directory));
        watch::start(&site);
        let stopping = stop_signal()?;
        let server = connections::serve(
            TcpListener::from_std(listener)?,
            app(site),
            PATIENCE,
            stopping.clone(),
        );
        tokio::select! {
            () = server => Ok(()),
            () = async { stopping.cancelled().await; tokio::time::sleep(DRAIN).await } => Ok(()),
        }
    });
    // A dump or an index still being made is safe to abandon.
    runtime.shutdown_background();
    tracing::info!("stopped");
    served
}

fn stop_signal() -> io::Result<CancellationToken> {
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let stopping = CancellationToken::new();
    let token = stopping.clone();
    tokio::spawn(async move {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
        tracing::info!("finishing the requests under way");
        token.cancel();
    });
    Ok(stopping)
}

fn app(site: Arc<Site>) -> Router {
    let cors = CorsLayer::new()
        .allow_origin(Any)
        .allow_methods([Method::GET, Method::HEAD, Method::POST])
        .allow_headers(AllowHeaders::mirror_request())
        .expose_headers(Any)
        .max_age(Duration::from_secs(86_400))
        .vary([]);
    let no_sniffing = HeaderValue::from_static("nosniff");
    let prefix = site.href("").trim_end_matches('/').to_owned();
    let routes = super::routes()
        .fallback(async || Problem::not_found("There is nothing at this address."))
        .layer(middleware::from_fn_with_state(site.clone(), vocabulary::scheme_at_the_base))
        .layer(middleware::from_fn_with_state(site.clone(), pages::explain_problems))
        .layer(middleware::from_fn(compression::compress))
        .layer(CatchPanicLayer::new())
        .layer(middleware::from_fn_with_state(site.clone(), metrics::measure))
        .layer(cors)
        .layer(SetResponseHeaderLayer::if_not_present(header::X_CONTENT_TYPE_OPTIONS, no_sniffing))
        .with_state(site);
    if prefix.is_empty() {
        return routes;
    }
    // A proxy may pass the base's path on or strip it. Links always carry it.
    Router::new()
        .without_v07_checks()
        .nest_service(&prefix, routes.clone())
        .fallback_service(routes)
}
