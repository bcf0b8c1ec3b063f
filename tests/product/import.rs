//! `nomina import`: what it accepts, refuses and counts.

use std::fs;
use std::process::Stdio;

use crate::support::records::{body, collection, marc21, person, retired};
use crate::support::{BASE, Library, Run, lines_of, nomina};

fn people(numbers: std::ops::Range<u32>) -> String {
    numbers.map(|number| person(number, &format!("200 #1 $aName{number}$bAna"))).collect()
}

fn has(library: &Library, text: &str) -> bool {
    library.triples().iter().any(|triple| triple.contains(text))
}

#[test]
fn a_broken_record_is_named_and_the_rest_are_imported() {
    let library = Library::new();
    let file = library.file(people(1..3) + &person(3, "120 ## $ba") + &people(4..5));
    let run = library
        .import(&[&file], &[])
        .exits(1)
        .says("4 records read, 3 published, 0 with warnings, 1 rejected");
    run.says(&format!("{}, record 3", file.display())).says("number 3");
    assert!(has(&library, "Name4, Ana"));
    assert!(library.run(&["report"]).stdout.contains("rejected"));
}

#[test]
fn a_file_that_is_not_marc_is_refused_by_name_and_fixes_no_base() {
    let library = Library::new();
    let file = library.file("%PDF-1.7\nnot records");
    library
        .import(&[&file], &[])
        .exits(2)
        .says(&file.display().to_string())
        .says("not a MARC file");
    let good = library.file(people(1..2));
    library.run(&["import", good.to_str().unwrap(), "--base", "https://other.example/"]).exits(0);
}

#[test]
fn the_base_is_for_ever() {
    let library = Library::of(&people(1..2));
    let file = library.file(people(2..3));
    let file = file.to_str().unwrap();
    library
        .run(&["import", file, "--base", "https://other.example/"])
        .exits(2)
        .says("URIs are forever");
    assert!(!has(&library, "Name2"));
    library.run(&["import", file]).exits(0);
    assert!(has(&library, &format!("<{BASE}id/auth/2>")));
}

#[test]
fn an_unchanged_record_is_no_change() {
    let library = Library::of(&people(1..4));
    let position = || library.run(&["export"]).stderr;
    let before = position();
    library.import_text(&people(1..4), &[]).exits(0).says("3 unchanged");
    assert_eq!(position(), before);
    assert!(!library.run(&["history", "1"]).exits(0).stdout.contains("version 2"));
}

#[test]
fn an_older_version_does_not_overwrite_a_newer() {
    let version = |stamp, name| collection(&[marc21("n1", 'c', stamp, &[name])]);
    let library = Library::of(&version("20240601120000.0", "100 1#$aNewer, Ana"));
    library
        .import_text(&version("20230601120000.0", "100 1#$aOlder, Ana"), &[])
        .exits(0)
        .says("1 older");
    assert!(has(&library, "Newer, Ana") && !has(&library, "Older, Ana"));
}

#[test]
fn a_rejected_version_leaves_the_last_one_published() {
    let library = Library::of(&people(1..2));
    library.import_text(&person(1, "120 ## $ba"), &[]).exits(1);
    assert!(has(&library, "Name1, Ana"));
    let history = library.run(&["history", "1"]).exits(0).stdout;
    assert!(history.contains("rejected") && history.contains("- 200 #1 $aName1$bAna"), "{history}");
}

#[test]
fn a_change_takes_back_inverse_and_derived_links() {
    let library = Library::of(
        &(body(1, "210 02 $aAcademy")
            + &body(2, "210 02 $aAcademy$bArchive\n510 02 $33$5a$aMuseum")
            + &body(3, "210 02 $aMuseum")),
    );
    assert!(
        has(&library, "hasSubordinateByHeading> <https") && has(&library, "hasSuccessor> <https")
    );
    library.import_text(&body(2, "210 02 $aArchive"), &[]).exits(0).says("1 changed");
    let links = library.triples().into_iter().filter(|triple| triple.ends_with("id/auth/2> ."));
    assert_eq!(links.filter(|triple| !triple.contains("auth/2#")).count(), 0);
}

#[test]
fn strict_is_all_or_nothing() {
    let library = Library::of(&people(1..2));
    library.import_text(&(people(2..3) + &person(3, "120 ## $ba")), &["--strict"]).exits(2);
    assert!(!has(&library, "Name2"));
}

