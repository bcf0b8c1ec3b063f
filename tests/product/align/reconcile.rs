//! `/reconcile`, as OpenRefine and other clients use it.

use std::process::Command;

use serde_json::{Value, json};

use super::{entity, library};
use crate::support::{Library, Reply, Run, Server, peer, repository, shared};

fn writers() -> Library {
    library(&[
        "200 #1 $aВазов$bИван$f1850-1921\n400 #1 $aWasow$bIwan",
        "102 ## $aSI\n200 #1 $aNovak$bJanez$f1950-",
        "102 ## $aAT\n200 #1 $aNovak$bJanez$f1912-1980\n500 #1 $35$5e$aJanko",
        "210 02 $aMestna knjižnica$cKranj",
        "200 #0 $aJanko$c<b>pesnik",
        "190 11 $a1974$b03$c27\n200 #1 $aPrimer$bJanez$f1974-\n830 ## $aa private note",
    ])
}

fn post(server: &Server, field: &str, value: &Value) -> Reply {
    let body = form_urlencoded::Serializer::new(String::new())
        .append_pair(field, &value.to_string())
        .finish();
    let headers = [
        ("Content-Type", "application/x-www-form-urlencoded"),
        ("Origin", "http://127.0.0.1:3333"),
    ];
    server.request("POST", "/reconcile", &headers, body.as_bytes())
}

/// The candidates' ids, with `!` after a match.
fn candidates(server: &Server, query: Value) -> Vec<String> {
    let reply = post(server, "queries", &json!({ "q0": query })).json();
    let shown = |found: &Value| {
        format!(
            "{}{}",
            found["id"].as_str().unwrap(),
            if found["match"] == true { "!" } else { "" }
        )
    };
    reply["q0"]["result"].as_array().unwrap().iter().map(shown).collect()
}

fn extension() -> Value {
    let ids = [
        "birthYear",
        "birthDate",
        "variantName",
        "hasPseudonym",
        "country",
        "uri",
        "cataloguerNote",
        "nothing",
    ];
    json!({ "ids": ["auth/1", "auth/3", "auth/6", "auth/99"], "properties": ids.map(|id| json!({ "id": id })) })
}

#[test]
fn a_match_is_claimed_only_where_the_matcher_would_accept() {
    let library = writers();
    let server = library.serve();
    let novak = |pid: &str, v: Value| json!({ "query": "Janez Novak", "type": "Person", "properties": [{ "pid": pid, "v": v }] });
    for (query, expected) in [
        (json!({ "query": "Vazov, Ivan" }), &["auth/1"][..]),
        (json!({ "query": "Vazov" }), &["auth/1"]),
        (
            json!({ "query": "Vazov, Ivan Minchov, 1850-1921", "type": ["Person", "Family"] }),
            &["auth/1!"],
        ),
        (json!({ "query": "Vazov, Ivan", "type": "CorporateBody", "type_strict": "should" }), &[]),
        (json!({ "query": entity("3") }), &["auth/3!"]),
        (json!({ "query": "Mestna knjiznica Kranj" }), &["auth/4"]),
        (json!({ "query": "Novak, Janez", "limit": 1 }), &["auth/2"]),
        (json!({ "query": "" }), &[]),
        (novak("birthYear", 1912.into()), &["auth/3!", "auth/2"]),
        (novak("birthDate", "1950-05-01".into()), &["auth/2!", "auth/3"]),
        (novak("birthYear", "NaN".into()), &["auth/2", "auth/3"]),
        (novak("country", "AUT".into()), &["auth/3", "auth/2"]),
        (novak("country", json!({ "id": "Q99999", "name": "Austria" })), &["auth/3", "auth/2"]),
        (json!({ "query": "Novak, Janez, d. 1980", "limit": 1 }), &["auth/3!"]),
        (json!({ "query": "Janez Novak, fl. 1950" }), &["auth/2", "auth/3"]),
        (novak("country", "Austria".into()), &["auth/3", "auth/2"]),
    ] {
        assert_eq!(candidates(&server, query.clone()), expected, "{query}");
    }
}

#[test]
fn data_extension_gives_what_is_published_and_no_more() {
    let library = writers();
    let reply = post(&library.serve(), "extend", &extension());
    assert_eq!(reply.header("access-control-allow-origin"), "*");
    let rows = &reply.json()["rows"];
    assert_eq!(rows["auth/1"]["birthYear"], json!([{ "int": 1850 }]));
    assert_eq!(rows["auth/1"]["variantName"], json!([{ "str": "Wasow, Iwan" }]));
    assert_eq!(rows["auth/1"]["uri"], json!([{ "str": entity("1") }]));
    assert_eq!(rows["auth/3"]["hasPseudonym"][0]["id"], "auth/5");
    assert_eq!(rows["auth/3"]["country"], json!([{ "str": "Austria" }]));
    assert_eq!(rows["auth/6"]["birthDate"], json!([{ "str": "1974" }]));
    assert_eq!(rows["auth/99"]["uri"], json!([]));
    assert!(!reply.text().contains("private"));
}

