use super::*;
use crate::frad::RecordKind;
use Attribute::*;

#[test]
fn fields_008_and_040_describe_the_authorized_access_point() {
    let codes = [(7, 'a'), (10, 'c'), (14, 'a'), (15, 'a'), (16, 'b'), (32, 'b'), (33, 'c')];
    let person = lc(&format!(
        "005 20240229101500.0\n{}\n040 ## $aDLC$beng$erda$cDLC$dUk$dOCoLC$dUk\n100 1# $aKos, Ana",
        fixed(&codes)
    ));
    assert_eq!(person.version.as_deref(), Some("20240229101500"));
    assert_has(&person, &[(RecordCreated, "1999-01-31"), (RecordModified, "2024-02-29")]);
    assert_eq!(person.entity.rules, ["AACR2", "RDA"]);
    assert_eq!(person.entity.created_by, ["DLC"]);
    assert_eq!(person.entity.modified_by, ["Uk", "OCoLC"]);
    let point = last_point(&person);
    assert_eq!(shown(&point.name.attributes, TransliterationScheme), ["international standard"]);
    for (attribute, expected) in [
        (StatusOfAccessPoint, "provisional"),
        (DesignatedUsage, "may be used as a name or subject"),
        (Undifferentiated, "true"),
        (LanguageOfCataloguing, "English"),
    ] {
        assert_eq!(shown(&point.attributes, attribute), [expected]);
    }
}

#[test]
fn a_differentiated_name_has_no_flag() {
    let person = lc(&format!("{}\n100 1# $aKos, Ana", fixed(&[(32, 'a')])));
    assert!(!last_point(&person).attributes.has(Undifferentiated));
}

#[test]
fn only_a_subject_comes_from_its_thesaurus() {
    let source = |heading| {
        let description = lc(&format!("{}\n{heading}", fixed(&[(11, 'a')])));
        shown(&last_point(&description).attributes, SourceOfAccessPoint)
    };
    assert_eq!(source("150 ## $aBees"), ["lcsh"]);
    assert!(source("100 1# $aKos, Ana").is_empty());
}

#[test]
fn a_reference_record_is_no_entity() {
    for kind in ['b', 'c', 'e', 'g'] {
        let fields = "100 0# $aDe la,$d1900-\n046 ## $f1900\n666 ## $aSee under the next word.";
        let reference = lc(&format!("{}\n{fields}", fixed(&[(9, kind)])));
        assert_eq!(reference.entity.class, EntityClass::Explanation);
        assert_has(&reference, &[(BirthDate, ""), (PublicNote, "See under the next word.")]);
    }
}

#[test]
fn a_record_without_a_number_or_of_a_book_is_unreadable() {
    let error = Dialect::Marc21.describe(&record('n', "100 1# $aKos, Ana")).unwrap_err();
    assert!(error.cause.contains("001"), "{error}");
    let book = Record::from_line_text("LDR 00000nam a2200000 a 4500\n001 7\n245 00 $aPesmi");
    assert_eq!(
        Dialect::Marc21.describe(&book.unwrap()).unwrap_err().kind,
        RecordKind::Bibliographic
    );
}

#[test]
fn the_audit_names_what_is_not_mapped() {
    let fields = "001 1\n042 ## $apcc\n100 1# $aKos\n376 ## $aMales\n644 ## $af\n670 ## $aA
        682 ## $aRis\n781 #0 $zMali\n999 ## $ax";
    let findings = Dialect::Marc21.audit(&record('n', fields));
    let tags: Vec<&str> = findings.iter().map(|finding| finding.field.as_str()).collect();
    assert_eq!(tags, ["042", "376", "644", "781"]);
    assert_eq!(warnings(&describe('n', fields)), [Rule::CodeValue]);
}

#[test]
fn no_field_is_too_bare_or_too_odd_to_read() {
    let contents = ["$a", "$a.", "$a(", "$aé$d(é$6é", "$wé$4é$0(é", "$6100-é/é$aЖ", "$t)$l:$x-"];
    for heading in ["100 1# $aA", "110 1# $aA", "130 #0 $aA", "151 ## $aA"] {
        for (tag, content) in (10..=900).flat_map(|tag| contents.map(|content| (tag, content))) {
            let description = describe('d', &format!("001 1\n{heading}\n{tag:03} 1# {content}"));
            assert_eq!(label(&description), "A", "{tag} {content}");
        }
    }
}
