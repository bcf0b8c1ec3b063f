use super::*;
use crate::frad::{FormRelation::*, NameRelation::*, Usage};

#[test]
fn a_variants_code_describes_the_variant() {
    for (code, expected) in [
        ("a", HasEarlierName),
        ("b", HasLaterName),
        ("c", HasOfficialName),
        ("d", HasAcronym),
        ("e", HasPseudonymousName),
        ("f", HasRealName),
        ("i", HasReligiousName),
        ("j", HasMarriedName),
        ("k", HasNameBeforeMarriage),
        ("l", HasPseudonymousName),
        ("m", HasSecularName),
        ("z", HasOtherVariantName),
        ("z0", HasOtherVariantName),
        ("e|xxx", HasPseudonymousName),
    ] {
        let person = comarc(&format!("200 #1 $aKos$bAna\n400 #1 $5{code}$aVrabec$bAna"));
        assert_eq!(person.entity.access_points[1].name_relation, Some(expected), "{code}");
        assert!(links(&person).is_empty() && person.warnings.is_empty());
    }
}

#[test]
fn other_rules_give_another_form() {
    let person = comarc("200 #0 $aHomerus\n400 #0 $5n$aHomer");
    assert_eq!(person.entity.access_points[1].form, Some(HasDifferentRulesForm));
}

#[test]
fn an_unknown_code_is_kept_and_reported() {
    let person = comarc("200 #0 $aAna\n400 #0 $5w$aAnna");
    assert_eq!(person.entity.access_points[1].wording.as_deref(), Some("w"));
    assert_eq!(warnings(&person), [Rule::UnknownRelationship]);
}

#[test]
fn the_language_is_the_names_own() {
    let tags = |description: Description| -> Vec<String> {
        description
            .entity
            .access_points
            .into_iter()
            .filter_map(|point| point.label.language)
            .collect()
    };
    let person = comarc("100 ## $ba$cslv$gba\n200 #1 $aKos$bAna\n400 #1 $9slo$aKosová$bAna");
    assert_eq!(person.entity.access_points[1].name_relation, Some(HasAlternativeLinguisticForm));
    assert_eq!(tags(person), ["und-latn", "sk-latn"]);
    let fields = "200 #1 $8frebul$90$aВазов\n400 #1 $8fre$aVazov\n400 #1 $8fre###$aVazoff";
    assert_eq!(tags(unimarc(fields)), ["bg-cyrl", "und-latn", "und-latn"]);
    assert_eq!(tags(unimarc("200 #1 $9bul$aВазов\n400 #1 $920 $aVazov")), ["bg-cyrl", "und-latn"]);
}

#[test]
fn a_repeated_heading_is_another_script_or_else_a_variant() {
    let person = comarc("200 #1 $7cb$aАндрић$bИво\n200 #1 $7ba$aAndrić$bIvo");
    assert_eq!(person.entity.authorized().count(), 2);
    assert_eq!(person.entity.access_points[1].form, Some(HasAlternateScriptForm));
    let person = comarc("200 #1 $aAndrić$bIvo\n200 #1 $aAndrić$bIvan");
    assert_eq!(person.entity.access_points[1].usage, Usage::Variant);
    assert_eq!(warnings(&person), [Rule::NonRepeatableField]);
}

#[test]
fn a_numbered_7xx_is_the_same_entity_in_another_record() {
    let person = comarc(
        "200 #1 $7ca$9bul$aАндрич$bИво
         700 #1 $32$7cb$aАндрић$bИво
         700 #1 $32$7ba$aAndrić$bIvo",
    );
    assert_eq!(links(&person), ["sameEntity #2 Андрић, Иво = Andrić, Ivo"]);
    assert_eq!(person.entity.access_points.len(), 1);
}

#[test]
fn any_other_7xx_is_a_parallel_access_point() {
    for field in ["750 ## $8slveng$aBees", "750 ## $2lc$3sh85012849$8slveng$aBees"] {
        let concept = unimarc(&format!("250 ## $aČebele\n{field}"));
        let point = &concept.entity.access_points[1];
        assert_eq!((point.usage, point.form), (Usage::Parallel, Some(HasParallelLanguageForm)));
        assert!(links(&concept).is_empty());
    }
}

#[test]
fn a_heading_gives_its_superiors_unless_it_is_a_former_name() {
    let body = comarc(
        "210 02 $aMuzej$cPtuj$bKnjižnica$bArhiv$c1950-
         410 01 $aPtuj$bArhiv
         410 01 $5a$aMaribor$bArhiv",
    );
    let superiors: Vec<_> =
        body.entity.access_points.iter().map(|p| p.superior_headings.join(" < ")).collect();
    assert_eq!(superiors, ["Muzej (Ptuj). Knjižnica < Muzej (Ptuj)", "Ptuj", ""]);
}