#[test]
fn the_manifest_leads_to_every_service() {
    let library = writers();
    let server = library.serve();
    let manifest = server.get("/reconcile", "*/*").json();
    assert_eq!(format!("{}auth/1", manifest["identifierSpace"].as_str().unwrap()), entity("1"));
    let ask = |service: &Value, query: &str| {
        let url =
            ["service_url", "service_path"].map(|part| service[part].as_str().unwrap()).concat();
        server.get(&format!("{url}?{query}"), "*/*").json()
    };
    for (what, prefix, id) in [
        ("entity", "vaz", "auth/1"),
        ("type", "corp", "CorporateBody"),
        ("property", "birth+y", "birthYear"),
    ] {
        assert_eq!(
            ask(&manifest["suggest"][what], &format!("prefix={prefix}"))["result"][0]["id"],
            id
        );
    }
    assert_eq!(
        ask(&manifest["extend"]["propose_properties"], "type=Person&limit=2")["properties"][1]["id"],
        "label"
    );
    let page = |part: &str| {
        server
            .get(&manifest[part]["url"].as_str().unwrap().replace("{{id}}", "auth/5"), "text/html")
    };
    assert_eq!(page("view").status, 303);
    assert!(page("preview").text().contains("pesnik") && !page("preview").text().contains("<b>"));
}

#[test]
fn a_bad_or_oversized_batch_is_refused() {
    let library = writers();
    let server = library.serve();
    let size = server.get("/reconcile", "*/*").json()["batchSize"].as_u64().unwrap();
    let batch = |size| {
        (0..size).map(|key: u64| (key.to_string(), json!({ "query": "Novak" }))).collect::<Value>()
    };
    assert_eq!(
        post(&server, "queries", &batch(size)).json().as_object().unwrap().len() as u64,
        size
    );
    assert_eq!(post(&server, "queries", &batch(size + 1)).status, 413);
    for bad in [
        json!([]),
        json!({ "q0": {} }),
        json!({ "q0": { "query": "a", "properties": [{ "id": "x" }] } }),
    ] {
        assert_eq!(post(&server, "queries", &bad).status, 400, "{bad}");
    }
}

#[test]
fn replies_validate_against_the_schemas() {
    let (Some(schemas), Some(python)) =
        (shared("reference/reconciliation/0.2/schemas"), peer("python3"))
    else {
        return;
    };
    let library = writers();
    let server = library.serve();
    let get = |path: &str| server.get(&format!("/reconcile{path}"), "*/*").json();
    let queries = json!({ "a": { "query": "Novak" }, "b": { "query": "Vazov, Ivan, 1850-1921" }, "c": { "query": "xyzzy" } });
    let mut replies = json!({
        "manifest": get(""),
        "reconciliation-result-batch": post(&server, "queries", &queries).json(),
        "data-extension-response": post(&server, "extend", &extension()).json(),
        "data-extension-property-proposal": get("/properties?type=Person&limit=5"),
        "suggest-entities-response": get("/suggest/entity?prefix=nov"),
        "suggest-properties-response": get("/suggest/property?prefix=b"),
        "suggest-types-response": get("/suggest/type?prefix=p"),
    });
    let validate = |replies: &Value| {
        let script = repository("tests/peers/validate_replies.py");
        Run::of(
            Command::new(&python).arg(script).arg(&schemas).arg(library.file(replies.to_string())),
        )
    };
    validate(&replies).exits(0);
    replies["reconciliation-result-batch"]["a"]["result"][0]["score"] = "high".into();
    validate(&replies).exits(1).says("'high' is not of type 'number'");
}

#[test]
fn the_reconciler_package_works() {
    let Some(python) = peer("python3") else { return };
    let library = writers();
    let server = library.serve();
    let mut client = Command::new(python);
    client
        .arg(repository("tests/peers/reconcile_names.py"))
        .arg(format!("{}/reconcile", server.origin));
    let run = Run::of(client.env("NO_PROXY", "127.0.0.1").args([
        "Ivan Vazov=1850",
        "Janez Novak=1912",
        "Xyzzy=1900",
    ]))
    .exits(0);
    assert_eq!(
        run.stdout,
        "input_value,id,match,type_id\nIvan Vazov,auth/1,True,Person\nJanez Novak,auth/3,True,Person\nXyzzy,,False,\n"
    );
}
