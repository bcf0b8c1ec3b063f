//! The publication policy, past versions under it, and erasure.

use std::time::Duration;

use crate::support::records::{person, retired};
use crate::support::{Library, eventually, files_holding};

const LIVING: &str = "190 11 $a1974$b03$c21\n200 #1 $aTajnik$bZlatomir$f1974-\n830 ## $aquiet-note";

#[test]
fn the_summary_says_what_was_withheld_and_the_operator_gets_it_back() {
    let library = Library::new();
    library
        .import_text(&person(1, LIVING), &[])
        .exits(0)
        .says("cataloguers' notes (1)")
        .says("birthdays of living persons (1)");
    assert!(
        library
            .triples()
            .iter()
            .all(|triple| !triple.contains("quiet-note") && !triple.contains("1974-03"))
    );
    for carrier in ["marcxml", "iso2709"] {
        let records = library.run(&["export", "--to", carrier]).exits(0).stdout;
        assert!(records.contains("quiet-note"));
        library.import_text(&records, &[]).exits(0).says("1 unchanged");
    }
}

#[test]
fn a_running_server_follows_the_policy_in_past_versions_too() {
    let library = Library::new();
    library.set("[policy]\npublish = ['birthdays']");
    library.import_text(&person(1, LIVING), &[]).exits(0);
    let server = library.serve();
    let shown = || {
        let [now, then] = ["", "?version=1"].map(|query| {
            server.get(&format!("/doc/auth/1.nt{query}"), "*/*").text().contains("1974-03-21")
        });
        [
            now,
            then,
            server
                .sparql("SELECT * { id:1 nom:birthDate ?date }", "text/csv")
                .text()
                .contains("1974-03-21"),
        ]
    };
    assert_eq!(shown(), [true; 3]);
    library.set("");
    eventually("the birthday is withheld", || {
        shown() == [false; 3] && server.get("/health", "*/*").status == 200
    });
    assert!(server.ask("id:1 nom:birthYear 1974"));
}

#[test]
fn accept_datetime_leads_to_the_version_of_that_time() {
    let library = Library::of(&person(1, "200 #1 $aFirst"));
    // Memento's dates are whole seconds.
    std::thread::sleep(Duration::from_millis(1100));
    library.import_text(&person(1, "200 #1 $aSecond"), &[]).exits(0);
    let server = library.serve();
    let map = server.get("/timemap/auth/1", "*/*");
    let dates: Vec<&str> =
        map.text().split("datetime=\"").skip(1).map(|rest| &rest[..29]).collect();
    assert!(
        server
            .get("/doc/auth/1", "text/turtle")
            .header("link")
            .contains("timemap/auth/1>; rel=\"timemap\"")
    );
    for (when, name, date) in [
        (dates[0], "First", dates[0]),
        ("Mon, 01 Jan 1900 00:00:00 GMT", "First", dates[0]),
        ("Fri, 01 Jan 2100 00:00:00 GMT", "Second", dates[1]),
    ] {
        let gate = server.request("GET", "/doc/auth/1", &[("Accept-Datetime", when)], b"");
        assert_eq!((gate.status, gate.header("vary").as_str()), (302, "Accept-Datetime"));
        let memento = server.get(&gate.header("location"), "text/turtle");
        assert!(
            memento.text().contains(name) && memento.header("memento-datetime") == date,
            "{memento:?}"
        );
    }
    assert_eq!(
        server.request("GET", "/doc/auth/1", &[("Accept-Datetime", "yesterday")], b"").status,
        400
    );
}

#[test]
fn erasure_leaves_no_trace_and_no_way_back() {
    let records = [
        person(1, &format!("{LIVING}\n700 #1 $35$9bul$aТайник$bЗлатомир")),
        retired(2, &[1], "200 #1 $aTajnik$bZ."),
        person(3, "200 #1 $aPen\n300 0# $aPseudonym of Zlatomir Tajnik\n500 #1 $31$5f$aTajnik$bZlatomir$f1974-"),
        person(4, "200 #1 $aKos\n500 #1 $5xxxj$aTajnik$bZlatomir$f1974-"),
        person(5, "200 #1 $aТайник$bЗлатомир"),
        "000 ## $x9\n001 ## $an$ba$cm$d0\n200 0# $aPoems$fZlatomir Tajnik\n700 #1 $31$aTajnik$bZlatomir$4070\n\n".to_owned(),
    ]
    .concat();
    let library = Library::of(&records);
    library.import_text(&person(4, "200 #1 $aKos$bIvan"), &[]).exits(0);
    let server = library.serve();
    let dump = server.get("/dumps", "*/*").json()["files"][0]["url"].as_str().unwrap().to_owned();
    assert!(
        server.ask("id:3 nom:isPseudonymOf id:1")
            && !files_holding(&library.data(), "Tajnik").is_empty()
    );
    let planned = library.run(&["erase", "1", "--dry-run"]).exits(0).stdout;
    assert_eq!(server.get("/id/auth/1", "*/*").status, 303);
    assert_eq!(library.run(&["erase", "1"]).exits(0).stdout, planned);
    for reimport in [false, true] {
        if reimport {
            library.import_text(&records, &[]).exits(0).says("3 erased");
        }
        for path in ["id/auth/1", "id/auth/2", "id/auth/5", "doc/auth/1.nt?version=1"] {
            let gone = server.get(&format!("/{path}"), "application/n-triples");
            assert_eq!((gone.status, gone.text()), (410, ""), "{path}");
        }
        assert!(
            !server.ask("?s ?p ?o FILTER(?o = id:1 || CONTAINS(STR(?o), 'Tajnik'))")
                && server.ask("id:3 a nom:Person . bib:9 a nom:Manifestation")
        );
        assert_eq!(server.get("/search?q=Tajnik", "application/json").json()["total"], 0);
        assert_eq!(server.get(&dump, "*/*").status, 410);
        for trace in ["Tajnik", "tajnik", "Zlatomir", "Тайник", "quiet-note"] {
            assert_eq!(files_holding(&library.data(), trace), [""; 0], "{trace}");
        }
    }
}

#[test]
fn erasure_spares_a_namesake() {
    let name = "200 #1 $aTajnik$bZlatomir";
    let library = Library::of(
        &(person(1, name)
            + &person(2, name)
            + &person(3, "200 #1 $aPen\n500 #1 $32$5f$aTajnik$bZlatomir")),
    );
    let listed = library.run(&["erase", "1"]).exits(0).stdout;
    assert!(listed.starts_with("auth/1\terased\nauth/2\thas the name without a link"), "{listed}");
    assert!(library.serve().ask("id:3 nom:isPseudonymOf id:2"));
}
