//! Choosing a format for a request, and sending it with validators.

use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;

use super::conditions::Validators;
use super::negotiation::weighted;
use super::{Problem, negotiate};
use crate::rdf::Syntax;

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
        let validators = Validators::of(&self.body, self.modified);
        self = validators.headers().fold(self, |reply, (name, value)| reply.header(name, value));
        // Caches must ask again, or a withdrawn statement would live on in them.
        self = self.header(header::CACHE_CONTROL, "no-cache");
        if self.status == StatusCode::OK && validators.are_held(request) {
            return (StatusCode::NOT_MODIFIED, self.headers).into_response();
        }
        (self.status, self.headers, self.body).into_response()
    }
}
