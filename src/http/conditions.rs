//! Conditional requests (RFC 9110, section 13).

use axum::http::{HeaderMap, HeaderName, header};
use jiff::Timestamp;
use xxhash_rust::xxh3::xxh3_128;

use super::negotiation::weighted;

/// What tells one state of a reply from another.
pub(super) struct Validators {
    /// A strong tag, with its quotes.
    pub(super) tag: String,
    pub(super) modified: Option<Timestamp>,
}

impl Validators {
    pub(super) fn of(content: &[u8], modified: Option<Timestamp>) -> Self {
        Self { tag: format!("\"{:032x}\"", xxh3_128(content)), modified }
    }

    /// Whether the client has this state, so that 304 will do.
    pub(super) fn are_held(&self, request: &HeaderMap) -> bool {
        if request.contains_key(header::IF_NONE_MATCH) {
            return weighted(request, header::IF_NONE_MATCH.as_str())
                .any(|(tag, _)| tag == "*" || tag.trim_start_matches("W/") == self.tag);
        }
        let dates = self.modified.zip(date(request, header::IF_MODIFIED_SINCE));
        dates.is_some_and(|(modified, since)| modified <= since)
    }

    /// Whether the client insists on another state, which calls for 412.
    pub(super) fn are_refused(&self, request: &HeaderMap) -> bool {
        if request.contains_key(header::IF_MATCH) {
            return !weighted(request, header::IF_MATCH.as_str())
                .any(|(tag, _)| tag == "*" || tag == self.tag);
        }
        let dates = self.modified.zip(date(request, header::IF_UNMODIFIED_SINCE));
        dates.is_some_and(|(modified, since)| modified > since)
    }

    /// Whether `If-Range`, if there is one, names this very state.
    pub(super) fn allow_range(&self, request: &HeaderMap) -> bool {
        let has_date =
            || self.modified.is_some() && self.modified == date(request, header::IF_RANGE);
        request.get(header::IF_RANGE).is_none_or(|named| *named == self.tag || has_date())
    }

    pub(super) fn headers(&self) -> impl Iterator<Item = (HeaderName, String)> + use<> {
        let modified = self.modified.map(|at| (header::LAST_MODIFIED, http_date(at)));
        [(header::ETAG, self.tag.clone())].into_iter().chain(modified)
    }
}

fn date(request: &HeaderMap, name: HeaderName) -> Option<Timestamp> {
    parse_http_date(request.get(name)?.to_str().ok()?)
}

pub(super) fn http_date(at: Timestamp) -> String {
    at.strftime("%a, %d %b %Y %T GMT").to_string()
}

/// Dates before 1970 are beyond `httpdate`, which alone knows the two obsolete forms.
pub(super) fn parse_http_date(text: &str) -> Option<Timestamp> {
    let usual = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok();
    usual.or_else(|| httpdate::parse_http_date(text).ok()?.try_into().ok())
}
