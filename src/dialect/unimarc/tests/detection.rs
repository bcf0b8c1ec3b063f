use super::*;
use crate::frad::RecordKind;

#[test]
fn fields_tell_the_dialect() {
    use Dialect::*;
    for (lines, expected) in [
        ("000 ## $x1\n001 ## $ad$x2", Some(Comarc)),
        (
            "LDR 00000nz  a2200000   4500\n001 1\n100 ## $a19990131xengy50      ba0\n200 #0 $aDe la",
            Some(Unimarc),
        ),
        ("001 1\n008 Tp5\n150 ## $ay\n210 02 $aMuzej", Some(Unimarc)),
        ("LDR 00000dx  a2200000   450 \n001 1", Some(Unimarc)),
        ("001 1\n008 990131n| azannaabn          |a aaa      \n100 1# $aKos, Ana", Some(Marc21)),
        ("001 1\n100 0# $aHomer", Some(Marc21)),
        ("001 1\n245 10 $aPoems\n260 ## $aPtuj", Some(Marc21)),
        ("LDR 00000dz  a2200000n  4500\n001 1", Some(Marc21)),
        ("001 1\n005 20240131", None),
    ] {
        assert_eq!(Dialect::detect(&record(lines)), expected, "{lines}");
    }
}

#[test]
fn without_a_leader_the_fields_tell_the_kind() {
    let kind = |lines| describe(lines).key.kind;
    assert_eq!(kind("001 1\n100 ## $a19990131afrey50\n200 #1 $aKos"), RecordKind::Authority);
    assert_eq!(
        kind("001 1\n100 ## $a19990131d1999    \n200 1# $aPesmi"),
        RecordKind::Bibliographic
    );
    assert_eq!(kind("001 1\n200 1# $aPesmi"), RecordKind::Bibliographic);
}

#[test]
fn a_record_without_a_number_says_where_one_goes() {
    let error = Dialect::Comarc.describe(&record("001 ## $an$bx$ca\n200 #0 $aAna")).unwrap_err();
    assert!(error.cause.contains("000 $x"), "{error}");
}
