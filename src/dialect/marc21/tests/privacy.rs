use super::*;
use Attribute::*;

/// The description without these attributes.
fn without(mut description: Description, private: &[Attribute]) -> String {
    description.entity.attributes.retain(|attribute, _| !private.contains(&attribute));
    format!("{description:?}")
}

/// A person's description without the parts that the policy can withhold.
fn public_part(mut person: Description) -> String {
    person.entity.sources.iter_mut().for_each(|source| source.information = None);
    let always = [CataloguerNote, LocalField, AccessDetail];
    let while_alive = [Biography, Address, PlaceOfResidence, Gender, BirthDate, BirthDateText];
    without(person, &[&always[..], &while_alive].concat())
}

#[test]
fn private_fields_reach_only_what_can_be_withheld() {
    let person = lc("046 ## $fSECRET$xSECRET$vSECRET
        090 ## $aSECRET
        100 1# $aKos, Ana
        368 ## $cWomen$2lcdgt
        370 ## $eSECRET$vSECRET
        371 ## $aSECRET$mSECRET$zSECRET
        375 ## $aSECRET
        400 1# $aRis, Ana$9v:SECRET
        500 1# $aVuk$4beza$9v:SECRET
        551 ## $aSECRET$4ortw$9v:Wohnort
        551 ## $wr$iPlace of residence:$aSECRET
        665 ## $aSECRET
        667 ## $aSECRET
        670 ## $aLeksikon$bSECRET
        675 ## $aSECRET
        678 0# $aSECRET$bSECRET
        680 ## $iSECRET 1974
        688 ## $aSECRET
        856 4# $uhttps://SECRET:SECRET@example.org/$hSECRET$kSECRET$lSECRET$xSECRET$mSECRET
        880 ## $6667-00$aSECRET
        880 ## $6670-00$aЛексикон$bSECRET
        880 ## $6678-00$aSECRET
        880 ## $6953-00$aSECRET
        953 ## $aSECRET");
    assert_has(&person, &[(WebPage, "https://example.org/"), (Gender, "Female | SECRET")]);
    assert_eq!(values(&person, LocalField).len(), 3);
    let public = public_part(person);
    assert!(!public.contains("SECRET") && !public.contains("Women"), "{public}");
}

#[test]
fn a_birthday_is_in_no_link_warning_or_other_date() {
    for field in [
        "046 ## $f1974-03-21\n046 ## $f1975-03-21",
        "046 ## $f[1974-03-21,1975-03-21]",
        "548 ## $a21.03.1974-$4datx",
        "548 ## $a21.03.1974$4datx",
        "548 ## $a1974-03-21$4datx",
        "548 ## $a21-03-1974$4datx",
        "548 ## $ageb. am 21.03.1974 in Ptuj$4datx",
        "548 ## $a21.03.1974",
    ] {
        let person = lc(&format!("100 1# $aKos\n{field}"));
        assert!(!person.entity.attributes.has(DeathDate), "{field}");
        let public = public_part(person);
        assert!(!public.contains("21") && !public.contains("03"), "{field}: {public}");
    }
}

#[test]
fn what_a_source_said_is_taken_out_of_its_citation() {
    for (source, citation) in [
        ("$aPesmi, 1999:$bt.p. (b. Mar. 21, 1974)", "Pesmi, 1999"),
        ("$aPesmi, 1999: t.p. (Ana Kos, b. Mar. 21, 1974)", "Pesmi, 1999: t.p."),
        ("$aLetter, 1999: born 21 March 1974", "Letter, 1999"),
        ("$aKos, Ana (ed.): Pesmi, 1999", "Kos, Ana (ed.): Pesmi, 1999"),
        ("$awww(Leksikon 2000), cit. 3. 5. 2020", "www(Leksikon 2000), cit. 3. 5. 2020"),
        ("$aPesmi, 1999 (lives at 4 Reed Walk) jacket", "Pesmi, 1999"),
        ("$aE-mail from ana@example.org", "E-mail from"),
        ("$aPesmi (2nd ed.), 1999:$bt.p.", "Pesmi (2nd ed.), 1999"),
    ] {
        let person = lc(&format!("100 1# $aKos, Ana\n670 ## {source}"));
        assert_eq!(person.entity.sources[0].citation.as_deref(), Some(citation));
    }
}

#[test]
fn a_record_under_a_living_persons_name_keeps_their_life_private() {
    let notes = "370 ## $eSECRET\n371 ## $aSECRET\n375 ## $aSECRET\n670 ## $aA$bSECRET
        678 ## $aSECRET\n680 ## $iSECRET 1974";
    let reference = format!("{}\n100 1# $aKos", fixed(&[(9, 'b')]));
    for heading in ["100 1# $aKos,$d1974-$tPesmi", "100 1# $aKos$xCriticism", &reference] {
        let public = without(lc(&format!("{heading}\n{notes}")), &[CataloguerNote]);
        assert!(!public.contains("SECRET"), "{public}");
    }
    assert_has(&lc("100 1# $aKos,$d1850-1921.$tPesmi\n678 ## $aEarly."), &[(History, "Early.")]);
}

#[test]
fn former_owners_are_public_only_if_the_field_says_so() {
    for (indicator, expected) in [('1', "Kos, Ana"), ('0', ""), ('#', "")] {
        let work = lc(&format!("130 #0 $aCodex\n361 {indicator}# $aKos, Ana$xSECRET"));
        assert_has(&work, &[(CustodialHistory, expected)]);
    }
}
