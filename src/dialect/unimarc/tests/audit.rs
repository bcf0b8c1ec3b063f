use super::*;

const SOUND: &str =
    "000 ## $x1\n001 ## $an$bx$ca\n100 ## $ba$cslv$gba\n120 ## $ba\n200 #1 $aKos$bAna";

/// The breaches that the report lists: those of the audit, and those met in reading.
fn audit(lines: &str) -> Vec<String> {
    let record = record(lines);
    let mut findings = describe(lines).warnings;
    findings.retain(|finding| (Rule::MandatoryField..=Rule::Indicator).contains(&finding.rule));
    findings.extend(Dialect::detect(&record).unwrap().audit(&record));
    findings.iter().map(|finding| format!("{} {}", finding.rule, finding.field)).collect()
}

#[test]
fn a_sound_record_has_no_findings() {
    let fields = "102 ## $asrb$bcs\n400 #1 $5z0$9scr$aKos$bA.\n836 ## $bKos$d20011212\n992 ## $bx";
    assert_eq!(audit(&format!("{SOUND}\n{fields}")), [""; 0]);
}

#[test]
fn each_breach_names_its_rule_and_place() {
    for (field, expected) in [
        ("120 ## $ba", "non-repeatable-field 120"),
        ("200 #1 $aКос$bАна", "mandatory-subfield 200$7"),
        ("400 #1 $aKos$bA.$bAnna", "non-repeatable-subfield 400$b"),
        ("400 #0 $aKos$bA.", "indicator 400"),
        ("400 #1 $aAna$dII", "indicator 400"),
        ("410 32 $aMuzej", "indicator 410"),
        ("400 #0 $5w$aAna", "code-value 400$5"),
        ("400 #0 $7qq$aAna", "code-value 400$7"),
        ("400 #0 $aAna$r123", "code-value 400$r"),
        ("101 ## $aslovene", "code-value 101$a"),
        ("102 ## $aSI", "code-value 102$a"),
        ("102 ## $bcs", "mandatory-subfield 102$a"),
        ("190 11 $a74", "code-value 190$a"),
        ("500 #0 $32$a $cml.", "mandatory-subfield 500$a"),
        ("320 ## $aTry both.", "code-value 320"),
        ("990 ## $a20011212$b10", "mandatory-subfield 990$n"),
        ("836 ## $bKos", "mandatory-subfield 836$d"),
        ("836 ## $bKos$d20011301", "code-value 836$d"),
        ("835 ## $bKos$d20011212", "code-value 835"),
    ] {
        assert_eq!(audit(&format!("{SOUND}\n{field}")), [expected], "{field}");
    }
}

#[test]
fn mandatory_parts_depend_on_the_record() {
    for (old, new, expected) in [
        ("120 ## $ba\n", "", "mandatory-field 120"),
        ("$cslv", "", "mandatory-subfield 100$c"),
        ("\n200 #1 $aKos$bAna", "", "mandatory-field 2XX"),
        ("$an", "$ad", "mandatory-subfield 001$x"),
        ("$an", "$ar$x2", "mandatory-subfield 001$x"),
        ("$bx", "$bz", "code-value 100$b"),
        ("$ba$cslv", "$bx$cslv", "code-value 100$b"),
        ("$ca", "$cb", "code-value 001$c"),
    ] {
        assert_eq!(audit(&SOUND.replace(old, new)), [expected], "{old}");
    }
}

#[test]
fn unmapped_fields_are_listed_in_every_format() {
    assert_eq!(audit(&format!("{SOUND}\n192 ## $aa\n192 ## $ab")), ["unmapped-field 192"; 2]);
    assert_eq!(audit("001 1\n200 #1 $aKos\n886 ## $ax"), ["unmapped-field 886"]);
    assert_eq!(audit("001 1\n200 1# $aPesmi\n320 ## $aIndex"), ["unmapped-field 320"]);
}

const BOOK: &str = "000 ## $x1\n001 ## $an$ba$cm$d0\n100 ## $bd$c19??$hslv$lba\n101 0# $aslv
    200 0# $aPesmi\n210 ## $aPtuj$cObzorja$d[19--]\n675 ## $c821";

#[test]
fn a_publication_is_checked_against_comarc_b() {
    for (more, expected) in [
        ("", &[][..]),
        ("423 #0 $12000#$aA$1700#1$aKos$bAna$4070", &[]),
        ("700 #1 $31$scb$aКос$4070\n700 #1 $31$sba$aKos$4070", &[]),
        ("700 #1 $aKos$4070\n700 #1 $aRis$4070", &["mandatory-subfield 700$s"]),
        ("702 01 $aKos$bAna", &["mandatory-subfield 702$4"]),
        ("702 00 $aKos$bAna$4730", &["indicator 702"]),
        ("712 32 $aMuzej", &["indicator 712"]),
        ("712 02 $35$aMuzej", &["code-value 712$3"]),
        ("205 ## $a2. izd.\n205 ## $a3. izd.", &["non-repeatable-field 205"]),
        ("606 1# $aOse$aČebele", &["non-repeatable-subfield 606$a"]),
        ("225 1# $aKondor$x123", &["code-value 225$x"]),
        ("510 1# $aPoems$zenglish", &["code-value 510$z"]),
        ("606 1# $aOse$601\n966 1# $aVespa$602", &["code-value 966$6", "unmapped-field 966"]),
    ] {
        assert_eq!(audit(&format!("{BOOK}\n{more}")), expected, "{more}");
    }
}

#[test]
fn what_is_mandatory_depends_on_the_kind_of_publication() {
    let bare = BOOK.replace("210 ## $aPtuj$cObzorja$d[19--]\n", "");
    let as_kind = |header| audit(&bare.replace("$an$ba$cm$d0", header));
    assert_eq!(as_kind("$an$ba$cm$d0"), ["mandatory-field 210"]);
    assert_eq!(as_kind("$an$bu$cd$d0"), [""; 0]);
    assert_eq!(as_kind("$an$bu$cm$d0"), ["code-value 001$c"]);
    assert_eq!(as_kind("$an$ba$ca$d2"), ["mandatory-field 102", "mandatory-subfield 011"]);
    assert_eq!(
        as_kind("$an$ba$cs$d0"),
        ["mandatory-field 110", "mandatory-field 210", "mandatory-subfield 011"]
    );
}
