//! gzip for the clients that take it.
//!
//! Not tower-http's layer, which drops `Content-Length` and sends both encodings under one strong tag.

use std::io::{self, Write};

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use flate2::Compression;
use flate2::write::GzEncoder;
use hyper::body::Body as _;
use tokio_stream::StreamExt;

use super::Problem;
use super::negotiation::weighted;

/// A shorter body would gain nothing.
const SHORTEST: u64 = 256;
/// A longer body is compressed off the async threads.
const LONGEST_AT_ONCE: u64 = 1 << 16;
const LEVEL: Compression = Compression::new(3);

pub(super) async fn compress(request: Request, next: Next) -> Result<Response, Problem> {
    let is_wanted = takes_gzip(request.headers());
    let (mut parts, body) = next.run(request).await.into_parts();
    let headers = &mut parts.headers;
    // A file that is offered in ranges, such as a dump, must keep its bytes.
    if !headers.contains_key(header::CONTENT_TYPE) || headers.contains_key(header::ACCEPT_RANGES) {
        return Ok(Response::from_parts(parts, body));
    }
    vary_by_encoding(headers);
    // Whatever the length, because a 304 has none and must repeat the tag of the 200.
    if is_wanted {
        weaken_tag(headers);
    }
    let length = body.size_hint().exact();
    if !is_wanted || length.is_some_and(|length| length < SHORTEST) {
        return Ok(Response::from_parts(parts, body));
    }
    headers.remove(header::CONTENT_LENGTH);
    headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    let body = match length {
        Some(length) => whole(body, length).await.map_err(Problem::internal)?,
        None => in_parts(body),
    };
    Ok(Response::from_parts(parts, body))
}

fn takes_gzip(request: &HeaderMap) -> bool {
    let weight = |name: &str| {
        let mut codings = weighted(request, header::ACCEPT_ENCODING.as_str());
        codings.find(|(coding, _)| coding.eq_ignore_ascii_case(name)).map(|(_, weight)| weight)
    };
    let gzip = ["gzip", "x-gzip", "*"].into_iter().find_map(weight).unwrap_or(0.0);
    gzip > 0.0 && gzip >= weight("identity").unwrap_or(0.0)
}

/// On one line, since some caches read only the last.
fn vary_by_encoding(reply: &mut HeaderMap) {
    let names = weighted(reply, header::VARY.as_str()).map(|(name, _)| name);
    if let Ok(line) = names.chain(["Accept-Encoding"]).collect::<Vec<_>>().join(", ").try_into() {
        reply.insert(header::VARY, line);
    }
}

/// A strong tag promises the same bytes.
fn weaken_tag(reply: &mut HeaderMap) {
    if let Some(tag) = reply.get_mut(header::ETAG)
        && let Ok(weak) = HeaderValue::from_bytes(&[b"W/", tag.as_bytes()].concat())
    {
        *tag = weak;
    }
}

async fn whole(body: Body, length: u64) -> io::Result<Body> {
    let bytes = to_bytes(body, usize::MAX).await.map_err(io::Error::other)?;
    let encode = move || {
        let mut encoder = GzEncoder::new(Vec::new(), LEVEL);
        encoder.write_all(&bytes)?;
        encoder.finish().map(Body::from)
    };
    if length > LONGEST_AT_ONCE { tokio::task::spawn_blocking(encode).await? } else { encode() }
}

/// Each part is flushed, so the line that says why a result breaks off arrives before the failure.
fn in_parts(body: Body) -> Body {
    let mut encoder = GzEncoder::new(Vec::new(), LEVEL);
    let parts = body.into_data_stream().map(Some).chain(tokio_stream::once(None));
    Body::from_stream(parts.map(move |part| {
        match part.transpose().map_err(io::Error::other)? {
            Some(bytes) => encoder.write_all(&bytes).and_then(|()| encoder.flush())?,
            None => encoder.try_finish()?,
        }
        io::Result::Ok(std::mem::take(encoder.get_mut()))
    }))
}
