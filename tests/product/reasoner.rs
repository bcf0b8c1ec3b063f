//! What a reasoner derives from the ontology and the data still conforms to the shapes.

use std::process::Command;

use crate::support::records::{person, publication};
use crate::support::{BASE, Library, Run, nomina, peer, repository};

#[test]
fn the_owl_rl_closure_conforms_to_the_shapes() {
    let Some(python) = peer("python3") else { return };
    let library = Library::sample();
    // Beyond the sample: a copy, a narrow role, and parallel records that differ in a date.
    let more = [
        person(901, "190 11 $a1801$b02$c03\n200 #1 $aRis$bIvo\n700 #1 $3902$aРис$bИво"),
        person(902, "190 11 $a1801\n200 #1 $aРис$bИво\n700 #1 $3901$aRis$bIvo"),
        publication(
            901,
            "100 ## $bf$c1841$d1848\n200 0# $aPesmi\n317 ## $aDar.$550001\n512 1# $aPoezije
702 01 $3901$aRis$bIvo$4344$83-101\n702 01 $aVuk$bAna$4390$550001",
        ),
    ];
    library.import_text(&more.concat(), &[]).exits(0);
    let dump = library.file(library.run(&["export", "--to", "nt"]).exits(0).stdout);

    let mut reasoner = Command::new(python);
    let closure = Run::of(reasoner.arg(repository("tests/peers/owl_closure.py")).arg(dump));
    let closure = closure.exits(0).stdout;
    let inferred = format!("<{BASE}id/auth/1> <http://iflastandards.info/ns/fr/frbr/frbrer/P3040>");
    assert!(closure.contains(&inferred), "the ontology took part");

    let file = library.path("closure.nt");
    std::fs::write(&file, closure).unwrap();
    let checked = Run::of(nomina().args(["validate", "--base", BASE]).arg(file));
    let verdict = checked.exits(0).stdout;
    assert!(verdict.contains(" 0 violations, 0 warnings"), "{verdict}");
}
