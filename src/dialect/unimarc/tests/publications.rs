use super::*;
use Attribute::*;

#[test]
fn a_manifestation_has_what_identifies_it() {
    let book = describe(
        "000 ## $x1
         001 ## $an$ba$cm$d0$t2.16
         100 ## $bd$c1999$hslv
         101 0# $aslv
         200 0# $aZbrano delo$epesmi$h2$iSoneti$fAna Kos$guredil Ivo Ris
         205 ## $a2. izd.$bponatis
         210 ## $aPtuj$a[s. l.]$cObzorja$d1999
         215 ## $a120 str.$d20 cm",
    );
    assert_eq!(label(&book), "Zbrano delo. 2, Soneti");
    for (attribute, expected) in [
        (Title, "Zbrano delo : pesmi. 2, Soneti"),
        (StatementOfResponsibility, "Ana Kos ; uredil Ivo Ris"),
        (Edition, "2. izd., ponatis"),
        (PlaceOfPublication, "Ptuj"),
        (Publisher, "Obzorja"),
        (PublicationDate, "1999"),
        (FormOfCarrier, "printed text"),
        (Extent, "120 str."),
        (Numbering, "2"),
        (Language, "Slovenian"),
        (Typology, "2.16 Artistic work"),
    ] {
        assert_eq!(values(&book, attribute), [expected]);
    }
}

#[test]
fn the_date_comes_from_100_or_the_imprint() {
    for (fields, expected) in [
        ("100 ## $a20220924d2012    x  y0frey50      ba", "2012"),
        ("100 ## $a20220924f19901995x  y0frey50      ba", "199X"),
        ("214 #4 $d2011\n214 #0 $d[DL 2012]", "2012"),
        ("210 ## $d[199-?]", "199X?"),
        ("210 ## $d[ca. 1850]", "1850~"),
        ("210 ## $dc1999", "1999"),
        ("210 ## $dcop. 1999", "1999"),
        ("100 ## $a 20120504d2012    x  y0frey50      ba", "2012"),
        ("100 ## $a20220924g19  9999x  y0frey50      ba\n210 ## $d1995", "1995"),
    ] {
        assert_eq!(
            values(&unimarc_b(&format!("200 1# $aA\n{fields}")), PublicationDate),
            [expected]
        );
    }
}

#[test]
fn a_year_that_is_a_limit_or_is_not_understood_is_no_date_of_publication() {
    for date in ["[pred 1900]", "[след 1950]", "A.H. 1320", "[cyn 1900]"] {
        let book = comarc_b(&format!("200 1# $aA\n210 ## $d{date}"));
        assert!(values(&book, PublicationDate).is_empty(), "{date}");
        assert_eq!(values(&book, PublicationDateText), [date]);
    }
}

#[test]
fn every_role_links_its_agent() {
    let book = comarc_b(
        "200 0# $aA
         700 #1 $aKos$bAna$4070
         702 11 $32$aRis$bIvo$700494$912$4912$4730
         702 01 $33$aVuk$bEva$4991
         712 02 $aMuzej$cPtuj
         702 01 $aZajc$4999",
    );
    let expected = [
        "aut Kos, Ana",
        "aui #2 Ris, Ivo",
        "trl #2 Ris, Ivo",
        "991 #3 Vuk, Eva",
        "hasAssociatedAgent Muzej (Ptuj)",
        "hasAssociatedAgent Zajc",
    ];
    assert_eq!(links(&book), expected);
    assert_eq!(warnings(&book), [Rule::UnknownRelationship]);
}

#[test]
fn parallel_fields_are_one_agent() {
    let book = comarc_b(
        "200 0# $aA
         702 01 $32$scb$aРис$bИво$4340$4080
         702 01 $32$sba$aRis$bIvo$4340$4080
         702 01 $scb$aКос$bАна$4730
         702 01 $sba$aKos$bAna$4730",
    );
    let expected =
        ["edt #2 Рис, Иво = Ris, Ivo", "aui #2 Рис, Иво = Ris, Ivo", "trl Кос, Ана = Kos, Ana"];
    assert_eq!(links(&book), expected);
}

#[test]
fn a_90x_is_a_variant_and_no_second_agent() {
    let book = comarc_b(
        "200 0# $aA
         700 #1 $aKos$bAna$4070
         702 01 $aRis$bIvo$4730$601
         702 01 $32$aVuk$bEva$4440
         900 #1 $aKosová$bAna
         902 #1 $aRis$bIvan$601
         902 #1 $aStray
         903 #1 $32$aZajc$bEva",
    );
    assert_eq!(links(&book), ["aut Kos, Ana", "trl Ris, Ivo", "ill #2 Vuk, Eva"]);
    let targets = || book.entity.relationships.iter().map(|link| &link.target);
    let variants: Vec<Vec<&str>> =
        targets().map(|t| t.variants.iter().map(|v| v.value.as_str()).collect()).collect();
    assert_eq!(variants, [vec!["Kosová, Ana"], vec!["Ris, Ivan"], vec![]]);
    assert_eq!(targets().next_back().unwrap().fields, [5, 9]);
}

