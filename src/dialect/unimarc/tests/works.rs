use super::*;

#[test]
fn work_codes_describe_the_cited_work() {
    for (code, expected) in [
        ("xxa", "isDerivativeOf"),
        ("xxc", "hasDerivative"),
        ("x|d", "isPartOf"),
        ("xxe", "hasPart"),
        ("xxf", "isAccompaniedBy"),
        ("xxg", "accompanies"),
        ("xxh", "precedes"),
        ("xxi", "follows"),
        ("xxk", "sharesCharacteristicWith"),
        ("xxn", "hasDerivative"),
        ("xxo", "isDerivativeOf"),
        ("xxp", "isRelatedTo"),
        ("g", "isPartOf"),
    ] {
        let work = unimarc(&format!("231 ## $aA\n531 ## $5{code}$aB"));
        assert_eq!(links(&work), [format!("{expected} B")], "{code}");
    }
}

#[test]
fn a_code_that_its_wording_contradicts_is_not_believed() {
    let work = unimarc("231 ## $aA\n531 ## $5xxc$pEst une adaptation de [œuvre]$aB");
    assert_eq!(links(&work), ["isRelatedTo B"]);
    assert_eq!(warnings(&work), [Rule::UnfitRelationship]);
}

#[test]
fn a_work_has_its_agents_subjects_and_attributes() {
    let work = unimarc(
        "241 #1 $37$aKogoj, Marij (1892-1956)$tČrne maske$copera$d1929$rorchestra$sop. 1$uC major
         501 #1 $37$aKogoj$bMarij$f1892-1956$4230
         511 02 $38$aOpera$4545$4ost
         606 ## $39$aMasks$310$xIn art",
    );
    assert_eq!(
        links(&work),
        ["cmp #7 Kogoj, Marij, 1892-1956", "mus #8 Opera", "hasSubject #9 Masks"]
    );
    assert_eq!(warnings(&work), []);
    for (attribute, expected) in [
        (Attribute::FormOfWork, "opera"),
        (Attribute::DateOfWork, "1929"),
        (Attribute::MediumOfPerformance, "orchestra"),
        (Attribute::NumericDesignation, "op. 1"),
        (Attribute::Key, "C major"),
    ] {
        assert_eq!(values(&work, attribute), [expected]);
    }
}

#[test]
fn a_name_before_a_title_is_linked_only_if_its_kind_is_clear() {
    let work = unimarc("240 ## $aVazov, Ivan (1850-1921)$tPod igoto");
    assert_eq!(links(&work), ["hasAssociatedAgent Vazov, Ivan (1850-1921)"]);
    assert_eq!(work.entity.access_points[0].name.string.value, "Pod igoto");
    assert!(links(&unimarc("240 ## $aFrance. Sénat (1852-1870)$tRèglement")).is_empty());
    assert_eq!(
        links(&unimarc("240 ## $121002$aSenat$1230  $aPoslovnik")),
        ["hasAssociatedAgent Senat"]
    );
}

#[test]
fn an_author_is_cited_in_each_script_of_the_heading() {
    let work = unimarc(
        "240 ## $aВазов, Иван (1850-1921)$tПод игото\n240 ## $aVazov, Ivan (1850-1921)$tPod igoto",
    );
    assert_eq!(
        links(&work),
        ["hasAssociatedAgent Вазов, Иван (1850-1921) = Vazov, Ivan (1850-1921)"]
    );
}

#[test]
fn a_work_goes_by_its_earliest_date() {
    let work = unimarc(
        "104 ## $ad2003\n231 ## $aA\n640 6# $f#20031021#\n640 6# $f#20030830#\n640 6# $f#2004#####",
    );
    assert_eq!(values(&work, Attribute::DateOfWork), ["2003-08-30"]);
}

#[test]
fn an_expression_cites_its_work() {
    let expression = unimarc("242 #1 $35$aVazov, Ivan$tPod igoto$mEnglish$nText$o1894");
    assert_eq!(links(&expression), ["isExpressionOf #5 Vazov, Ivan. Pod igoto"]);
    assert_eq!(values(&expression, Attribute::DateOfExpression), ["1894"]);
    assert_eq!(values(&expression, Attribute::FormOfExpression), ["Text"]);
}

#[test]
fn an_agent_is_associated_with_a_work() {
    assert_eq!(
        links(&unimarc("200 #0 $aAna\n530 ## $5z$32$aKekec$nfilm")),
        ["isAssociatedWith #2 Kekec (film)"]
    );
}
