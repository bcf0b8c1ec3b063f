//! Filters, their counts, and counting each entity once.

use nomina::frad::EntityClass;
use nomina::search::Filters;
use serde_json::json;

use super::{Searcher, ask, marc21, numbers};
use crate::support::Library;
use crate::support::records::{body, person, retired};

#[test]
fn filters_and_identifiers_choose() {
    let library = Library::of(
        &[
            person(1, "101 ## $aslv\n102 ## $asvn\n200 #1 $aNovak$bAna$f1801-1850"),
            person(2, "010 ## $a0000000218250097\n101 ## $ahrv\n102 ## $ahrv\n200 #1 $aNovak$bAna$f1901-1950"),
            body(3, "102 ## $asvn\n210 02 $aNovak in sinovi"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    let facets = searcher.index.facets().unwrap();
    assert_eq!([facets.countries, facets.languages], [["hrv", "svn"], ["hrv", "slv"]]);
    let none = Filters::default;
    assert_eq!(
        searcher.filtered("novak", Filters { classes: vec![EntityClass::CorporateBody], ..none() }),
        ["3"]
    );
    assert_eq!(
        searcher.filtered("novak", Filters { country: Some("si".into()), ..none() }),
        ["1", "3"]
    );
    assert_eq!(searcher.filtered("", Filters { language: Some("hrv".into()), ..none() }), ["2"]);
    assert_eq!(
        searcher.filtered("novak", Filters { from: Some(1840), to: Some(1900), ..none() }),
        ["1"]
    );
    for spelling in
        ["0000 0002 1825 0097", "ISNI: 0000000218250097", "https://isni.org/isni/0000000218250097"]
    {
        assert_eq!(searcher.find(spelling), ["2"], "{spelling}");
    }
}

#[test]
fn each_count_is_what_its_filter_finds() {
    let library = Library::of(
        &[
            marc21("1", "100 1# $aReed, Ann,$d1800-1850\n370 ## $aTruro (England)$eBath\n374 ## $aPoets$aPainters\n400 1# $aReed, A."),
            marc21("2", "100 1# $aReed, Bob,$d1990-\n370 ## $aTruro (England)$eHidden Vale\n374 ## $apoets"),
            // Only the parallel record has a country, and only that one links.
            person(3, "200 #1 $aReed$bCyril"),
            person(4, "102 ## $abgr\n200 #1 $aРийд$bСирил\n700 #1 $33$aReed$bCyril"),
            body(5, "210 12 $aReed Conference"),
            body(6, "210 02 $aReed Press\n515 ## $aBath"),
        ]
        .concat(),
    );
    let server = library.serve();
    let counted = |value: &str, count: u32| json!({"value": value, "count": count});
    let expected = json!({
        "kind": [counted("Person", 3), counted("CorporateBody", 2), counted("Meeting", 1)],
        "occupation": [counted("Poets", 2), counted("Painters", 1)],
        "place": [counted("Bath", 2), counted("Truro (England)", 2)],
        "country": [counted("bgr", 1)],
        "language": [],
    });
    for text in ["Reed", ""] {
        assert_eq!(ask(&server, &[("q", text), ("counts", "true")])["counts"], expected);
        for (filter, values) in expected.as_object().unwrap() {
            for value in values.as_array().unwrap() {
                let reply =
                    ask(&server, &[("q", text), (filter, value["value"].as_str().unwrap())]);
                assert_eq!(reply["total"], value["count"], "{text} {value}");
            }
        }
    }
    assert_eq!(numbers(&ask(&server, &[("place", "truro"), ("occupation", "Painters")])), ["1"]);
    assert_eq!(ask(&server, &[("place", "Hidden Vale")])["total"], 0, "a living person's home");
    assert_eq!(ask(&server, &[("q", "Bob Reed Hidden")])["loosened"]["without"], json!(["Hidden"]));
    let printed = library.run(&["search", "--counts", "--occupation", "painters"]).exits(0).stdout;
    assert!(printed.starts_with("kind\tPerson\t1\noccupation\tPainters\t1\n"), "{printed}");

    library.import_text(&marc21("1", "100 1# $aReed, Ann,$d1800-1850"), &[]).exits(0);
    assert_eq!(
        ask(&server, &[("counts", "true")])["counts"]["occupation"],
        json!([counted("poets", 1)])
    );
}

#[test]
fn only_live_entities_are_hits() {
    let library = Library::of(
        &[
            person(1, "200 #1 $aKos$bAna$f1801-1850\n500 #1 $399$aČakan$bIvo"),
            person(2, "200 #1 $aKos$bAna$f1901-1950"),
            retired(3, &[1, 2], "200 #1 $aAmsel$bAnna"),
            retired(4, &[3], "200 #1 $aMerle$bAnne"),
            retired(5, &[98], "200 #1 $aDrozg$bEva"),
            retired(6, &[], "200 #1 $aSova$bIda"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    for text in ["Amsel", "Merle", "3", "4"] {
        let mut found = searcher.find(text);
        found.sort();
        assert_eq!(found, ["1", "2"], "{text}");
    }
    for text in ["Čakan", "99", "Drozg", "5", "Sova", "auth/6"] {
        assert!(searcher.find(text).is_empty(), "{text}");
    }
    library.import_text(&person(98, "200 #1 $aŠkorec$bEva"), &[]).exits(0);
    assert_eq!(searcher.find("Drozg"), ["98"]);
    let persons = || Filters { classes: vec![EntityClass::Person], ..Filters::default() };
    assert_eq!(searcher.filtered("", persons()).len(), 3);

    library
        .import_text(&person(7, "200 #1 $aКос$bАна$f1801-1850\n700 #1 $31$aKos$bAna"), &[])
        .exits(0);
    assert_eq!((searcher.filtered("", persons()).len(), searcher.find("Kos Ana").len()), (3, 2));
    library.import_text(&person(7, "200 #1 $aКос$bАна$f1801-1850"), &[]).exits(0);
    assert_eq!((searcher.filtered("", persons()).len(), searcher.find("Kos Ana").len()), (4, 3));
}

#[test]
fn pages_of_many_hits_neither_overlap_nor_leave_gaps() {
    let library =
        Library::of(&(1..=1100).map(|at| person(at, "200 #1 $aNovak")).collect::<String>());
    let server = library.serve();
    let whole = ask(&server, &[("kind", "Person"), ("format", "json"), ("download", "true")]);
    assert_eq!(numbers(&whole).len(), 1100);
    for offset in [0, 20, 1080] {
        let page = ask(&server, &[("kind", "Person"), ("offset", &offset.to_string())]);
        assert_eq!(numbers(&page), numbers(&whole)[offset..offset + 20]);
    }
}
