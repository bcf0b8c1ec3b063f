//! `nomina report`: each kind of finding, on the record that has it and on no other.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::Library;
use crate::support::records::{body, person, retired};

fn findings(library: &Library) -> Vec<Value> {
    serde_json::from_str(&library.run(&["report", "--format", "json"]).exits(0).stdout).unwrap()
}

#[test]
fn each_rule_finds_its_records() {
    let isni = "010 ## $a0000000218250097";
    let library = Library::of(
        &[
            person(1, "200 #1 $aOne\n500 #1 $399$5e$aMissing"),
            person(2, "200 #1 $aTwin"),
            person(3, "200 #1 $aTwin"),
            person(4, "200 #1 $aFour\n400 #1 $aOne\n500 #1 $5e$aTwin"),
            person(5, "200 #1 $aFive\n500 #1 $36$5e$aSix"),
            person(6, "200 #1 $aSix\n500 #1 $35$5e$aFive"),
            person(7, "200 #1 $aSeven\n500 #1 $31$5xxxj$aUno"),
            body(8, "210 02 $aEight\n510 02 $39$5xxxq$aNine"),
            body(9, "210 02 $aNine\n510 02 $38$5xxxq$aEight"),
            retired(10, &[11], "200 #1 $aTen"),
            retired(11, &[10], "200 #1 $aEleven"),
            person(12, "190 11 $a1950\n191 11 $a1900\n200 #1 $aTwelve"),
            person(13, "200 #1 $aВaзов$bИван"),
            person(
                14,
                &format!("{isni}\n200 #1 $aFourteen\n500 #1 $315$5e$aFifteen\n699 ## $aodd"),
            ),
            person(
                15,
                &format!("{isni}\n200 #1 $aFifteen\n500 #1 $314$5f$aFourteen\n699 ## $aodd"),
            ),
            person(16, "010 ## $a0000000218250098\n200 #1 $aSixteen\n500 #1 $316$aSixteen"),
        ]
        .concat(),
    );
    let findings = findings(&library);
    for (rule, expected) in [
        ("dangling-link", "1"),
        ("duplicate-heading", "2 3"),
        ("variant-collision", "4"),
        ("ambiguous-link", "4"),
        ("contradictory-reciprocal", "5 6 8 9"),
        ("missing-reciprocal", "7"),
        ("heading-mismatch", "7"),
        ("hierarchy-cycle", "8 9"),
        ("merge-cycle", "10 11"),
        ("death-before-birth", "12"),
        ("mixed-script", "13"),
        ("shared-identifier", "14 15"),
        ("bad-identifier", "16"),
        ("self-link", "16"),
    ] {
        let of_rule = findings.iter().filter(|finding| finding["rule"] == rule);
        assert!(of_rule.clone().all(|finding| finding["field"] != ""), "{rule}");
        let records: BTreeSet<&str> =
            of_rule.map(|finding| &finding["record"].as_str().unwrap()[5..]).collect();
        assert_eq!(records, expected.split(' ').collect(), "{rule}");
    }
    let unmapped = findings
        .iter()
        .find(|finding| finding["rule"] == "unmapped-field" && finding["field"] == "699");
    assert_eq!(unmapped.unwrap()["count"], 2);
}

#[test]
fn a_finding_goes_with_its_cause() {
    let library = Library::of(&person(1, "120 ## $ba\n200 #1 $aOne\n500 #1 $32$5e$aTwo"));
    assert_eq!(findings(&library).len(), 1);
    library.import_text(&person(2, "120 ## $ba\n200 #1 $aTwo\n500 #1 $31$5f$aOne"), &[]).exits(0);
    assert_eq!(library.run(&["report"]).stdout, "No findings.\n");
}

#[test]
fn csv_keeps_a_formula_as_text() {
    let library = Library::of(&person(1, "200 #1 $a@SUM(\"1\")$bx\n500 #1 $aNobody"));
    let report =
        library.run(&["report", "--format", "csv", "--rule", "dangling-link"]).exits(0).stdout;
    let rows: Vec<_> =
        csv::Reader::from_reader(report.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[0][1]), (1, "'@SUM(\"1\"), x"));
}
