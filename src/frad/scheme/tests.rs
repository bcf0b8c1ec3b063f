use super::*;
use EntityClass::{CorporateBody, Manifestation, Person, Work};

fn identifier(scheme: &str, value: &str) -> Identifier {
    Identifier {
        scheme: (!scheme.is_empty()).then(|| scheme.into()),
        value: value.into(),
        validity: Validity::Current,
        field: "024".into(),
    }
}

fn recognize(scheme: &str, value: &str, class: EntityClass) -> Recognition {
    Schemes::bundled().recognize(&identifier(scheme, value), class)
}

fn known(scheme: &str, value: &str, thing: Option<&str>) -> Recognition {
    Recognition::Known { scheme: scheme.into(), value: value.into(), thing: thing.map(Into::into) }
}

#[test]
fn every_usual_spelling_gives_the_iri_of_the_thing() {
    let cases: &[(&str, &[(&str, &str)])] = &[
        (
            "https://isni.org/isni/0000000120999104",
            &[
                ("isni", "0000 0001 2099 9104"),
                ("", "ISNI 0000-0001-2099-9104"),
                ("", "(isni)0000000120999104"),
                ("uri", "http://www.isni.org/0000000120999104"),
            ],
        ),
        (
            "http://viaf.org/viaf/24602065",
            &[
                ("Viaf", "24602065"),
                ("", "https://www.viaf.org/viaf/24602065/#Goethe"),
                ("", "https://viaf.org/en/viaf/24602065"),
                ("", "VIAF ID: 24602065"),
            ],
        ),
        (
            "https://orcid.org/0000-0002-1825-0097",
            &[("orcid", "0000000218250097"), ("", "http://orcid.org/0000-0002-1825-0097")],
        ),
        (
            "http://www.wikidata.org/entity/Q5879",
            &[("WIKIDATA", "q5879"), ("", "https://www.wikidata.org/wiki/Q5879"), ("", "wd:Q5879")],
        ),
        (
            "https://d-nb.info/gnd/118540238",
            &[
                ("DE-588", "118540238"),
                ("", "(DE-588)118540238"),
                ("gnd", "http://d-nb.info/gnd/118540238/about"),
            ],
        ),
        ("https://d-nb.info/gnd/4099202-0", &[("gnd", "4099202-0")]),
        (
            "http://id.loc.gov/rwo/agents/n79003362",
            &[
                ("lccn", "n  79003362 "),
                ("DLC", "n79-3362"),
                ("", "https://id.loc.gov/authorities/names/n79003362.html"),
            ],
        ),
        (
            "http://www.idref.fr/03202066X/id",
            &[
                ("SUDOC", "03202066x"),
                ("idref", "03202066Х"),
                ("", "https://www.idref.fr/03202066X"),
            ],
        ),
        (
            "http://data.bnf.fr/ark:/12148/cb11862410t#about",
            &[
                ("BNF", "http://catalogue.bnf.fr/ark:/12148/cb11862410t"),
                ("", "FRBNF118624104"),
                ("bnfcg", "11862410"),
                ("", "ark:/12148/cb11862410t"),
                ("", "https://data.bnf.fr/fr/11862410/some_name/"),
            ],
        ),
    ];
    for (expected, spellings) in cases {
        for (scheme, value) in spellings.iter().chain([&("", *expected)]) {
            let found = recognize(scheme, value, Person);
            assert!(
                matches!(&found, Recognition::Known { thing: Some(thing), .. } if thing == expected),
                "{scheme} {value}: {found:?}"
            );
        }
    }
    let ror = known("ROR", "05a28rw58", Some("https://ror.org/05a28rw58"));
    assert_eq!(recognize("", "ror.org/05a28rw58", CorporateBody), ror);
}

#[test]
fn a_wrong_or_cancelled_number_is_bad() {
    for (scheme, value) in [
        ("isni", "0000 0001 2099 9105"),
        ("isni", "0000 0001 2099"),
        ("orcid", "0000-0002-1825-0098"),
        ("gnd", "118540239"),
        ("", "https://d-nb.info/gnd/4099202-1"),
        ("idref", "032020661"),
        ("", "ark:/12148/cb11862410s"),
        ("ror", "05a28rw59"),
        ("viaf", "none"),
        ("isbn", "978-3-7663-1026-3"),
        ("issn", "0344-2013"),
        ("isni", "я"),
    ] {
        assert!(matches!(recognize(scheme, value, Person), Recognition::Bad { .. }), "{value}");
    }
    let cancelled = Identifier { validity: Validity::Cancelled, ..identifier("viaf", "24602065") };
    assert!(matches!(Schemes::bundled().recognize(&cancelled, Person), Recognition::Bad { .. }));
}

#[test]
fn nothing_is_guessed() {
    for (scheme, value) in [
        ("", "24602065"),
        ("", "Q5879"),
        ("DE-101", "118540238"),
        ("gnd", "(DE-588a)118540238"),
        ("viaf", "http://example.org/viaf.org/viaf/24602065"),
    ] {
        assert_eq!(recognize(scheme, value, Person), Recognition::Unknown, "{value}");
    }
}

#[test]
fn unimarc_010_is_an_isni_whoever_supplied_it() {
    let supplied = Identifier { field: "010".into(), ..identifier("VIAF", "0000000051856942") };
    assert_eq!(
        Schemes::bundled().recognize(&supplied, Person),
        known("ISNI", "0000000051856942", Some("https://isni.org/isni/0000000051856942"))
    );
}

#[test]
fn a_scheme_gives_no_thing_of_a_class_that_it_lacks() {
    assert_eq!(recognize("lccn", "n 79003362", Work), known("LCNAF", "n79003362", None));
    assert_eq!(recognize("lccn", "sh 85118553", Person), known("LCCN", "sh85118553", None));
    assert_eq!(
        recognize("sudoc", "252383524", Manifestation),
        known("Sudoc", "252383524", Some("http://www.sudoc.fr/252383524/id"))
    );
    let isbn = |value| recognize("ISBN", value, Manifestation);
    assert_eq!(isbn("978-3-7663-1026-2 (pbk.)"), known("ISBN", "9783766310262", None));
    assert_eq!(isbn("0-8044-2957-x 2 vol."), known("ISBN", "080442957X", None));
    assert_eq!(recognize("issn", "03442012", Work), known("ISSN", "0344-2012", None));
}

#[test]
fn a_user_adds_and_replaces_rows() {
    let mut schemes = Schemes::bundled();
    let table = "\u{feff}Scheme\tthing\taliases\r\nStaff\thttps://example.org/staff/{id}#me\thr\r\nVIAF\r\n";
    schemes.extend_from(table).unwrap();
    let staff = known("Staff", "a<1", Some("https://example.org/staff/a%3C1#me"));
    assert_eq!(schemes.recognize(&identifier("HR", "a<1"), Person), staff);
    assert_eq!(
        schemes.recognize(&identifier("", "http://example.org/staff/a%3C1#me"), Person),
        staff
    );
    assert_eq!(schemes.recognize(&identifier("viaf", "12"), Person), known("VIAF", "12", None));

    let error = schemes.extend_from("scheme\tthing\n\nStaff\tstaff/{id}").unwrap_err();
    assert!(error.to_string().starts_with("line 3: the thing must be"), "{error}");
}
