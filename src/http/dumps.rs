//! `/dumps`: the whole graph, made when it is first asked for after a change.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, io};

use axum::extract::{self, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::json;
use tokio::sync::Mutex;

use super::browser::is_browser;
use super::conditions::Validators;
use super::download::{self, Download};
use super::{Origin, Problem, Site, changes, links, pages};
use crate::export::{self, Dump};
use crate::store::Stamp;

/// How long a request waits for a new dump before it takes the last one.
const PATIENCE: Duration = Duration::from_secs(10);
/// After a slow dump, the next waits this many times as long, so that dumps cannot hog the server.
const REST: u32 = 20;
/// A file never changes, but an erasure withdraws it, so caches must ask again soon.
const KEEPING: &str = "public, max-age=600, must-revalidate";
/// The file, beside the dumps, that names the first one.
const FIRST: &str = "first";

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
    headers: HeaderMap,
) -> Result<Response, Problem> {
    check_name(&name)?;
    let (folder, _) = fresh_dump(&site).await?;
    if download::resumes_blindly(&headers) && !is_first(&folder).await {
        return Err(Problem::new(
            StatusCode::PRECONDITION_REQUIRED,
            "This address has led to several dumps, so your part may be of another one. Start \
             again, from the file's own address in the list at dumps. That one can be resumed.",
        ));
    }
    let headers = [
        (header::LOCATION, site.href(&route(&folder, &name))),
        (header::CACHE_CONTROL, "no-cache".into()),
    ];
    Ok((StatusCode::FOUND, headers).into_response())
}

async fn file(
    State(site): State<Arc<Site>>,
    extract::Path((stamp, name)): extract::Path<(String, String)>,
    method: Method,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    check_name(&name)?;
    let gone = || {
        Problem::new(
            StatusCode::GONE,
            "This dump has been replaced. The latest is listed at dumps.",
        )
    };
    let stamp: Stamp = stamp.parse().map_err(|_| Problem::not_found("There is no such dump."))?;
    make_if_present(&site, stamp).await?;
    let download = site.read(move |_, view| {
        let folder = export::dump_folder(view, stamp).ok_or_else(gone)?;
        open(&folder, &name).map_err(|_| gone())
    });
    let mut response = download.await?.answer(&method, &headers).map_err(Problem::internal)?;
    let reply = response.headers_mut();
    reply.insert(header::CACHE_CONTROL, HeaderValue::from_static(KEEPING));
    let licence = links::licence(site.directory().settings());
    reply.extend(licence.and_then(|link| Some((header::LINK, link.try_into().ok()?))));
    Ok(response)
}

/// The validators come from the content alone, so that all copies of a server agree on them.
fn open(folder: &Path, name: &str) -> io::Result<Download> {
    let dump: Dump = serde_json::from_slice(&fs::read(folder.join("manifest.json"))?)?;
    let (path, modified) = (folder.join(name), dump.created.parse().ok());
    let validators = match dump.files.iter().find(|file| file.name == name) {
        Some(file) => Validators { tag: format!("\"{}\"", file.sha256), modified },
        None => Validators::of(&fs::read(&path)?, modified),
    };
    let media_type = match name.rsplit('.').next() {
        Some("gz") => "application/gzip",
        Some("json") => "application/json",
        _ => "text/plain",
    };
    Ok(Download { file: fs::File::open(path)?, media_type, validators })
}

/// Whether no other dump has ever been offered. In doubt, one has.
async fn is_first(folder: &Path) -> bool {
    let noted = tokio::fs::read(folder.with_file_name(FIRST)).await;
    noted.is_ok_and(|name| Some(name.as_slice()) == folder.file_name().map(OsStr::as_encoded_bytes))
}

/// Notes a dump that stands alone, which no later one does, since the note stays.
fn note_if_first(folder: &Path) -> io::Result<()> {
    let note = folder.with_file_name(FIRST);
    if fs::read_dir(folder.with_file_name(""))?.count() == 1 {
        fs::write(note, folder.file_name().unwrap_or_default().as_encoded_bytes())?;
    }
    Ok(())
}

/// Another server with the same data may have given the address of a dump that this one lacks.
async fn make_if_present(site: &Arc<Site>, stamp: Stamp) -> Result<(), Problem> {
    let is_lacking = site.read(move |_, view| {
        Ok(stamp == view.stamp() && export::dump_folder(view, stamp).is_some_and(|it| !it.exists()))
    });
    if is_lacking.await? && fresh_dump(site).await?.1.position < stamp.position {
        return Err(Problem::unavailable("The dump is being made. Ask again shortly."));
    }
    Ok(())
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
    let latest = site.read(|_, view| {
        let latest = export::latest_dump(view.directory())?;
        // Without the note, only a download that names its dump is resumed.
        // A copy of the data cannot know what other servers have offered.
        if let Some((folder, _)) = latest.as_ref().filter(|_| view.directory().takes_changes()) {
            let _ = note_if_first(folder);
        }
        Ok(latest)
    });
    latest.await?.ok_or_else(|| Problem::unavailable("The dump is being made. Ask again shortly."))
}
