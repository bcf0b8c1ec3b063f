use super::{assert_graph, marc21, numbered, report};
use crate::support::Library;
use crate::support::records::{body, person};

#[test]
fn a_pseudonym_is_never_the_real_person_behind_another() {
    let library = Library::of(&numbered(&[
        "100 1# $aTarn, Oda\n500 0# $wr$iAlternate identity:$aHeron",
        "100 0# $aHeron\n500 0# $wr$iPseudonym:$aCoot",
        "100 0# $aCoot\n500 1# $wr$iReal identity:$aTarn, Oda\n500 0# $wr$iPseudonym:$aRail",
        "100 0# $aRail\n500 0# $wr$iReal identity:$aCoot",
        "100 0# $aSnipe\n400 1# $wr$iReal name:$aMoor, Ida\n400 0# $wr$iPen name:$aDunlin\n400 1# $wr$iMaiden name:$aFen, Ida",
        "100 0# $aTern$c(Pseudonym)\n500 0# $wr$iPseudonym:$aGull",
        "100 0# $aKnot,$cpseud.\n500 0# $wr$iPseudonym:$aRuff",
    ]));
    assert_graph(
        &library,
        &[
            "id:1 nom:hasPseudonym id:2, id:3",
            "!?real nom:hasPseudonym [] FILTER(?real != id:1)",
            "id:3 nom:hasAlternateIdentity id:2, id:4",
            "!?name nom:hasRealName|nom:hasMarriedName [ nom:nameString ?it ] FILTER(STR(?it) = 'Snipe')",
            "?name nom:hasRealName/nom:nameString ?it FILTER(STR(?it) = 'Moor, Ida')",
        ],
    );
}

#[test]
fn link_numbers_are_read_where_systems_keep_them() {
    let library = Library::of(
        &[
            marc21("ab1", "100 1# $aTarn, Oda$7ab1\n500 1# $aMoor, Ida$7ab3$0o\n500 1# $aFen, Al$0o"),
            marc21("ab2", "100 1# $aMoor, Ida$7ab2"),
            marc21("ab3", "100 1# $aMoor, Ida$7ab3"),
            marc21(4, "100 1# $aRush, Eva\n500 1# $aSedge, Jo$7ab2\n500 1# $aReed, Max$96\n500 1# $aWort, Li$95"),
            marc21(5, "100 1# $aReed, Max"),
            marc21(6, "100 1# $aReed, Max"),
        ]
        .concat(),
    );
    assert_graph(
        &library,
        &[
            "id:ab1 nom:isRelatedTo id:ab3",
            "id:4 nom:isRelatedTo id:6",
            "!?any nom:isRelatedTo ?other FILTER(?other IN (id:ab2, id:5, id:o))",
        ],
    );
}

#[test]
fn no_link_rests_on_a_shared_heading_an_acronym_or_a_slip() {
    let library = Library::of(
        &[
            person(1, "120 ## $bb\n200 #1 $aKos$bJ."),
            person(2, "200 #1 $aVrba\n500 #1 $5xxxj$aKos$bJ."),
            body(3, "210 02 $aBarjanski muzej\n410 02 $aBM"),
            body(4, "210 02 $aBM"),
            body(5, "210 02 $aZbirka šote\n410 02 $aBM$bZbirka šote"),
            body(6, "210 02 $aZbirka trsja\n410 02 $aBarjanski muzej$bZbirka trsja"),
            person(7, "200 #1 $aTrs$bAna$f1801-1870\n700 #1 $38$aТрс$bАна$f1801-1870"),
            person(8, "200 #1 $aЛоза$bАна$f1840-1910"),
            person(9, "200 #1 $aJelša$bIva$f1801-1870\n700 #1 $310$aЕлша$bИва"),
            person(10, "200 #1 $aЙелша$bИва$f1701-1770"),
            person(11, "200 #1 $aBrin$bAna$f1801-1870\n700 #1 $312$aTisa$bEva$f1950-"),
            person(12, "200 #1 $aTisa$bEva$f1950-"),
        ]
        .concat(),
    );
    assert_graph(
        &library,
        &[
            "!id:2 ?p id:1",
            "!id:5 nom:isSubordinateOf ?any",
            "id:6 nom:isSubordinateOf id:3",
            "!id:7 owl:sameAs id:8",
            "id:9 owl:sameAs id:10",
            "!id:11 owl:sameAs id:12",
        ],
    );
    let lines = report(&library);
    for start in ["auth/2 ambiguous-link", "auth/7 heading-mismatch 1 auth/8 has another name"] {
        assert!(lines.iter().any(|line| line.starts_with(start)), "{lines:#?}");
    }
    library.run(&["erase", "7"]).exits(0);
    assert_graph(&library, &["id:8 a nom:Person"]);
}

