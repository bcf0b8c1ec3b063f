//! Searches that no one name answers, and what the reply says of them.

use serde_json::{Value, json};

use super::{Searcher, ask, marc21, numbers, path};
use crate::support::Library;
use crate::support::records::{body, person, publication};

fn library() -> Library {
    Library::of(
        &[
            person(1, "200 #1 $aDrobež$bAnton$f1801-1860\n400 #0 $5e$aPlaninec\n700 #1 $32$aДробеж$bАнтон"),
            person(2, "200 #1 $aДробеж$bАнтон$f1801-1860\n400 #0 $aСкитник"),
            person(3, "200 #1 $aDrobež$bMarija$f1830-1900\n340 ## $aBabica, hči Anton Drobeža, avtorica zbirke Pesmi."),
            body(4, "210 02 $aOsnovna šola Anton Drobež Planinec"),
            body(5, "210 02 $aКрайморски университет\n410 02 $5d$aКМУ"),
            body(6, "210 02 $aКрайморски университет$bКатедра по солници"),
            body(7, "210 02 $aLantern Trust"),
            body(8, "210 02 $aFriends of the Lantern Trust"),
            marc21("9", "100 1# $aHolloway, Edith,$d1880-1950\n374 ## $aActresses"),
            marc21("10", "100 1# $aHolloway, Edith,$d1790-1850\n370 ## $aTruro (England)\n374 ## $aBotanists"),
            marc21("11", "100 1# $aPenhallow, R. T."),
            person(12, "200 #1 $aSkrita$bEva$f1990-\n340 ## $aGoji orhideje."),
            publication(1, "200 0# $aPesmi\n700 #1 $32$aДробеж$bАнтон$4070"),
            publication(2, "200 0# $aPesmi\n700 #1 $33$aDrobež$bMarija$4070"),
            publication(3, "200 0# $aPesmi\n700 #1 $aBrezzapisa$bJan$4070"),
        ]
        .concat(),
    )
}

#[test]
fn a_loosened_search_says_how() {
    let library = library();
    let server = library.serve();
    let without = |words: &[&str]| json!({"how": "left-out", "without": words});
    let how = |how: &str| json!({"how": how, "without": []});
    for (text, found, loosened) in [
        ("Anton Drobež", &["1", "4"][..], Value::Null),
        ("Marija Drobeš", &["3"], how("spelling")),
        ("MarijaDrobež", &["3"], how("spacing")),
        ("Lant Trust", &["7", "8"], how("shortened")),
        ("Robert Thomas Penhallow", &["11"], how("shortened")),
        ("Крайморският университет", &["5", "6"], how("spelling")),
        ("Marija Antonovna Drobež", &["3"], without(&["Antonovna"])),
        ("Д-р Мария Дробеж", &["3"], without(&["Д-р"])),
        ("Marija Drobež 1831", &["3"], without(&["1831"])),
        ("Drobež, Marija, b. 1830", &["3"], without(&["b"])),
        ("Edith Holloway, actress", &["9"], how("combined")),
        ("Holloway botanist Truro", &["10"], how("combined")),
        ("Penhallow sculptor", &["11"], without(&["sculptor"])),
        ("Drobež babica", &["3"], how("combined")),
        ("Anton Drobež, babica", &["1"], without(&["babica"])),
        ("КМУ катедра по солници", &["6"], how("combined")),
        // Another name has all the words, and must not hide the entity.
        ("The Lantern Trust", &["7", "8"], without(&["The"])),
        ("Anton Drobež Planinec", &["1", "4"], how("combined")),
        // The names of parallel records count together.
        ("Planinec Skitnik", &["1"], how("combined")),
        ("Planinec: Pesmi", &["bib/1"], how("combined")),
        ("Marija Drobež, Pesmi", &["bib/2", "3"], how("combined")),
        ("Pesmi by Jan Brezzapisa", &["bib/3"], without(&["by"])),
        ("Drobež, Marija. Pesmi. Ptuj: Mohor", &["bib/2", "3"], without(&["Ptuj", "Mohor"])),
    ] {
        let reply = ask(&server, &[("q", text)]);
        assert_eq!((numbers(&reply), &reply["loosened"]), (found.to_vec(), &loosened), "{text}");
    }
    for stranger in
        ["Peter Drobež", "Q. Drobež", "Lantern Society", "of the in", "actress", "orhideje"]
    {
        assert_eq!(ask(&server, &[("q", stranger), ("kind", "Person")])["total"], 0, "{stranger}");
    }
    let withheld = ask(&server, &[("q", "Eva Skrita orhideje")]);
    assert_eq!(withheld["loosened"], without(&["orhideje"]), "a guess is not confirmed");

    let text = "Marija <Antonovna> Drobež";
    assert!(
        server
            .get(&path("/search", &[("q", text)]), "text/html")
            .text()
            .contains("leaving out: Antonovna.")
    );
    library.run(&["search", text]).exits(0).says("loosened: left out: Antonovna");
    for text in [text, "Marija Drobeš"] {
        assert_eq!(ask(&server, &[("q", text), ("loosen", "false")])["total"], 0);
        library.run(&["search", "--no-loosen", text]).exits(0).says("0 of 0");
    }
}

