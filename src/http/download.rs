//! Sends a file whole or in part (RFC 9110, section 14).

use std::fs::File;
use std::io::{self, Seek, SeekFrom};

use axum::body::Body;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use http_range_header::{ParsedRanges, RangeUnsatisfiableError, parse_range_header};
use tokio::io::AsyncReadExt;
use tokio_util::io::ReaderStream;

use super::conditions::Validators;

pub(super) struct Download {
    pub(super) file: File,
    pub(super) media_type: &'static str,
    pub(super) validators: Validators,
}

impl Download {
    pub(super) fn answer(mut self, method: &Method, request: &HeaderMap) -> io::Result<Response> {
        let length = self.file.metadata()?.len();
        let ranged = (header::ACCEPT_RANGES, "bytes".to_owned());
        let common = AppendHeaders(self.validators.headers().chain([ranged]));
        if self.validators.are_refused(request) {
            return Ok((StatusCode::PRECONDITION_FAILED, common).into_response());
        }
        if self.validators.are_held(request) {
            return Ok((StatusCode::NOT_MODIFIED, common).into_response());
        }
        let is_allowed = method == Method::GET && self.validators.allow_range(request);
        let asked = ranges(request).filter(|_| is_allowed).map(|ranges| ranges.validate(length));
        let content_range = |range| [(header::CONTENT_RANGE, format!("bytes {range}/{length}"))];
        let (status, start, count, part) = match asked.as_ref().map(|asked| asked.as_deref()) {
            Some(Err(RangeUnsatisfiableError::Unsatisfiable)) => {
                let whole = content_range("*".to_owned());
                return Ok((StatusCode::RANGE_NOT_SATISFIABLE, common, whole).into_response());
            }
            Some(Ok([range])) => {
                let (start, end) = (*range.start(), *range.end());
                let part = content_range(format!("{start}-{end}"));
                (StatusCode::PARTIAL_CONTENT, start, end - start + 1, Some(part))
            }
            // A server may send the whole for several ranges, or for a header that it cannot read.
            _ => (StatusCode::OK, 0, length, None),
        };
        self.file.seek(SeekFrom::Start(start))?;
        let bytes =
            ReaderStream::with_capacity(tokio::fs::File::from(self.file).take(count), 1 << 16);
        let content = [
            (header::CONTENT_TYPE, self.media_type.to_owned()),
            (header::CONTENT_LENGTH, count.to_string()),
        ];
        Ok((status, common, content, part, Body::from_stream(bytes)).into_response())
    }
}

/// Whether a client continues a download without naming its tag, as `curl -C` and `wget -c` do.
///
/// Sending the whole would not protect it: wget would skip what it has, and append the rest.
pub(super) fn resumes_blindly(request: &HeaderMap) -> bool {
    // A date is not enough, since two files can have the same.
    let has_tag = [header::IF_RANGE, header::IF_MATCH]
        .into_iter()
        .any(|name| request.get(name).is_some_and(|value| value.as_bytes().starts_with(b"\"")));
    let asked = ranges(request).and_then(|ranges| ranges.validate(u64::MAX).ok());
    !has_tag && asked.is_some_and(|ranges| ranges.iter().all(|range| *range.start() > 0))
}

fn ranges(request: &HeaderMap) -> Option<ParsedRanges> {
    parse_range_header(request.get(header::RANGE)?.to_str().ok()?).ok()
}
