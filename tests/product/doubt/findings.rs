use super::{marc21, numbered, report};
use crate::support::records::{person, publication, record};
use crate::support::{BASE, Library, Run, nomina};

#[test]
fn a_librarys_shape_judges_the_record_and_not_its_stubs() {
    let library = Library::new();
    let shape = |constraint: &str| {
        let prefixes = "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX nom: <ontology#>";
        library.file(format!("{prefixes} [] sh:targetClass {constraint} ."))
    };
    let records = library.file(numbered(&["100 1# $aTarn,$d1822-1890\n500 1# $wr$iSpouse:$aMoor"]));
    let graph = library.path("graph.nt");
    let converted = Run::of(nomina().args(["convert", "--to", "nt", "--base", BASE]).arg(&records));
    std::fs::write(&graph, converted.stdout).unwrap();
    for (constraint, exit) in [
        ("nom:Person ; sh:path nom:deathDate ; sh:minCount 1", 0),
        (
            "nom:Person ; sh:path nom:hasSpouse ; sh:node [ sh:property [ sh:path nom:hasName ; sh:minCount 1 ] ]",
            0,
        ),
        ("nom:Person ; sh:path nom:occupation ; sh:minCount 1", 1),
        ("nom:Stub ; sh:path nom:hasName ; sh:minCount 1", 1),
    ] {
        for input in [&records, &graph] {
            Run::of(nomina().arg("validate").arg(input).arg("--shapes").arg(shape(constraint)))
                .exits(exit);
        }
    }
}

#[test]
fn sound_cataloguing_is_no_finding() {
    let library = Library::of(
        &[
            marc21(1, "010 ## $an  99000011$zn  99000012\n035 ## $a(DLC)70001234\n100 1# $aTarn,$dbefore 1700-1760"),
            record(2, 'h', "240 ## $aKos, Ivan$tBarje"),
            publication(3, "200 0# $aThe marsh\n500 00 $32$aBarje$mEnglish"),
        ]
        .concat(),
    );
    let lines = report(&library);
    let is_false = |line: &String| line.starts_with("auth/1 ") || line.contains("heading-mismatch");
    assert!(!lines.iter().any(is_false), "{lines:#?}");
    assert!(library.triples().iter().any(|triple| triple.contains("DLC system number")));
}

#[test]
fn each_finding_comes_once_and_bare_names_in_one_line() {
    let book =
        |number| publication(number, "200 0# $aBarje\n700 #1 $aKos$4070$4440\n702 #1 $aTrs$4730");
    let twice = "200 #1 $aVrba\n500 #1 $32$5xxxj$aJelša\n500 #1 $32$5xxxe$aJelša";
    let library =
        Library::of(&[person(1, twice), person(2, "200 #1 $aJelša"), book(3), book(4)].concat());
    let lines = report(&library);
    let of_rule = |rule| lines.iter().filter(|line| line.contains(rule)).collect::<Vec<_>>();
    assert_eq!(of_rule("missing-reciprocal").len(), 1);
    assert!(
        matches!(of_rule("dangling-link")[..], [line] if line.starts_with("auth/bib/3 dangling-link 4 "))
    );
}

#[test]
fn rejections_of_one_cause_are_capped() {
    let nameless: String = (1..=60).map(|number| marc21(number, "670 ## $aA book")).collect();
    let other = "LDR 00000nam#a2200000n##4500\n001 61\n245 10 $aA book\n";
    let run = Library::new().import_text(&(nameless + other), &[]).exits(1);
    assert_eq!(run.stderr.matches("rejected: ").count(), 21, "{}", run.stderr);
    run.says("more rejections for this cause").says("no authority record").says("61 rejected");
}
