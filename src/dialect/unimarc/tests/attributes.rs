use super::*;
use Attribute::*;

#[test]
fn both_formats_code_a_person_alike() {
    let in_comarc = comarc(
        "100 ## $bc$cslv$da$gba
         101 ## $ascc$ager
         102 ## $asrb
         106 ## $a1
         120 ## $aa$bb
         152 ## $aPPIAK
         200 #0 $aAna$ckraljica$cml.",
    );
    let in_unimarc = unimarc(
        "100 ## $a19990131cslva50      ba0
         101 ## $asrp$ager
         102 ## $aRS
         106 ## $a1
         120 ## $aab
         152 ## $aPPIAK
         200 #0 $aAna$ckraljica$cml.",
    );
    assert_eq!(values(&in_unimarc, RecordCreated), ["1999-01-31"]);
    for person in [in_comarc, in_unimarc] {
        assert_eq!(values(&person, Language), ["Serbian", "German"]);
        assert_eq!(values(&person, Country), ["Serbia"]);
        assert_eq!(values(&person, Gender), ["Female"]);
        assert_eq!(values(&person, TitleOfPerson), ["kraljica"]);
        assert_eq!(values(&person, OtherInformation), ["ml."]);
        assert_eq!(person.entity.rules, ["PPIAK"]);
        let point = &person.entity.access_points[0];
        assert_eq!(shown(&point.name.attributes, TransliterationScheme), ["ISO"]);
        for (attribute, expected) in [
            (StatusOfAccessPoint, "provisional"),
            (LanguageOfCataloguing, "Slovenian"),
            (ScriptOfCataloguing, "Latn"),
            (DesignatedUsage, "not used as a subject"),
            (Undifferentiated, "true"),
        ] {
            assert_eq!(shown(&point.attributes, attribute), [expected]);
        }
    }
}

#[test]
fn regions_and_former_states_have_names() {
    let person = comarc("102 ## $asrb$bvj$ayug$axxx\n200 #0 $aAna");
    assert_eq!(values(&person, CountryName), ["Yugoslavia", "Vojvodina"]);
    assert_eq!(warnings(&person), []);
    assert_eq!(warnings(&comarc("102 ## $aqqq\n200 #0 $aAna")), [Rule::CodeValue]);
}

#[test]
fn a_meeting_has_its_number_and_place() {
    let meeting = comarc("150 ## $af\n210 12 $aPosvet$d3$f1999$ePtuj");
    assert_eq!(values(&meeting, MeetingNumber), ["3"]);
    assert_eq!(values(&meeting, AssociatedPlace), ["Ptuj"]);
    assert_eq!(values(&meeting, TypeOfBody), ["intergovernmental body"]);
}

#[test]
fn a_place_has_coordinates_and_class_numbers() {
    let place =
        unimarc("123 ## $de0233000$ee0233000$fn0421500$gn0421500\n215 ## $aRila\n675 ## $a914.972");
    assert_eq!(values(&place, Coordinates), ["42.25000, 23.50000"]);
    assert_eq!(values(&place, ClassificationNumber), ["UDC 914.972"]);
}

#[test]
fn agencies_and_sources_justify_a_heading() {
    let person = unimarc(
        "200 #0 $aAna
         801 #0 $aSI$bNUK$c19990131$gPPIAK
         801 #2 $aSI$bUKM
         810 ## $aLeksikon, 1990$bAna, pesnica",
    );
    let entity = person.entity;
    assert_eq!(
        [entity.created_by, entity.modified_by, entity.rules],
        [["NUK"], ["UKM"], ["PPIAK"]]
    );
    assert_eq!(entity.sources[0].citation.as_deref(), Some("Leksikon, 1990"));
    assert_eq!(entity.sources[0].information.as_deref(), Some("Ana, pesnica"));
}
