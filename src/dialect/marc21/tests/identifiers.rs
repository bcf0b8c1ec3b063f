use super::*;
use crate::frad::Validity;

/// Each identifier as `scheme value`, after `!` if it is cancelled.
fn identifiers(description: &Description) -> Vec<String> {
    let all = description.entity.identifiers.iter().map(|id| {
        let mark = if id.validity == Validity::Cancelled { "!" } else { "" };
        format!("{mark}{} {}", id.scheme.as_deref().unwrap_or("-"), id.value)
    });
    all.collect()
}

fn replaced(description: &Description) -> Vec<String> {
    description.replaces.iter().map(cited).collect()
}

#[test]
fn each_field_names_its_scheme_in_its_own_way() {
    let person = lc("010 ## $an  99000001
        024 7# $aQ42$zQ43$2wikidata
        024 8# $1http://viaf.org/viaf/44
        035 ## $a(OCoLC)oca45
        100 1# $aKos$0(isni)46$047");
    let expected = [
        "isni 46",
        "LCCN n 99000001",
        "wikidata Q42",
        "!wikidata Q43",
        "- http://viaf.org/viaf/44",
        "OCoLC oca45",
    ];
    assert_eq!(identifiers(&person), expected);
}

#[test]
fn a_number_beside_a_name_and_title_is_not_the_works() {
    let work = describe('n', "001 1\n100 1# $aKos$0(isni)46$tPesmi");
    assert!(identifiers(&work).is_empty());
}

#[test]
fn a_cancelled_number_of_this_file_is_a_replaced_record() {
    let person = lc("010 ## $an  99000001$zno 99000002 $zn  99000001\n100 1# $aKos");
    assert_eq!(replaced(&person), ["#no99000002"]);
    let numbers = ["(DE-101)2", "(DE-588)100000003", "(DE-588)4000004-4", "(DE-588a)5", "6"];
    let fields = numbers.map(|number| format!("035 ## $z{number}\n")).concat();
    assert_eq!(replaced(&gnd(&format!("{fields}100 1# $aKos"))), ["#2", "#100000003"]);
}

#[test]
fn a_cancelled_number_of_another_file_replaces_nothing_here() {
    for own in ["001 17", "001 17\n003 DLC", "001 oca17\n003 OCoLC"] {
        let copy =
            describe('n', &format!("{own}\n010 ## $an  99000001$zn  99000002\n100 1# $aKos"));
        assert!(replaced(&copy).is_empty(), "{own}");
        assert_eq!(identifiers(&copy), ["LCCN n 99000001", "!LCCN n 99000002"]);
    }
}
