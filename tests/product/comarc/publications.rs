//! What COMARC/B says of a publication itself, and of its copies.

use super::{Catalogue, described, words};
use crate::support::records::{person, publication};

#[test]
fn every_title_is_published_and_found() {
    let titles = [
        ("510 1# $aBergwelt$zger", "parallel title"),
        ("512 1# $aPlatnice", "cover title"),
        ("516 1# $aHrbet", "spine title"),
        ("520 1# $aStarina$j1901-1910", "former title"),
        ("532 00 $aDvajset", "expanded title"),
        ("541 0# $aHighlands$zeng", "translated title"),
    ];
    let fields = titles.map(|(field, _)| field).join("\n");
    let catalogue = Catalogue::of(&[
        publication(1, &format!("200 0# $aGore$dMonts$dMonti$zfre$zita\n{fields}")),
        publication(2, "200 0# $aReke$dRivers$dFlüsse$zger"),
    ]);
    let page = words(&catalogue.html("/doc/auth/bib/1"));
    for (field, kind) in titles {
        let title = field[9..].split('$').next().unwrap();
        assert_eq!(catalogue.found(title), ["id/auth/bib/1"], "{title}");
        assert!(page.contains(kind) && page.contains(title), "{title}: {page}");
    }
    assert_eq!(catalogue.found("Gore"), ["id/auth/bib/1"]);
    catalogue.states(&[
        "b:1 rdfs:label 'Gore'@und-latn ; nom:title 'Monts'@fr-latn, 'Monti'@it-latn",
        "b:1 nom:variantAccessPoint/rdfs:label 'Highlands'@en-latn",
        "b:1 nom:hasName [ nom:nameString 'Starina'@und-latn ; nom:datesOfUsage '1901-1910' ]",
        // One language for two titles could be that of either.
        "b:2 nom:parallelAccessPoint/rdfs:label 'Rivers'@und-latn",
    ]);
    assert!(!catalogue.html("/browse").contains("Platnice"));
}

#[test]
fn the_carrier_is_apart_from_the_content() {
    let of = |number, kind, fields| {
        described(number, &format!("$an$b{kind}$cm$d0"), &format!("{fields}\n200 0# $aA"))
    };
    let catalogue = Catalogue::of(&[
        of(1, 'a', "130 ## $ad"),
        of(2, 'j', "126 ## $ai"),
        of(3, 'g', "115 ## $ac$kc$ha"),
        of(4, 'l', "135 ## $ad$bi"),
        of(5, 'a', "130 ## $az"),
        of(6, 'a', "126 ## $ac"),
        of(7, 'k', "116 ## $eaj$fbh"),
    ]);
    catalogue.states(&[
        "b:1 nom:formOfCarrier 'microfilm reel' ; nom:formOfExpression 'text' ; nom:bibliographicLevel 'monograph'",
        "b:2 nom:formOfCarrier 'audio CD' ; nom:formOfExpression 'performed music'",
        "b:3 nom:formOfCarrier 'videocassette' ; nom:technique 'animation'",
        "b:4 nom:formOfCarrier 'online resource'",
        "b:5 nom:formOfCarrier 'microform'",
        "b:6 nom:formOfCarrier 'printed text', 'audiocassette'",
        "b:7 nom:formOfCarrier 'graphic' ; nom:technique 'watercolour', 'etching'",
    ]);
    catalogue.never_states(&[
        "?any nom:formOfCarrier ?one, ?other FILTER(?one != ?other && ?any != b:6)",
    ]);
}

#[test]
fn only_what_was_published_has_a_date_of_publication() {
    let catalogue = Catalogue::of(&[
        described(
            1,
            "$an$bu$cd$d0",
            "100 ## $bj$c1998$d0512\n200 0# $aKoncert\n210 ## $aPtuj$d1998",
        ),
        described(
            2,
            "$ap$ba$cm$d0",
            "100 ## $bd$c2031\n200 0# $aA\n210 ## $d2031\n211 ## $a203103",
        ),
        publication(3, "100 ## $bf$c1892$d1897\n200 0# $aB\n210 ## $d[med 1892 in 1897]"),
        publication(4, "100 ## $bf$c1895$d1905\n200 0# $aC"),
        publication(5, "100 ## $bg$c1961$d1964\n200 0# $aD"),
    ]);
    catalogue.states(&[
        "b:1 a nom:Expression ; nom:dateOfExpression '1998-05-12'^^edtf:EDTF ; nom:associatedPlace 'Ptuj'",
        "b:2 nom:publicationStatus 'announced' ; nom:expectedPublicationDate '2031-03'^^edtf:EDTF",
        "b:3 nom:publicationDate '189X'^^edtf:EDTF",
        "b:4 nom:earliestPublicationDate '1895'^^edtf:EDTF ; nom:latestPublicationDate '1905'^^edtf:EDTF",
        "b:5 nom:publicationYear 1961 ; nom:endYear 1964",
    ]);
    catalogue.never_states(&[
        "VALUES ?it { b:1 b:2 b:4 } ?it nom:publicationDate|nom:publicationDateText ?date",
        "b:3 nom:publicationYear ?year",
        "b:1 nom:placeOfPublication|nom:formOfCarrier ?any",
    ]);
    assert!(!catalogue.html("/browse").contains("Koncert"));
}

