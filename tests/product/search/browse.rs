//! The A to Z list.

use nomina::search::{NameKind, Place};

use super::{Searcher, marc21};
use crate::support::Library;
use crate::support::records::{body, person, record};

#[test]
fn the_list_pages_both_ways_in_the_chosen_alphabet() {
    let library = Library::of(
        &(person(1, "200 #1 $aČop$bMatija\n400 #1 $aTschop$bMatthias") + &body(2, "210 02 $aCvet")),
    );
    library
        .import_text(&(person(3, "200 #1 $aDolar$bAna") + &person(4, "200 #1 $aDolar$bAna")), &[])
        .exits(0);
    let searcher = Searcher::of(&library);
    let browse =
        |place| searcher.index.browse(&searcher.directory.view().unwrap(), &place, &[], 3).unwrap();
    let names = |listing: &nomina::search::Listing| -> Vec<String> {
        listing.entries.iter().map(|hit| hit.matched.value.clone()).collect()
    };

    let first = browse(Place::From(String::new()));
    assert_eq!(names(&first), ["Čop, Matija", "Cvet", "Dolar, Ana"]);
    let second = browse(Place::After(first.next.clone().unwrap()));
    assert_eq!(names(&second), ["Dolar, Ana", "Tschop, Matthias"]);
    assert_eq!(
        (second.entries[1].kind, second.entries[1].label.value.as_str()),
        (NameKind::Variant, "Čop, Matija")
    );
    assert!(first.previous.is_none() && second.next.is_none());
    assert_eq!(browse(Place::Before(second.previous.unwrap())).entries, first.entries);
    assert_eq!(searcher.index.letters().unwrap(), ["C", "D", "T"]);

    library.set("collation = 'sl'");
    library.run(&["search", "Dolar"]).exits(0);
    assert_eq!(names(&browse(Place::From("c".into()))), ["Cvet", "Čop, Matija", "Dolar, Ana"]);
    assert_eq!(searcher.index.letters().unwrap(), ["C", "Č", "D", "T"]);
}

#[test]
fn what_is_marked_as_not_filing_is_skipped() {
    let library = Library::of(
        &[
            record(1, 'f', "230 ## $a<<Der >>Berg\n430 ## $a\u{98}L'\u{9c}alpe"),
            record(2, 'f', "230 ## $aCesta\n530 ## $31\n530 ## $a<<Das >>Tal"),
            marc21("3", "130 #4 $aThe meadow\n430 #4 $aTheatre pieces"),
            marc21("4", "100 1# $aʻUmar, Zayd"),
            marc21("5", "100 1# $a<<al->>Kindi, Sami"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    let view = searcher.directory.view().unwrap();
    let listing = searcher.index.browse(&view, &Place::From(String::new()), &[], 20).unwrap();
    let headings: Vec<_> = listing.entries.iter().map(|hit| hit.matched.value.as_str()).collect();
    assert_eq!(
        headings,
        [
            "L'alpe",
            "Der Berg",
            "Der Berg",
            "Cesta",
            "al-Kindi, Sami",
            "The meadow",
            "Das Tal",
            "Theatre pieces",
            "ʻUmar, Zayd"
        ]
    );
    assert_eq!(searcher.index.letters().unwrap(), ["A", "B", "C", "K", "M", "T", "U"]);
}

#[test]
fn a_filing_form_keeps_no_withheld_birthday() {
    let fields = "100 1# $aLind, Ada,$d1980-\n400 1# $aLind, Ada <<von>>,$d1980 March 21-";
    let published = Library::of(&marc21("1", fields)).triples();
    assert!(published.iter().any(|triple| triple.contains("Lind, Ada von")));
    assert!(published.iter().all(|triple| !triple.contains("March")), "{published:#?}");
}
