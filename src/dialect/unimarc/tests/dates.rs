use super::*;
use Attribute::*;

fn life(description: &Description) -> String {
    format!(
        "{}/{}",
        values(description, BirthDate).concat(),
        values(description, DeathDate).concat()
    )
}

#[test]
fn comarc_codes_doubt_and_era_in_indicators() {
    for (fields, expected) in [
        ("190 11 $a1800$b12$c03\n191 11 $a1849$b2$c8", "1800-12-03/1849-02-08"),
        ("190 01 $a1970", "1970?/"),
        ("190 10 $a0384\n191 10 $a0322", "-0383/-0321"),
        ("190 11 $a19??", "19XX/"),
    ] {
        assert_eq!(life(&comarc(&format!("{fields}\n200 #0 $aA"))), expected);
    }
}

#[test]
fn a_slip_in_190_makes_nobody_ancient() {
    for field in ["190 10 $a1961$b05$c17", "190 11 $a1105$b19$c61"] {
        let person = comarc(&format!("{field}\n200 #0 $aA"));
        assert_eq!((life(&person).as_str(), warnings(&person)), ("/", vec![Rule::UnreadableDate]));
    }
}

#[test]
fn french_agencies_pad_their_dates() {
    for (field, expected) in [
        ("103 ## $a 18500709  19210922", "1850-07-09/1921-09-22"),
        ("103 ## $a#1430####?#1476####?", "1430?/1476?"),
        ("103 ## $a 19..      ....", "19XX/"),
        ("103 ## $a 1918     $b 199201   ", "1918/1992-01"),
        ("103 ## $a-0110    ?$b-0028    ?", "-0109?/-0027?"),
        ("640 1# $dSopot$f#18500709#\n640 2# $f#1921#####", "1850-07-09/1921"),
    ] {
        assert_eq!(life(&unimarc(&format!("200 #0 $aA\n{field}"))), expected, "{field}");
    }
}

#[test]
fn the_heading_fills_in_what_is_not_coded() {
    assert_eq!(life(&comarc("190 11 $a1867$b12$c03\n200 #0 $aA$f1867-1932")), "1867-12-03/1932");
    assert_eq!(life(&comarc("190 11 $a1955\n200 #0 $aA$f11.9.1955-")), "1955-09-11/");
}

#[test]
fn a_coded_date_outranks_the_headings() {
    let person = comarc("190 11 $a1868\n200 #0 $aA$f1867-");
    assert_eq!(
        (life(&person).as_str(), warnings(&person)),
        ("1868/", vec![Rule::ConflictingDates])
    );
}

#[test]
fn what_may_not_be_a_birth_is_not_one() {
    let active = comarc("200 #0 $aA$ffl. 1226-1240");
    assert_eq!(
        (life(&active).as_str(), values(&active, ActivityEndDate)),
        ("/", vec!["1240".to_owned()])
    );
    assert_eq!(life(&comarc("200 #0 $aA$f1958")), "/");
}

#[test]
fn what_cannot_be_read_stays_text() {
    let person = comarc("190 11 $a1950$b02$c31\n200 #0 $aA");
    assert_eq!((life(&person).as_str(), warnings(&person)), ("1950/", vec![Rule::UnreadableDate]));
    assert_eq!(values(&person, BirthDateText), ["1950-02-31"]);
    assert_eq!(values(&comarc("200 #0 $aA$f12. stol."), Dates), ["12. stol."]);
}

#[test]
fn a_body_begins_and_ends() {
    let body = unimarc("210 02 $aMuzej$c1893-1945$bArhiv$cPtuj$c1920-1941");
    assert_eq!([values(&body, StartDate), values(&body, EndDate)], [["1920"], ["1941"]]);
    assert_eq!(values(&comarc("210 12 $aPosvet$f2001"), StartDate), ["2001"]);
}

#[test]
fn a_year_cut_short_does_not_make_a_person_ancient() {
    for year in ["74", "197"] {
        let person = comarc(&format!("190 11 $a{year}$b03$c21\n200 #0 $aA"));
        assert_eq!((life(&person).as_str(), warnings(&person)), ("/", vec![Rule::UnreadableDate]));
    }
    assert_eq!(life(&comarc("190 11 $a827\n200 #0 $aA")), "0827/");
    assert_eq!(life(&comarc("190 10 $a106\n191 10 $a43\n200 #0 $aA")), "-0105/-0042");
}