#[test]
fn a_dry_run_lists_and_changes_nothing() {
    let library = Library::new();
    library.import_text(&people(1..3), &["--dry-run"]).exits(0);
    assert!(!library.data().exists());
    library.import_text(&people(1..3), &[]).exits(0);
    let before = library.triples();
    let changes =
        person(1, "200 #1 $aOther") + &retired(2, &[1], "200 #1 $aName2$bAna") + &people(3..4);
    let run = library.import_text(&changes, &["--dry-run"]).exits(0);
    assert_eq!(
        run.stdout,
        "update\tauth/1\tOther\nretire\tauth/2\tName2, Ana\ncreate\tauth/3\tName3, Ana\n"
    );
    assert_eq!(library.triples(), before);
}

#[test]
fn full_retires_a_tenth_and_more_only_by_force() {
    let library = Library::of(&people(0..20));
    library.import_text(&people(3..20), &["--full"]).exits(2).says("3 of 20");
    assert!(!has(&library, "owl#deprecated> \"true"));
    library.import_text(&people(2..20), &["--full"]).exits(0).says("2 absent");
    library.import_text(&people(10..20), &["--full", "--force"]).exits(0).says("8 absent");
    let server = library.serve();
    let gone = server.get("/id/auth/0", "text/turtle");
    assert!(gone.status == 410 && gone.text().contains("Name0, Ana"), "{gone:?}");
    library.import_text(&people(0..1), &[]).exits(0);
    assert_eq!(server.get("/id/auth/0", "text/turtle").status, 303);
}

#[test]
fn full_touches_no_other_source_or_kind_and_no_rejected_record() {
    let publication = "000 ## $x1\n001 ## $an$ba$cm$d0\n200 0# $aA title\n\n";
    let library = Library::of(&(people(1..3) + publication));
    library.import_text(&people(7..8), &["--source", "auth-2"]).exits(0);
    library
        .import_text(&(people(1..2) + &person(2, "120 ## $ba")), &["--full", "--force"])
        .exits(1);
    assert!(!has(&library, "owl#deprecated> \"true"));
}

#[test]
fn full_retires_nothing_when_a_file_is_unreadable() {
    let library = Library::of(&people(0..20));
    let files = [library.file(people(1..20)), library.path("missing.txt")];
    library.import(&files, &["--full"]).exits(1).says("not retired");
    assert!(!has(&library, "owl#deprecated> \"true"));
}

#[test]
fn two_imports_at_once_queue() {
    let library = Library::new();
    let start = |numbers| {
        let mut command = library.command(&["import", "--base", BASE]);
        command.arg(library.file(people(numbers))).stderr(Stdio::null()).spawn().unwrap()
    };
    for mut import in [start(0..100), start(100..200)] {
        assert!(import.wait().unwrap().success());
    }
    assert!(
        library.serve().ask("{ SELECT (COUNT(*) AS ?n) { ?p a nom:Person } } FILTER(?n = 200)")
    );
}

#[test]
fn an_operators_own_shape_rejects_a_record() {
    let library = Library::new();
    fs::create_dir_all(library.data().join("shapes")).unwrap();
    let shape = format!(
        "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX nom: <{BASE}ontology#>
         [] sh:targetClass nom:Person ; sh:property [ sh:path nom:birthYear ; sh:minCount 1 ; sh:message \"needs a year\" ] ."
    );
    fs::write(library.data().join("shapes/years.ttl"), shape).unwrap();
    let records = people(1..2) + &person(2, "200 #1 $aDated$f1900-1950");
    library.import_text(&records, &[]).exits(1).says("needs a year").says("1 published");
}

#[test]
fn convert_reads_standard_input_and_gives_the_imported_graph() {
    let records =
        person(1, "200 #1 $aReal\n500 #1 $5e$aPen") + &person(2, "152 ## $aPPIAK\n200 #1 $aPen");
    let library = Library::of(&records);
    let input = fs::File::open(library.file(&records)).unwrap();
    let converted =
        Run::of(nomina().args(["convert", "-", "--to", "nt", "--base", BASE]).stdin(input))
            .exits(0)
            .stdout;
    let mut stored = library.triples();
    let ontology = lines_of(nomina::rdf::ontology(&nomina::rdf::Iris::new(BASE, None).unwrap()));
    stored.retain(|triple| !ontology.contains(triple));
    assert_eq!(
        converted.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>(),
        stored
    );
    assert!(
        converted.contains(&format!(
            "<{BASE}id/auth/2> <{BASE}ontology#isPseudonymOf> <{BASE}id/auth/1>"
        ))
    );
}
