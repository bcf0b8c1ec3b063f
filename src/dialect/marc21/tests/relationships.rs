use super::*;
use crate::frad::NameRelation;

const PERSON: &str = "00 1# $aA";
const FAMILY: &str = "00 3# $aA";
const BODY: &str = "10 2# $aA";
const TOPIC: &str = "50 ## $aA";
const PLACE: &str = "51 ## $aA";

fn linking(from: &str, to: &str, control: &str) -> Description {
    lc(&format!("1{from}\n5{to}{control}"))
}

#[test]
fn a_code_or_designator_describes_the_cited_entity() {
    for (from, to, control, expected) in [
        (BODY, BODY, "$wa", "hasPredecessor"),
        (BODY, BODY, "$wb", "hasSuccessor"),
        (BODY, BODY, "$wt", "isSubordinateOf"),
        (PLACE, PLACE, "$wa", "hasPredecessor"),
        (TOPIC, TOPIC, "$wg", "hasBroader"),
        (TOPIC, TOPIC, "$wh", "hasNarrower"),
        (TOPIC, TOPIC, "", "isRelatedTo"),
        (PERSON, PERSON, "$wnnnc", "hasAlternateIdentity"),
        (PERSON, PERSON, "$wr$iAlternate identity:", "hasPseudonym"),
        (PERSON, PERSON, "$wr$iReal identity:", "isPseudonymOf"),
        (PERSON, PERSON, "$wr$iTeacher:", "hasTeacher"),
        (PERSON, PERSON, "$wr$iWorks attributed to:", "hasWorksAttributedTo"),
        (PERSON, FAMILY, "$wr$iFamily:", "isMemberOf"),
        (FAMILY, PERSON, "$wr$iFamily member:", "hasMember"),
        (FAMILY, FAMILY, "$wr$iDescendant family:", "hasDescendantFamily"),
        (PERSON, BODY, "$wr$iEmployer:", "isMemberOf"),
        (PERSON, BODY, "$wr$iGroup member of:", "isMemberOf"),
        (BODY, PERSON, "$wr$iFounder:", "hasFounder"),
        (PERSON, BODY, "$wr$iFounded corporate body of person:", "isFounderOf"),
        (BODY, BODY, "$wr$iHierarchical superior:", "isSubordinateOf"),
        (BODY, BODY, "$wr$iHierarchical subordinate:", "hasSubordinate"),
        (BODY, BODY, "$wr$iProduct of merger:", "mergedInto"),
        (BODY, BODY, "$wr$iComponent of merger:", "isMergerOf"),
        (BODY, BODY, "$wr$iProduct of split:", "splitInto"),
        (BODY, BODY, "$wr$iPredecessor of split:", "isSplitFrom"),
        (BODY, BODY, "$wr$4http://rdaregistry.info/Elements/a/P50012", "hasPredecessor"),
        (BODY, BODY, "$wr$iSuccessor:$4http://rdaregistry.info/Elements/a/P50016", "hasSuccessor"),
    ] {
        let description = linking(from, to, control);
        assert_eq!(links(&description), [format!("{expected} A")], "{control}");
        assert_eq!(warnings(&description), [], "{control}");
    }
}

#[test]
fn an_earlier_heading_of_a_person_relates_the_names_too() {
    let person = linking(PERSON, PERSON, "$wa");
    assert_eq!(links(&person), ["isRelatedTo A"]);
    assert_eq!(person.entity.relationships[0].name_relation, Some(NameRelation::HasEarlierName));
}

#[test]
fn words_are_kept_only_if_they_say_more() {
    assert_eq!(wording(&linking(PERSON, BODY, "$wr$iEmployer:")), Some("Employer"));
    assert_eq!(wording(&linking(BODY, BODY, "$wr$iSuccessor:")), None);
}

#[test]
fn what_is_unknown_or_does_not_fit_is_only_related() {
    for (control, words, rule) in [
        ("$wr$iRival:", "Rival", Rule::UnknownRelationship),
        ("$wq", "q", Rule::UnknownRelationship),
        ("$wr$iReal identity:", "Real identity", Rule::UnfitRelationship),
    ] {
        let quartet = linking(BODY, PERSON, control);
        assert_eq!(links(&quartet), ["isRelatedTo A"]);
        assert_eq!((wording(&quartet), warnings(&quartet)), (Some(words), vec![rule]));
    }
}

#[test]
fn an_instruction_phrase_is_read_from_the_far_end_and_so_is_no_designator() {
    let body = linking(BODY, BODY, "$wi$iSuccessor:");
    assert_eq!(links(&body), ["isRelatedTo A"]);
    assert_eq!(warnings(&body), []);
}

#[test]
fn a_jurisdiction_is_cited_as_the_place_that_it_is_established_as() {
    let class = |to| linking(BODY, to, "$wt").entity.relationships[0].target.class;
    assert_eq!(class("10 1# $aOntario"), EntityClass::Place);
    assert_eq!(class("10 1# $aOntario.$bSenate"), EntityClass::CorporateBody);
}

#[test]
fn only_a_number_of_this_file_makes_a_link() {
    for (number, expected) in [
        ("(DLC)n  99000002", "#n99000002 A"),
        ("(DLC)n 99-2", "#n99000002 A"),
        ("http://id.loc.gov/authorities/names/n99000002.html", "#n99000002 A"),
        ("(DE-588)100000002", "A"),
        ("http://example.org/n99000002", "A"),
    ] {
        let person = linking(PERSON, PERSON, &format!("$0{number}"));
        assert_eq!(links(&person), [format!("isRelatedTo {expected}")]);
    }
    let renumbered =
        "001 17\n003 DLC\n010 ## $an  99000001\n100 1# $aA\n500 1# $aB$0(DLC)n99000002";
    assert_eq!(links(&describe('n', renumbered)), ["isRelatedTo B"]);
}
