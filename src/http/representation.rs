//! Choosing a format and profile for a request, and sending it with validators.

use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;
use xxhash_rust::xxh3::xxh3_128;

use super::negotiation::weighted;
use super::{Problem, negotiate};
use crate::rdf::{Iris, Profile, Syntax};

/// How a document is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Html,
    Rdf(Syntax),
}

/// The first five are the formats; the rest are other names that clients have for them.
const OFFERS: [(&str, Format); 11] = [
    ("text/turtle", Format::Rdf(Syntax::Turtle)),
    ("application/ld+json", Format::Rdf(Syntax::JsonLd)),
    ("application/n-triples", Format::Rdf(Syntax::NTriples)),
    ("application/rdf+xml", Format::Rdf(Syntax::RdfXml)),
    ("text/html", Format::Html),
    ("application/xhtml+xml", Format::Html),
    ("application/x-turtle", Format::Rdf(Syntax::Turtle)),
    ("text/n3", Format::Rdf(Syntax::Turtle)),
    ("application/json", Format::Rdf(Syntax::JsonLd)),
    ("application/xml", Format::Rdf(Syntax::RdfXml)),
    ("text/plain", Format::Rdf(Syntax::NTriples)),
];

impl Format {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        OFFERS[..5].iter().map(|(_, format)| *format)
    }

    pub(super) fn negotiate(headers: &HeaderMap) -> Result<Self, Problem> {
        // Another name counts only when it is asked for: a wildcard must not undo a q=0.
        let asked = |name: &str| {
            weighted(headers, "accept").any(|(range, _)| range.eq_ignore_ascii_case(name))
        };
        let aliases = OFFERS[5..].iter().filter(|(name, _)| asked(name));
        let offers: Vec<_> = OFFERS[..5].iter().chain(aliases).copied().collect();
        negotiate(headers, &offers)
            .ok_or_else(|| Problem::not_acceptable(Self::all().map(Self::media_type)))
    }

    /// A path without the suffix that pins a format, and that format.
    pub(super) fn split_suffix(path: &str) -> (&str, Option<Self>) {
        let split = path.rsplit_once('.').and_then(|(stem, suffix)| {
            Some((stem, Self::all().find(|format| format.extension() == suffix)?))
        });
        split.map_or((path, None), |(stem, format)| (stem, Some(format)))
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Rdf(syntax) => syntax.extension(),
        }
    }

    pub(super) fn media_type(self) -> &'static str {
        match self {
            Self::Html => "text/html",
            Self::Rdf(syntax) => syntax.media_type(),
        }
    }

    pub(super) fn content_type(self) -> &'static str {
        match self {
            Self::Html => "text/html; charset=utf-8",
            Self::Rdf(Syntax::Turtle) => "text/turtle; charset=utf-8",
            other => other.media_type(),
        }
    }
}

/// A parameter of the query string.
pub(super) fn parameter(uri: &Uri, wanted: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(uri.query()?.as_bytes());
    pairs.find(|(name, _)| name == wanted).map(|(_, value)| value.into_owned())
}

/// A parameter that must be a whole number if it is there.
pub(super) fn number<T: std::str::FromStr>(uri: &Uri, name: &str) -> Result<Option<T>, Problem> {
    let parsed = parameter(uri, name).map(|value| value.parse()).transpose();
    parsed
        .map_err(|_| Problem::bad_request(format!("The parameter {name} must be a whole number.")))
}

/// `?profile=`, or else the best known profile in `Accept-Profile`. Each takes a name or an IRI.
pub(super) fn profile(uri: &Uri, headers: &HeaderMap, iris: &Iris) -> Result<Profile, Problem> {
    let named = |name: &str| Profile::recognize(name.trim_matches(['<', '>', '"']), iris);
    if let Some(name) = parameter(uri, "profile") {
        let names = || Profile::ALL.map(Profile::name).join(", ");
        return named(&name)
            .ok_or_else(|| Problem::bad_request(format!("The profiles are {}.", names())));
    }
    let wishes = weighted(headers, "accept-profile")
        .filter_map(|(name, q)| named(name).zip((q > 0.0).then_some(q)));
    Ok(wishes
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .map(|(profile, _)| profile)
        .unwrap_or_default())
}

/// A reply under construction.
pub(super) struct Representation {
    status: StatusCode,
    headers: HeaderMap,
    body: Vec<u8>,
    modified: Option<Timestamp>,
}

impl Representation {
    pub(super) fn new(content_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        let headers =
            HeaderMap::from_iter([(header::CONTENT_TYPE, HeaderValue::from_static(content_type))]);
        Self { status: StatusCode::OK, headers, body: body.into(), modified: None }
    }

    pub(super) fn status(mut self, status: StatusCode) -> Self {
        self.status = status;
        self
    }

    /// Adds a header. Its value is made of URIs and tokens, never of a record's text.
    pub(super) fn header(mut self, name: HeaderName, value: impl TryInto<HeaderValue>) -> Self {
        if let Ok(value) = value.try_into() {
            self.headers.append(name, value);
        }
        self
    }

    pub(super) fn modified(mut self, at: Option<Timestamp>) -> Self {
        self.modified = at;
        self
    }

    /// The reply, or 304 if the request shows that the client has it.
    pub(super) fn answer(mut self, request: &HeaderMap) -> Response {
        let tag = format!("\"{:032x}\"", xxh3_128(&self.body));
        let text = |name| request.get(name).and_then(|value| value.to_str().ok());
        let unchanged =
            match (text(header::IF_NONE_MATCH), text(header::IF_MODIFIED_SINCE), self.modified) {
                (Some(tags), ..) => tags
                    .split(',')
                    .any(|one| one.trim() == "*" || one.trim().trim_start_matches("W/") == tag),
                (None, Some(since), Some(modified)) => {
                    parse_http_date(since).is_some_and(|since| modified <= since)
                }
                _ => false,
            };
        // Caches must ask again, or a withdrawn statement would live on in them.
        self = self.header(header::ETAG, tag).header(header::CACHE_CONTROL, "no-cache");
        if let Some(modified) = self.modified {
            self = self.header(header::LAST_MODIFIED, http_date(modified));
        }
        if unchanged && self.status == StatusCode::OK {
            return (StatusCode::NOT_MODIFIED, self.headers).into_response();
        }
        (self.status, self.headers, self.body).into_response()
    }
}

pub(super) fn http_date(at: Timestamp) -> String {
    at.strftime("%a, %d %b %Y %T GMT").to_string()
}

/// Dates before 1970 are beyond `httpdate`, which alone knows the two obsolete forms.
pub(super) fn parse_http_date(text: &str) -> Option<Timestamp> {
    let usual = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok();
    usual.or_else(|| httpdate::parse_http_date(text).ok()?.try_into().ok())
}