#[test]
fn a_wording_stays_with_its_own_link() {
    let library = Library::of(&numbered(&[
        "100 1# $aTarn, Oda\n510 2# $wr$iTrustee of:$aReed Trust\n510 2# $wr$iOwner of:$aReed Trust",
        "110 2# $aReed Trust\n510 2# $wa$iSuccessor:$aSedge Trust",
    ]));
    assert_graph(
        &library,
        &[
            "id:1 nom:hasRelationship [ nom:wording 'Trustee of' ; nom:qualifiedProperty nom:isMemberOf ]",
            "![] nom:qualifiedProperty nom:isOwnerOf",
            "!id:2 nom:hasSuccessor|nom:hasPredecessor ?any",
        ],
    );
    let page = library.serve().get("/doc/auth/1", "text/html").text().to_owned();
    assert_eq!(page.matches("Trustee of").count(), 1);
}

#[test]
fn numbers_of_other_files_are_kept_and_a_bare_ppn_is_nobodys() {
    let library = Library::of(&numbered(&[
        "024 7# $a027000001$2ppn\n043 ## $ae-fr---\n100 1# $aTarn, Oda
500 1# $aMoor, Ida$1http://www.wikidata.org/entity/Q990001
500 1# $aFen, Al$0(SE-LIBR)77$1http://viaf.org/viaf/990002",
        "100 1# $aFen, Al",
        "150 ## $aTorv\n750 #0 $aPeat$0(DLC)sh 99000777\n750 #7 $aTurve$0(FI-ASTERI-N)88$2yso",
    ]));
    assert_graph(
        &library,
        &[
            "id:1 nom:isRelatedTo [ a nom:Stub ; owl:sameAs <http://www.wikidata.org/entity/Q990001> ]",
            "id:1 nom:hasRelationship [ nom:relatedEntity id:2 ;
            nom:citedIdentifier '(SE-LIBR)77', <http://viaf.org/viaf/990002> ]",
            "!VALUES ?record { id:1 id:2 id:3 } ?record owl:sameAs ?any",
            "id:3 nom:closeMatch <http://id.loc.gov/authorities/subjects/sh99000777>",
            "id:3 nom:parallelAccessPoint/nom:sourceOfAccessPoint '(FI-ASTERI-N)88'",
        ],
    );
    let schema = library.run(&["export", "--to", "nt", "--profile", "schema"]).exits(0).stdout;
    assert!(schema.contains("Tarn") && !schema.contains("nationality"));
}

#[test]
fn the_gnds_announcements_are_applied_in_its_own_file_alone() {
    let changed = |number, agency, rest| {
        format!("LDR 00000cz##a2200000n##4500\n001 {number}\n003 {agency}\n100 1# $a{rest}\n\n")
    };
    let library = Library::of(
        &[
            changed(1, "DE-101", "Tarn, Oda"),
            changed(2, "DE-101", "Tarn, O.\n682 ## $iUmlenkung$0(DE-101)1"),
            changed(3, "DE-101", "!!!GESPERRT!!!Moor, Ida\n682 ## $iLoeschung"),
            changed(4, "DE-605", "!!!GESPERRT!!!Fen, Al\n682 ## $iLoeschung"),
        ]
        .concat(),
    );
    assert_graph(
        &library,
        &[
            "id:2 dcterms:isReplacedBy id:1",
            "id:3 owl:deprecated true",
            "id:4 a nom:Person ; rdfs:label ?label FILTER(STR(?label) = 'Fen, Al')",
        ],
    );
    assert!(report(&library).iter().any(|line| line.starts_with("auth/4 code-value")));
}
