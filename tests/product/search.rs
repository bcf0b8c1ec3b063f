//! Finding names as people type them, and the A to Z list.

use std::fs;
use std::path::PathBuf;

use nomina::frad::EntityClass;
use nomina::search::{Filters, Index, NameKind, Place, Request};
use nomina::store::Directory;
use serde_json::json;

use crate::support::records::{body, person, publication, retired};
use crate::support::{BASE, Library};

struct Searcher {
    directory: Directory,
    index: Index,
}

impl Searcher {
    fn of(library: &Library) -> Self {
        let directory = Directory::open(library.data()).unwrap();
        Self { index: Index::open(&directory), directory }
    }

    fn filtered(&self, text: &str, filters: Filters) -> Vec<String> {
        let request = Request { text: text.to_owned(), filters, offset: 0, limit: 100 };
        let results = self.index.search(&self.directory.view().unwrap(), &request).unwrap();
        assert_eq!(results.total, results.hits.len(), "{text}");
        results
            .hits
            .iter()
            .map(|hit| hit.address.as_str().trim_start_matches("auth/").to_owned())
            .collect()
    }

    fn find(&self, text: &str) -> Vec<String> {
        self.filtered(text, Filters::default())
    }
}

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

#[test]
fn filters_and_identifiers_choose() {
    let library = Library::of(
        &[
            person(1, "101 ## $aslv\n102 ## $asvn\n200 #1 $aNovak$bAna$f1801-1850"),
            person(2, "010 ## $a0000000218250097\n101 ## $ahrv\n102 ## $ahrv\n200 #1 $aNovak$bAna$f1901-1950"),
            body(3, "102 ## $asvn\n210 02 $aNovak in sinovi"),
        ]
        .concat(),
    );
    let searcher = Searcher::of(&library);
    let none = Filters::default;
    assert_eq!(
        searcher.filtered("novak", Filters { classes: vec![EntityClass::CorporateBody], ..none() }),
        ["3"]
    );
    assert_eq!(
        searcher.filtered("novak", Filters { country: Some("si".into()), ..none() }),
        ["1", "3"]
    );
    assert_eq!(searcher.filtered("", Filters { language: Some("hrv".into()), ..none() }), ["2"]);
    assert_eq!(
        searcher.filtered("novak", Filters { from: Some(1840), to: Some(1900), ..none() }),
        ["1"]
    );
    for spelling in
        ["0000 0002 1825 0097", "ISNI: 0000000218250097", "https://isni.org/isni/0000000218250097"]
    {
        assert_eq!(searcher.find(spelling), ["2"], "{spelling}");
    }
}

#[test]
fn an_open_index_follows_changes_merges_and_erasure() {
    let named = |surname| format!("200 #1 $a{surname}$bAna");
    let library = Library::of(
        &[(1, "Quixotova"), (2, "Zupan"), (3, "Golob")]
            .map(|(at, name)| person(at, &named(name)))
            .concat(),
    );
    let searcher = Searcher::of(&library);
    assert_eq!(searcher.find("Quixotova"), ["1"]);

    library.import_text(&retired(1, &[2], &named("Quixotova")), &[]).exits(0);
    assert_eq!(searcher.find("Quixotova"), ["2"]);
    library
        .import_text(&(retired(2, &[3], &named("Zupan")) + &person(3, &named("Vidmar"))), &[])
        .exits(0);
    assert_eq!(searcher.find("Quixotova"), ["3"]);
    assert_eq!(searcher.find("Ana"), ["3"]);
    assert!(searcher.find("Golob").is_empty());

    let on_disk = || {
        let files = walkdir::WalkDir::new(library.data().join("search")).into_iter().flatten();
        files
            .filter_map(|file| fs::read(file.path()).ok())
            .any(|bytes| bytes.windows(6).any(|part| part == b"Vidmar"))
    };
    assert!(on_disk());
    library.run(&["erase", "3"]).exits(0);
    assert!(searcher.find("Vidmar").is_empty());
    assert!(!on_disk());
}

fn index_folder(library: &Library) -> PathBuf {
    let entries = fs::read_dir(library.data().join("search")).unwrap();
    entries.map(|entry| entry.unwrap().path()).find(|path| path.is_dir()).unwrap()
}

