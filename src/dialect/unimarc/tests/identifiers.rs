use super::*;
use crate::frad::{Identifier, Validity};

fn identifiers(description: &Description) -> Vec<String> {
    let show = |Identifier { scheme, value, validity, .. }: &Identifier| {
        let mark = if *validity == Validity::Cancelled { "not " } else { "" };
        format!("{mark}{}|{value}", scheme.as_deref().unwrap_or_default())
    };
    description.entity.identifiers.iter().map(show).collect()
}

#[test]
fn identifiers_are_passed_on_as_given() {
    let person = unimarc(
        "003 http://www.idref.fr/1
         010 ## $a0000 0001$y0000 0002$2VIAF
         017 7# $a0000-0003$2orcid
         033 ## $ahttps://viaf.org/viaf/44
         035 ## $a(OCoLC)5$z(OCoLC)6
         035 ## $aQ7$2WIKIDATA
         200 #0 $aAna",
    );
    let expected = [
        "|http://www.idref.fr/1",
        "ISNI|0000 0001",
        "not ISNI|0000 0002",
        "orcid|0000-0003",
        "|https://viaf.org/viaf/44",
        "OCoLC|5",
        "not OCoLC|6",
        "WIKIDATA|Q7",
    ];
    assert_eq!(identifiers(&person), expected);
    assert_eq!(identifiers(&comarc("200 #0 $aAna$r01234")), ["COBISS researcher code|01234"]);
}

#[test]
fn a_bnf_record_goes_by_eight_digits() {
    let person = describe("LDR 00000nx  a2200000   450 \n001 FRBNF12345678X\n200 #0 $aAna");
    assert_eq!(
        (person.key.id.as_str(), identifiers(&person)),
        ("12345678", vec!["BnF|12345678".to_owned()])
    );
}

#[test]
fn a_number_repeated_without_its_check_character_is_not_cancelled() {
    let person = unimarc("035 ## $aFRBNF123456789$zFRBNF12345678\n200 #0 $aAna");
    assert_eq!(
        (identifiers(&person), person.replaces.len()),
        (vec!["|FRBNF123456789".to_owned()], 0)
    );
}

#[test]
fn a_bnf_publication_is_cited_without_its_volume_number() {
    assert_eq!(identifiers(&unimarc_b("035 ## $aFRBNF123456780000007")), ["|FRBNF12345678"]);
}

#[test]
fn an_article_does_not_claim_its_serials_issn() {
    let article = comarc_b("011 ## $a1234-5679\n200 0# $aČlanek");
    assert_eq!(
        (identifiers(&article).len(), links(&article)),
        (0, vec!["isPartOf ISSN 1234-5679".to_owned()])
    );
    assert_eq!(identifiers(&comarc_b("011 ## $e1234-5679\n200 0# $aRevija")), ["ISSN|1234-5679"]);
    assert_eq!(
        identifiers(&unimarc_b("010 ## $a1-2\n011 ## $a3-4\n200 1# $aA")),
        ["ISBN|1-2", "ISSN|3-4"]
    );
}
