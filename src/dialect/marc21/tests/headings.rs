use super::*;
use EntityClass::*;

#[test]
fn the_tag_and_the_subfields_give_the_class() {
    for (field, class) in [
        ("100 1# $aKos, Ana", Person),
        ("100 3# $aKos family", Family),
        ("110 2# $aMuzej", CorporateBody),
        ("111 2# $aPosvet", Meeting),
        ("130 #0 $aKalevala", Work),
        ("130 #0 $aKalevala.$lEnglish", Expression),
        ("100 1# $aKos, Ana.$tPesmi", Work),
        ("110 2# $aMuzej.$kManuscript.$n12", Work),
        ("147 ## $aApril Uprising", Event),
        ("148 ## $a1800-1899", Concept),
        ("150 ## $aBees", Concept),
        ("151 ## $aRila", Place),
        ("155 ## $aSonnets", Concept),
        ("180 ## $xHistory", Concept),
        ("100 1# $aKos, Ana$xCriticism", Concept),
        ("151 ## $aRila$vMaps", Concept),
    ] {
        assert_eq!(lc(field).entity.class, class, "{field}");
    }
}

#[test]
fn a_heading_reads_the_same_with_or_without_typed_punctuation() {
    for (typed, bare, expected, name) in [
        (
            "100 1# $aWells, H. G.$q(Herbert George),$d1866-1946.",
            "100 1# $aWells, H. G.$qHerbert George$d1866-1946",
            "Wells, H. G. (Herbert George), 1866-1946",
            "Wells, H. G.",
        ),
        (
            "100 0# $aBoris$bIII,$cCzar of Bulgaria,$d1894-1943",
            "100 0# $aBoris$bIII$cCzar of Bulgaria$d1894-1943",
            "Boris III, Czar of Bulgaria, 1894-1943",
            "Boris III",
        ),
        (
            "110 2# $aMuzej (Ptuj).$bKnjižnica",
            "110 2# $aMuzej$gPtuj$bKnjižnica",
            "Muzej (Ptuj). Knjižnica",
            "Muzej. Knjižnica",
        ),
        (
            "111 2# $aPosvet$n(3rd :$d1999 :$cPtuj)",
            "111 2# $aPosvet$n3rd$d1999$cPtuj",
            "Posvet (3rd : 1999 : Ptuj)",
            "Posvet",
        ),
        (
            "100 1# $aKos, Ana,$d1950-$tSonatas,$mpiano,$nno. 2,$rC major",
            "100 1# $aKos, Ana$d1950-$tSonatas$mpiano$nno. 2$rC major",
            "Kos, Ana, 1950- Sonatas, piano, no. 2, C major",
            "Sonatas, piano, no. 2, C major",
        ),
        (
            "150 ## $aBees$zBulgaria$xHistory.",
            "150 ## $aBees$zBulgaria$xHistory",
            "Bees--Bulgaria--History",
            "Bees--Bulgaria--History",
        ),
    ] {
        for field in [typed, bare] {
            let description = lc(field);
            assert_eq!(label(&description), expected);
            assert_eq!(last_point(&description).name.string.value, name);
        }
    }
}

#[test]
fn roles_and_controls_are_no_part_of_a_heading() {
    assert_eq!(label(&lc("100 1# $aKos, Ana,$eauthor.$4aut$0(DLC)n  99000001")), "Kos, Ana");
    assert_eq!(label(&lc("111 2# $aPosvet.$eOdbor,$jauthor")), "Posvet. Odbor");
}

#[test]
fn a_personal_name_has_its_parts_and_its_heading_the_additions() {
    let person = lc("100 1# $aKos, A.$q(Ana),$cLady,$d1850-1921\n378 ## $qAna Marija");
    let point = last_point(&person);
    assert_eq!(shown(&point.attributes, Attribute::Addition), ["Ana", "Lady", "1850-1921"]);
    let name = |attribute| shown(&point.name.attributes, attribute);
    assert_eq!([name(Attribute::EntryElement), name(Attribute::RestOfName)], [["Kos"], ["A."]]);
    assert_eq!(name(Attribute::FullerFormOfName), ["Ana", "Ana Marija"]);
}

#[test]
fn a_units_heading_names_its_superiors_nearest_first() {
    let superiors = |fields| last_point(&lc(fields)).superior_headings.clone();
    assert_eq!(superiors("110 2# $aA (Ptuj).$bUprava.$bC"), ["A (Ptuj). Uprava", "A (Ptuj)"]);
    assert_eq!(superiors("111 2# $aPosvet.$eB"), ["Posvet"]);
    assert_eq!(superiors("110 2# $aB\n410 2# $aMuzej.$bB"), ["Muzej"]);
    for no_unit in ["110 2# $aB\n410 2# $wa$aA.$bB", "110 2# $aA.$bB.$tReport"] {
        assert!(superiors(no_unit).is_empty(), "{no_unit}");
    }
}

#[test]
fn a_second_heading_in_the_same_script_is_a_variant() {
    let person = lc("100 1# $aKos, Ana\n100 1# $aRis, Ana");
    assert_eq!(last_point(&person).usage, Usage::Variant);
    assert_eq!(warnings(&person), [Rule::NonRepeatableField]);
}
