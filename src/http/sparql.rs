//! `/sparql`: the query operation of the SPARQL 1.1 Protocol, and the service description.

mod call;
mod reply;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use oxigraph::model::NamedNode;

use self::call::Call;
use super::pages::{self, Visit};
use super::{Origin, Problem, Site};
use crate::rdf::{self, Syntax};
use crate::sparql::{self, Error, Format};

pub(super) fn routes() -> Router<Arc<Site>> {
    let endpoint = get(endpoint).post(endpoint);
    Router::new().route("/sparql", endpoint.clone()).route("/sparql/", endpoint)
}

async fn endpoint(
    State(site): State<Arc<Site>>,
    origin: Origin,
    request: Request,
) -> Result<Response, Problem> {
    let (parts, body) = request.into_parts();
    let call = Call::read(&parts, body, site.queries.limits()).await?;
    if call.format.is_none() && call::prefers_a_page(&parts.headers) {
        return Ok(editor(&site, &parts, call.query).await);
    }
    let download = call.download;
    match call.into_request(&parts.headers) {
        Some(request) => {
            let answer = site.queries.run(&request).await?;
            Ok(reply::answer(answer, download, site.queries.limits()))
        }
        None if parts.method == Method::POST => {
            Err(Problem::bad_request("The form has no `query` field."))
        }
        None => describe(&site, &origin, &parts.headers),
    }
}

async fn editor(site: &Site, parts: &Parts, query: Option<String>) -> Response {
    let run = match query.as_deref().filter(|query| !query.trim().is_empty()) {
        Some(query) => Some((query, site.queries.preview(query, pages::EDITOR_ROWS).await)),
        None => None,
    };
    let status = match &run {
        // The details of the server's own failure are for its log.
        Some((_, Err(Error::Internal(cause)))) => return Problem::internal(cause).into_response(),
        Some((_, Err(error))) => Problem::from(error.clone()).status,
        _ => StatusCode::OK,
    };
    let page = pages::editor(&Visit::new(site, &parts.uri, &parts.headers), run);
    page.status(status).header(header::VARY, "Accept").answer(&parts.headers)
}

fn describe(site: &Site, origin: &Origin, headers: &HeaderMap) -> Result<Response, Problem> {
    let refusal = || Problem::not_acceptable(Syntax::ALL.map(Syntax::media_type));
    let syntax = call::accepted_syntax(headers).ok_or_else(refusal)?;
    let directory = site.directory();
    let endpoint = NamedNode::new(origin.url("sparql"))
        .map_err(|_| Problem::bad_request("The Host is not valid."))?;
    let triples =
        sparql::service_description(&endpoint, directory.settings().title(), site.queries.limits());
    let document = rdf::write_document(&triples, endpoint.as_str(), syntax, directory.iris());
    let content_type = [(header::CONTENT_TYPE, reply::content_type(Format::Graph(syntax)))];
    Ok((content_type, [(header::VARY, "Accept")], document).into_response())
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Syntax { .. } | Error::Invalid(_) | Error::TooDeep(_) | Error::TooComplex => {
                StatusCode::BAD_REQUEST
            }
            Error::ReadOnly | Error::ServiceForbidden(_) => StatusCode::FORBIDDEN,
            Error::NoFormat(_) => StatusCode::NOT_ACCEPTABLE,
            Error::TooLong(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Error::TooManyRows(_) | Error::TooLargeToShow | Error::OutOfMemory(_) => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            Error::ServiceFailed { .. } => StatusCode::BAD_GATEWAY,
            Error::Busy | Error::NotReady => StatusCode::SERVICE_UNAVAILABLE,
            Error::OutOfTime(_) => StatusCode::GATEWAY_TIMEOUT,
            Error::Internal(_) => return Self::internal(error),
        };
        Self::new(status, error.to_string())
    }
}
