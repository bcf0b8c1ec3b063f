//! `/ontology`, `/shapes`, `/context.jsonld`, and `/terms`, which labels the codes in use.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, Uri, header};
use axum::response::Response;
use axum::routing::get;

use super::representation::{Format, Representation};
use super::{Problem, Site, pages};
use crate::rdf::{self, Syntax};

#[derive(Clone, Copy, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
enum Vocabulary {
    Ontology,
    Shapes,
    Terms,
}

pub(super) fn routes() -> Router<Arc<Site>> {
    let mut router = Router::new().route("/context.jsonld", get(context));
    for vocabulary in [Vocabulary::Ontology, Vocabulary::Shapes, Vocabulary::Terms] {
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
        };
        let rdf = |body: Vec<u8>| Representation::new(format.content_type(), body);
        let visit = || pages::Visit::new(site, &uri, &headers);
        let reply = match (format, vocabulary) {
            (Format::Html, Vocabulary::Ontology) => pages::ontology(&visit(), &triples()?),
            (Format::Html, Vocabulary::Shapes) => pages::shapes(&visit()),
            (Format::Html, Vocabulary::Terms) => pages::terms(&visit(), &triples()?),
            (Format::Rdf(Syntax::Turtle), Vocabulary::Ontology) => {
                rdf(rdf::ontology_turtle(iris).into())
            }
            (Format::Rdf(Syntax::Turtle), Vocabulary::Shapes) => {
                rdf(rdf::shapes_turtle(iris).into())
            }
            (Format::Rdf(syntax), _) => {
                rdf(rdf::write_document(&triples()?, &[iris.base(), name].concat(), syntax, iris))
            }
        };
        let location = site.href(&format!("{name}.{}", format.extension()));
        Ok(reply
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
