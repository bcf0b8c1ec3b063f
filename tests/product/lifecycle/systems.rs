//! A change of library system, and of base.

use std::fs;

use nomina::store::Standing::{Deleted, Live, Merged};

use super::{address, marc21};
use crate::support::records::person;
use crate::support::{BASE, Library, assert_same_graph};

#[test]
fn old_numbers_in_035_redirect_with_their_alignments() {
    let names = ["Potok, Iva", "Log, Ela", "Breg, Ada"];
    let old: String = (1..)
        .zip(names)
        .map(|(n, name)| marc21(n, 'n', &format!("003 SI-1\n100 1# $a{name}")))
        .collect();
    let library = Library::of(&old);
    library.align("auth/1", "https://example.org/iva");
    let before = library.triples();
    let new = |numbers: [&str; 3]| -> String {
        let record =
            |(n, (name, old))| marc21(n, 'n', &format!("003 SI-2\n035 ## {old}\n100 1# $a{name}"));
        (91..).zip(names.into_iter().zip(numbers)).map(record).collect()
    };
    // All are accounted for, so --full needs no force.
    library
        .import_text(&new(["$a(SI-1)1", "$z(si-1)2", "$a3"]), &["--full"])
        .exits(0)
        .says("3 old number(s)");
    for _ in 0..2 {
        assert_eq!(
            ["1", "2", "3"].map(|n| library.standing(n)),
            ["91", "92", "93"].map(|n| Merged(address(n)))
        );
        assert!(library.publishes(
            "auth/91> <http://www.w3.org/2002/07/owl#sameAs> <https://example.org/iva>"
        ));
        library.run(&["rebuild"]).exits(0);
    }
    library.run(&["undo", "2"]).exits(0);
    assert_same_graph(&library.triples(), &before, "undone");
    let others = new(["$a(SI-1)1", "$a(OCoLC)2", "$a2"]);
    library.import_text(&others, &[]).exits(0);
    assert_eq!(library.standing("1"), Live);
    library.import_text(&others, &["--full", "--force"]).exits(0);
    assert_eq!(
        ["1", "2", "3"].map(|n| library.standing(n)),
        [Merged(address("91")), Deleted, Deleted]
    );
}

#[test]
fn a_table_of_old_and_new_redirects_and_can_be_undone() {
    let named = |number: u32, name: &str| person(number, &format!("200 #1 $a{name}"));
    let library = Library::of(&(named(1, "Potok$bIva") + &named(2, "Log$bEla")));
    library.align("auth/1", "https://example.org/iva");
    library
        .import_text(&(named(1, "Most$bAnte") + &named(2, "Potok$bIva")), &["--source", "new"])
        .exits(0);
    let before = library.triples();
    let table = library.file("\u{feff}New;Old\r\nnew/2;1\r\nnew/1;2\r\nnew/1;007\r\nnew/9;8\r\n");
    let renumber =
        |flags: &[&str]| library.run(&[&["renumber", table.to_str().unwrap()], flags].concat());
    renumber(&["--dry-run"]).exits(1);
    assert_eq!(library.triples(), before);
    renumber(&[])
        .exits(1)
        .says("2 old numbers redirected")
        .says("seem not to be one")
        .says("no record new/9");
    let new = |number: &str| Merged(nomina::rdf::Address::parse(number).unwrap());
    assert_eq!(["1", "2", "007"].map(|n| library.standing(n)), [new("new/2"), Live, new("new/1")]);
    assert!(
        library
            .publishes("new/2> <http://www.w3.org/2002/07/owl#sameAs> <https://example.org/iva>")
    );
    renumber(&[]).exits(1).says("2 as before");
    library.run(&["undo", "3"]).exits(0);
    assert_same_graph(&library.triples(), &before, "undone");
}

#[test]
fn a_trial_moves_to_its_real_base_with_all_that_it_holds() {
    let fill = |base: &str| {
        let library = Library::new();
        fs::create_dir_all(library.data().join("shapes")).unwrap();
        let shape = format!(
            "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX nom: <{base}ontology#>
             [] sh:targetClass nom:Person ; sh:property [ sh:path nom:deathYear ; sh:maxCount 0 ] ."
        );
        fs::write(library.data().join("shapes/living.ttl"), shape).unwrap();
        for records in [
            person(1, "200 #1 $aPotok")
                + &person(2, "200 #1 $aLog")
                + &person(3, "200 #1 $aTajnik"),
            person(1, "200 #1 $aPotok$bIva\n500 #1 $32$5z$0Sister$aLog"),
        ] {
            library
                .run(&["import", library.file(records).to_str().unwrap(), "--base", base])
                .exits(0);
        }
        library.align("auth/1", &format!("{base}id/auth/2"));
        library.run(&["erase", "3"]).exits(0);
        library
    };
    let (trial, real) = (fill(nomina::store::DEFAULT_BASE), fill(BASE));
    trial
        .import_text(&person(4, "200 #1 $aBreg"), &[])
        .exits(2)
        .says(&format!("nomina rebase {BASE}"));
    trial.run(&["rebase", BASE]).exits(0);
    assert_same_graph(&trial.serve().graph(), &real.triples(), "moved");
    let later = person(3, "200 #1 $aTajnik") + &person(5, "200 #1 $aDolar$f1900-1950");
    trial.import_text(&later, &[]).exits(1).says("1 erased").says("1 rejected");
    trial.run(&["undo", "2"]).exits(0);
    assert_eq!(trial.label("1"), "Potok");
    trial.run(&["rebase", "https://other.example/"]).exits(2).says("URIs are forever");
}

#[test]
fn a_table_with_its_columns_swapped_retires_nobody() {
    let library = Library::of(&[1, 2, 3].map(|n| person(n, "200 #1 $aPotok$bIva")).concat());
    let renumber = |rows: &str| {
        let table = library.file(format!("old,new\n{rows}"));
        library.run(&["renumber", table.to_str().unwrap(), "--force"])
    };
    renumber("1,2\n2,3\n3,1\n").exits(1).says("auth/1 already leads to auth/3");
    renumber("3,2\n").exits(2).says("auth/2 already leads to auth/3");
    assert_eq!(library.standing("3"), Live);
}
