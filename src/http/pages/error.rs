//! Gives a browser a page where other clients get a line of text.

use std::sync::Arc;

use askama::Template;
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;

use super::Visit;
use super::phrase::Phrase;
use crate::http::browser::is_browser;
use crate::http::{Problem, Site};

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    visit: &'a Visit,
    status: u16,
    title: &'a str,
    detail: Phrase,
}

pub(in crate::http) async fn explain_problems(
    State(site): State<Arc<Site>>,
    request: Request,
    next: Next,
) -> Response {
    if !is_browser(request.headers()) {
        return next.run(request).await;
    }
    let (uri, headers) = (request.uri().clone(), request.headers().clone());
    let response = next.run(request).await;
    let Some(Problem { status, message }) = response.extensions().get() else { return response };

    let visit = &Visit::new(&site, &uri, &headers);
    let title = visit.t(if *status == StatusCode::NOT_FOUND { "error-404" } else { "error" });
    let text = visit.locale.value(message);
    let detail =
        Phrase { lang: (text == *message).then(|| "en".to_owned()), ..Phrase::plain(text) };
    let page = visit.render(&ErrorPage { visit, status: status.as_u16(), title, detail });
    let mut page = page.status(*status).answer(&headers);
    for (name, value) in response.headers() {
        if ![header::CONTENT_TYPE, header::CONTENT_LENGTH].contains(name) {
            page.headers_mut().append(name, value.clone());
        }
    }
    page
}