#[test]
fn the_library_and_reconciliation_leave_no_word_out() {
    let library = library();
    assert!(Searcher::of(&library).find("Marija Antonovna Drobež").is_empty());
    let queries = json!({"q": {"query": "Planinec Skitnik", "properties": [{"pid": "birthYear", "v": 1801}]}});
    let reply =
        library.serve().get(&path("/reconcile", &[("queries", &queries.to_string())]), "*/*");
    let candidates = reply.json()["q"]["result"].as_array().unwrap().clone();
    assert!(candidates.iter().all(|candidate| candidate["match"] == false), "{candidates:?}");
}

#[test]
fn a_numeral_or_an_identifier_is_not_taken_for_another_number() {
    let library = Library::of(
        &[
            marc21("1", "100 0# $aOsric$bVII,$d1401-1460"),
            marc21("2", "100 0# $aOsric$bVIII,$d1431-1493"),
            marc21("3", "100 0# $aТервел$b\u{406}\u{406}\u{406}"),
            marc21("4", "100 1# $aLipov, Vadim Ilich"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    for (text, found) in [
        ("Osric VII", &["1"][..]),
        ("Osric VIII", &["2"]),
        ("Osric VI", &[]),
        ("Osric 8", &["2"]),
        ("Тервел III", &["3"]),
        ("Lipov VI", &["4"]),
        ("Q493", &[]),
    ] {
        assert_eq!(searcher.find(text), found, "{text}");
    }
}

#[test]
fn a_number_that_holds_a_living_persons_birthday_finds_nobody() {
    let numbers = "035 ## $a(EGN)8104071111\n035 ## $z(XX)810407-2222\n035 ## $a(XX)8104083333";
    let library = Library::of(
        &[
            marc21("1", &format!("100 1# $aLiving, Una\n046 ## $f1981-04-07$2edtf\n{numbers}")),
            marc21("2", "100 1# $aYear, Only,$d1981-\n035 ## $a(EGN)8105064444"),
            marc21("3", "100 1# $aYear, Also,$d1981-\n035 ## $a(XX)8105065555"),
            marc21("4", "100 1# $aLate, Ota,$d1981-2011\n035 ## $a(EGN)8105066666"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    for (text, found) in [
        ("8104071111", &[][..]),
        ("(XX)810407-2222", &[]),
        ("8105064444", &[]),
        ("8104083333", &["1"]),
        ("8105065555", &["3"]),
        ("8105066666", &["4"]),
    ] {
        assert_eq!(searcher.find(text), found, "{text}");
    }
}
