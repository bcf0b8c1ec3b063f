//! Whom the matcher accepts, and whom it must not.

use super::{HEADER, accepted, align, library, marc21, match_table, outline, record, rows};
use crate::support::Library;

const NOVAK_1950: &str = "200 #1 $aNovak$bJanez$f1950-";

/// The one entity's first candidate is for review, for this reason.
#[track_caller]
fn held_back(fields: &str, table: &str, reason: &str) {
    let rows = rows(&match_table(&library(&[fields]), table));
    assert!(rows.iter().all(|row| row.decision == "review"), "{rows:#?}");
    assert!(rows[0].evidence.contains(reason), "{rows:#?}");
}

#[test]
fn dates_choose_among_namesakes_across_scripts() {
    let library = library(&["200 #1 $aЙовков$bЙордан$f1880-1937", NOVAK_1950]);
    let run = match_table(
        &library,
        "a,person,\"Yovkov, Yordan\",,1961,\nb,person,\"Jovkov, Jordan\",,09.11.1880,1937\n\
         c,person,\"Novak, Janez\",,1912,\nd,person,Janez Novak,,1950,\ne,body,Janez Novak,,1950,\n",
    );
    assert!(
        run.stdout.starts_with("entity,target,score,decision,evidence,entity_label,target_label,")
    );
    assert_eq!(outline(&run), ["1 b accept", "1 a review", "2 d accept", "2 c review"]);
    assert_eq!(
        rows(&run)[0].evidence,
        "same name in another script; same birth year 1880; same death year 1937"
    );
}

#[test]
fn a_person_is_not_accepted_on_a_name_alone() {
    held_back("200 #1 $aZupančič$bOtilija", "a,person,\"Zupančič, Otilija\",,,\n", "no date");
    held_back("200 #1 $aNovak$bJanez$f19..-", "a,person,\"Novak, Janez\",,19XX,\n", "no date");
    held_back(NOVAK_1950, "a,person,\"Novak, Janez\",,ca. 1950,\n", "no date");
}

#[test]
fn conflicting_dates_forbid() {
    held_back(NOVAK_1950, "a,person,\"Novak, Janez\",,1951,\n", "birth dates conflict");
    held_back(
        "200 #1 $aNovak$bJanez$f1850-1920",
        "a,person,\"Novak, Janez\",,1850,1902\n",
        "death dates conflict",
    );
    held_back(NOVAK_1950, "a,person,\"Novak, Janez\",,,1902\n", "one life");
}

#[test]
fn a_close_rival_on_either_side_forbids() {
    held_back(
        NOVAK_1950,
        "a,person,\"Novak, Janez\",,1950,\nb,person,\"Novak, Janez K.\",,1950,2001\n",
        "close rival",
    );
    let twins = library(&[NOVAK_1950, "200 #1 $aNovak$bJanez$ckemik$f1950-"]);
    assert_eq!(
        outline(&match_table(&twins, "a,person,\"Novak, Janez\",,1950,\n")),
        ["1 a review", "2 a review"]
    );
}

#[test]
fn a_common_name_needs_more_than_one_year() {
    let crowd: String =
        (1700..1900).map(|year| format!("n{year},person,\"Novak, Janez\",,{year},\n")).collect();
    held_back(NOVAK_1950, &format!("{crowd}a,person,\"Novak, Janez\",,1950,\n"), "too common");
    let library = library(&["200 #1 $aNovak$bJanez$f1950-2001"]);
    assert_eq!(
        accepted(&match_table(&library, &format!("{crowd}a,person,\"Novak, Janez\",,1950,2001\n"))),
        ["1 a"]
    );
}

#[test]
fn a_shared_short_form_does_not_join_different_names() {
    held_back(NOVAK_1950, "a,person,\"Novak, J.\",,1950,\n", "one year is too little");
    held_back(NOVAK_1950, "a,person,\"Novak, Janja\",,1950,\n", "only similar");
    held_back(
        "200 #1 $aSmith$bJohn A.$f1900-1980\n400 #1 $aSmith$bJohn",
        "a,person,\"Smith, John B.\",\"Smith, John\",1900,1980\n",
        "middle names",
    );
    held_back(
        "200 #1 $aNovak$bJanez$f1950-\n400 #1 $aNovak$bJ.",
        "a,person,\"Novak, Jože\",\"Novak, J.\",1950,\n",
        "headings differ",
    );
}

#[test]
fn an_undifferentiated_heading_forbids() {
    held_back(
        &format!("120 ## $bb\n{NOVAK_1950}"),
        "a,person,\"Novak, Janez\",,1950,\n",
        "undifferentiated",
    );
    held_back(NOVAK_1950, "a,undifferentiated,\"Novak, Janez\",,1950,\n", "undifferentiated");
}

