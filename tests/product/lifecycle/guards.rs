//! Files that would make a number stand for somebody else.

use nomina::store::Standing::{Live, Unknown};

use super::marc21;
use crate::support::Library;
use crate::support::records::{body, person};

const NAMES: [&str; 5] =
    ["Breg$bAda", "Dolar$bBine", "Gaber$bCvetka", "Javor$bDrago", "Klanec$bEma"];

#[test]
fn another_agencys_record_neither_takes_nor_deletes_a_number() {
    let library = Library::of(&marc21(1, 'n', "003 SI-1\n100 1# $aPotok, Iva"));
    let foreign = marc21(1, 'n', "003 HR-2\n100 1# $aMost, Ante");
    for records in [&foreign, &marc21(1, 'd', "003 HR-2")] {
        library.import_text(records, &[]).exits(1).says("another agency (HR-2)");
        assert_eq!((library.standing("1"), library.label("1").as_str()), (Live, "Potok, Iva"));
    }
    library.import_text(&foreign, &["--source", "partner"]).exits(0);
    library
        .import_text(&marc21(1, 'c', "003 SI-9\n100 1# $aPotok, Iva Ana"), &["--strict"])
        .exits(0);
    library.import_text(&foreign, &["--force"]).exits(0);
    assert_eq!(library.label("1"), "Most, Ante");
}

#[test]
fn another_agencys_file_is_refused_whole() {
    let file = |agency: &str, names: &[&str]| -> String {
        let record = |(n, name)| person(n, &format!("200 #1 $a{name}\n801 #0 $aSI$b{agency}"));
        (1..).zip(names).map(record).collect()
    };
    let library = Library::of(&file("NUK", &NAMES[..3]));
    let foreign = ["Most$bAnte", "Otok$bJure", "Rijeka$bMare", "Zid$bKata"];
    library.import_text(&file("NSK", &foreign), &[]).exits(2).says("--source");
    assert_eq!((library.label("1").as_str(), library.standing("4")), ("Breg, Ada", Unknown));
}

#[test]
fn shifted_numbers_are_refused_and_one_stranger_is_a_warning() {
    let file = |shift: usize| -> String {
        (0..5).map(|n| person(n, &format!("200 #1 $a{}", NAMES[(n + shift) % 5]))).collect()
    };
    let library = Library::of(&file(0));
    let before = library.triples();
    for flags in [&[][..], &["--full"], &["--dry-run"]] {
        library
            .import_text(&file(1), flags)
            .exits(2)
            .says("5 of the 5 numbers")
            .says("\"Breg, Ada\" would become");
    }
    assert_eq!(library.triples(), before);
    let corrected: String =
        (0..5).map(|n| person(n, &format!("200 #1 $a{} M.$f1900-1980", NAMES[n]))).collect();
    library.import_text(&corrected, &[]).exits(0).says("0 with warnings");
    library
        .import_text(&person(0, "200 #1 $aMost$bAnte"), &[])
        .exits(0)
        .says("stood for \"Breg, Ada M., 1900-1980\"");
    library.import_text(&file(1), &["--force"]).exits(0).says("5 changed");
}

#[test]
fn a_file_that_was_accepted_with_repeated_numbers_is_accepted_again() {
    let file: String =
        (0..10).map(|n| person(n % 5, &format!("200 #1 $a{}", NAMES[(n + n / 5) % 5]))).collect();
    Library::of(&file).import_text(&file, &[]).exits(0).says("10 unchanged");
}

#[test]
fn persons_do_not_become_bodies_or_their_namesakes_in_silence() {
    let persons = |years: &str| -> String {
        (0..3).map(|n| person(n, &format!("200 #1 $a{}$f{years}", NAMES[n]))).collect()
    };
    let library = Library::of(&persons("1801-1870"));
    let bodies: String = (0..3).map(|n| body(n, &format!("210 02 $aMuzej {n}"))).collect();
    library.import_text(&bodies, &[]).exits(2).says("3 of the 3 numbers");
    library
        .import_text(&persons("1950-2020"), &["--strict"])
        .exits(0)
        .says("stood for \"Breg, Ada, 1801-1870\"");
}

#[test]
fn an_export_never_replaces_the_database() {
    let library = Library::of(&person(1, "200 #1 $aBreg$bAda"));
    let database = library.data().join("nomina.sqlite");
    library.run(&["export", "--to", "nt", "--out", database.to_str().unwrap()]).exits(2);
    assert_eq!(library.label("1"), "Breg, Ada");
}
