//! Error replies.

use std::fmt::Display;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::store;

/// A refusal or failure, in words for the client. It is sent as plain text, and stays in the
/// response's extensions so that a page can be made of it.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub(super) status: StatusCode,
    pub(super) message: String,
}

impl Problem {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub(super) fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub(super) fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    pub(super) fn not_acceptable<'a>(offers: impl IntoIterator<Item = &'a str>) -> Self {
        let offers: Vec<&str> = offers.into_iter().collect();
        Self::new(
            StatusCode::NOT_ACCEPTABLE,
            format!("This is available as {}.", offers.join(", ")),
        )
    }

    /// Worth another try soon.
    pub(super) fn unavailable(message: impl Into<String>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    /// The cause goes to the log alone, since it may name files.
    pub(super) fn internal(cause: impl Display) -> Self {
        tracing::error!(error = %cause, "a request failed");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "The server failed. The cause is in its log.")
    }
}

impl From<store::Error> for Problem {
    fn from(error: store::Error) -> Self {
        Self::internal(error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let retry = (self.status == StatusCode::SERVICE_UNAVAILABLE)
            .then_some([(header::RETRY_AFTER, "5")]);
        let body = format!("{}\n", self.message);
        (self.status, retry, [(header::VARY, "Accept")], axum::Extension(self), body)
            .into_response()
    }
}
