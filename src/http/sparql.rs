//! `/sparql`: the query operation of the SPARQL 1.1 Protocol, and the service description.

mod call;
mod network;
mod reply;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use oxigraph::model::NamedNode;

use self::call::{Call, Wish};
use super::browser::is_browser;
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
    let (wish, is_browser) = (call.wish, is_browser(&parts.headers));
    if wish.is_none() && is_browser {
        return editor(&site, parts, call).await;
    }
    // A browser that asks for a format by name wants a file to save.
    let download = wish.is_some() && is_browser;
    match call.into_request(&parts.headers) {
        Some(request) if matches!(wish, Some(Wish::Network)) => {
            network::graphml(&site, request).await
        }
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

async fn editor(site: &Arc<Site>, parts: Parts, call: Call) -> Result<Response, Problem> {
    let visit = Visit::new(site, &parts.uri, &parts.headers);
    let run = match call.query.filter(|query| !query.trim().is_empty()) {
        // The form posts, so that any length will do. What fits gets an address that can be shared.
        Some(query)
            if call.is_from_editor
                && let Some(address) = pages::address_of_query(&visit, &query) =>
        {
            return Ok(Redirect::to(&format!("{address}#results")).into_response());
        }
        Some(query) => {
            let preview = site.queries.preview(&query, pages::EDITOR_ROWS).await;
            Some((query, preview))
        }
        None => None,
    };
    let status = match &run {
        // The details of the server's own failure are for its log.
        Some((_, Err(Error::Internal(cause)))) => return Err(Problem::internal(cause)),
        Some((_, Err(error))) => Problem::from(error.clone()).status,
        _ => StatusCode::OK,
    };
    let page = site.search(move |_, view| Ok(pages::editor(&visit, view, run)?)).await?;
    Ok(page.status(status).header(header::VARY, "Accept").answer(&parts.headers))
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
