use super::*;
use Attribute::*;

#[test]
fn a_life_keeps_its_doubt() {
    for (coded, heading, birth, death) in [
        ("$f18500709$g19210922", "1850-1921", "1850-07-09", "1921-09-22"),
        ("$f1850-07$2edtf", "1850-1921", "1850-07", "1921"),
        ("$f1850~$g1921?$2edtf", "", "1850~", "1921?"),
        ("$f1850", "1850?-", "1850?", ""),
        ("$f18uu", "", "18XX", ""),
        ("$f-0426$g-0346$2edtf", "427 B.C.-347 B.C.", "-0426", "-0346"),
        ("", "approximately 1520-1580", "1520~", "1580"),
        ("", "d. 1580", "", "1580"),
        ("", "1580", "", ""),
    ] {
        let person = lc(&format!("046 ## {coded}$vA book\n100 1# $aKos,$d{heading}"));
        assert_has(&person, &[(BirthDate, birth), (DeathDate, death)]);
        assert_eq!(warnings(&person), [], "{coded} {heading}");
    }
}

#[test]
fn activity_is_no_birth() {
    for fields in ["100 1# $aKos,$dactive 1226-1240", "046 ## $s1226$t1240\n100 1# $aKos"] {
        assert_has(
            &lc(fields),
            &[(BirthDate, ""), (ActivityStartDate, "1226"), (ActivityEndDate, "1240")],
        );
    }
}

#[test]
fn what_is_not_one_date_stays_text() {
    let person = lc("046 ## $f[1477,1478]$g1510-13-45$2edtf\n100 1# $aKos");
    assert_has(
        &person,
        &[(BirthDate, ""), (BirthDateText, "[1477,1478]"), (DeathDateText, "1510-13-45")],
    );
    assert_eq!(warnings(&person), [Rule::UnreadableDate]);
    assert_eq!(warnings(&lc("046 ## $f1477/1478\n100 1# $aKos")), []);
    assert_eq!(warnings(&lc("046 ## $f1926/10/08\n100 1# $aKos")), [Rule::UnreadableDate]);
}

#[test]
fn a_coded_date_outranks_the_heading() {
    let person = lc("046 ## $f1951-03-21$2edtf\n100 1# $aKos,$d1950-");
    assert_has(&person, &[(BirthDate, "1951-03-21"), (Dates, "1950-")]);
    assert_eq!(warnings(&person), [Rule::ConflictingDates]);
}

#[test]
fn the_heading_outranks_a_slip_in_a_coded_date() {
    let person = lc("046 ## $f1450\n100 1# $aKos,$d1950-");
    assert_has(&person, &[(BirthDate, "1950")]);
    assert_eq!(warnings(&person), [Rule::ConflictingDates]);
}

#[test]
fn two_coded_dates_that_disagree_leave_a_doubt() {
    let person = lc("046 ## $f1944$vA book\n046 ## $f1942$vAnother\n100 1# $aKos");
    assert_has(&person, &[(BirthDate, "1944?")]);
}

#[test]
fn only_a_person_is_born() {
    assert_has(
        &lc("046 ## $f1893$q1893$r1945\n110 2# $aMuzej"),
        &[(BirthDate, ""), (StartDate, "1893"), (EndDate, "1945")],
    );
    assert_has(
        &lc("046 ## $f1850$k1888$l1889\n100 1# $aKos,$d1850-1921.$tPesmi"),
        &[(BirthDate, ""), (Dates, ""), (DateOfWork, "1888")],
    );
}
