//! Shared pseudonyms, jurisdictions, references in words, and rules.

use super::{Catalogue, described};
use crate::support::records::{body, collection, marc21, person, record};

#[test]
fn a_shared_pseudonym_is_told_from_a_plain_one() {
    let catalogue = Catalogue::of(&[
        person(1, "200 #0 $aDva brata"),
        person(
            2,
            "200 #1 $aKos$bAna\n400 #0 $5l$aSestri\n400 #0 $5e$aSinica\n400 #1 $aKoss$bAnna
500 #0 $31$5l$aDva brata\n500 #0 $5e$aVrana",
        ),
    ]);
    catalogue.states(&[
        "a:2 nom:hasSharedPseudonym a:1 ; nom:hasPseudonym a:1 . a:1 nom:isSharedPseudonymOf a:2",
        "?own nom:hasPseudonymousName [ nom:nameString 'Sestri'@und-latn ; nom:typeOfName 'shared pseudonym' ]",
        "?own nom:nameString 'Kos, Ana'@und-latn ; nom:hasOtherVariantName/nom:nameString 'Koss, Anna'@und-latn",
    ]);
    catalogue.never_states(&[
        "a:2 nom:hasSharedPseudonym [ a nom:Stub ]",
        "?name nom:nameString 'Sinica'@und-latn ; nom:typeOfName|nom:hasOtherVariantName ?any",
    ]);
}

#[test]
fn a_body_is_under_its_jurisdiction() {
    let catalogue = Catalogue::of(&[
        record(1, 'c', "215 ## $aPtuj"),
        body(2, "210 02 $aPtuj"),
        body(3, "210 01 $aPtuj$bMestni svet"),
        body(4, "210 01 $aPtuj$bMestni svet$bOdbor za kulturo"),
        body(5, "210 02 $aPtuj$bMladinski zbor"),
        body(6, "210 02 $aDavčni urad\n410 01 $aPtuj$bDavčni urad"),
    ]);
    catalogue.states(&[
        "a:3 nom:isSubordinateByHeadingOf a:1 . a:1 nom:hasSubordinate a:3, a:6",
        "a:4 nom:isSubordinateOf a:3 . a:5 nom:isSubordinateOf a:2",
    ]);
    catalogue.never_states(&[
        "a:3 nom:isSubordinateOf a:2",
        "a:4 nom:isSubordinateOf a:1",
        "a:5 nom:isSubordinateOf a:1",
    ]);
}

#[test]
fn so_is_one_in_marc_21() {
    let of = |number, field| marc21(number, 'n', "20200101000000.0", &[field]);
    let records = [
        of("1", "151 ##$aSpringfield (Ill.)"),
        of("2", "110 1#$aSpringfield (Ill.).$bCity Council"),
        of("3", "110 2#$aSpringfield (Ill.).$bChoir"),
    ];
    let catalogue = Catalogue::of(&[collection(&records)]);
    catalogue.states(&["a:2 nom:isSubordinateOf a:1"]);
    catalogue.never_states(&["a:3 nom:isSubordinateOf ?any"]);
}

#[test]
fn a_reference_in_words_leads_to_the_records_that_it_names() {
    let catalogue = Catalogue::of(&[
        described(1, "$an$by$ca", "200 #1 $aKos$bAna\n310 0# $aGlej$bRis, Ivo$bVuk, Jan$bJež, Eva"),
        person(2, "200 #1 $aRis$bIvo\n305 0# $aGlej tudi$bVuk, Jan."),
        person(3, "200 #1 $aVuk$bJan"),
    ]);
    catalogue.states(&["a:1 a nom:Explanation ; nom:refersTo a:2, a:3", "a:2 nom:refersTo a:3"]);
    // A name without a record may be a mere example, and stays in the note.
    catalogue.never_states(&["?any a nom:Stub"]);
    let page = catalogue.html("/doc/auth/1");
    assert!(page.contains("href=\"/id/auth/3\"") && page.contains("Jež, Eva"), "{page}");
}

#[test]
fn rules_have_their_titles_and_agencies_their_practice() {
    let by = |number, rules, agencies| {
        person(number, &format!("152 ## $a{rules}\n200 #0 $aA{number}\n{agencies}"))
    };
    let catalogue = Catalogue::of(&[
        by(1, "AIK67", "801 #0 $aSI$bNUK"),
        by(2, "AIK67", "801 #0 $aSI$bNUK"),
        by(3, "PPIAK", "801 #0 $aSI$bNUK\n801 #2 $aHR$bNSK"),
    ]);
    let applied = "?rules nom:rulesIdentifier 'AIK67' ; nom:isAppliedBy [ nom:agencyCode 'NUK' ]";
    catalogue.states(&[
        applied,
        "?rules nom:rulesIdentifier 'AIK67' ; nom:citationForRules ?title FILTER(LANG(?title) = 'sl')",
        "?agency nom:agencyCode 'NSK' ; nom:locationOfAgency 'Croatia'@en",
    ]);
    catalogue.never_states(&["?rules nom:rulesIdentifier 'PPIAK' ; nom:isAppliedBy ?either"]);

    let applies = || {
        catalogue
            .library
            .triples()
            .iter()
            .any(|line| line.contains("#isAppliedBy> <") && line.contains("rules-AIK67"))
    };
    catalogue.library.import_text(&by(1, "RDA", "801 #0 $aSI$bNUK"), &[]).exits(0);
    assert!(applies(), "another record still says so");
    catalogue.library.import_text(&by(2, "RDA", "801 #0 $aSI$bNUK"), &[]).exits(0);
    assert!(!applies());
}
