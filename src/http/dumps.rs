//! `/dumps`: the whole graph, made when it is first asked for after a change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::{self, State};
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::json;
use tokio::sync::Mutex;
use tokio_util::io::ReaderStream;

use super::browser::is_browser;
use super::{Origin, Problem, Site, changes, pages};
use crate::export::{self, Dump};
use crate::store::Stamp;

/// How long a request waits for a new dump before it takes the last one.
const PATIENCE: Duration = Duration::from_secs(10);
/// After a slow dump, the next waits this many times as long, so that dumps cannot hog the server.
const REST: u32 = 20;

/// Makes one dump at a time.
#[derive(Default)]
pub(super) struct DumpMaker {
    rests_until: Arc<Mutex<Option<Instant>>>,
}

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new()
        .route("/dumps", get(manifest))
        .route("/dumps/", get(manifest))
        .route("/dumps/{name}", get(latest_file))
        .route("/dumps/{stamp}/{name}", get(file))
}

async fn manifest(
    State(site): State<Arc<Site>>,
    origin: Origin,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let (folder, dump) = fresh_dump(&site).await?;
    if is_browser(&headers) {
        let visit = pages::Visit::new(&site, &uri, &headers);
        let page = pages::dumps(&visit, &dump, |name| route(&folder, name));
        return Ok(page.header(header::VARY, "Accept").answer(&headers));
    }
    let mut manifest = json!(dump);
    manifest["changes"] = json!(changes::page_url(&origin, dump.position));
    manifest["checksums"] = json!(origin.url(&route(&folder, "SHA256SUMS")));
    for (index, file) in dump.files.iter().enumerate() {
        manifest["files"][index]["url"] = json!(origin.url(&route(&folder, &file.name)));
    }
    Ok(([(header::CACHE_CONTROL, "no-cache"), (header::VARY, "Accept")], Json(manifest))
        .into_response())
}

async fn latest_file(
    State(site): State<Arc<Site>>,
    extract::Path(name): extract::Path<String>,
) -> Result<Response, Problem> {
    check_name(&name)?;
    let (folder, _) = fresh_dump(&site).await?;
    Ok((StatusCode::FOUND, [(header::LOCATION, site.href(&route(&folder, &name)))]).into_response())
}

async fn file(
    State(site): State<Arc<Site>>,
    extract::Path((stamp, name)): extract::Path<(String, String)>,
) -> Result<Response, Problem> {
    check_name(&name)?;
    let gone = || {
        Problem::new(
            StatusCode::GONE,
            "This dump has been replaced. The latest is listed at dumps.",
        )
    };
    let stamp: Stamp = stamp.parse().map_err(|_| Problem::not_found("There is no such dump."))?;
    let folder =
        site.read(move |_, view| Ok(export::dump_folder(view, stamp))).await?.ok_or_else(gone)?;
    let file = tokio::fs::File::open(folder.join(&name)).await.map_err(|_| gone())?;
    let length = file.metadata().await.map_err(Problem::internal)?.len();
    let media_type = match name.rsplit('.').next() {
        Some("gz") => "application/gzip",
        Some("json") => "application/json",
        _ => "text/plain",
    };
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        (header::CONTENT_LENGTH, length.to_string()),
    ];
    Ok((headers, Body::from_stream(ReaderStream::with_capacity(file, 1 << 16))).into_response())
}

fn check_name(name: &str) -> Result<(), Problem> {
    export::dump_file_names()
        .any(|known| known == name)
        .then_some(())
        .ok_or_else(|| Problem::not_found("A dump has no such file."))
}

fn route(folder: &Path, name: &str) -> String {
    format!("dumps/{}/{name}", folder.file_name().unwrap_or_default().to_string_lossy())
}

/// An older dump is still right, because it names the position from which to follow the feed.
async fn fresh_dump(site: &Arc<Site>) -> Result<(PathBuf, Dump), Problem> {
    let _ = tokio::time::timeout(PATIENCE, async {
        let mut rests_until = site.dumps.rests_until.clone().lock_owned().await;
        let directory = site.directory();
        let refresh = move || {
            let last = export::latest_dump(&directory)?.map(|(_, dump)| dump.position);
            let resting = last.is_some() && rests_until.is_some_and(|until| Instant::now() < until);
            if !resting && last != Some(directory.view()?.stamp().position) {
                let start = Instant::now();
                export::publish_dump(&directory)?;
                *rests_until =
                    (start.elapsed() > PATIENCE).then(|| Instant::now() + start.elapsed() * REST);
            }
            Ok::<_, export::Error>(())
        };
        tokio::task::spawn_blocking(|| {
            let mut refresh = refresh;
            refresh().inspect_err(|error| tracing::error!(?error, "a dump failed"))
        })
        .await
    })
    .await;
    let latest = site.read(|_, view| Ok(export::latest_dump(view.directory())?)).await?;
    latest.ok_or_else(|| Problem::unavailable("The dump is being made. Ask again shortly."))
}
