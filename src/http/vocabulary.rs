//! `/ontology`, `/shapes`, `/context.jsonld`, `/schema.json`, `/terms`, which labels the codes in
//! use, and `/scheme`, which describes the file as a SKOS concept scheme.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use strum::IntoEnumIterator;

use super::representation::{Format, Representation};
use super::{Problem, Site, links, negotiate, pages};
use crate::export;
use crate::rdf::{self, Syntax};

#[derive(Clone, Copy, strum::EnumIter, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
enum Vocabulary {
    Ontology,
    Shapes,
    Terms,
    Scheme,
}

pub(super) fn routes() -> Router<Arc<Site>> {
    let mut router =
        Router::new().route("/context.jsonld", get(context)).route("/schema.json", get(schema));
    for vocabulary in Vocabulary::iter() {
        let name: &str = vocabulary.into();
        let handler =
            get(move |State(site), uri, headers| document(site, vocabulary, uri, headers));
        for format in Format::all() {
            router = router.route(&format!("/{name}.{}", format.extension()), handler.clone());
        }
        router = router.route(&format!("/{name}"), handler);
    }
    router
}

async fn document(
    site: Arc<Site>,
    vocabulary: Vocabulary,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let (name, iris): (&str, _) = (vocabulary.into(), view.iris());
        let format =
            Format::split_suffix(uri.path()).1.map_or_else(|| Format::negotiate(&headers), Ok)?;
        let triples = || match vocabulary {
            Vocabulary::Ontology => Ok(rdf::ontology(iris)),
            Vocabulary::Shapes => Ok(rdf::shapes(iris)),
            Vocabulary::Terms => view.terms(),
            Vocabulary::Scheme => Ok(export::concept_scheme(view)),
        };
        let rdf = |body: Vec<u8>| Representation::new(format.content_type(), body);
        let visit = || pages::Visit::new(site, &uri, &headers);
        let canonical = [iris.base(), name].concat();
        let (subject, licence) = match vocabulary {
            // The licence is that of the library's data.
            Vocabulary::Ontology | Vocabulary::Shapes => (canonical.as_str(), None),
            Vocabulary::Terms => (canonical.as_str(), links::licence(view.directory().settings())),
            Vocabulary::Scheme => (iris.base(), links::licence(view.directory().settings())),
        };
        let reply = match (format, vocabulary) {
            (Format::Html, Vocabulary::Ontology) => pages::ontology(&visit(), &triples()?),
            (Format::Html, Vocabulary::Shapes) => pages::shapes(&visit()),
            (Format::Html, Vocabulary::Terms) => pages::terms(&visit(), &triples()?),
            (Format::Html, Vocabulary::Scheme) => {
                let home = Redirect::to(&site.href(""));
                return Ok(([(header::VARY, "Accept")], home).into_response());
            }
            (Format::Rdf(Syntax::Turtle), Vocabulary::Ontology) => {
                rdf(rdf::ontology_turtle(iris).into())
            }
            (Format::Rdf(Syntax::Turtle), Vocabulary::Shapes) => {
                rdf(rdf::shapes_turtle(iris).into())
            }
            (Format::Rdf(syntax), _) => {
                rdf(rdf::write_document(&triples()?, subject, syntax, iris))
            }
        };
        let location = site.href(&format!("{name}.{}", format.extension()));
        let links: Vec<_> = [links::canonical(&canonical)].into_iter().chain(licence).collect();
        Ok(reply
            .header(header::LINK, links.join(", "))
            .header(header::VARY, "Accept")
            .header(header::CONTENT_LOCATION, location)
            .answer(&headers))
    })
    .await
}

async fn context(State(site): State<Arc<Site>>, headers: HeaderMap) -> Result<Response, Problem> {
    let body = site.read(|_, view| Ok(format!("{:#}\n", rdf::context(view.iris())))).await?;
    Ok(Representation::new(Syntax::JsonLd.media_type(), body).answer(&headers))
}

async fn schema(State(site): State<Arc<Site>>, headers: HeaderMap) -> Result<Response, Problem> {
    let body = site.read(|_, view| Ok(format!("{:#}\n", rdf::json_schema(view.iris())))).await?;
    Ok(Representation::new(links::JSON_SCHEMA, body).answer(&headers))
}

/// The base is both the home page and the concept scheme, so a client that prefers RDF gets that.
pub(super) async fn scheme_at_the_base(
    State(site): State<Arc<Site>>,
    request: Request,
    next: Next,
) -> Response {
    if request.uri().path() != "/" || ![Method::GET, Method::HEAD].contains(request.method()) {
        return next.run(request).await;
    }
    let data = Syntax::ALL.map(|syntax| (syntax.media_type(), true));
    if negotiate(request.headers(), &[&[("text/html", false)], &data[..]].concat()) == Some(true) {
        let (parts, _) = request.into_parts();
        return document(site, Vocabulary::Scheme, parts.uri, parts.headers).await.into_response();
    }
    let mut page = next.run(request).await;
    page.headers_mut().append(header::VARY, HeaderValue::from_static("Accept"));
    page
}
