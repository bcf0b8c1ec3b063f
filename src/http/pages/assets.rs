//! The style sheet, scripts and icon, which are part of the binary.

use std::sync::{Arc, LazyLock};

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::routing::get;
use xxhash_rust::xxh3::xxh3_64;

use crate::http::Site;

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../assets/", $name)))),*] };
}

const ASSETS: [(&str, &str); 12] = assets![
    "site.css",
    "icon.svg",
    "site.js",
    "suggest.js",
    "listbox.js",
    "copy.js",
    "editor.js",
    "completion.js",
    "terms.js",
    "network.js",
    "labels.js",
    "layout.js"
];

/// Goes in each asset's path, where a script's imports inherit it, so that a browser may keep them all.
pub(super) static VERSION: LazyLock<u32> =
    LazyLock::new(|| xxh3_64(ASSETS.map(|(.., content)| content).concat().as_bytes()) as u32);

pub(super) fn routes() -> Router<Arc<Site>> {
    ASSETS.into_iter().fold(Router::new(), |router, (name, content)| {
        let media_type = match name.rsplit('.').next() {
            Some("css") => "text/css; charset=utf-8",
            Some("svg") => "image/svg+xml",
            _ => "text/javascript; charset=utf-8",
        };
        let headers =
            [(CONTENT_TYPE, media_type), (CACHE_CONTROL, "public, max-age=31536000, immutable")];
        let asset = get(async move || (headers, content));
        (router.route(&format!("/assets/{{version}}/{name}"), asset.clone()))
            .route(&format!("/assets/{name}"), asset)
    })
}
