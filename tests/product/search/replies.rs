//! What a hit shows, in JSON, on the page, on the command line and in a download.

use serde_json::json;

use super::{ask, marc21};
use crate::support::records::{person, publication};
use crate::support::{BASE, Library};

#[test]
fn the_server_and_the_command_say_which_name_matched() {
    let library = Library::of(&person(5, "200 #1 $aBor$bMatej\n400 #1 $5f$aPavšič$bVladimir"));
    let server = library.serve();
    let expected = json!({"total": 1, "loosened": null, "results": [{
        "id": format!("{BASE}id/auth/5"), "label": "Bor, Matej", "type": "Person", "page": "/id/auth/5",
        "matched": {"name": "Pavšič, Vladimir", "kind": "variant"},
        "description": "", "years": [null, null], "occupations": [], "places": [], "publications": 0, "loosened": null,
    }]});
    assert_eq!(server.get("/search?q=pavsic", "application/json").json(), expected);
    let printed = library.run(&["search", "pavsic"]).exits(0).stdout;
    assert_eq!(
        printed,
        format!("{BASE}id/auth/5\tPerson\tBor, Matej\tvariant: Pavšič, Vladimir\n")
    );

    assert_eq!(server.get("/search?q=bor&offset=18446744073709551615", "text/html").status, 200);
    assert_eq!(
        server.get(&format!("/search?q={}", "%D0%AA%D0%B3+a+".repeat(900)), "*/*").json()["total"],
        0
    );
    for bad in [
        "/search?kind=Dragon",
        "/search?from=soon",
        "/search?loosen=maybe",
        "/browse?after=%D0%96z",
    ] {
        assert_eq!(server.get(bad, "*/*").status, 400, "{bad}");
    }
}

#[test]
fn namesakes_are_told_apart_by_what_is_published() {
    let library = Library::of(
        &[
            marc21("1", "046 ## $f1801$g1870\n100 1# $aKos, Ana\n370 ## $aCelje\n374 ## $aPainters"),
            person(2, "200 #1 $aKos$bAna"),
            person(3, "200 #1 $aКос$bАна\n700 #1 $32$aKos$bAna"),
            person(4, "200 #1 $aKos$bAna$f1990-\n340 ## $aPrivate life.\n810 ## $aZbornik, 2020$bborn in May"),
            person(5, "200 #1 $aKos$bAna$f1700-1750\n340 ## $aA midwife of Kranj."),
            publication(1, "200 0# $aČebele\n210 ## $aPtuj$cZaložba Med$d1999\n700 #1 $33$aКос$bАна$4070"),
        ]
        .concat(),
    );
    let server = library.serve();
    let description = |text: &str, id: &str| {
        let reply = ask(&server, &[("q", text)]);
        let mut hits = reply["results"].as_array().unwrap().iter();
        hits.find(|hit| hit["page"] == format!("/id/auth/{id}")).unwrap()["description"].clone()
    };
    assert_eq!(description("Ana Kos", "1"), "1801–1870 · Painters · Celje");
    assert_eq!(description("Ana Kos", "2"), "Čebele");
    assert_eq!(description("Ana Kos", "4"), "Zbornik, 2020");
    assert_eq!(description("Ana Kos", "5"), "A midwife of Kranj.");
    assert_eq!(description("Čebele", "bib/1"), "1999 · Кос, Ана · Založba Med · Ptuj");
    let page = server.get("/search?q=Ana+Kos", "text/html");
    for shown in ["Painters", "Čebele", "Zbornik", "midwife"] {
        assert!(page.text().contains(shown), "{shown}");
    }
    assert!(!page.text().contains("Private") && !page.text().contains("in May"));
}

#[test]
fn a_download_has_all_hits_and_no_formula() {
    let formula = marc21("1", "100 0# $a+Novak(1)\n374 ## $a@sum, \"x\"");
    let library =
        Library::of(&(2..=30).fold(formula, |all, at| all + &person(at, "200 #1 $aNovak")));
    let server = library.serve();
    let reply = server.get("/search?q=Novak&format=csv&download=true", "*/*");
    assert_eq!(reply.header("content-disposition"), "attachment; filename=\"search.csv\"");
    let rows: Vec<_> =
        csv::Reader::from_reader(&reply.bytes[..]).records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 30);
    let row = rows.iter().find(|row| row[0].ends_with("/auth/1")).unwrap();
    assert_eq!([&row[1], &row[5]], ["'+Novak(1)", "'@sum, \"x\""]);
    assert!(row.iter().all(|cell| !cell.starts_with(['+', '@'])));
    let printed = library.run(&["search", "Novak", "--csv", "--limit", "99"]).exits(0).stdout;
    assert_eq!(printed, reply.text());
    assert_eq!(server.get("/search?q=Novak", "text/csv").text().lines().count(), 21);
}