#[test]
fn a_pseudonym_is_not_its_bearer() {
    let bearer = "a,person,\"Stoyanov, Dimitar\",Elin Pelin,1877,1949\n";
    held_back("200 #0 $aЕлин Пелин$f1877-1949", bearer, "pseudonym");
    held_back("200 #0 $aЕлин Пелин$f1877-1949\n400 #1 $5f$aСтоянов$bДимитър", bearer, "pseudonym");
    held_back(
        "200 #1 $aBanks$bIain M.$f1954-2013\n500 #1 $5f$aBanks$bIain",
        "a,person,\"Banks, Iain\",,1954,2013\n",
        "pseudonym",
    );
    held_back(
        "200 #1 $aГрим$bЯкоб$f1785-1863\n400 #1 $aГрим$bВилхелм",
        "a,person,Vilhelm Grim,,1785,1863\n",
        "pseudonym",
    );
    let both = library(&[
        "200 #0 $aЕлин Пелин$f1877-1949\n500 #1 $32$5f$aСтоянов$bДимитър",
        "200 #1 $aСтоянов$bДимитър$f1877-1949",
    ]);
    assert_eq!(accepted(&match_table(&both, bearer)), ["2 a"]);
}

#[test]
fn identifiers_confirm_and_forbid() {
    let library = Library::of(
        &[
            marc21(1, "024 7# $a1001$2viaf\n100 1# $aKos, Ana"),
            marc21(2, "024 7# $a1002$2viaf\n100 1# $aZajc, Ivan,$d1900-1980"),
        ]
        .concat(),
    );
    let table = "id,name,born,died,VIAF\nhttps://other.example/a,\"Kos, Ana\",,,1001\nhttps://other.example/b,\"Kos, Ana\",,,\n\
                 https://other.example/c,\"Zajc, Ivan\",1900,1980,1003\n";
    let run = align(&library, "match", &library.file(table), &["--all"]).exits(0);
    assert_eq!(outline(&run), ["1 a accept", "1 b review", "2 c review"]);
    assert!(rows(&run)[2].evidence.contains("identifiers conflict (VIAF 1002, VIAF 1003)"));
}

#[test]
fn a_body_needs_more_than_its_heading() {
    let library = library(&[
        "210 02 $aMestna knjižnica$cKranj\n410 02 $aOsrednja knjižnica",
        "210 12 $aSlavistični kongres$d3$f1992",
    ]);
    let table = "a,body,Mestna knjižnica. Kranj,Osrednja knjižnica,,\nb,body,Mestna knjižnica. Piran,,,\nc,body,\"Slavistični kongres, 3, 1992\",,,\n";
    assert_eq!(accepted(&match_table(&library, table)), ["1 a", "2 c"]);
    held_back(
        "210 02 $aMinistry of Foreign Affairs\n410 02 $aForeign Office",
        "a,body,Ministry of Foreign Affairs,Foreign Office,,\n",
        "general a name",
    );
    held_back("210 02 $aTriglav", "a,body,Triglav,,,\n", "nothing but the heading");
    held_back(
        "210 02 $aDruštvo ljubiteljev Krasa",
        "a,body,Kraško društvo,Društvo ljubiteljev Krasa,,\n",
        "not the same",
    );
    held_back(
        "210 12 $aSlovenski slavistični kongres$d3$f1992",
        "a,body,\"Slovenski slavistični kongres, 4, 1993\",,,\n",
        "not the same",
    );
}

#[test]
fn another_source_is_a_target_and_so_is_the_source_itself() {
    let library = library(&[
        "200 #1 $aВазов$bИван$f1850-1921",
        "200 #1 $aКос$bАна$f1901-1980",
        "200 #1 $aKos$bAna$f1901-1980",
        "200 #1 $aKos$bAna$f1955-",
        "200 #1 $aZajc$bIvan$f1900-\n500 #1 $36$aZajc$bIvan",
        "200 #1 $aZajc$bIvan$cml.$f1900-",
    ]);
    library
        .import_text(&record(9, "200 #1 $aVazov$bIvan$f1850-1921"), &["--source", "lc"])
        .exits(0);
    let run = library.run(&["align", "match", "lc"]).exits(0);
    assert_eq!(outline(&run), ["1 https://names.example.org/id/lc/9 accept"]);
    for command in [&["align", "duplicates"][..], &["align", "match", "auth"]] {
        assert_eq!(outline(&library.run(command).exits(0)), ["2 3 accept"]);
    }
    library.run(&["align", "match", "gnd"]).exits(2).says("none of the sources (auth, lc)");
}

#[test]
fn a_table_that_would_be_misread_is_refused() {
    let library = library(&["200 #1 $aВазов$bИван$f1850-1921"]);
    let run = |bytes: &[u8], flags| align(&library, "match", &library.file(bytes), flags);
    let table = format!("{HEADER}https://other.example/a,person,\"Вазов, Иван\",,1850,1921\n");
    let legacy = encoding_rs::WINDOWS_1251.encode(&table).0;
    assert_eq!(run(&legacy, &[]).exits(2).says("line 2: the text is not UTF-8").stdout, "");
    assert_eq!(accepted(&run(&legacy, &["--encoding", "windows-1251"]).exits(0)), ["1 a"]);
    run(table.replace('"', "").as_bytes(), &[]).exits(2).says("line 2: more cells than the header");
    run(b"a,b\n1,2\n", &[]).exits(2).says("expected the columns id and name");
}
