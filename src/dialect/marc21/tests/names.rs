use super::*;
use crate::frad::{FormRelation, NameRelation::*};

#[test]
fn a_variant_relates_names_and_makes_no_entity() {
    for (control, expected) in [
        ("", None),
        ("$wa", Some(HasEarlierName)),
        ("$wb", Some(HasLaterName)),
        ("$wd", Some(HasAcronym)),
        ("$wr$iReal identity:", Some(HasRealName)),
        ("$wr$iAlternate identity:", Some(HasPseudonymousName)),
        ("$wr$iName in religion:", Some(HasReligiousName)),
        ("$4pseu", Some(HasPseudonymousName)),
        ("$4nawi", Some(HasRealName)),
        ("$4nafr", Some(HasEarlierName)),
        ("$94:nasp", Some(HasLaterName)),
        ("$4navo", Some(HasFullerName)),
        ("$9L:rus", Some(HasAlternativeLinguisticForm)),
        ("$eauthor", None),
        ("$wi$iReal name:", None),
    ] {
        let person = lc(&format!("100 1# $aKos, Ana\n400 1# $aRis, Ana{control}"));
        let point = last_point(&person);
        assert_eq!((point.usage, point.name_relation), (Usage::Variant, expected), "{control}");
        assert!(links(&person).is_empty() && warnings(&person).is_empty(), "{control}");
    }
}

#[test]
fn a_former_heading_is_no_former_name() {
    for (code, form) in [("nne", None), ("nnaa", Some(FormRelation::HasDifferentRulesForm))] {
        let person = lc(&format!("100 1# $aKos, Ana\n400 1# $w{code}$aKos, A."));
        let point = last_point(&person);
        assert_eq!((point.name_relation, point.form), (None, form));
        assert_eq!(shown(&point.attributes, Attribute::StatusOfAccessPoint), ["superseded"]);
    }
}

#[test]
fn an_unknown_kind_of_name_keeps_its_words() {
    let person = lc("100 1# $aKos, Ana\n400 0# $wr$iNom de guerre:$aLisica");
    let point = last_point(&person);
    assert_eq!(point.name_relation, Some(HasOtherVariantName));
    assert_eq!(point.wording.as_deref(), Some("Nom de guerre"));
    assert_eq!(warnings(&person), [Rule::UnknownRelationship]);
}

#[test]
fn a_variant_may_say_when_it_was_used() {
    let body = gnd("110 2# $aMuseum\n410 2# $aSammlung$9Z:1893-1945");
    assert_eq!(shown(&last_point(&body).name.attributes, Attribute::DatesOfUsage), ["1893-1945"]);
}
