//! The endpoint as its clients use it.

use std::collections::HashSet;
use std::process::Command;

use oxigraph::io::{RdfFormat, RdfParser};

use super::{JSON, NAMES, form, server_with, wide_rows};
use crate::support::{BASE, Reply, Run, eventually, peer};

fn triples(reply: &Reply) -> HashSet<String> {
    let format = RdfFormat::from_media_type(&reply.header("content-type")).unwrap();
    RdfParser::from_format(format)
        .for_slice(&reply.bytes)
        .map(|quad| quad.unwrap().to_string())
        .collect()
}

#[test]
fn rows_come_in_the_format_that_is_asked_for() {
    let (server, _library) = server_with("");
    let query = "SELECT ?n { VALUES ?n { 'a, \"b\"' 7 } }";
    assert_eq!(server.sparql(query, "text/csv").text(), "n\r\n\"a, \"\"b\"\"\"\r\n7\r\n");
    assert_eq!(
        server.sparql(query, "text/tab-separated-values").text(),
        "?n\n\"a, \\\"b\\\"\"\n7\n"
    );
    for (accept, sent) in [
        ("*/*", JSON),
        ("application/json", JSON),
        ("text/turtle, application/sparql-results+xml;q=0.5", "application/sparql-results+xml"),
        ("text/*", "text/csv; charset=utf-8"),
    ] {
        let reply = server.sparql(query, accept);
        assert_eq!(
            (reply.header("content-type"), reply.header("vary")),
            (sent.into(), "Accept, Accept-Encoding".into())
        );
    }
    let refusal = server.sparql(query, "text/turtle");
    assert!(refusal.status == 406 && refusal.text().contains(JSON), "{refusal:?}");

    let link = format!(
        "/sparql?{}",
        form(&[("query", NAMES), ("format", "csv"), ("default-graph-uri", "")])
    );
    let download = server.get(&link, "text/html, */*;q=0.8");
    assert!(
        download.text().contains("Вазов")
            && download.header("content-disposition").contains("result.csv")
    );
}

#[test]
fn a_graph_is_the_same_in_every_syntax() {
    let (server, _library) = server_with("");
    let everything = "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o FILTER(!isBlank(?s) && !isBlank(?o)) }";
    for query in ["DESCRIBE id:1", everything] {
        let expected = triples(&server.sparql(query, "application/n-triples"));
        assert!(expected.iter().any(|triple| triple.contains("Вазов")));
        for syntax in ["*/*", "application/ld+json", "application/rdf+xml"] {
            assert_eq!(triples(&server.sparql(query, syntax)), expected, "{syntax}");
        }
    }
    for syntax in ["text/turtle", "application/ld+json", "application/rdf+xml"] {
        assert_eq!(
            triples(&server.sparql("CONSTRUCT { [] <urn:x:p> [ <urn:x:q> 1 ] } {}", syntax)).len(),
            2
        );
        assert_eq!(triples(&server.sparql("DESCRIBE id:404", syntax)).len(), 0);
    }
}

#[test]
fn a_large_result_is_streamed_whole() {
    let (server, _library) = server_with("");
    let reply = server.sparql(&wide_rows(4), "text/csv");
    assert_eq!(reply.header("transfer-encoding"), "chunked");
    assert_eq!(reply.text().lines().count(), 10_001);
}

#[test]
fn the_protocols_dataset_replaces_the_default_graph() {
    let (server, _library) = server_with("");
    let ask = |graph| {
        server.get(&format!("/sparql?{}", form(&[("query", "ASK { ?s ?p ?o }"), graph])), JSON)
    };
    assert_eq!(ask(("other", "field")).json()["boolean"], true);
    assert_eq!(ask(("default-graph-uri", "urn:x:none")).json()["boolean"], false);
    assert_eq!(ask(("named-graph-uri", "no IRI")).status, 400);
}

