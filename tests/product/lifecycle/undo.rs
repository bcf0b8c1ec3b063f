//! `nomina imports` and `nomina undo`.

use nomina::store::Standing::{Deleted, Live};

use super::marc21;
use crate::support::harvests::{deletion, item, oai_page};
use crate::support::records::person;
use crate::support::{Library, assert_same_graph};

fn dated(number: u32, year: u32, name: &str) -> String {
    marc21(number, 'c', &format!("005 {year}0101000000.0\n100 1# $a{name}"))
}

#[test]
fn imports_are_listed_with_their_number_first() {
    let library = Library::of(&dated(1, 2020, "Potok, Iva"));
    let file = library.file(dated(1, 2021, "Potok, Iva Ana") + &dated(2, 2021, "Log, Ela"));
    library.import(&[&file], &["--dry-run"]).exits(0);
    library.import(&[&file], &[]).exits(0);
    library.run(&["undo", "2"]).exits(0);
    let listed = library.run(&["imports"]).exits(0).stdout;
    let rows: Vec<Vec<&str>> = listed.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!((rows.len(), rows[0][0], rows[0].len(), rows[1][0]), (2, "1", 5, "2"));
    assert!(rows[1][1].parse::<jiff::Timestamp>().is_ok() && rows[1][5].starts_with("undone"));
    assert_eq!(rows[1][2..5], [file.to_str().unwrap(), "2 read, 1 new, 1 changed", "auth"]);
    library.run(&["undo", "2"]).exits(2).says("already undone");
    library.run(&["undo", "3"]).exits(2).says("no import 3");
}

#[test]
fn an_undone_import_leaves_only_its_uris_and_its_place_in_the_feed() {
    let library = Library::of(&(dated(1, 2020, "Potok, Iva") + &dated(2, 2020, "Log, Ela")));
    library.align("auth/1", "https://example.org/iva");
    let (server, before) = (library.serve(), library.triples());
    let wrong = dated(1, 2024, "Most, Ante") + &dated(3, 2024, "Otok, Jure");
    library.import_text(&wrong, &["--full", "--force"]).exits(0);
    library.align("auth/1", "https://example.net/ante");
    let position = library.position();
    let planned = library.run(&["undo", "2", "--dry-run"]).exits(0).stdout;
    assert_eq!(
        planned,
        "update\tauth/1\tPotok, Iva\ncreate\tauth/2\tLog, Ela\nretire\tauth/3\tOtok, Jure\n"
    );
    assert_eq!(library.position(), position);
    library.run(&["undo", "2"]).exits(0).says("https://example.net/ante is dropped");
    assert_same_graph(&server.graph(), &before, "undone");
    let feed = server.get(&format!("/changes?after={position}"), "*/*").json();
    let types: Vec<_> =
        feed["orderedItems"].as_array().unwrap().iter().map(|item| &item["type"]).collect();
    assert_eq!(types, ["Update", "Create", "Delete"]);
    for (path, status) in
        [("id/auth/3", 410), ("doc/auth/1.nt?version=2", 404), ("doc/auth/3.nt?version=1", 404)]
    {
        let reply = server.get(&format!("/{path}"), "*/*");
        assert!(reply.status == status && !reply.text().contains("Otok"), "{path}: {reply:?}");
    }
    assert_eq!(server.get("/timemap/auth/1", "*/*").text().matches("?version=").count(), 1);
    assert_eq!(server.get("/search?q=Jure", "application/json").json()["total"], 0);
    assert!(library.history("1").contains("Most, Ante"));
    // The stamp is the earlier version's again.
    library.import_text(&dated(1, 2019, "Potok, I."), &[]).exits(0).says("1 older");
    library.import_text(&dated(1, 2021, "Potok, Iva Ana"), &[]).exits(0).says("1 changed");
}

#[test]
fn later_imports_of_the_same_records_stand_in_the_way() {
    let library = Library::of(&dated(1, 2020, "Potok, Iva"));
    let second = dated(1, 2021, "Potok, Iva A.");
    for records in
        [&second, &second, &dated(5, 2021, "Log, Ela"), &dated(1, 2022, "Potok, Iva Ana")]
    {
        library.import_text(records, &[]).exits(0);
    }
    let refusal = library.run(&["undo", "2"]).exits(2).says("import 5 changed").stderr;
    assert!(!refusal.contains("import 3") && !refusal.contains("import 4"), "{refusal}");
    for number in ["5", "2"] {
        library.run(&["undo", number]).exits(0);
    }
    assert_eq!([library.label("1"), library.label("5")], ["Potok, Iva", "Log, Ela"]);
}

#[test]
fn a_version_that_the_undone_one_kept_out_is_published() {
    let library = Library::of(&dated(1, 2020, "Potok, Iva"));
    library.import_text(&dated(1, 2024, "Potok, Ivva"), &[]).exits(0);
    library.import_text(&dated(1, 2022, "Potok, Iva Ana"), &[]).exits(0).says("1 older");
    library.run(&["undo", "2"]).exits(0);
    assert_eq!(library.label("1"), "Potok, Iva Ana");
    library.run(&["undo", "3"]).exits(0);
    assert_eq!(library.label("1"), "Potok, Iva");
}

#[test]
fn an_undone_deletion_holds_nothing_back() {
    let record = |name: &str| oai_page(&item("oai:a.example:q", "2021-01-01", &person(1, name)));
    let library = Library::of(&record("200 #1 $aPotok"));
    library.import_text(&oai_page(&deletion("oai:a.example:q", "2022-01-01")), &[]).exits(0);
    assert_eq!(library.standing("1"), Deleted);
    library.run(&["undo", "2"]).exits(0);
    assert_eq!(library.standing("1"), Live);
    library.import_text(&record("200 #1 $aPotok$bIva"), &[]).exits(0).says("1 changed");
}

#[test]
fn alignments_come_back_with_their_record_and_not_with_its_number() {
    let iva = dated(1, 2020, "Potok, Iva");
    let library = Library::of(&iva);
    library.align("auth/1", "https://example.org/iva");
    library.run(&["undo", "1"]).exits(0);
    assert!(!library.publishes("example.org/iva"));
    library.import_text(&iva, &[]).exits(0);
    assert!(library.publishes("example.org/iva"));
    library.run(&["undo", "2"]).exits(0);
    library.import_text(&dated(1, 2020, "Most, Ante"), &[]).exits(0).says("lost those alignments");
    assert!(!library.publishes("example.org/iva"));
}
