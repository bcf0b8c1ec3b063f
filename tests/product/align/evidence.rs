//! What tells namesakes apart, beyond their years: birthdays, additions, titles and whereabouts.

use super::{accepted, align, marc21, outline, rows};
use crate::support::{Library, Run};

/// MARC 21 records numbered from 1.
fn library(records: &[&str]) -> Library {
    Library::of(
        &(1..).zip(records).map(|(number, fields)| marc21(number, fields)).collect::<String>(),
    )
}

fn run(library: &Library, table: &str) -> Run {
    align(library, "match", &library.file(table), &["--prefix", "https://other.example/", "--all"])
        .exits(0)
}

/// The evidence of each entity's first row.
fn evidence(run: &Run) -> Vec<String> {
    rows(run)
        .chunk_by(|one, other| one.entity == other.entity)
        .map(|rows| rows[0].evidence.clone())
        .collect()
}

#[test]
fn a_withheld_birthday_decides_and_leaves_no_trace() {
    let living =
        |day: &str, name: &str| format!("046 ## $f1981-{day}$2edtf\n100 1# $a{name},$d1981-");
    let library = library(&[&living("04-17", "Hrast, Maja"), &living("09-23", "Lipa, Rok")]);
    let table =
        "id,name,born\na,Maja Hrast,1981-12-05\nb,Rok Lipa,1981-09-23\nc,Rok Lipa,1981-02-11\n";
    let proposals = run(&library, table);
    assert_eq!(outline(&proposals), ["1 a review", "2 b accept", "2 c review"]);
    assert_eq!(
        evidence(&proposals),
        [
            "same name; but a withheld birth date conflicts; but no date, title or identifier confirms the name",
            "same name; same birth year 1981"
        ]
    );
    assert_eq!(
        rows(&proposals)[1].score,
        rows(&run(&library, "id,name,born\nb,Rok Lipa,1981\n"))[0].score
    );
    assert!(!proposals.stdout.contains("04-17"));
    align(&library, "apply", &library.file(&proposals.stdout), &[]).exits(0);
    for command in
        [&["align", "list"][..], &["align", "export"], &["align", "export", "--to", "mixnmatch"]]
    {
        let printed = library.run(command).exits(0).stdout;
        assert!(
            printed.contains("Lipa") && !printed.contains("09-23") && !printed.contains("04-17"),
            "{printed}"
        );
    }

    let server = library.serve();
    let ask = |day: &str| {
        let query = serde_json::json!({ "q": { "query": "Maja Hrast", "properties": [{ "pid": "birthDate", "v": day }] } });
        let query = form_urlencoded::Serializer::new(String::new())
            .append_pair("queries", &query.to_string())
            .finish();
        server.get(&format!("/reconcile?{query}"), "*/*").json()
    };
    assert_eq!(ask("1981-04-17"), ask("1981-12-05"));
    assert_eq!(ask("1981-04-17")["q"]["result"][0]["match"], true);

    library.import_text(&marc21(9, &living("04-18", "Hrast, Maja")), &["--source", "lc"]).exits(0);
    let between = library.run(&["align", "match", "lc"]).exits(0);
    assert!(rows(&between)[0].evidence.contains("withheld") && !between.stdout.contains("-04-"));
}

#[test]
fn additions_and_fuller_forms_tell_relatives_apart() {
    let library = library(&[
        "100 1# $aAmberley, Otis,$cSr.,$d-1931",
        "100 1# $aBrackwell, Hugh,$bIII,$d-1932",
        "100 1# $aCorvane, Silas,$cMme,$d1833-1903",
        "100 1# $aDunlavy, Miles R.$q(Miles Rupert),$d1834-1904",
        "100 1# $aEskdale, P. J.,$d1835-1905\n378 ## $qPeter James",
        "100 1# $aFarlow, Amos,$d-1936",
        "100 1# $aGarrity, Noel,$cJunior,$d1837-",
        "100 1# $aHalvard, T. E.$q(Thomas Edgar),$d1838-",
    ]);
    let table = "id,name,born,died\na,Otis Amberley Jr.,,1931\nb,Hugh Brackwell II,,1932\nc,Silas Corvane,1833,1903\n\
                 d,Miles Roland Dunlavy,1834,1904\ne,Paula Jane Eskdale,1835,1905\nf,Amos Farlow the Younger,,1936\n\
                 g,\"Noel Garrity, Jr.\",1837,\nh,Thomas Edgar Halvard,1838,\n";
    let proposals = run(&library, table);
    assert_eq!(accepted(&proposals), ["7 g", "8 h"]);
    let reasons =
        ["generations", "generations", "wife", "fuller forms", "fuller forms", "only one has"];
    assert_eq!(evidence(&proposals).len(), 8);
    for (evidence, reason) in evidence(&proposals).iter().zip(reasons) {
        assert!(evidence.contains(reason), "{evidence}");
    }
}

#[test]
fn a_name_is_found_by_sound_and_by_patronymic_and_needs_both_years() {
    let library = library(&[
        "100 1# $aУайтхед, Хью,$d1861-1931",
        "100 1# $aРайт, Джеймс,$d1862-",
        "100 1# $aКук, Чарлз,$d1863-",
        "100 1# $aБрезов, Стоян Маринов,$d1864-1934",
        "100 1# $aZhao, Lanfeng,$d1865-1935",
    ]);
    let table = "id,name,born,died\na,Hugh Whitehead,1861,1931\nb,James Wright,1862,\nc,Charles Cooke,1864,\n\
                 d,Стоян Маринов,1864,1934\ne,Lanfeng Zao,1865,1935\nf,Джеймс Райт,1762,\n";
    let firsts = outline(&run(&library, table));
    for row in ["2 b review", "3 c review", "4 d review", "5 e review"] {
        assert!(firsts.contains(&row.to_owned()), "{firsts:?}");
    }
    let exact = super::library(&["200 #1 $aКук$bДжеймс$f1861-1931"]);
    assert_eq!(accepted(&run(&exact, "id,name,born,died\na,James Cooke,1861,1931\n")), ["1 a"]);
}

