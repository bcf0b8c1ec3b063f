use super::*;
use crate::frad::{Reference, Status};

fn cited(references: &[Reference]) -> String {
    let show = |r: &Reference| {
        let heading = || r.headings.first().map_or("?".to_owned(), |text| text.value.clone());
        r.number.as_ref().map_or_else(heading, |id| format!("#{id}"))
    };
    references.iter().map(show).collect::<Vec<_>>().join(" | ")
}

fn fate(lines: &str) -> String {
    match describe(lines).status {
        Status::Live => "live".to_owned(),
        Status::Retired { successors } => cited(&successors),
    }
}

#[test]
fn comarc_names_successors_in_001() {
    for (subfields, expected) in [
        ("$ac$bx$ca$x2", "live"),
        ("$ad$bx$ca", ""),
        ("$ad$bx$ca$x2", "#2"),
        ("$ar$bx$ca$x2, 3,3", "#2 | #3"),
        ("$ar$bx$ca$x< 2, 3 >", "#2 | #3"),
        ("$ar$bx$ca$x2", "#2 | ?"),
        ("$ad$bx$ca$xfrBN011535673", "#frBN011535673"),
        ("$ad$ba$cm$d2$xf2", "#2"),
        ("$ad$ba$cm$d1$xs2,3,4", "#2 | #3 | #4"),
        ("$ad$ba$cm$d1$xsons", ""),
        ("$ad$ba$cm$d1$x999999999", ""),
        ("$ar$ba$cm$d0", "live"),
    ] {
        assert_eq!(fate(&format!("000 ## $x1\n001 ## {subfields}")), expected, "{subfields}");
    }
}

#[test]
fn headings_in_835_serve_where_numbers_are_lacking() {
    let note = "200 #0 $aAna\n835 ## $bAna, 1962-$bAna, 1968-$d20011212";
    assert_eq!(fate(&format!("000 ## $x1\n001 ## $ar$bx$ca$x2,3\n{note}")), "#2 | #3");
    assert_eq!(
        fate(&format!("LDR 00000dx  a2200000   450 \n001 1\n{note}")),
        "Ana, 1962- | Ana, 1968-"
    );
}

#[test]
fn a_replaced_heading_is_absorbed_and_stays_findable() {
    let person = comarc("200 #1 $aKos$bAna$f1900-1980\n836 ## $bKos, Anna, 1900-$d20011212");
    assert_eq!(cited(&person.replaces), "Kos, Anna, 1900-");
    assert_eq!(person.entity.access_points[1].name.string.value, "Kos, Anna");
}

#[test]
fn only_this_files_cancelled_numbers_are_absorbed() {
    for (fields, expected) in [
        ("035 ## $z2", "#2"),
        ("035 ## $a(NUK)1$z(NUK)2", "#2"),
        ("035 ## $z(NUK)2\n801 #3 $bNUK", "#2"),
        ("003 http://www.idref.fr/1\n035 ## $a2$9sudoc", "#2"),
        ("035 ## $a2$9sudoc", ""),
        ("035 ## $a(OCoLC)5$z(OCoLC)2", ""),
        ("035 ## $a5$z2", ""),
        ("035 ## $z2$2VIAF", ""),
        ("035 ## $zFRBNF12345678", ""),
    ] {
        assert_eq!(
            cited(&unimarc(&format!("{fields}\n200 #0 $aAna")).replaces),
            expected,
            "{fields}"
        );
    }
}

#[test]
fn relinking_is_applied_and_not_shown() {
    let person = comarc("200 #0 $aAna\n990 ## $a20011212$b10$b11$n2");
    let relink = &person.relinks[0];
    assert_eq!((relink.publications.len(), relink.to.as_str()), (2, "2"));
    assert!(values(&person, Attribute::LocalField).is_empty());
}

#[test]
fn the_version_is_the_digits_of_005() {
    let version = |stamp| unimarc(&format!("005 {stamp}\n200 #0 $aAna")).version;
    assert_eq!(version("20240131120000.5").as_deref(), Some("20240131120000"));
    assert_eq!(version("20240131######.D").as_deref(), Some("20240131"));
    assert_eq!(version("00000000000000.0"), None);
}

#[test]
fn a_part_of_a_bnf_publication_does_not_take_the_number_of_its_whole() {
    let id = |number| {
        describe(&format!("LDR 00000nam  2200000   450 \n001 {number}\n200 1# $aA")).key.id
    };
    assert_eq!(id("FRBNF123456780000001").as_str(), "12345678");
    assert_eq!(id("FRBNF123456780010002").as_str(), "FRBNF123456780010002");
}
