//! Identifiers in search, `/lookup` and reconciliation, which must read them alike.

use serde_json::{Value, json};

use super::{ask, marc21, numbers, path};
use crate::support::records::{person, publication};
use crate::support::{BASE, Library, Server};

fn library() -> Library {
    Library::of(
        &[
            marc21(
                "n50000101",
                "003 DLC\n010 ## $an  50000101$zn  50000102\n024 7# $a777$z778$z779$2viaf\n\
                 035 ## $a(OCoLC)oca123$z(OCoLC)oca124\n100 1# $aHolloway, Edith,$d1790-1850",
            ),
            marc21("n50000103", "003 DLC\n024 7# $a779$2viaf\n100 1# $aPenhallow, Rose"),
            person(778, "200 #1 $aDrobež$bAnton$r04321"),
            person(9, "200 #1 $aDrobež$bMarija"),
            publication(9, "010 ## $z961-0000-00-1\n200 0# $aPesmi"),
        ]
        .concat(),
    )
}

fn looked_up(server: &Server, text: &str) -> String {
    let reply = server.get(&path("/lookup", &[("q", text)]), "*/*");
    reply.header("location").trim_start_matches("/id/auth/").to_owned()
}

#[test]
fn search_and_lookup_agree_and_show_what_is_stored() {
    let library = library();
    let server = library.serve();
    let current = |name: &str| json!({"kind": "identifier", "name": name});
    let cancelled = |name: &str| json!({"kind": "identifier", "name": name, "cancelled": true});
    for (text, number, matched) in [
        ("(DLC)n 50-101", "n50000101", current("LCNAF n50000101")),
        ("https://lccn.loc.gov/n50000101", "n50000101", current("LCNAF n50000101")),
        ("<https://viaf.org/viaf/777/#Holloway>", "n50000101", current("VIAF 777")),
        ("(ocolc) OCA123", "n50000101", current("OCoLC oca123")),
        ("researcher:04321", "778", current("COBISS researcher code 04321")),
        ("http://names.example.org/doc/auth/9.ttl", "9", current("9")),
        (&format!("{BASE}doc/auth/bib/9"), "bib/9", current("9")),
        ("auth/9", "9", current("9")),
        ("LCCN n50-102", "n50000101", cancelled("LCNAF n50000102")),
        ("viaf:778", "n50000101", cancelled("VIAF 778")),
        ("(OCoLC)oca124", "n50000101", cancelled("ocolcoca124")),
        ("961-0000-00-1", "bib/9", cancelled("9610000001")),
        // Whoever has a number now outranks whoever had it.
        ("viaf:779", "n50000103", current("VIAF 779")),
    ] {
        let reply = ask(&server, &[("q", text)]);
        assert_eq!(
            (numbers(&reply), &reply["results"][0]["matched"]),
            (vec![number], &matched),
            "{text}"
        );
        assert_eq!(looked_up(&server, text), number, "{text}");
    }
    for nobodys in [
        "https://viaf.org/viaf/9",
        "https://example.net/id/auth/9",
        "viaf:9",
        "https://example.net/Pesmi",
    ] {
        assert_eq!(ask(&server, &[("q", nobodys)])["total"], 0, "{nobodys}");
        assert_eq!(looked_up(&server, nobodys), "", "{nobodys}");
    }
    assert_eq!(numbers(&ask(&server, &[("q", "9")])), ["9", "bib/9"]);
    assert_eq!(numbers(&ask(&server, &[("q", "778")])), ["778", "n50000101"]);

    assert!(server.get("/search?q=viaf:778", "text/html").text().contains("cancelled number"));
    let published = server.get("/doc/auth/n50000101.nt", "*/*");
    assert!(published.text().contains("viaf/777"));
    assert!(["778", "oca124"].iter().all(|old| !published.text().contains(&format!("{old}\""))));
    assert!(!published.text().contains("viaf/778"));
}

#[test]
fn a_cancelled_number_neither_confirms_a_match_nor_forbids_it() {
    let library = library();
    let server = library.serve();
    let first = |query: Value| {
        let queries = json!({"q": query}).to_string();
        let reply = server.get(&path("/reconcile", &[("queries", &queries)]), "*/*").json();
        let mut candidates = reply["q"]["result"].as_array().unwrap().iter();
        candidates.find(|it| it["id"] == "auth/n50000101").map(|it| it["match"] == true)
    };
    let with = |name: &str, scheme: &str, numbers: Value| {
        first(json!({"query": name, "properties": [{"pid": scheme, "v": numbers}]}))
    };
    let (bare, dated) = ("Holloway, Edith", "Holloway, Edith, 1790-1850");
    assert_eq!(first(json!({"query": "viaf:778"})), Some(false));
    assert_eq!(with(bare, "VIAF", json!("777")), Some(true));
    assert_eq!(with(bare, "VIAF", json!("778")), Some(false));
    assert_eq!(with(dated, "VIAF", json!("778")), Some(true));
    assert_eq!(with(dated, "LCNAF", json!("n50000102")), Some(true));
    assert_eq!(with(dated, "VIAF", json!(["778", "555"])), Some(false));
    assert_eq!(with(dated, "VIAF", json!("779")), Some(false));
}

#[test]
fn a_cancelled_number_goes_with_its_record() {
    let library = library();
    library.run(&["erase", "n50000101"]).exits(0);
    let server = library.serve();
    for text in ["viaf:778", "LCCN n50-102", "(OCoLC)oca124"] {
        assert_eq!(
            (&ask(&server, &[("q", text)])["total"], looked_up(&server, text)),
            (&json!(0), String::new())
        );
    }
}
