//! A publication's citations that have no record number.

use super::{Catalogue, described};
use crate::support::Library;
use crate::support::records::{body, person, publication, record};

fn authorities() -> Vec<String> {
    vec![
        body(1, "210 02 $aMestni muzej$cPtuj$bKnjižnica"),
        body(2, "210 12 $aDnevi poezije$d3$f1999$ePtuj"),
        body(3, "210 02 $aTiskarna Sloga"),
        body(4, "210 02 $aTiskarna Sloga"),
        record(5, 'c', "215 ## $aPtuj"),
        record(6, 'j', "250 ## $aČebele"),
        record(7, 'j', "250 ## $aReformacija"),
        person(8, "200 #1 $aKos$bAna$f1850-1921"),
        person(9, "200 #1 $aRis$bIvo"),
        person(10, "120 ## $bb\n200 #1 $aVuk$bJan$f1900-"),
        record(11, 'e', "220 ## $aKosovi"),
        record(12, 'h', "240 ## $aKos, Ana, 1850-1921$tPesmi"),
        record(13, 'f', "230 ## $aZbornik"),
    ]
}

fn citing() -> Vec<String> {
    vec![
        publication(
            1,
            "200 0# $aA\n710 12 $aDnevi poezije$d3$f1999$ePtuj
712 02 $aMESTNI MUZEJ$c(Ptuj)$bKnjižnica$4650\n712 02 $aTiskarna Sloga$4610\n712 01 $aPtuj$4400",
        ),
        publication(
            2,
            "200 0# $aB\n600 11 $aKos$bAna$f1850-1921$xŽivljenje\n600 11 $aRis$bIvo\n602 1# $aKosovi
605 1# $aZbornik\n606 1# $aČebele$yŠtajerska\n607 1# $aPtuj$xZgodovina\n608 1# $aReformacija",
        ),
        publication(
            3,
            "200 0# $aC\n500 00 $aPesmi\n606 1# $aČebele$2MESH/slv\n700 #1 $aKos$bAna$f1850-1921$4070
701 11 $aRis$bIvo$4070\n701 11 $aVuk$bJan$f1900-$4070",
        ),
        publication(4, "200 0# $aD\n500 01 $aZbornik\n606 1# $aOse$yŠtajerska"),
    ]
}

#[test]
fn a_heading_finds_the_one_record_that_it_can_mean() {
    let catalogue = Catalogue::of(&[authorities(), citing()].concat());
    catalogue.states(&[
        "b:1 role:pbl a:1 ; nom:hasAssociatedAgent a:2 ; role:fnd a:5",
        "b:1 role:prt [ a nom:Stub ]",
        "b:2 nom:hasSubject a:8, a:11, a:13, a:6, a:5, a:7",
        "b:2 nom:hasSubject/rdfs:label 'Čebele -- Štajerska'@und-latn",
        "b:3 role:aut a:8 ; nom:embodies a:12",
    ]);
    catalogue.never_states(&[
        "b:1 ?p a:3",
        "b:1 ?p a:4",
        // A bare name, and a heading that several persons share.
        "?publication ?p a:9",
        "?publication ?p a:10",
        // Another subject system's term, and a title that any book may have.
        "b:3 ?p a:6",
        "b:4 ?p a:13",
        "b:4 nom:hasSubject/rdfs:label 'Ose'@und-latn",
    ]);
}

#[test]
fn the_order_of_imports_changes_no_link() {
    let researcher = person(20, "200 #1 $aJež$bEva$r00777");
    let article = publication(20, "200 0# $aE\n700 #1 $aJež$bEva$700777$4070");
    let (first, second) = (authorities().concat() + &researcher, citing().concat() + &article);
    let (forward, backward) = (Library::of(&first), Library::of(&second));
    forward.import_text(&second, &[]).exits(0);
    backward.import_text(&first, &[]).exits(0);
    assert_eq!(forward.triples(), backward.triples());
}

#[test]
fn a_researcher_code_finds_a_person_whose_name_bears_it_out() {
    let by = |number, name: &str| publication(number, &format!("200 0# $aA\n700 #1 {name}$4070"));
    let catalogue = Catalogue::of(&[
        person(1, "200 #1 $aKos$bAna$f1950-$r00494"),
        person(2, "200 #1 $aRis$bIvo$f1960-"),
        person(3, "200 #1 $aVuk$bJan$r11111"),
        person(4, "200 #1 $aVuk$bJan$cml.$r11111"),
        person(5, "200 #1 $aРьорих$bЕлена$r22222\n700 #1 $36$aРерих$bЕлена"),
        person(6, "200 #1 $aРерих$bЕлена$r22222\n700 #1 $35$aРьорих$bЕлена"),
        by(1, "$aKos Zajc$bAna$7494"),
        by(2, "$aJež$bEva$700494"),
        by(3, "$aKos$bAna$f1950-$799999"),
        by(4, "$aRis$bIvo$f1960-$788888"),
        by(5, "$aVuk$bJan$711111"),
        by(6, "$aРерих$bЕлена$722222"),
        by(7, "$32$aRis$bIvo$700494"),
        person(7, "200 #1 $aЦветков$bЩерю$f1950-$r33333"),
        by(8, "$aTsvetkov$bShteryu$733333"),
        // Another name in another script, a relative, and a namesake of another century.
        by(9, "$aMarsh$bColin$733333"),
        by(10, "$aKos$bPeter$700494"),
        by(11, "$aKos$bAna$f1820-1880$700494"),
    ]);
    catalogue.states(&[
        "b:1 role:aut a:1",
        "b:4 role:aut a:2",
        "b:6 role:aut a:6",
        "b:7 role:aut a:2",
        "b:8 role:aut a:7",
    ]);
    catalogue.states(&[
        "b:2 role:aut [ a nom:Stub ]",
        "b:3 role:aut [ a nom:Stub ]",
        "b:5 role:aut [ a nom:Stub ]",
        "b:9 role:aut [ a nom:Stub ]",
        "b:10 role:aut [ a nom:Stub ]",
        "b:11 role:aut [ a nom:Stub ]",
    ]);

    let report = catalogue.library.run(&["report", "--rule", "shared-identifier"]).stdout;
    assert!(report.contains("researcher code 11111 is claimed by auth/4"), "{report}");
    assert!(!report.contains("22222"), "parallel records share theirs: {report}");
}

