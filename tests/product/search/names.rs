//! The ways to write a name that has every typed word.

use super::{Searcher, marc21};
use crate::support::Library;
use crate::support::records::{person, publication};

#[test]
fn the_sample_is_found_as_people_type() {
    let library = Library::sample();
    let searcher = Searcher::of(&library);
    for (text, first) in [
        ("Иван Вазов", "1"),
        ("VAZOV, ivan minchov", "1"),
        ("Ivan Minčov Vazov", "1"),
        ("Peychin", "1"),
        ("Vazvo Ivan Minchov", "1"),
        ("Вазов Геор", "3"),
        ("G. Vazov", "3"),
        ("Vazov 1868", "4"),
        ("ElinPelin", "7"),
        ("Квeдер Зофка", "37"),
        ("matica srpska", "75"),
        ("Bulgarska akademiia na naukite", "60"),
        ("69", "69"),
        ("https://names.example.org/id/auth/bib/2", "bib/2"),
        ("under the yoke", "bib/2"),
    ] {
        assert_eq!(searcher.find(text).first().map(String::as_str), Some(first), "{text}");
    }
    assert_eq!(searcher.find("Nusic Branislav").len(), 1, "parallel records are one hit");
    assert!(searcher.find("staff withholds").is_empty());
    assert!(searcher.find("Vazov NOT Ivan").is_empty());
    assert!(searcher.find("*").is_empty());
    assert_eq!(searcher.find("+\"Vazov\" -(1868)^~"), ["4"]);
}

#[test]
fn exact_names_come_first_and_publications_last() {
    let library = Library::of(
        &[
            person(11, "200 #1 $aKosa$bIvan"),
            person(12, "200 #1 $aКос$bИван"),
            person(13, "200 #1 $aKoš$bIvan"),
            person(14, "200 #1 $aKos$bIvan"),
            person(15, "200 #1 $aKos$bIvan Marko"),
            person(16, "200 #1 $aKos$bPeter"),
        ]
        .concat(),
    );
    library.import_text(&publication(1, "200 0# $aIvan Kos in njegov čas"), &[]).exits(0);
    let searcher = Searcher::of(&library);
    assert_eq!(searcher.find("Ivan Kos"), ["14", "13", "12", "15", "11", "bib/1"]);
    assert_eq!(searcher.find("Ivan Koš")[0], "13");
    assert_eq!(searcher.find("Иван Кос")[0], "12");
}

/// Each text must find just the heading at its place, counted from 1.
fn assert_found(headings: &[&str], searches: &[(&str, &str)]) {
    let records =
        (1..).zip(headings).map(|(at, heading): (u32, _)| marc21(&at.to_string(), heading));
    let library = Library::of(&records.collect::<String>());
    let searcher = Searcher::of(&library);
    for (text, number) in searches {
        assert_eq!(searcher.find(text), [*number], "{text}");
    }
}

#[test]
fn any_word_may_be_shortened() {
    assert_found(
        &[
            "100 1# $aЛозанов, Цветан Юриев",
            "100 1# $aЛозанов, Ивайло",
            "100 1# $aMarwick, Philip Jean",
            "100 1# $aMarwick, T. K.",
            "110 2# $aGeographical Society of Ulm",
            "110 2# $aK.R.O.K.",
            "110 2# $aZRUM",
            "100 0# $aЕлен Горски",
            "100 1# $aЛозанов, Цанко Цонев",
        ],
        &[
            ("Ив. Лозанов", "2"),
            ("Tsv. Yu. Lozanov", "1"),
            ("Лозанов, Цв. Юр.", "1"),
            ("P. Marwick", "3"),
            ("Marwick PJ", "3"),
            ("TK Marwick", "4"),
            ("tk marwick", "4"),
            ("Geogr. Soc. of Ulm", "5"),
            ("krok", "6"),
            ("Z. R. U. M.", "7"),
            ("Е. Горски", "8"),
            ("Ц. Ц. Лозанов", "9"),
        ],
    );
}

#[test]
fn a_surname_with_its_initial_comes_before_a_forename_beside_that_letter() {
    let headings = [
        "100 1# $aNewby, E. J. $q(Earl Jackson)",
        "100 1# $aJackson, Jessica",
        "100 1# $aJackson, J.",
    ];
    let records =
        (1..).zip(headings).map(|(at, heading): (u32, _)| marc21(&at.to_string(), heading));
    let library = Library::of(&records.collect::<String>());
    assert_eq!(Searcher::of(&library).find("J. Jackson"), ["3", "2", "1"]);
}

#[test]
fn a_word_has_other_forms() {
    assert_found(
        &[
            "100 1# $aЧернев, Яни",
            "100 1# $aЖелязков, Петър",
            "100 0# $aAldric $bVIII,$cKing of Marn",
            "100 0# $aAldric $bIX,$cKing of Marn",
            "110 2# $aSaint Odo Hospital",
            "100 1# $aOrbigny, William",
        ],
        &[
            ("Qni 4ernev", "1"),
            ("Petyr Jelqzkov", "2"),
            ("Aldric 8", "3"),
            ("St. Odo Hospital", "5"),
            ("Wm. d'Orbigny", "6"),
        ],
    );
}

#[test]
fn other_scripts_have_their_variants() {
    assert_found(
        &[
            "100 1# $aالكيالي، عبد الرحيم",
            "100 1# $aכ״ץ, מנחם",
            "100 1# $a윤, 가람",
            "100 1# $a람, 가윤정",
            "100 1# $a廣澤, 龍",
            "100 1# $aタカノ, ミドリ",
            "100 1# $aノダ, カタミ",
        ],
        &[
            ("عبدالرحیم کیالی", "1"),
            ("מְנַחֵם כץ", "2"),
            ("כ\"ץ", "2"),
            ("윤가람", "3"),
            ("가람 윤", "3"),
            ("広沢竜", "5"),
            ("广泽", "5"),
            ("たかの", "6"),
            ("ミドリタカノ", "6"),
        ],
    );
}

#[test]
fn han_characters_in_the_typed_order_come_first() {
    let library = Library::of(&(marc21("1", "100 1# $a林文") + &marc21("2", "100 1# $a文林")));
    let searcher = Searcher::of(&library);
    assert_eq!([searcher.find("林文"), searcher.find("文林")], [["1", "2"], ["2", "1"]]);
}

#[test]
fn a_year_before_christ_is_not_that_year_after() {
    assert_found(
        &[
            "046 ## $f-0299$g-0239$2edtf\n100 0# $aTheokles",
            "046 ## $f0300$g0361$2edtf\n100 0# $aTheokles",
            "130 #0 $aPottery to 900 B.C.",
        ],
        &[
            ("Theokles 300 BC", "1"),
            ("Theokles, 300-240 v. Chr.", "1"),
            ("Теоклес 240 г. пр. Хр.", "1"),
            ("Theokles 361 A.D.", "2"),
            ("pottery 900 BCE", "3"),
        ],
    );
}
