use std::fs;

use super::{assert_graph, marc21, numbered, report};
use crate::support::Library;

#[test]
fn only_a_believable_death_or_a_distant_life_lifts_privacy() {
    // The dates, the published years of birth and death, and whether the biography is public.
    let lives = [
        ("$d1931-2004", "1931", "2004", true),
        ("$d1931-\n046 ## $g2004", "1931", "2004", true),
        ("$d1931-before 2004", "1931", "", true),
        ("$dafter 1620-", "", "", true),
        ("$dverksam 1720-talet", "", "", true),
        ("$d1455 or 1456-1530", "", "1530", true),
        ("$d1822 ganwyd-1890\n046 ## $f1822$g1890", "1822", "1890", true),
        ("$d1840-19..\n046 ## $g18XX", "1840", "", true),
        ("$d1931-19..", "1931", "", false),
        ("$d1931-\n046 ## $g2071", "1931", "", false),
        ("$d1961-\n046 ## $g1861", "1961", "", false),
        ("$d1961-\n046 ## $g1961-05-17", "1961", "", false),
        ("$d1861-\n046 ## $f1961", "", "", false),
        ("$d1931-1964\n373 ## $aInstitute$s2015", "1931", "1964", false),
        ("$d1350- ش\n046 ## $f1350", "", "", false),
        ("$d1350-\n046 ## $s2001", "", "", false),
        ("$d1350 xx yy-", "", "", false),
        ("$d455-390", "", "", false),
        ("$d19-20", "", "", false),
        ("\n046 ## $f-1961-05-17", "", "", false),
        ("\n046 ## $f110305", "", "", false),
        (" سارا$d1361-", "", "", false),
        (" سارا$d1361-1420", "1361", "1420", true),
        (" سارا$d1861-", "1861", "", true),
        ("$d1361-", "1361", "", true),
        ("\n046 ## $f1350$2hijri", "", "", false),
    ];
    let record = |(number, life): (usize, &(&str, &str, &str, bool))| {
        marc21(number, &format!("678 0# $aA life.\n100 1# $aTarn, Oda {number},{}", life.0))
    };
    let library = Library::of(&lives.iter().enumerate().map(record).collect::<String>());
    let mut patterns = Vec::new();
    for (number, (_, born, died, is_public)) in lives.iter().enumerate() {
        for (term, year) in [("birth", born), ("death", died)] {
            patterns.push(match *year {
                "" => format!("!id:{number} nom:{term}Date ?date"),
                year => format!("id:{number} nom:{term}Year {year}"),
            });
        }
        patterns
            .push(format!("{}id:{number} nom:biography ?text", if *is_public { "" } else { "!" }));
    }
    assert_graph(&library, &patterns.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn a_past_version_withholds_what_the_present_one_does() {
    let version = |stamp, dates| {
        let notes = "371 ## $a3 Reed Walk\n670 ## $aCard of 17 May 1961";
        marc21(1, &format!("005 {stamp}\n100 1# $aTarn, Oda,$d{dates}\n{notes}"))
    };
    let library = Library::of(&version("20200101000000.0", "1961 May 17-2011"));
    let server = library.serve();
    let first = || server.get("/doc/auth/1.nt?version=1", "*/*").text().to_owned();
    assert!(first().contains("Reed Walk") && first().contains("1961-05-17"));
    library.import_text(&version("20210101000000.0", "1961-"), &[]).exits(0);
    let first = first();
    assert!(first.contains("Tarn, Oda"), "{first}");
    assert!(["Reed Walk", "05-17", "May"].iter().all(|secret| !first.contains(secret)), "{first}");
}

#[test]
fn a_birthday_is_cut_from_variants_and_from_the_notes_of_others() {
    let library = Library::of(&numbered(&[
        "100 1# $aTarn, Oda,$d1961-\n400 1# $aTarn, O.,$d1961 May 17-",
        "110 2# $aReed Trio\n678 1# $aOda Tarn (geb. 17. Mai 1961) founded it on 2 June 1990.",
        "130 #0 $aReed songs\n670 ## $aSleeve$b(Oda Tarn, born on the 17th of May, 1961)",
    ]));
    let of_records = |line: &String| line.contains("/id/auth/");
    let triples = library.triples().into_iter().filter(of_records).collect::<String>();
    assert!(["May", "Mai"].iter().all(|month| !triples.contains(month)), "{triples}");
    assert!(triples.contains("Oda Tarn (geb. 1961) founded it"), "{triples}");
}

#[test]
fn the_report_counts_unknown_words_until_the_operator_adds_them() {
    let library = Library::of(&numbered(&[
        "100 0# $aOwain,$cbrenin,$dganwyd 1801\n500 1# $wr$iPriod:$aTarn, Oda",
        "100 0# $aRhys,$dganwyd 1802",
    ]));
    let lines = report(&library);
    for expected in [
        "auth/1 unreadable-date 2 the word 'ganwyd' is not known in dates",
        "auth/1 unknown-relationship 1 the wording 'priod' is not known",
    ] {
        assert!(lines.iter().any(|line| line == expected), "{lines:#?}");
    }
    assert!(
        library.run(&["report"]).stdout.contains("Words to add to words.txt\n       2  the word")
    );
    let words = library.data().join("words.txt");
    fs::write(&words, "[wel]\nborn: ganwyd\nhasSpouse: priod\ntitle: brenin\n").unwrap();
    assert!(report(&library).iter().all(|line| !line.contains("known")));
    assert_graph(
        &library,
        &["id:1 nom:birthYear 1801 ; nom:hasSpouse [] ; nom:titleOfPerson 'brenin'"],
    );
    fs::write(&words, "born ganwyd").unwrap();
    library.run(&["report"]).exits(2).says("words.txt: line 1");
}

#[test]
fn an_attribute_keeps_its_period_unless_it_is_withheld() {
    let library = Library::of(&numbered(&["100 1# $aTarn, Oda,$d1961-
373 ## $aReed College$s1984$t1990
373 ## $aReed College$s2001
370 ## $eMarsh End$s1977"]));
    assert_graph(&library, &[
        "id:1 nom:affiliation 'Reed College' ; nom:hasPeriod [ nom:qualifiedProperty nom:affiliation ;
            nom:qualifiedValue 'Reed College' ; nom:periodStart ?from ; nom:periodEnd ?to ]
            FILTER(STR(?from) = '1984' && STR(?to) = '1990')",
        "!?s ?p ?o FILTER(isLiteral(?o) && REGEX(STR(?o), 'Marsh End|1977'))",
    ]);
    let page = library.serve().get("/doc/auth/1", "text/html").text().to_owned();
    assert!(page.contains("1984–1990") && page.contains("2001–"), "{page}");
}