#[test]
fn a_year_may_slip_if_the_other_agrees_and_the_name_is_rare() {
    let library = library(&["046 ## $f1871-03-04$2edtf\n100 1# $aVrbnik, Oskar,$d1871-1940"]);
    for (table, is_accepted) in [
        ("a,Oskar Vrbnik,1872,1940\n", true),
        ("a,Oskar Vrbnik,1874,1940\n", false),
        ("a,Oskar Vrbnik,1872,\n", false),
        ("a,O. Vrbnik,1872,1940\n", false),
        ("a,Oskar Vrbnik,1871-03-05,1940\n", false),
        ("a,Oskar Vrbnik,1872-06-07,1940\n", false),
        ("a,Oskar Vrbnik,1872,1940\na,Oskar Vrbnik,1871,1940\n", false),
        ("a,Oskar Vrbnik,1872,1940\nb,Oskar Vrbnik,1701,\n", false),
    ] {
        let proposals = run(&library, &format!("id,name,born,died\n{table}"));
        assert_eq!(accepted(&proposals).len(), usize::from(is_accepted), "{table}");
    }
}

#[test]
fn a_title_decides_among_undated_namesakes() {
    let library = library(&[
        "100 1# $aMarsh, Helen\n670 ## $aHer Tidal mills of Essex, 1988:$bt.p. (Helen Marsh)",
        "100 1# $aReed, Paul\n670 ## $aCollected poems, 1990\n670 ## $aWikipedia, viewed 2020",
        "100 1# $aStone, Ivy",
    ]);
    let mut table = "id,name,titles\na,Helen Marsh,Cooking for crowds\nb,Helen Marsh,Old ferries|Tidal mills of Essex: a survey\n\
                     c,Paul Reed,Collected poems|Wikipedia\nd,Ivy Stone,Tidal mills of Essex\n".to_owned();
    table.extend((0..60).map(|number| format!("n{number},Helen Marsh,\n")));
    assert_eq!(accepted(&run(&library, &table)), ["1 b"]);

    let author = super::library(&["200 #1 $aKos$bAna"]);
    let book =
        "000 ## $x5\n001 ## $an$ba$cm$d0\n200 1# $aMlini na Savi\n700 #1 $31$aKos$bAna$4070\n";
    author.import_text(book, &[]).exits(0);
    let table = "id,name,workLabel\na,Ana Kos,Mlini na Muri\nb,Ana Kos,Mlini na Savi\n";
    assert_eq!(accepted(&run(&author, table)), ["1 b"]);
}

#[test]
fn circumstances_confirm_only_a_rare_name() {
    let library = library(&[
        "100 1# $aJavornik, Tilka\n370 ## $aIdrija (Slovenia)\n373 ## $aOrrin University\n374 ## $aGeologists",
    ]);
    for (table, expected) in [
        ("a,Tilka Javornik,geologist,Orrin University,\n", &["1 a"][..]),
        ("a,Tilka Javornik,geologist,,Idrija\n", &["1 a"]),
        ("a,Tilka Javornik,geologist,,\n", &[]),
        ("a,Tilka Javornik,,Orrin University,\n", &[]),
        ("a,Tilka Javornik,geologist,Orrin University,Lima\n", &[]),
        ("a,Tilka Javornik,geologist,Orrin University,\nb,T. Javornik,,,\n", &[]),
    ] {
        let table = format!("id,name,occupation,employer,birthplace\n{table}");
        assert_eq!(accepted(&run(&library, &table)), expected, "{table}");
    }
}

#[test]
fn a_body_needs_a_name_of_its_own_and_the_same_whereabouts() {
    let library = library(&[
        "110 2# $aBrill Infirmary\n370 ## $cIreland$eSligo\n410 2# $aBI\n410 2# $aInfirmerie Brill\n410 2# $aWest Quay Fever House\n\
         410 2# $aOrrin University.$bBrill Infirmary",
    ]);
    for (row, is_accepted) in [
        ("West Quay Fever House,IRL,Sligo", true),
        ("Orrin University. Brill Infirmary,,", true),
        ("West Quay Fever House,Ireland,Cork", false),
        ("West Quay Fever House,Vietnam,Sligo", false),
        ("West Quay Fever House,Atlantis,Sligo", false),
        ("West Quay Fever House,,", false),
        ("BI,Ireland,Sligo", false),
        ("Infirmerie Brill,Ireland,Sligo", false),
    ] {
        let table = format!("id,type,name,variants,country,place\na,body,Brill Infirmary,{row}\n");
        assert_eq!(accepted(&run(&library, &table)).len(), usize::from(is_accepted), "{row}");
    }
}

#[test]
fn a_meeting_under_a_variant_needs_its_year_and_its_town() {
    let library = library(&["111 2# $aPeat Symposium$d(1983 :$cGalway)"]);
    for (heading, is_accepted) in
        [("1983, Galway", true), ("1983, Oslo", false), ("1984, Galway", false)]
    {
        let table = format!(
            "id,type,name,variants\na,body,\"Orrin Peat Symposium, {heading}\",Peat Symposium\n"
        );
        assert_eq!(accepted(&run(&library, &table)).len(), usize::from(is_accepted), "{heading}");
    }
}
