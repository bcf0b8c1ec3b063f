use super::*;
use Attribute::*;

#[test]
fn a_person_has_the_attributes_of_frad() {
    let person = lc("053 #0 $aPG1918$bPG1919
        100 1# $aKos, Ana,$cCountess,$c(Poet)
        368 ## $cSlovenes$dDr.
        370 ## $aPtuj$bGraz$cSlovenia$cStyria$eCelje$fTrieste
        371 ## $aTrg 1$bCelje$e3000$mana@example.org
        372 ## $aPoetry$aBees
        373 ## $aMuzej
        374 ## $aPoets.
        375 ## $aFemales$2lcdgt
        377 ## $aslv$lGerman
        678 0# $aA poet.$uhttps://example.org/ana");
    assert_has(
        &person,
        &[
            (ClassificationNumber, "LCC PG1918-PG1919"),
            (TitleOfPerson, "Dr. | Countess"),
            (OtherInformation, "Slovenes | Poet"),
            (PlaceOfBirth, "Ptuj"),
            (PlaceOfDeath, "Graz"),
            (Country, "Slovenia"),
            (CountryName, "Styria"),
            (PlaceOfResidence, "Celje"),
            (AssociatedPlace, "Trieste"),
            (Address, "Trg 1, Celje, 3000 | ana@example.org"),
            (FieldOfActivity, "Poetry | Bees"),
            (Affiliation, "Muzej"),
            (Occupation, "Poets"),
            (Gender, "Female"),
            (Language, "Slovenian | German"),
            (Biography, "A poet."),
            (WebPage, "https://example.org/ana"),
        ],
    );
}

#[test]
fn gender_is_a_code_or_the_records_own_term() {
    for (fields, expected) in [
        ("375 ## $a1$2iso5218", "Male"),
        ("375 ## $aMen$aMales", "Male"),
        ("375 ## $a0$2iso5218", ""),
        ("375 ## $aNon-binary people", "Non-binary people"),
        ("375 ## $aFemales$s1951$t2002\n375 ## $aMales$s2002", "Male"),
    ] {
        assert_has(&lc(&format!("100 1# $aKos\n{fields}")), &[(Gender, expected)]);
    }
}

#[test]
fn a_body_has_a_seat_and_a_history() {
    let fields = "110 2# $aMuzej\n368 ## $aMuseums\n370 ## $ePtuj\n678 1# $aOpened in 1893.";
    assert_has(
        &lc(&format!("{}\n{fields}", fixed(&[(28, 'l')]))),
        &[
            (TypeOfBody, "local government body | Museums"),
            (AssociatedPlace, "Ptuj"),
            (PlaceOfResidence, ""),
            (History, "Opened in 1893."),
        ],
    );
}

#[test]
fn a_meeting_is_described_by_its_heading_and_a_unit_not_by_its_superiors() {
    assert_has(
        &lc("111 2# $aPosvet$n(3rd :$d1999 :$cPtuj)"),
        &[(MeetingNumber, "3rd"), (StartDate, "1999"), (AssociatedPlace, "Ptuj")],
    );
    assert_has(&lc("111 2# $aPosvet$d(1999).$eOdbor"), &[(StartDate, "")]);
}

#[test]
fn a_family_has_a_type_and_members() {
    let family = lc("100 3# $aKos (Family :$d1700-1850 :$cPtuj)\n376 ## $bKos, Ana, 1750-1800");
    assert_has(
        &family,
        &[
            (TypeOfFamily, "Family"),
            (StartDate, "1700"),
            (EndDate, "1850"),
            (AssociatedPlace, "Ptuj"),
        ],
    );
    assert_eq!(links(&family), ["hasMember Kos, Ana, 1750-1800"]);
    assert_eq!(last_point(&family).name.string.value, "Kos");
}

#[test]
fn a_place_has_coordinates_unless_it_is_on_another_planet() {
    let point = "034 ## $dE0233000$eE0233000$fN0421500$gN0421500";
    assert_has(
        &lc(&format!("{point}\n043 ## $ae-bu---\n151 ## $aRila")),
        &[(Coordinates, "42.25000, 23.50000"), (Country, "Bulgaria")],
    );
    assert_has(&lc(&format!("{point}$zMars\n151 ## $aGale")), &[(Coordinates, "")]);
}

#[test]
fn an_unknown_language_code_is_reported() {
    assert_eq!(warnings(&lc("100 1# $aKos\n377 ## $aqqq$aund")), [Rule::CodeValue]);
}
