use super::*;
use Attribute::*;

/// The description without the parts that the policy can withhold.
fn public_part(mut description: Description) -> String {
    let private = [
        CataloguerNote,
        LocalField,
        AccessDetail,
        Biography,
        Address,
        PlaceOfResidence,
        BirthDateText,
    ];
    description.entity.attributes.retain(|attribute, _| !private.contains(&attribute));
    description.entity.sources.iter_mut().for_each(|source| source.information = None);
    format!("{description:?}")
}

#[test]
fn private_fields_reach_only_what_can_be_withheld() {
    let fields = "190 11 $aSECRET
        200 #0 $aAna
        340 ## $aSECRET$bSECRET$pSECRET
        640 4# $dSECRET
        640 0# $dSECRET$f#19740321#
        810 ## $aLeksikon$bSECRET
        815 ## $aSECRET
        820 ## $aSECRET
        830 ## $aSECRET
        835 ## $aSECRET
        856 4# $uhttps://SECRET:SECRET@example.org/$hSECRET$kSECRET$lSECRET$xSECRET$mSECRET
        886 ## $aSECRET
        911 ## $bSECRET
        915 #1 $aSECRET
        992 ## $bSECRET";
    for person in [comarc(fields), unimarc(fields)] {
        assert_eq!(values(&person, WebPage), ["https://example.org/"]);
        assert_eq!(values(&person, CataloguerNote), ["SECRET"]);
        assert_eq!(values(&person, LocalField).len(), 3);
        let public = public_part(person);
        assert!(!public.contains("SECRET") && !public.contains("1974"), "{public}");
    }
}

#[test]
fn a_note_on_a_person_is_biography_if_it_may_be_one() {
    let note =
        |description: &Description| [PublicNote, Biography].map(|a| values(description, a).len());
    assert_eq!(note(&comarc("200 #0 $aAna\n300 0# $aPiše pod psevdonimom")), [1, 0]);
    assert_eq!(note(&comarc("200 #0 $aAna\n300 0# $aRojena 21. 3. 1974")), [0, 1]);
    assert_eq!(note(&comarc("200 #0 $aAna\n300 0# $aRojena 21-3-74")), [0, 1]);
    assert_eq!(
        note(&unimarc("100 ## $a19990131afrey50\n200 #0 $aAna\n300 0# $aVit à Lyon")),
        [0, 1]
    );
    assert_eq!(note(&comarc("210 02 $aMuzej\n300 0# $aUstanovljen 1893")), [1, 0]);
}

#[test]
fn a_record_about_a_person_that_is_no_person_keeps_their_life_private() {
    let notes = "300 0# $aSECRET 1974\n340 ## $aSECRET\n810 ## $aLeksikon$bSECRET";
    let topic = unimarc(&format!("200 #0 $aAna$xCriticism\n{notes}"));
    let reference = describe(&format!("000 ## $x1\n001 ## $an$by$ca\n200 #0 $aAna\n{notes}"));
    for mut description in [topic, reference] {
        description.entity.attributes.retain(|attribute, _| attribute != CataloguerNote);
        assert!(!format!("{description:?}").contains("SECRET"));
    }
}

#[test]
fn a_publications_general_notes_and_local_fields_stay_out() {
    let fields = "200 1# $aPesmi
        300 ## $aSECRET
        318 ## $aSECRET$pSECRET$5LIB
        703 #1 $aSECRET
        830 ## $aSECRET
        852 ## $aLIB$xSECRET
        970 ## $aSECRET
        992 ## $bSECRET
        996 ## $dSECRET";
    for publication in [comarc_b(fields), unimarc_b(fields)] {
        assert!(!public_part(publication).contains("SECRET"));
    }
}
