//! Tells a browser from a program, where one address serves both.

use axum::http::{HeaderMap, header};

use super::negotiation::{negotiate, weighted};
use crate::rdf::Syntax;
use crate::sparql::{Format, RowFormat};

/// Whether the client would rather have a page than data.
pub(super) fn is_browser(headers: &HeaderMap) -> bool {
    let rows = RowFormat::STANDARD.map(|format| Format::Rows(format).media_type());
    let data = (rows.into_iter().chain(Syntax::ALL.map(Syntax::media_type)))
        .chain(["application/json", "application/activity+json"]);
    let offers: Vec<_> = data.map(|name| (name, false)).chain([("text/html", true)]).collect();
    let names = |name| weighted(headers, header::ACCEPT.as_str()).any(|(range, _)| range == name);
    // Unless it is told otherwise, Java asks for "text/html, image/gif, image/jpeg" and then anything.
    let is_java = (names("image/gif") || names("*")) && !names("application/xhtml+xml");
    negotiate(headers, &offers) == Some(true) && !is_java
}