#[test]
fn a_copy_has_its_own_history_and_owners() {
    let catalogue = Catalogue::of(&[
        person(1, "200 #1 $aKos$bAna"),
        publication(
            1,
            "200 0# $aPesmi\n316 ## $aBrez platnic.$550001$0R 12\n317 ## $aEkslibris.$550001$0R 12
317 ## $aŽig šole.$550002$0A 1\n317 ## $aPodpis.$550002$0A 2
702 01 $31$aKos$bAna$4390$550001\n702 01 $aRis$bIvo$4320$550002\n712 02 $aKnjigoveznica$4110$550001",
        ),
    ]);
    catalogue.states(&[
        "b:1 nom:hasExemplar [ a nom:Item ; nom:locationOfItem '50001, R 12' ; nom:publicNote 'Brez platnic.' ;
            nom:custodialHistory 'Ekslibris.' ; nom:hasOwner a:1 ; role:fmo a:1 ; role:bnd [] ]",
        // The library has two copies, and the record does not say which was given.
        "b:1 nom:hasExemplar [ nom:locationOfItem '50002' ; nom:immediateSourceOfAcquisition 'Ris, Ivo' ]",
    ]);
    catalogue.never_states(&[
        "b:1 ?p a:1",
        "?copy nom:custodialHistory 'Podpis.', 'Žig šole.'",
        "?copy nom:hasOwner/rdfs:label 'Knjigoveznica'@und-latn",
    ]);
    let page = words(&catalogue.html("/doc/auth/bib/1"));
    assert!(page.contains("Ekslibris.") && page.contains("Former owner Kos, Ana"), "{page}");
    assert!(catalogue.html("/doc/auth/1").contains("/id/auth/bib/1#item-"));
}

#[test]
fn a_name_field_gives_a_wider_role_an_affiliation_and_a_place_in_the_bibliography() {
    let catalogue = Catalogue::of(&[
        person(1, "200 #1 $aKos$bAna"),
        publication(1, "200 0# $aZbornik\n702 01 $31$aKos$bAna$4342$83-101"),
        publication(2, "200 0# $aKatalog\n702 21 $31$aKos$bAna$4600"),
        publication(3, "200 0# $aRoman\n700 #1 $31$aKos$bAna$4070\n702 21 $31$aKos$bAna$4440"),
    ]);
    catalogue.states(&[
        "b:1 role:edt a:1 ; ?own a:1 . ?own rdfs:subPropertyOf role:edt",
        "b:1 nom:hasRelationship [ nom:relatedEntity a:1 ; nom:affiliation '3-101' ] . a:1 nom:affiliation '3-101'",
        "b:2 role:pht a:1 ; nom:hasRelationship [ nom:relatedEntity a:1 ; nom:inPersonalBibliography false ]",
    ]);
    let page = words(&catalogue.html("/doc/auth/1"));
    assert!(page.contains("Guest editor Zbornik") && page.contains("Roman"), "{page}");
    assert!(!page.contains("Katalog") && !page.contains("Editor"), "{page}");
}

#[test]
fn other_numbers_and_subject_variants_are_kept() {
    let catalogue = Catalogue::of(&[publication(
        1,
        "020 ## $aSI$b2001-17$z2001-71\n071 01 $aLD 0815$bJugoton\n200 0# $aA
606 1# $aOse$601\n606 1# $aČebele$602\n607 1# $aDunaj\n966 1# $aApis$602\n967 1# $aWien",
    )]);
    catalogue.states(&[
        "b:1 nom:hasIdentifier [ nom:identifierScheme 'national bibliography number (SI)' ; nom:identifierValue '2001-17' ]",
        "b:1 nom:hasIdentifier/nom:identifierValue 'LD 0815'",
        "b:1 nom:hasSubject [ rdfs:label 'Čebele'@und-latn ; skos:altLabel 'Apis'@und-latn ]",
        "b:1 nom:hasSubject [ a nom:Place ; skos:altLabel 'Wien'@und-latn ]",
    ]);
    catalogue.never_states(&[
        "?any nom:identifierValue '2001-71'",
        "?any rdfs:label 'Ose'@und-latn ; skos:altLabel ?other",
    ]);
}
