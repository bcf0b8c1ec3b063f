//! Dumps, the change feed and the descriptions of the dataset.

use std::collections::BTreeSet;
use std::io::Read;

use flate2::read::GzDecoder;
use oxigraph::io::{JsonLdProfileSet, RdfFormat};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::churn::Churn;
use crate::support::records::person;
use crate::support::{BASE, Library, Server, assert_same_graph, parse_graph};

fn download(server: &Server, file: &Value) -> Vec<u8> {
    let gzip = server.get(file["url"].as_str().unwrap(), "*/*").bytes;
    let sum: String = Sha256::digest(&gzip).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(file["sha256"], sum);
    let mut plain = Vec::new();
    GzDecoder::new(&gzip[..]).read_to_end(&mut plain).unwrap();
    plain
}

/// A consumer that knows only what docs/consumers.md says.
struct Mirror {
    graph: BTreeSet<String>,
    position: u64,
}

impl Mirror {
    fn from_dump(server: &Server) -> Self {
        let dump = server.get("/dumps", "application/json").json();
        let graph = parse_graph(RdfFormat::NTriples, &download(server, &dump["files"][0]));
        Self { graph, position: dump["position"].as_u64().unwrap() }
    }

    fn document_of(triple: &str) -> String {
        let subject = triple[1..].split(['#', '>']).next().unwrap();
        if subject.starts_with(&format!("{BASE}id/")) {
            subject.to_owned()
        } else if subject == format!("{BASE}ontology")
            || subject.starts_with("http://iflastandards.info/")
        {
            format!("{BASE}ontology")
        } else {
            format!("{BASE}terms")
        }
    }

    fn follow(&mut self, server: &Server) {
        let mut next = Some(format!("/changes?after={}", self.position));
        while let Some(url) = next {
            let page = server.get(&url, "application/json").json();
            for activity in page["orderedItems"].as_array().unwrap() {
                let (id, url) = (
                    activity["object"]["id"].as_str().unwrap(),
                    activity["object"]["url"].as_str().unwrap(),
                );
                let document = parse_graph(
                    RdfFormat::NTriples,
                    &server.get(url, "application/n-triples").bytes,
                );
                self.graph.retain(|triple| Self::document_of(triple) != id);
                self.graph
                    .extend(document.into_iter().filter(|triple| Self::document_of(triple) == id));
                self.position = activity["position"].as_u64().unwrap();
            }
            next = page["next"]["id"].as_str().map(str::to_owned);
        }
    }
}

#[test]
fn a_dump_and_the_feed_give_exactly_the_servers_graph() {
    let (mut churn, library) = (Churn::new(7), Library::new());
    library.import_text(&(churn.bystanders(3) + &churn.batch() + &churn.batch()), &[]);
    let server = library.serve();
    let mut mirror = Mirror::from_dump(&server);
    for round in 0..5 {
        for _ in 0..3 {
            // The churn gives numbers to other entities, which a guard would refuse.
            let run = library.import_text(&churn.batch(), &["--force"]);
            assert_ne!(run.code, Some(2), "{}", run.stderr);
        }
        match round {
            1 => drop(library.run(&["erase", "1001"]).exits(0)),
            2 => drop(
                library
                    .import_text(&person(500, "120 ## $aa$ba\n200 #1 $aAlive$f1980-"), &[])
                    .exits(0),
            ),
            3 => {
                library.set("[policy]\npublish = ['gender']");
                library.run(&["rebuild"]).exits(0);
            }
            _ => {}
        }
        mirror.follow(&server);
        assert_same_graph(&mirror.graph, &server.graph(), &format!("round {round}"));
    }
    assert!(server.ask("id:500 nom:gender nom:female"));
}

#[test]
fn the_feed_is_paged_from_its_first_change() {
    let library = Library::of(&Churn::new(0).bystanders(620));
    let server = library.serve();
    let entry = server.get("/changes", "application/activity+json").json();
    let first = server.get(entry["first"]["id"].as_str().unwrap(), "*/*").json();
    let last = server.get(first["next"]["id"].as_str().unwrap(), "*/*").json();
    assert_eq!(
        (&last["id"], &last["prev"]["id"], &last["next"]),
        (&entry["last"]["id"], &first["id"], &Value::Null)
    );
    let items =
        [&first, &last].into_iter().flat_map(|page| page["orderedItems"].as_array().unwrap());
    assert_eq!(items.filter(|item| item["type"] == "Create").count(), 620);
}

#[test]
fn the_three_dumps_hold_one_graph() {
    let library = Library::sample();
    let server = library.serve();
    let dump = server.get("/dumps", "application/json").json();
    let [triples, turtle, lines] = [0, 1, 2].map(|index| download(&server, &dump["files"][index]));
    let graph = server.graph();
    assert_eq!(dump["triples"], graph.len());
    assert_same_graph(&parse_graph(RdfFormat::NTriples, &triples), &graph, "N-Triples");
    assert_same_graph(&parse_graph(RdfFormat::Turtle, &turtle), &graph, "Turtle");
    let json_ld = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
    let lines =
        lines.split_inclusive(|byte| *byte == b'\n').flat_map(|line| parse_graph(json_ld, line));
    assert_same_graph(&lines.collect(), &graph, "JSON-LD lines");
}

#[test]
fn void_sitemaps_and_metrics_describe_what_is_there() {
    let library = Library::new();
    library.set("licence = 'https://creativecommons.org/publicdomain/zero/1.0/'");
    // This ISNI is the one that ORCID gives its fictional test person.
    library
        .import_text(
            &(person(1, "010 ## $a0000000218250097\n200 #1 $aKos") + &person(2, "200 #1 $aPen")),
            &[],
        )
        .exits(0);
    let server = library.serve();
    let void = server.get("/.well-known/void", "application/n-triples");
    let triples = format!("#triples> \"{}\"", server.graph().len());
    for expected in [
        &triples,
        "#entities> \"2\"",
        "license> <https://creativecommons",
        "#Linkset>",
        "\"https://isni.org/\"",
        &format!("{}/sparql", server.origin),
    ] {
        assert!(void.text().contains(expected), "{expected} is not in {}", void.text());
    }
    assert!(server.get("/robots.txt", "*/*").text().contains("/sitemap.xml"));
    assert!(server.get("/sitemap.xml", "*/*").text().contains("/sitemap-1.xml"));
    assert_eq!(server.get("/sitemap-1.xml", "*/*").text().matches("/doc/auth/").count(), 2);
    let metrics = server.get("/metrics", "*/*");
    for expected in [
        "nomina_live_records 2\n",
        "nomina_http_requests_total{route=\"/robots.txt\",status=\"200\"} 1\n",
    ] {
        assert!(metrics.text().contains(expected), "{}", metrics.text());
    }
}
