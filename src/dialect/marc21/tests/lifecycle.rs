use super::*;
use crate::frad::Status;

fn successors(status: char, note: &str) -> Option<Vec<String>> {
    let description = describe(status, &format!("001 n  99000001\n003 DLC\n100 1# $aKos\n{note}"));
    match description.status {
        Status::Live => None,
        Status::Retired { successors } => Some(successors.iter().map(cited).collect()),
    }
}

#[test]
fn three_statuses_retire_a_record() {
    for status in ['d', 's', 'x'] {
        assert_eq!(successors(status, ""), Some(Vec::new()));
    }
    for status in ['a', 'c', 'n', 'o'] {
        assert_eq!(successors(status, "682 ## $aRis"), None);
    }
}

#[test]
fn field_682_names_successors_by_number_or_else_by_heading() {
    for (note, expected) in [
        ("$iReplaced by$aRis, Ana.", &["Ris, Ana"][..]),
        ("$aRis, Ana$0(DLC)n  99000002", &["#n99000002"]),
        ("$0n  99000002$aRis, Ana", &["#n99000002"]),
        ("$aRis, Ana$0(DE-588)100000002", &["Ris, Ana"]),
        ("$aRis, Ana (DLC)n 99000002.", &["#n99000002"]),
        ("$aRis$0(DLC)n99000002$iand$aVuk$0(DLC)n99000003", &["#n99000002", "#n99000003"]),
        (
            "$iCovered by (DLC)n 99000002 and (DLC)no2001000003 now.",
            &["#n99000002", "#no2001000003"],
        ),
        ("$iAsk (DLC) about it.", &[]),
        ("$iMade in error.", &[]),
    ] {
        assert_eq!(successors('d', &format!("682 ## {note}")).unwrap(), expected, "{note}");
    }
}

#[test]
fn a_split_with_one_known_successor_is_no_merge() {
    assert_eq!(successors('s', "682 ## $0(DLC)n99000002").unwrap(), ["#n99000002", ""]);
}