#[test]
fn a_series_is_found_by_its_number_and_never_by_its_title() {
    let serial = |number, code| {
        described(number, "$an$ba$cs$d1", &format!("011 ## {code}\n200 1# $aKondor"))
    };
    let catalogue = Catalogue::of(&[
        serial(1, "$e0000-0019$l0000-0027"),
        serial(2, "$cC500-0007$f0000-0035"),
        publication(3, "200 0# $aA\n225 1# $aKondor$x0000-0019$v12$iPoezija$xC500-0007$v3"),
        publication(4, "200 0# $aB\n225 1# $aKondor"),
        described(5, "$an$ba$ca$d2", "011 ## $aY501-0001$s0000-0043\n200 0# $aC"),
    ]);
    catalogue.states(&[
        "b:3 nom:isPartOf b:1, b:2 ; nom:numbering 'Kondor ; 12', 'Kondor. Poezija ; 3'",
        "b:4 nom:isPartOf [ a nom:Stub ; rdfs:label 'Kondor'@und-latn ]",
        "b:1 nom:hasIdentifier [ nom:identifierScheme 'ISSN-L' ; nom:identifierValue '0000-0027' ]",
        "b:2 nom:hasIdentifier/nom:identifierValue 'C500-0007', '0000-0035'",
        "b:5 nom:isPartOf/rdfs:label 'Y501-0001', 'ISSN 0000-0043'",
    ]);
    catalogue.never_states(&[
        "b:4 nom:isPartOf b:1",
        "b:2 nom:hasIdentifier/nom:identifierScheme 'ISSN'",
    ]);
}

#[test]
fn embedded_names_belong_to_the_embedded_publication() {
    let catalogue = Catalogue::of(&[
        person(1, "200 #1 $aKos$bAna"),
        body(2, "210 02 $aMuzej"),
        publication(
            1,
            "200 0# $aČrtice\n421 #1 $12001#$aZemljevid Haloz$171002$aMuzej$4180
423 #0 $12000#$aPesmi$1700#1$31$aKos$bAna$4070
423 #0 $12000#$aPesmi$1700#1$aRis$bIvo$4070$1900#1$aLynx$bIvo
481 #1 $12000#$aPridige$1700#1$31$aKos$bAna$4070\n700 #1 $aVuk$bJan$4070",
        ),
    ]);
    catalogue.states(&[
        "b:1 nom:isAccompaniedBy [ role:ctg a:2 ]",
        "b:1 nom:isRelatedTo [ rdfs:label 'Pesmi'@und-latn ; role:aut a:1 ]",
        "b:1 nom:isRelatedTo [ rdfs:label 'Pridige'@und-latn ; role:aut a:1 ]",
        "b:1 nom:isRelatedTo/role:aut/skos:altLabel 'Lynx, Ivo'@und-latn",
    ]);
    catalogue.never_states(&["b:1 role:aut a:1", "?poems role:aut a:1, [ a nom:Stub ]"]);
    assert!(catalogue.html("/doc/auth/1").contains("/id/auth/bib/1#stub-"));
    assert!(catalogue.html("/doc/auth/bib/1").contains("href=\"/id/auth/1\""));
    assert_eq!(catalogue.found("Zemljevid Haloz"), ["id/auth/bib/1"]);
}

#[test]
fn the_ifla_profile_keeps_a_publications_work_and_subjects() {
    let catalogue = Catalogue::of(&[authorities(), citing()].concat());
    let dump =
        catalogue.library.run(&["export", "--to", "nt", "--profile", "ifla"]).exits(0).stdout;
    let step = |from: Vec<String>, property: &str| -> Vec<String> {
        let statements = dump.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        let property = format!("<http://iflastandards.info/ns/fr/frbr/frbrer/{property}>");
        let leading =
            statements.filter(|it| from.iter().any(|node| node == it[0]) && it[1] == property);
        leading.map(|it| it[2].to_owned()).collect()
    };
    let iri = |path: &str| format!("<{}id/auth/{path}>", crate::support::BASE);
    // A manifestation embodies an expression, which realizes a work, which has subjects.
    let works = |number: &str| step(step(vec![iri(number)], "P2004"), "P2002");
    assert_eq!(works("bib/3").iter().filter(|work| **work == iri("12")).count(), 1);
    assert!(step(works("bib/2"), "P2033").contains(&iri("8")));
    assert_eq!(step(works("bib/2"), "P2029"), [iri("5")]);
    assert!(step(vec![iri("12")], "P2023").is_empty(), "one edition's subjects are not the work's");
}
