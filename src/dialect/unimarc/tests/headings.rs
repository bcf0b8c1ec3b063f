use super::*;
use crate::frad::EntityClass::*;

#[test]
fn punctuation_is_generated_and_never_doubled() {
    for (field, expected) in [
        ("200 #1 $aVazov$bIvan$f1850-1921$r01234", "Vazov, Ivan, 1850-1921"),
        ("200 #1 $aVazov,$bIvan,$f1850-1921", "Vazov, Ivan, 1850-1921"),
        ("200 #0 $aBoris$dIII,$cцар,$f1894-1943", "Boris III, цар, 1894-1943"),
        ("200 #0 $aBoris$ctsar$dIII", "Boris III, tsar"),
        ("200 #1 $aChristie,$cDame$bAgatha", "Christie, Dame Agatha"),
        ("210 02 $aMuzej$cPtuj$bKnjižnica", "Muzej (Ptuj). Knjižnica"),
        ("210 02 $aMuzej$c(Ptuj).$bKnjižnica", "Muzej (Ptuj). Knjižnica"),
        ("210 01 $aSlovenija.$bVlada", "Slovenija. Vlada"),
        ("210 12 $aDnevi poezije$d3$f1999$ePtuj", "Dnevi poezije (3 ; 1999 ; Ptuj)"),
        ("210 12 $aDnevi poezije$d(3 ;$f1999 ;$ePtuj)", "Dnevi poezije (3 ; 1999 ; Ptuj)"),
        ("210 02 $aOpera$cHalle (Saale)", "Opera (Halle (Saale))"),
        ("210 00 $aSmith$gW. H.$h& Son", "Smith, W. H. & Son"),
    ] {
        assert_eq!(label(&comarc(field)), expected);
    }
}

#[test]
fn national_habits_of_typing_give_the_same_heading() {
    assert_eq!(label(&unimarc("200 #1 $aEco$b, Umberto$f <1932-2016>")), "Eco, Umberto, 1932-2016");
    assert_eq!(label(&unimarc("200 #1 $aБлок$bА. А.$gАлександр")), "Блок, А. А. (Александр)");
    assert_eq!(label(&unimarc("230 ## $a\u{98}Le \u{9c}Cid")), "Le Cid");
    assert_eq!(label(&unimarc("003 http://www.idref.fr/1\n210 02 $a@Mairie")), "Mairie");
    assert_eq!(label(&unimarc("210 02 $a@Home")), "@Home");
}

#[test]
fn every_kind_of_heading_has_its_class() {
    for (field, class, expected) in [
        ("210 12 $aBienale$f1955", Meeting, "Bienale (1955)"),
        ("210 ## $aSalon$f1996$eParis", Meeting, "Salon (1996 ; Paris)"),
        ("215 ## $aRila (Bulgaria)", Place, "Rila (Bulgaria)"),
        ("216 ## $aBalkanton$f1952-", CorporateBody, "Balkanton (1952-)"),
        ("217 ## $aAnchor and dolphin$bFestina lente", Object, "Anchor and dolphin"),
        ("220 ## $aAsen$cdynasty$f1185-1280", Family, "Asen (dynasty ; 1185-1280)"),
        ("223 ## $aGanyo$bBay", Person, "Ganyo, Bay"),
        ("230 ## $aBiblia$iPsalmi", Work, "Biblia. Psalmi"),
        ("230 ## $aBiblia$mSlovene$k1584", Expression, "Biblia. Slovene. 1584"),
        ("240 ## $aVazov, Ivan (1850-1921)$tPod igoto", Work, "Vazov, Ivan (1850-1921). Pod igoto"),
        ("240 ## $1200 1$aVazov$bIvan$1230  $aPod igoto", Work, "Vazov, Ivan. Pod igoto"),
        ("250 ## $aBees$yCarniola$nA1", Concept, "Bees -- Carniola"),
        ("260 ## $aBulgaria$dRuse", Place, "Bulgaria, Ruse"),
        ("280 ## $aSonnets", Concept, "Sonnets"),
    ] {
        let description = unimarc(field);
        assert_eq!((description.entity.class, label(&description)), (class, expected));
    }
}

#[test]
fn a_subdivided_name_is_a_topic_and_no_second_person() {
    let topic = unimarc("200 #1 $aVazov$bIvan$f1850-1921$xCriticism");
    assert_eq!(
        (topic.entity.class, label(&topic)),
        (Concept, "Vazov, Ivan, 1850-1921 -- Criticism")
    );
    assert!(values(&topic, Attribute::BirthDate).is_empty());
}

#[test]
fn a_name_has_no_dates_or_additions() {
    let name = |field| comarc(field).entity.access_points.remove(0).name.string.value;
    assert_eq!(name("200 #1 $aKos$bIvan$cml.$f1950-"), "Kos, Ivan");
    assert_eq!(name("210 02 $aMuzej$cPtuj$bKnjižnica"), "Muzej. Knjižnica");
}

#[test]
fn an_explanatory_record_describes_nobody() {
    let guide =
        describe("000 ## $x1\n001 ## $an$bz$ca\n120 ## $aa\n200 #0 $aVan\n320 ## $aTry both.");
    assert_eq!(guide.entity.class, Explanation);
    assert!(values(&guide, Attribute::Gender).is_empty());
}

#[test]
fn a_record_without_a_heading_has_no_access_point() {
    assert!(comarc("200 #1 $a , $f1950-").entity.access_points.is_empty());
}
