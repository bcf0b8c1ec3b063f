use super::*;
use Attribute::*;

#[test]
fn a_work_has_its_creator_and_attributes() {
    let work = lc("100 1# $aKos, Ana,$d1850-1921.$tSonatas,$mpiano,$nop. 2,$rC major
        370 ## $gSlovenia
        372 ## $aBees
        380 ## $aSonatas
        381 ## $aSketch
        383 ## $cK. 7");
    assert_eq!(links(&work), ["cre Kos, Ana, 1850-1921"]);
    assert_has(
        &work,
        &[
            (MediumOfPerformance, "piano"),
            (NumericDesignation, "K. 7 | op. 2"),
            (Key, "C major"),
            (PlaceOfOrigin, "Slovenia"),
            (SubjectOfWork, "Bees"),
            (FormOfWork, "Sonatas"),
            (OtherDistinguishingCharacteristic, "Sketch"),
        ],
    );
}

#[test]
fn a_count_is_part_of_a_title_and_a_year_is_not() {
    let work = lc("100 1# $aKos, Ana.$tMasses,$mvoices (5)$n(1589).$pGloria");
    assert_eq!(last_point(&work).name.string.value, "Masses, voices (5). Gloria");
}

#[test]
fn a_stated_role_replaces_the_implied_one() {
    for role in ["$wr$iComposer:", "$4cmp", "$4http://id.loc.gov/vocabulary/relators/cmp"] {
        let work = lc(&format!("100 1# $aKos, Ana.$tSonatas\n500 1# $aKos, Ana{role}"));
        assert_eq!(links(&work), ["cmp Kos, Ana"]);
    }
}

#[test]
fn an_expression_cites_its_work_unless_it_is_of_a_selection() {
    let expression = lc("100 1# $aKos, Ana.$tPesmi.$lEnglish & French.$f1894\n336 ## $atext");
    assert_eq!(links(&expression), ["isExpressionOf Kos, Ana. Pesmi", "cre Kos, Ana"]);
    assert_has(
        &expression,
        &[(Language, "English | French"), (DateOfExpression, "1894"), (FormOfExpression, "text")],
    );
    assert!(links(&lc("130 #0 $aKalevala.$lEnglish.$kSelections")).is_empty());
}

#[test]
fn a_designator_describes_the_cited_work() {
    for (control, expected) in [
        ("$wa", "follows"),
        ("$wb", "precedes"),
        ("$wg", "isPartOf"),
        ("$wf", "isRelatedTo"),
        ("$wr$iBased on (work):", "isDerivativeOf"),
        ("$wr$iAdapted as opera (work):", "hasDerivative"),
        ("$wr$iContainer of (work):", "hasPart"),
        ("$wr$iSequel to:", "follows"),
        ("$wr$iSupplement (work):", "isAccompaniedBy"),
        ("$wr$iCommentary on (work):", "isDescriptiveWorkOf"),
    ] {
        let work = lc(&format!("130 #0 $aA\n500 1# {control}$aKos, Ana.$tB"));
        assert_eq!(links(&work), [format!("{expected} Kos, Ana. B")], "{control}");
        assert_eq!(warnings(&work), [], "{control}");
    }
}

#[test]
fn an_agent_is_associated_with_a_work() {
    assert_eq!(links(&lc("100 1# $aKos\n530 #0 $aKalevala")), ["isAssociatedWith Kalevala"]);
}