#[test]
fn a_commit_that_was_cut_short_is_made_again() {
    let library = Library::of(&(person(1, "200 #1 $aGolob") + &person(2, "200 #1 $aZupan")));
    let folder = index_folder(&library);
    let (meta, head) = (folder.join("meta.json"), folder.join("head.json"));
    let old_meta = fs::read(&meta).unwrap();
    // A writer takes the seals off the head before it changes any file.
    let mut unsealed: serde_json::Value =
        serde_json::from_slice(&fs::read(&head).unwrap()).unwrap();
    unsealed["seals"] = serde_json::json!([]);
    library.import_text(&person(1, "200 #1 $aVidmar"), &[]).exits(0);
    fs::write(meta, old_meta).unwrap();
    fs::write(head, unsealed.to_string()).unwrap();

    assert!(library.run(&["search", "Vidmar"]).exits(0).stdout.contains("auth/1"));
    assert_eq!(index_folder(&library), folder, "the index was not built anew");
}

#[test]
fn a_damaged_index_is_replaced_by_the_next_import() {
    let library = Library::of(&person(1, "200 #1 $aGolob"));
    fs::write(index_folder(&library).join("meta.json"), "{").unwrap();
    library.import_text(&person(2, "200 #1 $aVidmar"), &[]).exits(0);
    let searcher = Searcher::of(&library);
    assert_eq!([searcher.find("Golob"), searcher.find("Vidmar")], [["1"], ["2"]]);
}

#[test]
fn the_list_pages_both_ways_in_the_chosen_alphabet() {
    let library = Library::of(
        &(person(1, "200 #1 $aČop$bMatija\n400 #1 $aTschop$bMatthias") + &body(2, "210 02 $aCvet")),
    );
    library
        .import_text(&(person(3, "200 #1 $aDolar$bAna") + &person(4, "200 #1 $aDolar$bAna")), &[])
        .exits(0);
    let searcher = Searcher::of(&library);
    let browse =
        |place| searcher.index.browse(&searcher.directory.view().unwrap(), &place, &[], 3).unwrap();
    let names = |listing: &nomina::search::Listing| -> Vec<String> {
        listing.entries.iter().map(|hit| hit.matched.value.clone()).collect()
    };

    let first = browse(Place::From(String::new()));
    assert_eq!(names(&first), ["Čop, Matija", "Cvet", "Dolar, Ana"]);
    let second = browse(Place::After(first.next.clone().unwrap()));
    assert_eq!(names(&second), ["Dolar, Ana", "Tschop, Matthias"]);
    assert_eq!(
        (second.entries[1].kind, second.entries[1].label.value.as_str()),
        (NameKind::Variant, "Čop, Matija")
    );
    assert!(first.previous.is_none() && second.next.is_none());
    assert_eq!(browse(Place::Before(second.previous.unwrap())).entries, first.entries);
    assert_eq!(searcher.index.letters().unwrap(), ["C", "D", "T"]);

    library.set("collation = 'sl'");
    library.run(&["search", "Dolar"]).exits(0);
    assert_eq!(names(&browse(Place::From("c".into()))), ["Cvet", "Čop, Matija", "Dolar, Ana"]);
    assert_eq!(searcher.index.letters().unwrap(), ["C", "Č", "D", "T"]);
}

#[test]
fn the_server_and_the_command_say_which_name_matched() {
    let library = Library::of(&person(5, "200 #1 $aBor$bMatej\n400 #1 $5f$aPavšič$bVladimir"));
    let server = library.serve();
    let expected = json!({"total": 1, "results": [{
        "id": format!("{BASE}id/auth/5"), "label": "Bor, Matej", "type": "Person", "page": "/id/auth/5",
        "matched": {"name": "Pavšič, Vladimir", "kind": "variant"},
    }]});
    assert_eq!(server.get("/search?q=pavsic", "application/json").json(), expected);
    let printed = library.run(&["search", "pavsic"]).exits(0).stdout;
    assert_eq!(
        printed,
        format!("{BASE}id/auth/5\tPerson\tBor, Matej\tvariant: Pavšič, Vladimir\n")
    );

    assert_eq!(server.get("/search?q=bor&offset=18446744073709551615", "text/html").status, 200);
    assert_eq!(
        server.get(&format!("/search?q={}", "%D0%AA%D0%B3+a+".repeat(900)), "*/*").json()["total"],
        0
    );
    for bad in ["/search?kind=Dragon", "/search?from=soon", "/browse?after=%D0%96z"] {
        assert_eq!(server.get(bad, "*/*").status, 400, "{bad}");
    }
}
