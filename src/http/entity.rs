//! `/id/…` and `/doc/…`: an entity's persistent URI, and the documents about it.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::asked::{Asked, locate};
use super::representation::{Format, Representation};
use super::variant::{self, Form, Variant};
use super::{Origin, Problem, Site, links, memento, pages};
use crate::export;
use crate::rdf::{self, Address, Profile, Syntax};
use crate::store::{Standing, View};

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
            let profile = variant::profile_asked(&uri, &headers, view.iris()).ok().flatten();
            let profile =
                profile.map(|profile| [(header::LINK, links::profile(profile, view.iris()))]);
            // Even a merge can be undone, so no redirect is cached for good.
            let headers = [
                (header::LOCATION, site.href(&route) + &query),
                (header::CACHE_CONTROL, "no-cache".into()),
            ];
            Ok((status, headers, profile, ()).into_response())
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
        let variant = Variant::chosen(&asked, Form::asked(&asked).unwrap_or(Form::DEFAULT), None)?;
        let reply = asked.represent(variant)?.header(header::LINK, links::about(&asked, variant));
        Ok(reply.status(status).answer(&headers))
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
        let (address, standing, pinned) = locate_document(view, uri.path())?;
        let asked = Asked { site, view, uri: &uri, headers: &headers, address, standing };
        let past = memento::version_asked(&asked)?;
        if let (None, Some(redirect)) = (past, memento::time_gate(&asked, &origin)?) {
            return Ok(redirect);
        }
        let gone = past.is_none() && matches!(asked.standing, Standing::Deleted | Standing::Erased);
        if !gone && variant::is_list_asked(&uri) {
            return Ok(links::list(&asked, past)?.answer(&headers));
        }
        let form = match pinned.map_or_else(|| Form::asked(&asked), Ok) {
            Err(_) if gone => Form::DEFAULT,
            form => form?,
        };
        let variant = Variant::chosen(&asked, form, past)?;
        let reply = memento::annotate(asked.represent(variant)?, &asked, &origin, past)
            .header(header::LINK, links::about(&asked, variant));
        let reply = if gone {
            reply.status(StatusCode::GONE)
        } else {
            reply.header(header::LINK, links::alternatives(&asked, variant)?)
        };
        Ok(reply.answer(&headers))
    })
    .await
}

/// A number may itself end in `.json`. Such a record keeps its address.
fn locate_document(view: &View, path: &str) -> Result<(Address, Standing, Option<Form>), Problem> {
    let (stem, format) = Format::split_suffix(path);
    match (locate(view, stem), path.strip_suffix(".json")) {
        (Err(Problem { status: StatusCode::NOT_FOUND, .. }), Some(stem)) => {
            locate(view, stem).map(|(address, standing)| (address, standing, Some(Form::FixedJson)))
        }
        (found, _) => found.map(|(address, standing)| (address, standing, format.map(Form::Plain))),
    }
}

impl Asked<'_> {
    fn represent(&self, variant: Variant) -> Result<Representation, Problem> {
        let Self { site, view, address, .. } = self;
        let Variant { form, profile, past } = variant;
        let iris = view.iris();
        let mut triples = match past {
            Some(version) => view.past_triples(address, version.number)?.unwrap_or_default(),
            None => view.triples(address)?,
        };
        if past.is_none() && form != Form::PAGE {
            triples.extend(view.code_triples(address)?);
        }
        let entity = iris.entity(address);
        let data = |content_type, body, modified| {
            Representation::new(content_type, body)
                .header(CONTENT_PROFILE, profile.iri(iris).to_string())
                .modified(modified)
        };
        let mut reply = match form {
            Form::Plain(Format::Html) => pages::entity(self, &triples, past)?,
            Form::Plain(format @ Format::Rdf(syntax)) => {
                let mut triples = export::in_profile(view, profile, triples);
                if profile == Profile::Skos && !triples.is_empty() {
                    triples.extend(export::concept_scheme(view));
                }
                let body = rdf::write_document(&triples, entity.as_str(), syntax, iris);
                let modified = match past {
                    Some(version) => Some(version.at),
                    // What is left out depends on the hierarchy above other records.
                    None if profile == Profile::Skos => view.last_modified()?,
                    None => view.modified(address)?,
                };
                data(format.content_type(), body, modified)
            }
            Form::FixedJson => {
                let body = export::fixed_json(view, address, &self.standing, triples)?;
                // It has the labels of other records.
                data(Syntax::JsonLd.media_type(), body, view.last_modified()?)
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
        let vary = if past.is_some() {
            "Accept, Accept-Profile"
        } else {
            "Accept, Accept-Profile, Accept-Datetime"
        };
        Ok(reply
            .header(header::CONTENT_LOCATION, variant.href(self)?)
            .header(header::LINK, format!("<{}>; rel=\"describes\"", entity.as_str()))
            .header(header::VARY, vary))
    }
}
