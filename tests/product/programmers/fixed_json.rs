use std::process::Command;

use serde_json::{Value, json};

use super::{libraries, some_addresses};
use crate::support::records::{person, retired};
use crate::support::{BASE, Library, Run, Server, peer, repository};

const AWKWARD: &str = "200 #1 $aO'Neil \"<b>\" \\ \u{1}$bЖан\n856 4# $uhttps://example.org/a\n\
    856 4# $unot an address\n856 4# $ulabel:x\n500 #1 $3777$5e$aAwaited";

fn document(server: &Server, number: &str) -> Value {
    serde_json::from_slice(&server.get(&format!("/doc/auth/{number}.json"), "*/*").bytes).unwrap()
}

/// Every object in a value, at any depth.
fn objects(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(items) => items.iter().flat_map(objects).collect(),
        Value::Object(members) => members.values().flat_map(objects).chain([value]).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn rdflib_reads_the_graph_of_the_turtle_and_the_schema_holds() {
    let Some(python) = peer("python3") else { return };
    for library in libraries() {
        library.set("licence = 'https://example.org/licence'");
        library.import_text(&person(900, AWKWARD), &[]).exits(0);
        let server = library.serve();
        let graph = library.run(&["export", "--to", "nt"]).exits(0).stdout;
        let mut lines = String::new();
        for address in some_addresses(&graph).into_iter().chain(["auth/900".into()]) {
            let pair = ["json", "ttl"]
                .map(|suffix| server.get(&format!("/doc/{address}.{suffix}"), "*/*"));
            lines += &format!("{}\n", json!([pair[0].text(), pair[1].text()]));
            let document: Value = serde_json::from_slice(&pair[0].bytes).unwrap();
            for node in objects(&document).into_iter().filter(|node| node["label"].is_null()) {
                let id = node["id"].as_str().unwrap_or_default();
                let labelled = format!("\n<{id}> <http://www.w3.org/2000/01/rdf-schema#label>");
                let is_ours =
                    id.starts_with(BASE) && !id.contains("/doc/") && node["type"].is_array();
                let is_part =
                    ["#id-", "#source-", "#rel-", "#period-"].iter().any(|it| id.contains(it));
                assert!(
                    !is_ours || is_part || !id.contains('#') && !graph.contains(&labelled),
                    "{node}"
                );
            }
        }
        let schema = server.get("/schema.json", "*/*").bytes;
        let mut check = Command::new(&python);
        check.arg(repository("tests/peers/check_fixed_json.py"));
        check.args([library.file(schema), library.file(graph), library.file(lines)]);
        let keys: usize = Run::of(&mut check).exits(0).stdout.trim().parse().unwrap();
        assert!(keys > 40, "only {keys} keys were seen");
    }
}

#[test]
fn a_program_reads_it_without_knowing_rdf() {
    let library = Library::of(
        &(person(1, "200 #1 $aKos$bIvan$f1901-1970\n500 #1 $32$5e$aPen\n500 #1 $5e$aQuill")
            + &person(2, "200 #1 $aPen")),
    );
    library.set("licence = 'Open to all'");
    let server = library.serve();
    let kos = document(&server, "1");
    assert_eq!([&kos["status"], &kos["recordNumber"], &kos["birthDate"]], ["live", "1", "1901"]);
    assert_eq!(
        [&kos["type"], &kos["sameAs"], &kos["deathYear"]],
        [&json!(["Person"]), &json!([]), &json!(1970)]
    );
    let heading = &kos["authorizedAccessPoint"][0];
    assert_eq!(heading["label"]["value"], "Kos, Ivan, 1901-1970");
    assert_eq!(heading["basedOn"][0]["nameString"]["value"], "Kos, Ivan");
    assert_eq!(kos["hasName"][0]["hasPseudonymousName"][0]["label"]["value"], "Pen");
    let links = kos["hasPseudonym"].as_array().unwrap();
    let links: Vec<_> = links.iter().map(|it| json!([it["label"]["value"], it["type"]])).collect();
    assert_eq!(links, [json!(["Pen", ["Person"]]), json!(["Quill", ["Stub", "Person"]])]);
    assert_eq!(document(&server, "2")["isPseudonymOf"][0]["id"], kos["id"]);
    assert_eq!(kos["document"]["id"], format!("{BASE}doc/auth/1"));
    assert_eq!(kos["document"]["licenseText"]["value"], "Open to all");

    let negotiated = server.get("/doc/auth/1", "application/json");
    assert_eq!(negotiated.bytes, server.get("/doc/auth/1.jsonld", "*/*").bytes);
    assert_eq!(negotiated.json()["@type"], "Person");
    assert_eq!(server.get("/doc/auth/1.json?profile=skos", "*/*").status, 406);
    assert_eq!(server.get("/doc/auth/1.json?version=1", "*/*").json()["deathYear"], 1970);
}

#[test]
fn it_follows_the_label_of_a_link_and_forgets_an_erased_one() {
    let library =
        Library::of(&(person(1, "200 #1 $aKos\n500 #1 $32$5j$aPen") + &person(2, "200 #1 $aPen")));
    let server = library.serve();
    let tag = server.get("/doc/auth/1.json", "*/*").header("etag");
    let again = || server.request("GET", "/doc/auth/1.json", &[("If-None-Match", &tag)], b"");
    assert_eq!(again().status, 304);
    library.import_text(&person(2, "200 #1 $aPenrose"), &[]).exits(0);
    assert!(again().text().contains("Penrose"));
    library.run(&["erase", "2"]).exits(0);
    for path in ["1.json", "1.json?version=1", "2.json"] {
        assert!(!server.get(&format!("/doc/auth/{path}"), "*/*").text().contains("Pen"), "{path}");
    }
    assert_eq!(document(&server, "2")["status"], "erased");
}

#[test]
fn retired_and_awaited_records_have_the_same_shape() {
    let name = "200 #1 $aKos";
    let records = [retired(1, &[4], name), retired(2, &[4, 5], name), retired(3, &[], name)];
    let library = Library::of(&(records.concat() + &person(4, "200 #1 $aPen\n500 #1 $36$5e$aKos")));
    let server = library.serve();
    for (number, code, status, successors) in [
        ("1", 200, "merged", 1),
        ("2", 200, "split", 2),
        ("3", 410, "deleted", 0),
        ("6", 200, "awaited", 0),
    ] {
        let document = document(&server, number);
        assert_eq!(server.get(&format!("/doc/auth/{number}.json"), "*/*").status, code);
        assert_eq!([&document["status"], &document["label"]["value"]], [status, "Kos"]);
        assert_eq!(document["isReplacedBy"].as_array().unwrap().len(), successors);
        assert_eq!(document["hasName"], json!([]));
    }
    assert_eq!(document(&server, "1")["isReplacedBy"][0]["label"]["value"], "Pen");
    assert_eq!(server.get("/doc/auth/9.json", "*/*").status, 404);
}

#[test]
fn a_number_that_ends_in_json_keeps_its_address() {
    let library = Library::of(&(person("a.json", "200 #1 $aKos") + &person("a", "200 #1 $aPen")));
    let server = library.serve();
    assert_eq!(server.get("/id/auth/a.json", "*/*").header("location"), "/doc/auth/a.json");
    let turtle = server.get("/doc/auth/a.json", "*/*");
    assert!(
        turtle.header("content-type").starts_with("text/turtle") && turtle.text().contains("Kos")
    );
    assert_eq!(document(&server, "a.json")["label"]["value"], "Kos");
    let other = server.get("/doc/auth/a?format=json", "*/*");
    assert_eq!(other.json()["label"]["value"], "Pen");
    assert_eq!(other.header("content-location"), "/doc/auth/a?format=json");
}
