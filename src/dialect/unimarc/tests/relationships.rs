use super::*;
use crate::frad::NameRelation::{self, *};

const PERSON: &str = "00 #0 $aA";
const BODY: &str = "10 02 $aA";
const FAMILY: &str = "20 ## $aA";
const TOPIC: &str = "50 ## $aA";

/// The one link from a heading of one kind to one of another, under a code.
fn link(
    format: fn(&str) -> Description,
    from: &str,
    code: &str,
    to: &str,
) -> (String, Option<NameRelation>) {
    let description = format(&format!("2{from}\n5{to}$5{code}"));
    assert_eq!(warnings(&description), [], "{code}");
    (
        links(&description).concat().replace(" A", ""),
        description.entity.relationships[0].name_relation,
    )
}

#[test]
fn a_name_code_describes_the_cited_name() {
    for (kind, code, relation, names) in [
        (PERSON, "a", "isRelatedTo", Some(HasEarlierName)),
        (PERSON, "b", "isRelatedTo", Some(HasLaterName)),
        (PERSON, "c", "hasOfficialIdentity", Some(HasOfficialName)),
        (PERSON, "e", "hasPseudonym", Some(HasPseudonymousName)),
        (PERSON, "l", "hasPseudonym", Some(HasPseudonymousName)),
        (PERSON, "f", "isPseudonymOf", Some(HasRealName)),
        (PERSON, "i", "hasReligiousIdentity", Some(HasReligiousName)),
        (PERSON, "m", "hasSecularIdentity", Some(HasSecularName)),
        (PERSON, "j", "isRelatedTo", Some(HasMarriedName)),
        (PERSON, "k", "isRelatedTo", Some(HasNameBeforeMarriage)),
        (PERSON, "z0", "isRelatedTo", None),
        (BODY, "a", "hasPredecessor", Some(HasEarlierName)),
        (BODY, "b|xxx", "hasSuccessor", Some(HasLaterName)),
        (BODY, "d", "isRelatedTo", Some(HasAcronym)),
        (BODY, "g", "isSubordinateOf", None),
        (BODY, "h", "hasSubordinate", None),
        (TOPIC, "g", "hasBroader", None),
        (TOPIC, "h", "hasNarrower", None),
    ] {
        assert_eq!(link(comarc, kind, code, kind), (relation.to_owned(), names), "{code}");
    }
}

#[test]
fn agent_codes_run_each_formats_own_way() {
    for (from, code, to, in_unimarc, in_comarc) in [
        (PERSON, "xxxe", PERSON, "hasSpouse", "hasSpouse"),
        (PERSON, "x|xgx", PERSON, "hasParent", "hasParent"),
        (PERSON, "xxxh", PERSON, "hasChild", "hasChild"),
        (PERSON, "xxj", PERSON, "hasSibling", "hasSibling"),
        (PERSON, "xxc", PERSON, "hasRelative", "hasRelative"),
        (FAMILY, "xxxc", FAMILY, "hasAncestralFamily", "hasDescendantFamily"),
        (FAMILY, "xxxd", FAMILY, "hasDescendantFamily", "hasAncestralFamily"),
        (BODY, "xxxk", BODY, "isMemberOf", "hasMember"),
        (BODY, "xxxl", BODY, "hasMember", "isMemberOf"),
        (BODY, "xxxm", BODY, "isFounderOf", "hasFounder"),
        (BODY, "xxxn", BODY, "hasFounder", "isFounderOf"),
        (BODY, "xxxp", BODY, "hasSubordinate", "hasSubordinate"),
        (BODY, "xxxq", BODY, "isSubordinateOf", "isSubordinateOf"),
        (BODY, "xxxs", BODY, "isOwnerOf", "hasOwner"),
        (BODY, "xxxt", BODY, "hasOwner", "isOwnerOf"),
    ] {
        assert_eq!(link(unimarc, from, code, to).0, in_unimarc, "{code}");
        assert_eq!(link(comarc, from, code, to).0, in_comarc, "{code}");
    }
}