#[test]
fn mistakes_and_updates_are_refused_in_words() {
    let (server, _library) = server_with("");
    let get = |query| server.get(&format!("/sparql?{}", form(&[("query", query)])), JSON);
    let mistake = get("SELECT * {\n  ?s ex:p ?o\n}");
    assert!(
        mistake.status == 400 && mistake.text().contains("line 2, column 6"),
        "{}",
        mistake.text()
    );
    assert_eq!(server.get("/sparql?query=ASK%7B%3Fs%20%3Fp%20'%C2%E0'%7D", JSON).status, 400);
    let update = get("DELETE WHERE { ?s ?p ?o }");
    assert!(update.status == 403 && update.text().contains("read-only"));
    assert!(server.ask("id:1 a nom:Person"));
}

#[test]
fn a_page_on_another_site_may_query() {
    let (server, _library) = server_with("");
    let origin = ("Origin", "https://tool.example");
    let asking = [
        origin,
        ("Access-Control-Request-Method", "POST"),
        ("Access-Control-Request-Headers", "content-type"),
    ];
    let preflight = server.request("OPTIONS", "/sparql", &asking, b"");
    assert!(preflight.header("access-control-allow-methods").contains("POST"));
    assert_eq!(preflight.header("access-control-allow-headers"), "content-type");
    for path in ["/sparql?query=ASK%7B%7D", "/sparql?query=oops"] {
        assert_eq!(
            server.request("GET", path, &[origin], b"").header("access-control-allow-origin"),
            "*"
        );
    }
}

#[test]
fn the_endpoint_describes_itself() {
    let (server, _library) = server_with("");
    let endpoint = format!("<{}/sparql>", server.origin);
    let statement =
        format!("{endpoint} <http://www.w3.org/ns/sparql-service-description#endpoint> {endpoint}");
    for accept in ["*/*", "application/rdf+xml"] {
        assert!(triples(&server.get("/sparql", accept)).contains(&statement));
    }
}

#[test]
fn queries_follow_an_import_and_a_new_namespace() {
    let (server, library) = server_with("");
    assert!(!server.ask("id:3 a nom:Person"));
    library.import_text("000 ## $x3\n001 ## $an$bx$ca\n200 #1 $aCankar$bIvan\n", &[]).exits(0);
    assert!(server.ask("id:3 a nom:Person"));

    library.set("namespace = 'https://consortium.example/terms#'");
    let query = form(&[("query", "SELECT ?class { <id/auth/3> a ?class, nom:Person }")]);
    eventually("nom: is the new namespace", || {
        server
            .get(&format!("/sparql?{query}"), "text/csv")
            .text()
            .contains("consortium.example/terms#Person")
    });
}

#[test]
fn sparqlwrapper_queries_the_endpoint() {
    let Some(python) = peer("python3") else { return };
    let (server, _library) = server_with("");
    let script = "
import sys
import SPARQLWrapper as w
def run(query, format, method=w.GET, how=w.URLENCODED):
    client = w.SPARQLWrapper(sys.argv[1], returnFormat=format)
    client.setQuery(query); client.setMethod(method); client.setRequestMethod(how)
    return client.queryAndConvert()
for way in [(w.GET,), (w.POST,), (w.POST, w.POSTDIRECTLY)]:
    print([row['born']['value'] for row in run(sys.argv[2], w.JSON, *way)['results']['bindings']])
print(len(run(sys.argv[2], w.XML).getElementsByTagName('result')), len(run(sys.argv[2], w.CSV).splitlines()))
print([len(run(sys.argv[3], format)) for format in (w.XML, w.RDFXML, w.JSONLD)], b'1850' in run(sys.argv[3], w.TURTLE))
";
    let construct = format!("CONSTRUCT WHERE {{ ?who <{BASE}ontology#birthYear> ?year }}");
    let endpoint = format!("{}/sparql", server.origin);
    let mut command = Command::new(python);
    command
        .args(["-W", "error::RuntimeWarning", "-c", script, &endpoint, NAMES, &construct])
        .env("no_proxy", "*");
    assert_eq!(
        Run::of(&mut command).exits(0).stdout,
        "['1800', '1850']\n".repeat(3) + "2 3\n[2, 2, 2] True\n"
    );
}
