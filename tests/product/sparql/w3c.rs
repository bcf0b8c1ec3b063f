//! The cases of the W3C SPARQL 1.1 Protocol suite that do not need Update.

use std::fs;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Graph, NamedNode, NamedOrBlankNode, Term, Triple};
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput,
};

use super::WRITERS;
use crate::support::{Library, Reply, Server, shared};

const ROOT: &str = "http://suite.example/";

/// The manifest, read by local names, of which it has none in two senses.
struct Manifest(Graph);

impl Manifest {
    fn all(&self, subject: &Term, local: &str) -> Vec<Term> {
        let subject = NamedOrBlankNode::try_from(subject.clone()).unwrap();
        let triples = self.0.triples_for_subject(&subject);
        let named =
            triples.filter(|triple| triple.predicate.as_str().ends_with(&format!("#{local}")));
        named.map(|triple| triple.object.into()).collect()
    }

    fn one(&self, subject: &Term, local: &str) -> Option<Term> {
        self.all(subject, local).pop()
    }

    fn text(&self, subject: &Term, local: &str) -> Option<String> {
        self.one(subject, local).as_ref().map(text)
    }

    fn list(&self, subject: &Term, local: &str) -> Vec<Term> {
        let cells = std::iter::successors(self.one(subject, local), |cell| self.one(cell, "rest"));
        cells.filter_map(|cell| self.one(&cell, "first")).collect()
    }

    fn send(&self, request: &Term, server: &Server) -> Reply {
        let field = |header: &Term| {
            ["fieldName", "fieldValue"].map(|part| self.text(header, part).unwrap())
        };
        let fields: Vec<_> = self.list(request, "headers").iter().map(field).collect();
        let headers: Vec<_> =
            fields.iter().map(|[name, value]| (name.as_str(), value.as_str())).collect();
        let body = self.one(request, "body").map_or_else(Vec::new, |body| {
            let characters = self.text(&body, "chars").unwrap();
            match self.text(&body, "characterEncoding").unwrap().as_str() {
                "UTF-16" => characters.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                _ => characters.into_bytes(),
            }
        });
        let path = self.text(request, "absolutePath").unwrap().replacen("/sparql/", "/sparql", 1);
        server.request(&self.text(request, "methodName").unwrap(), &path, &headers, &body)
    }

    fn check(&self, case: &Term, expected: &Term, reply: &Reply) {
        let class = format!("StatusCode{}xx", reply.status / 100);
        let allowed = self.all(expected, "expectedStatus");
        assert!(allowed.iter().any(|status| text(status).ends_with(&class)), "{case}: {reply:?}");
        let Some(kind) = self.text(expected, "expectedFormat") else { return };
        let media_type = reply.header("content-type");
        if kind == "RDF" {
            let parser = RdfParser::from_format(RdfFormat::from_media_type(&media_type).unwrap());
            return assert!(parser.for_slice(&reply.bytes).all(|quad| quad.is_ok()), "{case}");
        }
        let parser = QueryResultsParser::from_format(
            QueryResultsFormat::from_media_type(&media_type).unwrap(),
        );
        match parser.for_slice(&reply.bytes).unwrap() {
            SliceQueryResultsParserOutput::Solutions(_) => assert_eq!(kind, "tabular", "{case}"),
            SliceQueryResultsParserOutput::Boolean(answer) => {
                assert_eq!(kind, "boolean", "{case}");
                // Nomina holds no named graphs, so a case that asks about its own finds nothing.
                let expected = match self.one(case, "graphData") {
                    Some(_) => Some(false.to_string()),
                    None => self.text(expected, "expectedBoolean"),
                };
                assert!(expected.is_none_or(|expected| expected == answer.to_string()), "{case}");
            }
        }
    }
}

fn text(term: &Term) -> String {
    match term {
        Term::Literal(literal) => literal.value().into(),
        Term::NamedNode(iri) => iri.as_str().into(),
        Term::BlankNode(node) => node.to_string(),
    }
}

#[test]
fn the_read_only_cases_pass_and_every_update_is_refused() {
    let Some(suite) = shared("reference/sparql-protocol-tests/protocol") else { return };
    let turtle = fs::read(suite.join("manifest.ttl")).unwrap();
    let parser = RdfParser::from_format(RdfFormat::Turtle).with_base_iri(ROOT).unwrap();
    let manifest =
        Manifest(parser.for_slice(&turtle).map(|quad| Triple::from(quad.unwrap())).collect());
    let entries = manifest.list(&NamedNode::new(ROOT).unwrap().into(), "entries");
    let (updates, queries): (Vec<_>, Vec<_>) =
        entries.into_iter().partition(|case| text(case).contains("update"));
    assert_eq!((queries.len(), updates.len()), (20, 14));

    let library = Library::of(WRITERS);
    let server = library.serve();
    let first_request =
        |case| manifest.list(&manifest.one(case, "action").unwrap(), "requests").remove(0);
    for case in &queries {
        let request = first_request(case);
        manifest.check(
            case,
            &manifest.one(&request, "resp").unwrap(),
            &manifest.send(&request, &server),
        );
    }
    for case in &updates {
        assert_eq!(manifest.send(&first_request(case), &server).status / 100, 4, "{case}");
    }
}
