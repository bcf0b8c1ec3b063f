//! The style sheet, script and icon, which are part of the binary.

use std::sync::{Arc, LazyLock};

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::routing::get;
use xxhash_rust::xxh3::xxh3_64;

use crate::http::Site;

const ASSETS: [(&str, &str, &str); 3] = [
    ("site.css", "text/css; charset=utf-8", include_str!("../../../assets/site.css")),
    ("site.js", "text/javascript; charset=utf-8", include_str!("../../../assets/site.js")),
    ("icon.svg", "image/svg+xml", include_str!("../../../assets/icon.svg")),
];

/// Goes in each asset's address, so that a browser may keep it for good.
pub(super) static VERSION: LazyLock<u32> =
    LazyLock::new(|| xxh3_64(ASSETS.map(|(.., content)| content).concat().as_bytes()) as u32);

pub(in crate::http) fn routes() -> Router<Arc<Site>> {
    ASSETS.into_iter().fold(Router::new(), |router, (name, media_type, content)| {
        let headers =
            [(CONTENT_TYPE, media_type), (CACHE_CONTROL, "public, max-age=31536000, immutable")];
        router.route(&format!("/assets/{name}"), get(async move || (headers, content)))
    })
}
