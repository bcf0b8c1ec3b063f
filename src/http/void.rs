//! `/.well-known/void`: the dataset described in the VoID vocabulary.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::Response;
use axum::routing::get;
use oxigraph::model::vocab::{rdf as rdf_terms, xsd};
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use strum::IntoEnumIterator;

use super::representation::{Format, Representation};
use super::{Origin, Problem, Site};
use crate::export;
use crate::frad::EntityClass;
use crate::graph;
use crate::rdf::{self, Syntax};
use crate::store::{self, GraphFigures, View};

const VOID: &str = "http://rdfs.org/ns/void#";
const DCTERMS: &str = "http://purl.org/dc/terms/";

pub(super) fn routes() -> Router<Arc<Site>> {
    Router::new().route("/.well-known/void", get(void))
}

async fn void(
    State(site): State<Arc<Site>>,
    origin: Origin,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    site.read(move |site, view| {
        let (syntax, content_type) = match Format::negotiate(&headers)? {
            format @ Format::Rdf(syntax) => (syntax, format.content_type()),
            // Browsers show plain text, and would download Turtle.
            Format::Html => (Syntax::Turtle, "text/plain; charset=utf-8"),
        };
        let dataset = format!("{}.well-known/void#dataset", view.iris().base());
        let body = rdf::write_document(
            &describe(site, view, &origin, &dataset)?,
            &dataset,
            syntax,
            view.iris(),
        );
        Ok(Representation::new(content_type, body).header(header::VARY, "Accept").answer(&headers))
    })
    .await
}

#[derive(Default)]
struct Description(Vec<Triple>);

impl Description {
    fn add(&mut self, subject: &str, namespace: &str, name: &str, object: impl Into<Term>) {
        self.0.push(Triple::new(iri(subject), iri(format!("{namespace}{name}")), object));
    }

    fn class(&mut self, subject: &str, name: &str) {
        self.0.push(Triple::new(iri(subject), rdf_terms::TYPE, iri(format!("{VOID}{name}"))));
    }
}

fn describe(
    site: &Site,
    view: &View,
    origin: &Origin,
    dataset: &str,
) -> store::Result<Vec<Triple>> {
    let (iris, settings) = (view.iris(), view.directory().settings());
    let mut out = Description::default();
    out.class(dataset, "Dataset");
    out.add(dataset, DCTERMS, "title", Literal::from(settings.title()));
    let credit = |(property, value)| Triple::new(iri(dataset), property, value);
    out.0.extend(export::credits(settings).map(credit));
    if let Some(modified) = view.last_modified()? {
        out.add(
            dataset,
            DCTERMS,
            "modified",
            Literal::new_typed_literal(modified.to_string(), xsd::DATE_TIME),
        );
    }
    out.add(dataset, VOID, "uriSpace", Literal::from(format!("{}id/", iris.base())));
    out.add(dataset, VOID, "vocabulary", iri(rdf::ontology_iri(iris)));
    out.add(dataset, VOID, "sparqlEndpoint", iri(origin.url("sparql")));
    for name in export::rdf_dump_names() {
        out.add(dataset, VOID, "dataDump", iri(origin.url(&format!("dumps/{name}"))));
    }
    if let Some(example) = view.live_among(0, 100)?.first() {
        out.add(dataset, VOID, "exampleResource", iris.entity(example));
    }
    let counts = site.counts(view)?;
    out.add(dataset, VOID, "entities", count(counts.entities()));
    for class in EntityClass::iter().filter(|class| counts.of_class(*class) > 0) {
        let name: &str = class.into();
        let partition = format!("{dataset}-{name}");
        out.add(dataset, VOID, "classPartition", iri(&partition));
        out.add(&partition, VOID, "class", iris.term(name));
        out.add(&partition, VOID, "entities", count(counts.of_class(class)));
    }
    if let Some((_, figures)) = graph::figures(view.directory())? {
        describe_graph(&mut out, dataset, figures);
    }
    Ok(out.0)
}

fn describe_graph(out: &mut Description, dataset: &str, figures: GraphFigures) {
    out.add(dataset, VOID, "triples", count(figures.triples));
    for (space, links) in figures.links {
        let name: String = space
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("-");
        let (linkset, target) =
            (format!("{dataset}-links-{name}"), format!("{dataset}-target-{name}"));
        out.add(dataset, VOID, "subset", iri(&linkset));
        out.class(&linkset, "Linkset");
        out.add(&linkset, VOID, "linkPredicate", rdf::SAME_AS.into_owned());
        out.add(&linkset, VOID, "subjectsTarget", iri(dataset));
        out.add(&linkset, VOID, "objectsTarget", iri(&target));
        out.add(&linkset, VOID, "triples", count(links));
        out.class(&target, "Dataset");
        out.add(&target, VOID, "uriSpace", Literal::from(space));
    }
}

fn iri(text: impl Into<String>) -> NamedNode {
    NamedNode::new_unchecked(text)
}

fn count(number: u64) -> Literal {
    Literal::new_typed_literal(number.to_string(), xsd::INTEGER)
}
