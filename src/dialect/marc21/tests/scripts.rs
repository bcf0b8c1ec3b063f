use super::*;
use crate::frad::FormRelation::*;

#[test]
fn the_tag_comes_from_the_name_and_not_from_the_cataloguing() {
    for (field, expected) in [
        ("400 1# $aVazov, Ivan", "und-latn"),
        ("400 1# $aВазов, Иван,$dactive 1870-1921", "und-cyrl"),
        ("400 1# $9U:Cyrl$9L:bul$aВазов, Иван", "bg-cyrl"),
        ("400 1# $aВазов, Иван$7(dpeloe)rus", "ru-cyrl"),
        ("400 0# $9U:Hans$a伐佐夫", "und-hans"),
    ] {
        let person = lc(&format!("040 ## $beng\n100 1# $aVazov\n377 ## $abul\n{field}"));
        let point = last_point(&person);
        assert_eq!(point.label.language.as_deref(), Some(expected), "{field}");
        assert_eq!(point.name.string.language.as_deref(), Some(expected), "{field}");
    }
}

#[test]
fn an_880_is_its_field_in_another_script() {
    let body = lc("110 2# $6880-01$aMuzei
        410 2# $6880-02$wd$aNM
        510 2# $6880-03$wa$aSbirka
        880 2# $6110-01/(N$aМузей
        880 2# $6410-02/(N$aНМ
        880 2# $6510-03/(N$aСбирка
        880 2# $6510-00/(N$wb$aГалерия");
    assert_eq!(label(&body), "Muzei");
    let [_, _, heading, acronym] = &body.entity.access_points[..] else { panic!("{body:?}") };
    assert_eq!((heading.usage, heading.form), (Usage::Authorized, Some(HasAlternateScriptForm)));
    assert_eq!(acronym.name_relation, Some(crate::frad::NameRelation::HasAcronym));
    assert_eq!(links(&body), ["hasPredecessor Sbirka = Сбирка", "hasSuccessor Галерия"]);
}

#[test]
fn a_7xx_of_another_file_is_a_parallel_heading() {
    let person = gnd("100 1# $aKos, Ana\n700 17 $0(DLC)n 99000002$aKos, Anna$2naf");
    let point = last_point(&person);
    assert_eq!((point.usage, point.form), (Usage::Parallel, Some(HasParallelLanguageForm)));
    assert_eq!(shown(&point.attributes, Attribute::SourceOfAccessPoint), ["naf"]);
    assert_eq!(person.entity.identifiers[0].value, "n 99000002");
    assert!(links(&person).is_empty());
    let person = gnd("100 1# $aKos, Ana\n700 14 $aКос, Ана");
    assert_eq!(last_point(&person).form, Some(HasAlternateScriptForm));
}

#[test]
fn a_7xx_is_a_second_record_only_if_all_its_numbers_are_ours() {
    let twin = |numbers| links(&gnd(&format!("100 1# $aKos\n700 17 {numbers}$aRis")));
    assert_eq!(twin("$0(DE-101)2"), ["sameEntity #2 Ris"]);
    assert!(twin("$0(DE-101)2$0(GESIS)7").is_empty());
    assert!(twin("$0(DE-101)2$0http://example.org/7").is_empty());
}

#[test]
fn a_subjects_counterpart_is_a_close_match_and_a_broader_one_is_left_out() {
    let topic = |code| lc(&format!("150 ## $aBees\n750 #7 $aApidae$0http://example.org/7$4{code}"));
    assert_has(&topic("EQ"), &[(Attribute::CloseMatch, "http://example.org/7")]);
    assert_has(&topic("BM"), &[(Attribute::CloseMatch, "")]);
    assert_eq!(topic("BM").entity.access_points.len(), 1);
}
