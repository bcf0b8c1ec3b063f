use super::*;
use Attribute::*;

#[test]
fn a_code_describes_the_cited_entity() {
    for (heading, field, expected) in [
        ("100 1#", "500 1# $4pseu", "hasPseudonym"),
        ("100 1#", "500 1# $4nawi", "isPseudonymOf"),
        ("100 1#", "500 1# $4bezf", "hasRelative"),
        ("100 1#", "510 2# $4affi", "isMemberOf"),
        ("100 1#", "551 ## $4affi", "hasAssociatedPlace"),
        ("100 3#", "500 1# $4mitg", "hasMember"),
        ("110 2#", "510 2# $4mitg", "isMemberOf"),
        ("110 2#", "510 2# $4vorg", "hasPredecessor"),
        ("110 2#", "510 2# $94:nach", "hasSuccessor"),
        ("110 2#", "551 ## $4adue", "isSubordinateOf"),
        ("110 2#", "500 1# $4grue", "hasFounder"),
        ("130 #0", "530 #0 $4nach", "precedes"),
        ("130 #0", "530 #0 $4obpa", "isPartOf"),
        ("130 #0", "530 #0 $4vorl", "isDerivativeOf"),
        ("130 #0", "500 1# $4uebe", "trl"),
        ("151 ##", "551 ## $4obpa", "hasBroader"),
    ] {
        let numbers = "$0(DE-101)040000002$0(DE-588)4000000-2$0https://d-nb.info/gnd/4000000-2";
        let description = gnd(&format!("{heading} $aA\n{field}{numbers}$aB"));
        assert_eq!(links(&description), [format!("{expected} #040000002 B")], "{field}");
        assert_eq!(warnings(&description), [], "{field}");
    }
}

#[test]
fn a_remark_narrows_a_general_code_if_it_fits() {
    for (codes, expected) in [
        ("$4bezf$9v:Vater", "hasParent"),
        ("$4bezf$9v:2. Ehefrau", "hasSpouse"),
        ("$4bezf$9v:Ehefrau seit 1790", "hasSpouse"),
        ("$4bezb$9v:Lehrer", "hasTeacher"),
        ("$4bezf$9v:Vater der Ehefrau", "hasRelative"),
        ("$4bezb$9v:Nachfolger", "isRelatedTo"),
    ] {
        let person = gnd(&format!("100 1# $aA\n500 1# $aB{codes}"));
        assert_eq!(links(&person), [format!("{expected} B")], "{codes}");
        assert_eq!(warnings(&person), [], "{codes}");
    }
}

#[test]
fn linked_terms_and_places_are_attributes_too() {
    let person = gnd("100 1# $aA
        550 ## $0(DE-101)2$aKuratorin$gMuseumskunde$4berc
        550 ## $aDr. med.$4akad
        551 ## $0(DE-101)3$aRom$4ortg");
    assert_has(
        &person,
        &[
            (Occupation, "Kuratorin (Museumskunde)"),
            (TitleOfPerson, "Dr. med."),
            (PlaceOfBirth, "Rom"),
        ],
    );
    assert_eq!(links(&person), ["hasOccupation #2 Kuratorin (Museumskunde)", "wasBornIn #3 Rom"]);
}

#[test]
fn field_548_holds_dates() {
    let person = "100 1# $aA\n548 ## $a1749-1832$4datl\n548 ## $a28.08.1749-22.03.1832$4datx
        548 ## $a1770-1830$4datw";
    assert_has(
        &gnd(person),
        &[(BirthDate, "1749-08-28"), (DeathDate, "1832-03-22"), (ActivityStartDate, "1770")],
    );
    assert_has(&gnd("110 2# $aA\n548 ## $a1893-$4datb"), &[(StartDate, "1893"), (EndDate, "")]);
    assert_has(
        &gnd("130 #0 $aA\n548 ## $a1767$4datj\n548 ## $a1763$4dats"),
        &[(DateOfWork, "1763")],
    );
}

#[test]
fn field_075_narrows_the_class() {
    for (code, heading, class) in [
        ("sih", "150 ## $aA", EntityClass::Event),
        ("sif", "150 ## $aA", EntityClass::Object),
        ("wis", "130 #0 $aA", EntityClass::Item),
        ("gin", "151 ## $aAlpen$zNord", EntityClass::Place),
        ("saz", "150 ## $aA", EntityClass::Concept),
    ] {
        assert_eq!(gnd(&format!("075 ## $b{code}$2gndspec\n{heading}")).entity.class, class);
    }
}
