//! Stamps, repeated files, and the order of files.

use nomina::store::Standing::{Deleted, Merged};

use super::{address, marc21};
use crate::support::{BASE, Library, Run, assert_same_graph, nomina};

#[test]
fn the_order_of_stamped_files_does_not_matter() {
    let files = [
        marc21(1, 'n', "003 SI-1\n005 20190101000000.0\n100 1# $aPotok, I."),
        marc21(1, 'c', "003 SI-1\n005 20200101000000.0\n035 ## $z(SI-1)70\n100 1# $aPotok, Iva"),
        marc21(1, 'x', "003 SI-1\n005 20210101000000.0\n682 ## $0(SI-1)2")
            + &marc21(2, 'n', "100 1# $aPotok, Ivana"),
    ];
    let expected = Library::of(&files.concat()).triples();
    for order in [[2, 1, 0], [2, 0, 1], [0, 2, 1]] {
        let library = Library::new();
        for at in order {
            library.import_text(&files[at], &[]).exits(0);
        }
        assert_eq!(
            (library.label("1").as_str(), library.standing("70")),
            ("Potok, Iva", Merged(address("2")))
        );
        library.run(&["rebuild"]).exits(0);
        assert_same_graph(&library.triples(), &expected, &format!("{order:?}"));
    }
    let library = Library::new();
    let reversed = library.file(files[2].clone() + &files[1]);
    let converted =
        Run::of(nomina().args(["convert", "--to", "nt", "--base", BASE]).arg(reversed)).exits(0);
    assert!(converted.stdout.contains("\"Potok, Iva\""));
}

#[test]
fn a_stamp_in_the_future_outranks_nothing() {
    let slip = marc21(1, 'c', "005 29990101000000.0\n100 1# $aPotok, Ivva");
    let library = Library::new();
    library.import_text(&slip, &[]).exits(0).says("in the future");
    library.import_text(&marc21(1, 'c', "005 20200101000000.0\n100 1# $aPotok, Iva"), &[]).exits(0);
    library.import_text(&slip, &[]).exits(0).says("does not replace");
    assert_eq!(library.label("1"), "Potok, Iva");
    library.import_text(&slip, &["--force"]).exits(0).says("1 changed");
    library.import_text(&marc21(1, 'd', "005 20200102000000.0"), &[]).exits(0);
    assert_eq!(library.standing("1"), Deleted);
}

#[test]
fn the_same_file_twice_changes_nothing() {
    let records = [
        marc21(1, 'n', "100 1# $aPotok, I."),
        marc21(2, 'n', "667 ## $aNo heading"),
        marc21(3, 'n', "100 1# $aLog, Ela"),
        marc21(1, 'c', "100 1# $aPotok, Iva"),
        marc21(2, 'c', "100 1# $aBreg, Ada"),
        marc21(3, 'd', "667 ## $aWithdrawn"),
    ];
    let library = Library::new();
    let file = library.file(records.concat());
    library.import(&[&file], &[]).exits(1);
    let state = || (library.position(), ["1", "2", "3"].map(|name| library.history(name)));
    let before = state();
    library.import(&[&file], &[]).exits(1).says("published: 5 unchanged");
    assert_eq!(state(), before);
}
