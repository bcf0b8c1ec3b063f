//! `/id/…` and `/doc/…`: an entity's persistent URI, and the documents about it.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::asked::{Asked, locate};
use super::representation::{self, Format, Representation};
use super::{Origin, Problem, Site, memento, pages};
use crate::export::in_profile;
use crate::rdf::{self, Profile, Syntax};
use crate::store::{Standing, Version};

const CONTENT_PROFILE: HeaderName = HeaderName::from_static("content-profile");

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/id/{*address}", get(entity)).route("/doc/{*address}", get(document))
}

async fn entity(
    State(site): State<Arc<Site>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let (address, standing) = locate(view, uri.path())?;
        let redirect = |status, route: String| {
            let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
            // Even a merge can be undone, so no redirect is cached for good.
            let headers = [
                (header::LOCATION, site.href(&route) + &query),
                (header::CACHE_CONTROL, "no-cache".into()),
            ];
            Ok((status, headers).into_response())
        };
        let status = match &standing {
            Standing::Live | Standing::Awaited => {
                return redirect(StatusCode::SEE_OTHER, format!("doc/{address}"));
            }
            Standing::Merged(survivor) => {
                return redirect(StatusCode::MOVED_PERMANENTLY, format!("id/{survivor}"));
            }
            Standing::Split(_) => StatusCode::MULTIPLE_CHOICES,
            Standing::Deleted | Standing::Erased | Standing::Unknown => StatusCode::GONE,
        };
        let asked = Asked { site, view, uri: &uri, headers: &headers, address, standing };
        // The status matters more than the format, so there is no 406 here.
        let format = Format::negotiate(&headers).unwrap_or(Format::Rdf(Syntax::Turtle));
        Ok(asked.represent(format, None)?.status(status).answer(&headers))
    })
    .await
}

async fn document(
    State(site): State<Arc<Site>>,
    origin: Origin,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let (path, pinned) = Format::split_suffix(uri.path());
        let (address, standing) = locate(view, path)?;
        let asked = Asked { site, view, uri: &uri, headers: &headers, address, standing };
        let past = memento::version_asked(&asked)?;
        if let (None, Some(redirect)) = (past, memento::time_gate(&asked, &origin)?) {
            return Ok(redirect);
        }
        let gone = past.is_none() && matches!(asked.standing, Standing::Deleted | Standing::Erased);
        let format = match pinned.map_or_else(|| Format::negotiate(&headers), Ok) {
            Err(_) if gone => Format::Rdf(Syntax::Turtle),
            format => format?,
        };
        let reply = asked.represent(format, past)?.status(if gone {
            StatusCode::GONE
        } else {
            StatusCode::OK
        });
        Ok(memento::annotate(reply, &asked, &origin, past).answer(&headers))
    })
    .await
}

impl Asked<'_> {
    fn represent(&self, format: Format, past: Option<Version>) -> Result<Representation, Problem> {
        let Self { site, view, address, .. } = self;
        let iris = view.iris();
        let profile = representation::profile(self.uri, self.headers, iris)?;
        let mut triples = match past {
            Some(version) => view.past_triples(address, version.number)?.unwrap_or_default(),
            None => view.triples(address)?,
        };
        let entity = iris.entity(address);
        let mut reply = match format {
            Format::Html => pages::entity(self, &triples, past)?,
            Format::Rdf(syntax) => {
                if past.is_none() {
                    triples.extend(view.code_triples(address)?);
                }
                let body = rdf::write_document(
                    &in_profile(view, profile, triples),
                    entity.as_str(),
                    syntax,
                    iris,
                );
                let modified =
                    past.map_or_else(|| view.modified(address), |version| Ok(Some(version.at)))?;
                Representation::new(format.content_type(), body)
                    .header(CONTENT_PROFILE, profile.iri(iris).to_string())
                    .modified(modified)
            }
        };
        if let Standing::Split(successors) = &self.standing {
            for successor in successors {
                let link = format!(
                    "<{}>; rel=\"successor-version\"",
                    site.href(&format!("id/{successor}"))
                );
                reply = reply.header(header::LINK, link);
            }
        }
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs(past.map(|version| ("version", version.number.to_string())));
        query.extend_pairs((profile != Profile::Nomina).then(|| ("profile", profile.name())));
        let query = query.finish();
        let location = format!(
            "doc/{address}.{}{}{query}",
            format.extension(),
            if query.is_empty() { "" } else { "?" }
        );
        let vary = if past.is_some() {
            "Accept, Accept-Profile"
        } else {
            "Accept, Accept-Profile, Accept-Datetime"
        };
        Ok(reply
            .header(header::CONTENT_LOCATION, site.href(&location))
            .header(header::LINK, format!("<{}>; rel=\"describes\"", entity.as_str()))
            .header(header::VARY, vary))
    }
}
