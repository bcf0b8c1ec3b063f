use super::*;
use crate::frad::{Lexicon, Words};

/// `start/end`, with `!` for what is unreadable, after `fl ` for activity and `= ` for a lone date.
fn read(text: &str) -> String {
    let span = Span::read(text, Words::default());
    let show = |bound| match bound {
        Bound::Open => String::new(),
        Bound::Known(date) => date.to_string(),
        Bound::Within(years) => {
            let [from, to] = [years.earliest, years.latest]
                .map(|year| (year.abs() < 10_000).then(|| year.to_string()));
            format!("[{}..{}]", from.unwrap_or_default(), to.unwrap_or_default())
        }
        Bound::Unreadable => "!".to_owned(),
    };
    let kind = if span.active {
        "fl "
    } else if span.lone {
        "= "
    } else {
        ""
    };
    format!("{kind}{}/{}", show(span.start), show(span.end))
}

fn check(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter(|(text, expected)| read(text) != *expected);
    let wrong: Vec<_> = wrong.map(|(text, expected)| (text, expected, read(text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn english_headings() {
    check(&[
        ("1850-1921.", "1850/1921"),
        ("1904-", "1904/"),
        ("65-", "!/!"),
        ("4-65", "0004/0065"),
        ("-1962", "/1962"),
        ("b. 1861", "1861/"),
        ("d. 892.", "/0892"),
        ("d. ca. 1200", "/1200~"),
        ("b. c. 1500", "1500~/"),
        ("100-165.", "0100/0165"),
        ("approximately 1520-approximately 1580", "1520~/1580~"),
        ("1974 March 21-", "1974-03-21/"),
        ("85?-42 B.C.", "-0084?/-0041"),
        ("63 B.C.-14 A.D.", "-0062/0014"),
        ("1914-12-14 - 1988-02-26", "1914-12-14/1988-02-26"),
    ]);
}

#[test]
fn french_and_german_headings() {
    check(&[
        ("1904-....", "1904/"),
        ("....-2010", "/2010"),
        ("19..-....", "19XX/"),
        ("15..-1...", "15XX/1XXX"),
        ("198.-2005", "198X/2005"),
        ("1950-198.", "1950/198X"),
        ("147.?-1520", "147X?/1520"),
        ("[1850 ?]-1900", "1850?/1900"),
        ("0110?-0028? av. J.-C.", "-0109?/-0027?"),
        ("28.08.1749-22.03.1832", "1749-08-28/1832-03-22"),
        ("XX.03.1955-XX.XX.2001", "1955-03/2001"),
        ("v427-v347", "-0426/-0346"),
        ("v63-14", "-0062/0014"),
        ("um 1450-1500", "1450~/1500"),
        ("*1850 †1921", "1850/1921"),
    ]);
}

#[test]
fn slavic_headings() {
    check(&[
        ("ok. 1508-1586", "1508~/1586"),
        ("um. 1586", "/1586"),
        ("427-347 pr. n. št.", "-0426/-0346"),
        ("ок. 840-916", "0840~/0916"),
        ("106-43 пр. Хр.", "-0105/-0042"),
        ("рођ. 1950", "1950/"),
        ("род. в 1950 г.", "1950/"),
        ("1799–1837 гг.", "1799/1837"),
        ("384-322 до н. э.", "-0383/-0321"),
    ]);
}

#[test]
fn a_query_after_three_digits_is_a_decade_only_among_modern_years() {
    check(&[
        ("196?-", "196X/"),
        ("185?-1921", "185X/1921"),
        ("150?-215", "0150?/0215"),
        ("980?-1037", "0980?/1037"),
        ("-165?", "/0165?"),
    ]);
}

#[test]
fn activity_a_reign_or_a_lone_year_is_no_birth() {
    check(&[
        ("fl. 1226-1240", "fl 1226/1240"),
        ("active 1972-", "fl 1972/"),
        ("r. 1837-1901", "fl 1837/1901"),
        ("упр. 893-927", "fl 0893/0927"),
        ("1958", "= 1958/1958"),
        ("r. 1958", "= 1958/1958"),
        ("13th cent.", "fl 12XX/12XX"),
        ("12th/13th cent.", "fl 11XX/12XX"),
        ("active 5th century B.C.", "fl -04XX/-04XX"),
        ("IIè-IIIè siècle", "fl 01XX/02XX"),
        ("ca. 20. Jh.", "fl 19XX~/19XX~"),
        ("ХІV в.", "fl 13XX/13XX"),
    ]);
}

#[test]
fn what_is_not_understood_is_not_read() {
    check(&[
        ("1850-21", "1850/!"),
        ("31.2.1955-", "!/"),
        ("21.03-1974", "!/!"),
        ("197-4", "!/!"),
        ("197-", "!/!"),
        ("1388/1968-", "!/"),
        ("12/03/1950", "= !/!"),
        ("1950+", "!/!"),
        ("i.e. 1951-", "!/"),
        ("63 B.C.-14", "!/!"),
        ("fl. 1850-d. 1900", "!/!"),
        ("1974-03-21 xyz", "!/!"),
        ("6261-6761", "!/!"),
        ("d. 1203 A.H.", "!/!"),
        ("1850-1921-1930", "!/!"),
    ]);
}

#[test]
fn a_word_that_is_not_known_may_qualify_both_ends() {
    for text in ["384-322 CC", "CC 384-322", "1850 ganwyd-1921", "1388- ЖЖ", "1850-1921 %"] {
        let span = Span::read(text, Words::default());
        assert_eq!(
            (span.start, span.end, span.unknown.len()),
            (Bound::Unreadable, Bound::Unreadable, 1)
        );
        assert!(span.fault("it").unwrap().starts_with("it gives no date"));
    }
    for text in ["1390- ق", "1345-1420 h.", "昭和45-", "พ.ศ. 2010-"] {
        assert!(Span::read(text, Words::default()).is_of_another_calendar, "{text}");
    }
}

#[test]
fn an_era_at_either_end_qualifies_both() {
    for text in [
        "384-322 př. n. l.",
        "384-322 f. Kr.",
        "384-322 p.n.e.",
        "384-322 a.C.",
        "384-322 π.Χ.",
        "384-322 eKr.",
        "384-322 до н. е.",
        "Kr. e. 384-322",
        "MÖ 384-322",
        "前384-前322",
        "384 B.C.-322",
    ] {
        assert_eq!(read(text), "-0383/-0321", "{text}");
    }
    check(&[("43 a.C.-17 d.C.", "-0042/0017"), ("4 v. Chr.-65", "-0003/0065")]);
}

#[test]
fn the_hyphen_of_an_ordinal_or_a_decade_is_no_range() {
    check(&[
        ("19-ти век", "fl 18XX/18XX"),
        ("18-й в.", "fl 17XX/17XX"),
        ("1920-е гг.", "fl 192X/192X"),
        ("1600-luku", "fl 16XX/16XX"),
        ("1840s-1901", "184X/1901"),
        ("2. pol. 17. stol.", "fl 16XX/16XX"),
        ("s. XVI", "fl 15XX/15XX"),
        ("sec. XIV-", "fl 13XX/"),
        ("činný 9. století-10. století", "fl 08XX/09XX"),
    ]);
}

#[test]
fn a_limit_or_a_choice_is_understood_and_is_no_date() {
    check(&[
        ("1477 or 1478-1510", "[1477..1478]/1510"),
        ("1499 or 500-1560", "[1499..1500]/1560"),
        ("1477/78-1510", "[1477..1478]/1510"),
        ("1850-after 1921", "1850/[1921..]"),
        ("før 1600-1650", "[..1600]/1650"),
        ("1600-1650 után", "1600/[1650..]"),
        ("między 1500 a 1510-1570", "[1500..1510]/1570"),
        ("d. 1850-1855", "/[1850..1855]"),
        ("b. 1850-1855", "[1850..1855]/"),
        ("between 1850-1855", "= [1850..1855]/[1850..1855]"),
        ("jin shi 1523", "fl 1523/1523"),
    ]);
    let years = |text| iso_bound(text).years().map(|years| (years.earliest, years.latest));
    assert_eq!([years("[1477,1478]"), years("1477/1478")], [Some((1477, 1478)); 2]);
    assert_eq!([years("1926/10/08"), years("1926/10"), years("[a,1478]")], [None; 3]);
}

#[test]
fn a_word_means_what_its_place_and_the_records_language_allow() {
    check(&[
        ("ur. 1802, zm. 1870 r.", "1802/1870"),
        ("n. 1850 m. 1921", "1850/1921"),
        ("1850-1921 рр.", "1850/1921"),
        ("1950 г.р.", "1950/"),
        ("od 1850 do 1921", "1850/1921"),
        ("3. V. 1850-", "1850-05-03/"),
        ("3 listopada 1850-", "1850/"),
        ("1950年生", "1950/"),
    ]);
    let read_in = |language, text| Span::read(text, Lexicon::bundled().in_language(Some(language)));
    assert_eq!(read_in("tur", "d. 1950").end, Bound::Unreadable);
    assert_eq!(
        read_in("fin", "n. 1500-1560").start,
        Bound::Known(Date::from_edtf("1500~").unwrap())
    );
    assert_eq!(read_in("slv", "r. 1958").start, Bound::Known(Date::of_year(1958).unwrap()));
}

#[test]
fn coded_dates_may_stop_early() {
    let coded = |digits, bc| coded_date(digits, bc, false).map(|date| date.to_string());
    for (digits, expected) in [
        ("17580203", "1758-02-03"),
        ("199908##", "1999-08"),
        ("19550000", "1955"),
        ("1998-   ", "1998"),
        ("19..    ", "19XX"),
        ("196?", "196X"),
        ("19", "19XX"),
    ] {
        assert_eq!(coded(digits, false).as_deref(), Some(expected), "{digits}");
    }
    assert_eq!(coded("0427", true).unwrap(), "-0426");
    assert_eq!(coded("0001", true).unwrap(), "0000");
    for refused in ["....", "0000", "19550231", "1955ab", "9999"] {
        assert_eq!(coded(refused, false), None, "{refused}");
    }
}

#[test]
fn field_046_has_edtf_or_iso_8601() {
    for (text, expected) in [
        ("19360505", "1936-05-05"),
        ("193605", "1936-05"),
        ("1936-05-uu", "1936-05"),
        ("19uu", "19XX"),
        ("12", "12XX"),
        ("-0426~", "-0426~"),
        ("1816?~", "1816%"),
    ] {
        assert_eq!(iso_date(text).unwrap().to_string(), expected, "{text}");
    }
    for refused in
        ["[1477,1478]", "..1950-03", "1950/1960", "1936-02-30", "1936-5", "936", "1950-1960"]
    {
        assert_eq!(iso_date(refused), None, "{refused}");
    }
}

/// `NOMINA_FUZZ_ROUNDS` asks for a longer run.
#[test]
fn no_text_panics_or_gives_a_date_that_is_not_edtf() {
    let pieces: Vec<&str> = "0|1|9|19|29|02|196|1850|99999|-|–|.|..|?|~|%|/| |X|XX|u|х|v|th|è|é|ß|İ|fl.|b.|d.|ca.|B.C.|\
        av. J.-C.|в.|cent.|March|[|]|†|٦|\u{98}|😀".split('|').collect();
    let cases = std::env::var("NOMINA_FUZZ_ROUNDS").map_or(20_000, |cases| cases.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(46);
    for _ in 0..cases {
        let text: String =
            (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let span = Span::read(&text, Words::default());
        let bounds = [span.start, span.end].map(|bound| match bound {
            Bound::Known(date) => Some(date),
            _ => None,
        });
        let coded =
            [iso_date(&text), coded_date(&text, random.bool(), false), Date::from_edtf(&text)];
        for date in bounds.into_iter().chain(coded).flatten() {
            assert_eq!(Date::from_edtf(&date.to_string()), Some(date), "{text:?}");
        }
    }
}