#[test]
fn uniform_titles_give_works_and_60x_subjects() {
    let book = comarc_b(
        "200 0# $aA
         500 10 $aPod igoto$mslovenski jezik
         600 #1 $aBotev$bHristo$xŽivljenje$wRomani
         606 ## $aVstaje$yBolgarija$wRomani
         608 ## $a19. stoletje
         700 #1 $aVazov$bIvan$4070",
    );
    let expected = [
        "embodies Vazov, Ivan. Pod igoto",
        "hasSubject Botev, Hristo",
        "hasSubject Vstaje -- Bolgarija -- Romani",
        "hasSubject Vstaje",
        "hasSubject 19. stoletje",
        "aut Vazov, Ivan",
    ];
    assert_eq!(links(&book), expected);
    assert_eq!(
        links(&unimarc_b("200 1# $aA\n577 11 $35$aKos$tPesmi$mEnglish")),
        ["embodies #5 Kos. Pesmi. English"]
    );
}

#[test]
fn another_agencys_number_is_no_link() {
    let book = unimarc_b("200 1# $aA\n606 ## $3sh85012849$aBees$2lc\n700 #1 $3(DE-588)1$aKos");
    assert_eq!(links(&book), ["hasSubject Bees", "hasAssociatedAgent Kos"]);
}

#[test]
fn linking_fields_come_in_three_forms() {
    let serial = unimarc_b(
        "200 1# $aA
         410 #0 $02$aAuthor$tZbirka
         430 #1 $10013$12001 $aVestnik$eglasilo
         447 #1 $tPartner
         447 #1 $tResult",
    );
    assert_eq!(
        links(&serial),
        ["isPartOf #2 Zbirka", "follows #3 Vestnik", "isRelatedTo Partner", "precedes Result"]
    );
    let part = comarc_b("200 0# $aA\n421 #1 $x1234-5679\n454 #1 $aOriginal\n464 #1 $120077");
    assert_eq!(
        links(&part),
        ["isAccompaniedBy ISSN 1234-5679", "isDerivativeOf Original", "isPartOf #20077"]
    );
}

#[test]
fn a_volume_is_labelled_after_its_set() {
    assert_eq!(
        label(&unimarc_b("200 0# $aТ. 3\n461 #0 $10012$12001 $aСочинения")),
        "Сочинения. Т. 3"
    );
}

#[test]
fn every_code_of_appendix_h_is_a_role() {
    let own = (291..=293).chain(341..=349).chain(900..=927).chain(991..=994);
    let shared = [5, 71, 206, 275, 305, 445, 545, 632, 635, 637, 675, 721];
    let tens = (10..=770).step_by(10);
    for code in own.chain(shared).chain(tens) {
        let book = comarc_b(&format!("200 0# $aA\n702 01 $aKos$4{code:03}"));
        assert!(matches!(book.entity.relationships[0].tie, Tie::Role(_)), "{code}");
    }
}

#[test]
fn neighbours_in_two_scripts_are_one_agent_only_if_they_sound_alike() {
    let book = comarc_b(
        "200 0# $aA
         702 01 $sba$aVuk$bIvo$4730
         702 01 $scb$aКос$bАна$4730
         702 01 $sba$aKos$bAna$4730",
    );
    assert_eq!(links(&book), ["trl Vuk, Ivo", "trl Кос, Ана = Kos, Ana"]);
}

#[test]
fn an_arrangement_is_no_title_and_a_collective_title_is_a_work() {
    let score = comarc_b(
        "200 0# $aA\n500 10 $aSonate$rklavir$sop. 2$tprir.\n501 0# $aZbrana dela\n700 #1 $aKos",
    );
    assert_eq!(
        links(&score)[..2],
        ["embodies Kos. Sonate, klavir, op. 2", "embodies Kos. Zbrana dela"]
    );
}

#[test]
fn each_class_number_stands_alone() {
    let book = comarc_b("200 0# $aA\n675 ## $c821.163.2\n675 ## $cfik\n686 ## $aA1$aB2$2MSC");
    assert_eq!(values(&book, ClassificationNumber), ["UDC 821.163.2", "MSC A1", "MSC B2"]);
}

#[test]
fn an_issn_that_awaits_verification_identifies_its_serial() {
    let serial = comarc_b("011 ## $f1580-1349\n200 1# $aA");
    assert_eq!(serial.entity.identifiers[0].value, "1580-1349");
}

#[test]
fn a_supplied_title_keeps_both_its_brackets() {
    assert_eq!(label(&unimarc_b("200 1# $a[Pesmi$fAna Kos]")), "[Pesmi]");
}