#[test]
fn only_one_way_is_possible_between_a_person_and_a_group() {
    for format in [comarc, unimarc] {
        for (codes, expected) in [("kl", "isMemberOf"), ("mn", "isFounderOf"), ("st", "isOwnerOf")]
        {
            for code in codes.chars() {
                assert_eq!(link(format, PERSON, &format!("xxx{code}"), BODY).0, expected);
            }
        }
    }
}

#[test]
fn an_unfit_or_unknown_code_only_relates_and_is_kept() {
    for (code, rule) in [("e", Rule::UnfitRelationship), ("w", Rule::UnknownRelationship)] {
        let quartet = comarc(&format!("210 02 $aKvartet\n500 #0 $5{code}$aAna"));
        let link = &quartet.entity.relationships[0];
        assert_eq!(links(&quartet), ["isRelatedTo Ana"]);
        assert_eq!((link.wording.as_deref(), link.name_relation), (Some(code), None));
        assert_eq!(warnings(&quartet), [rule]);
    }
}

#[test]
fn words_count_where_the_code_says_nothing() {
    let person = unimarc(
        "200 #0 $aAna
         510 02 $5z$0Membre de : $32$aKvartet$p1990-1995
         510 02 $5z$0Dirige$33$aOrkester
         510 02 $5z$0Voir aussi$34$aZbor",
    );
    assert_eq!(
        links(&person),
        ["isMemberOf #2 Kvartet", "isRelatedTo #3 Orkester", "isRelatedTo #4 Zbor"]
    );
    let words: Vec<_> =
        person.entity.relationships.iter().map(|link| link.wording.as_deref()).collect();
    assert_eq!(words, [Some("Membre de : 1990-1995"), Some("Dirige"), None]);
}

#[test]
fn the_real_name_behind_a_name_in_religion_is_secular() {
    let friar = unimarc("200 #0 $5i|xxx$aPaisij\n500 #0 $5f|xxx$aPetar");
    assert_eq!(links(&friar), ["hasSecularIdentity Petar"]);
}

#[test]
fn fields_repeated_for_scripts_are_one_link() {
    let person = comarc(
        "200 #0 $aAna
         500 #1 $5e$7cb$aКос$bАна
         500 #1 $5e$7ba$aKos$bAna
         500 #1 $5e$7cb$aВук$bАна
         500 #1 $5e$7ba$aVuk$bAna
         500 #1 $39$7cb$aРис$bИво
         500 #1 $39$7ba$aRis$bIvo",
    );
    let expected = [
        "hasPseudonym Кос, Ана = Kos, Ana",
        "hasPseudonym Вук, Ана = Vuk, Ana",
        "isRelatedTo #9 Рис, Иво = Ris, Ivo",
    ];
    assert_eq!(links(&person), expected);
    assert_eq!(person.entity.relationships[2].target.fields, [7, 8]);
}

#[test]
fn neighbours_in_two_scripts_are_not_always_twins() {
    for fields in [
        "500 #1 $aКос$bАна\n500 #1 $aVuk$bIvo",
        "500 #1 $7cb$aКос$bАна\n500 #1 $7ba$aKos$bIvo",
        "500 #1 $7cb$aКос$bАна$f1900-\n500 #1 $7ba$aVuk$bIvo$f1950-",
        "500 #1 $32$7cb$aКос$bАна\n500 #1 $33$7ba$aKos$bAna",
    ] {
        assert_eq!(links(&comarc(&format!("200 #0 $aAna\n{fields}"))).len(), 2, "{fields}");
    }
}

#[test]
fn a_citation_reads_as_its_target_does() {
    for heading in ["00 #1 $aKos,$bIvan$cml.$f1950-", "10 12 $aMuzej$cPtuj$bPosvet$d3$f1999"] {
        let citing = comarc(&format!("200 #0 $aAna\n5{heading}"));
        let cited = comarc(&format!("2{heading}"));
        let target = &citing.entity.relationships[0].target;
        assert_eq!(target.headings, [cited.entity.access_points[0].label.clone()]);
        assert_eq!(target.class, cited.entity.class);
    }
}
