//! Erasure takes all of one person, and nothing of anybody else.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use nomina::store::Directory;
use nomina::store::Standing::{Erased, Live};

use super::marc21;
use crate::support::records::{person, publication, retired};
use crate::support::{BASE, Library, Run};

const VIDA: &str = "200 #1 $aČuk$bVida Marija$f1979-\n400 #1 $5k$aRak$bVida";
const LINK: &str = "700 #1 $31$aČuk$bVida Marija$f1979-$4070";

fn book(number: u32, title_and_names: &str, links: &str) -> String {
    publication(number, &format!("200 0# $a{title_and_names}\n{links}"))
}

#[test]
fn every_form_goes_from_linking_records_now_and_in_later_imports() {
    let forms = ["VIDA ČUK", "Rak, Vida", "V. M. Čuk", "Вида Чук"];
    let books = |first: u32| -> String {
        let names = |form| format!("Čukova vas$f{form}, Vida Čukec in Bor Čuk");
        (first..)
            .zip(forms)
            .map(|(n, form)| book(n, &names(form), &format!("{LINK}\n702 #1 $aČuk$bVida$4440")))
            .collect()
    };
    let library = Library::of(&(person(1, VIDA) + &books(11)));
    let shown = library.run(&["erase", "1", "--dry-run"]).exits(0);
    shown
        .says("Čuk, Vida Marija, 1979-")
        .says("- 200 0# $aČukova vas$fVIDA ČUK, ")
        .says("+ 200 0# $aČukova vas$f[erased], ");
    library.run(&["erase", "1"]).exits(0);
    library.import_text(&(books(11) + &books(21)), &[]).exits(0).says("4 new, 4 unchanged");
    for number in (11..15).chain(21..25) {
        let history = library.history(&format!("bib/{number}"));
        assert!(
            history.contains("$aČukova vas$f[erased], Vida Čukec in Bor Čuk\n")
                && !history.contains("+ 70"),
            "{history}"
        );
    }
}

#[test]
fn what_is_doubtful_is_left_and_listed() {
    let library = Library::of(
        &[
            person(1, VIDA),
            person(2, "200 #1 $aČuk$bVinko$f1901-1970"),
            retired(3, &[1], "200 #1 $aDolar$bBine$f1801-1870"),
            book(11, "Pisma Vide Čuk", LINK),
            book(12, "Ptice$fV. Čuk", &format!("{LINK}\n701 #1 $32$aČuk$bVinko$f1901-1970$4070")),
            book(13, "Reke$fAda Breg", "700 #1 $31$aBreg$bAda$f1840-1900$4070"),
            book(14, "Gore$fВИДА РАК", "700 #1 $aRak$bVida$4070"),
            book(15, "Rakci in čuki$fVinko Čuk", "700 #1 $32$aČuk$bVinko$f1901-1970$4070"),
        ]
        .concat(),
    );
    library.import_text(&person(6, "200 #1 $aCuckoo"), &["--source", "partner"]).exits(0);
    library.align("partner/6", &format!("{BASE}id/auth/1"));
    library
        .import_text(
            &(person(7, "200 #1 $aLog\nVida Čuk, Pot 3") + &person(8, "200 #1 $aBreg")),
            &[],
        )
        .exits(1);
    fs::write(library.data().join("todo.md"), "Ring Vida Rak\n").unwrap();
    let bystanders = || ["2", "bib/13", "bib/14", "bib/15"].map(|name| library.history(name));
    let before = bystanders();
    let listed = library.run(&["erase", "1"]).exits(0).stdout;
    let left = listed
        .lines()
        .filter(|line| line.ends_with("was left"))
        .map(|line| line.split('\t').next().unwrap());
    let left: std::collections::BTreeSet<&str> = left.collect();
    let file = library.data().join("todo.md");
    let expected = [
        "auth/3",
        "auth/bib/11",
        "auth/bib/12",
        "auth/bib/13",
        "auth/bib/14",
        "partner/6",
        "7",
        file.to_str().unwrap(),
    ];
    assert_eq!(left, expected.into(), "{listed}");
    assert!(
        library.history("bib/12").contains("$fV. Čuk") && library.label("3").starts_with("Dolar")
    );
    // To erase again, or to import the same again, takes no more.
    library.run(&["erase", "1"]).exits(0);
    library
        .import_text(&book(13, "Reke$fAda Breg", "700 #1 $31$aBreg$bAda$f1840-1900$4070"), &[])
        .says("1 unchanged");
    assert_eq!(bystanders(), before);
}

#[test]
fn a_namesake_neither_loses_links_nor_gains_the_erased_ones() {
    let name = "100 1# $aRak, Vida";
    let spouse = |number, own: &str| {
        marc21(number, 'n', &format!("100 1# $a{own}\n500 1# $wr$iSpouse:$aRak, Vida"))
    };
    let present =
        Library::of(&(marc21(1, 'n', name) + &marc21(2, 'n', name) + &spouse(3, "Log, Bor")));
    present.run(&["erase", "1"]).exits(0);
    assert!(
        !present.publishes(&format!("hasSpouse> <{BASE}id/auth/2>"))
            && present.standing("2") == Live
    );

    let earlier = marc21(1, 'n', name) + &spouse(3, "Log, Bor");
    let future = Library::of(&earlier);
    future.run(&["erase", "1"]).exits(0);
    future.import_text(&spouse(4, "Breg, Jan"), &[]).exits(0).says("If it means a namesake");
    assert!(!future.publishes("Rak"));
    let later = marc21(5, 'n', "100 1# $aRak, Vida.$tPesmi")
        + &spouse(4, "Breg, Jan")
        + &marc21(2, 'n', name);
    future.import_text(&(later + &earlier), &[]).exits(0).says("unless it is a namesake");
    let married = |number: u32| {
        future.publishes(&format!("auth/{number}> <{BASE}ontology#hasSpouse> <{BASE}id/auth/2>"))
    };
    assert_eq!(
        (married(4), married(3), future.standing("5"), future.standing("1")),
        (true, false, Live, Erased)
    );
}

#[test]
fn somebody_without_a_record_can_be_erased() {
    let records = [
        person(1, "200 #1 $aLog$bBor\n300 0# $aFather of Vida Rak\n500 #1 $5xxxg$aRak$bVida\n500 #1 $5xxxg$aLog$bEla"),
        person(2, "200 #1 $aBreg$bAda\n500 #1 $5z$aRak$bVida"),
        book(11, "Reke$fAnte Most", "700 #1 $377$aMost$bAnte$4070"),
    ]
    .concat();
    let library = Library::of(&records);
    let stub = library
        .triples()
        .into_iter()
        .find(|triple| triple.contains("auth/1#stub") && triple.contains("\"Rak, Vida\""));
    let stub = stub.unwrap().split(['<', '>']).nth(1).unwrap().to_owned();
    library
        .run(&["erase", &format!("{BASE}id/auth/1#stub-000000000000")])
        .exits(2)
        .says("not the stub");
    let listed = library.run(&["erase", &stub]).exits(0).stdout;
    assert!(
        listed.contains("auth/1\tlink removed") && listed.contains("auth/2\thas the name"),
        "{listed}"
    );
    library.run(&["erase", "77"]).exits(0).says("Most, Ante");
    library.import_text(&records, &[]).exits(0).says("3 unchanged");
    let father = library.history("1");
    assert!(
        !father.contains("Rak")
            && father.contains("Father of [erased]")
            && father.contains("$aLog$bEla"),
        "{father}"
    );
    assert!(library.history("2").contains("$aRak$bVida") && !library.publishes("Most"));
    assert_eq!(["1", "77"].map(|name| library.standing(name)), [Live, Erased]);
}

#[test]
fn a_new_number_does_not_bring_anybody_back() {
    let library = Library::of(&marc21(1, 'n', "003 SI-1\n100 1# $aRak, Vida,$d1979-"));
    library.run(&["erase", "1"]).exits(0);
    let records = [
        marc21(90, 'n', "003 SI-2\n100 1# $aLog, Bor\n500 1# $aRak, V.$0(SI-2)91"),
        marc21(91, 'n', "003 SI-2\n035 ## $a(SI-1)1\n100 1# $aRak, V."),
        marc21(92, 'n', "003 SI-2\n035 ## $a(OCoLC)1\n100 1# $aBreg, Ada"),
    ];
    library.import_text(&records.concat(), &[]).exits(0).says("1 erased");
    library.import_text(&marc21(91, 'c', "100 1# $aRak, Vida"), &[]).exits(0).says("1 erased");
    let renamed = marc21(93, 'n', "003 SI-1\n035 ## $z(SI-1)1\n100 1# $aJavor, Mica");
    library.import_text(&renamed, &[]).exits(1).says("nomina erase auth/93");
    assert!(
        !library.publishes("Rak")
            && !library.publishes("Javor")
            && !library.history("90").contains("Rak")
    );
    assert_eq!(["90", "91", "92"].map(|name| library.standing(name)), [Live, Erased, Live]);
}

#[test]
fn erasures_are_listed_and_applied_to_a_restored_backup() {
    let library = Library::of(&(person(1, VIDA) + &book(11, "Reke$fVida Rak", LINK)));
    let backup = library.path("backup");
    let backup = backup.to_str().unwrap();
    library.run(&["backup", backup]).exits(0);
    let newcomer = person(2, "200 #1 $aMost$bAnte");
    library.import_text(&newcomer, &[]).exits(0);
    for number in ["1", "2"] {
        library.run(&["erase", number]).exits(0);
    }
    let listed = library.run(&["erasures"]).exits(0).stdout;
    assert!(
        listed.starts_with("1\t20") && listed.ends_with("\tauth/2\n") && !listed.contains("Vida"),
        "{listed}"
    );
    let saved = library.file(library.run(&["erasures", "--hashes"]).exits(0).stdout);
    let (at_once, afterwards) = (Library::new(), Library::new());
    at_once.run(&["restore", backup, "--erasures", library.data().to_str().unwrap()]).exits(0);
    afterwards.run(&["restore", backup]).exits(0).says("erased after the backup");
    for outcome in ["2 erasure(s) applied", "2 already in force"] {
        afterwards.run(&["erasures", "--apply", saved.to_str().unwrap()]).exits(0).says(outcome);
    }
    for restored in [at_once, afterwards] {
        assert_eq!(
            (restored.triples(), &restored.run(&["erasures"]).stdout),
            (library.triples(), &listed)
        );
        restored.import_text(&newcomer, &[]).exits(0).says("1 erased");
    }
}

#[test]
fn it_says_what_it_waits_for_and_clears_journals() {
    let library = Library::of(&person(1, VIDA));
    let journal = library.data().join("align-0123456789abcdef.resume");
    fs::write(&journal, "Vida Rak").unwrap();
    let directory = Directory::open(library.data()).unwrap();
    let (lock, reader) = (directory.lock().unwrap(), directory.view().unwrap());
    let mut erase = library.command(&["erase", "1"]);
    let mut erase =
        erase.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(erase.stderr.take().unwrap()).lines().map_while(Result::ok);
    assert!(said.any(|line| line.contains(&format!("(process {})", std::process::id()))));
    drop(lock);
    assert!(said.any(|line| line.contains("waiting for an export")));
    drop(reader);
    assert!(erase.wait().unwrap().success() && !journal.exists());
}

#[test]
fn on_a_terminal_it_asks_first() {
    if Command::new("script").arg("--version").output().is_err() {
        return eprintln!("skipped: util-linux's script is needed for a terminal");
    }
    let library = Library::of(&person(1, VIDA));
    for (answer, code, standing) in [("\n", 2, Live), ("y\n", 0, Erased)] {
        let mut script = Command::new("script");
        script.args(["-qec", "\"$NOMINA\" erase 1 --data \"$DATA\"", "/dev/null"]);
        script.env("NOMINA", env!("CARGO_BIN_EXE_nomina")).env("DATA", library.data());
        let screen =
            Run::of(script.stdin(fs::File::open(library.file(answer)).unwrap())).exits(code).stdout;
        assert!(screen.contains("Čuk, Vida Marija") && screen.contains("[y/N]"), "{screen}");
        assert_eq!(library.standing("1"), standing);
    }
}

#[test]
fn links_by_researcher_code_and_by_kohas_number_are_kept_out_too() {
    let library = Library::of(&person(1, "200 #1 $aRak$bVida$r01234"));
    library.run(&["erase", "1"]).exits(0);
    let links = ["$aRak$bVida$701234", "$aRak$bVida$91", "$aLog$bEla$91", "$aRak$bVida$704321"];
    let books: String =
        (1..).zip(links).map(|(n, link)| book(n, "Reke", &format!("700 #1 {link}$4070"))).collect();
    library.import_text(&books, &[]).exits(0);
    let is_kept =
        [1, 2, 3, 4].map(|number| library.history(&format!("bib/{number}")).contains("+ 700"));
    assert_eq!(is_kept, [false, false, true, true]);
}

#[test]
fn a_namesake_whom_years_or_a_generation_tell_apart_is_left() {
    let namesakes = [
        "300 ## $aV spomin: Vida Čuk (1901-1977)",
        "300 ## $aGlej Čuk, Vida, 1930–",
        "300 ## $aRisala Vida Čuk ml.",
        "300 ## $aWith Vida Čuk, Jr.",
        "902 #1 $aČuk$bVida$f1901-1977",
    ];
    let herself = "300 ## $aO avtorici: Vida Čuk (1979-)\n300 ## $aPismo: Vida Čuk, 2004";
    let fields = format!("{}\n{herself}\n{LINK}", namesakes.join("\n"));
    let library = Library::of(&(person(1, VIDA) + &book(11, "Rod$fVida Čuk", &fields)));
    let shown = library.run(&["erase", "1"]).exits(0);
    namesakes.iter().fold(shown, |shown, field| shown.says(&format!("    {field}")));
    let undated = fields.replace("$f1979-", "");
    library.import_text(&book(12, "Rod$fVida Čuk", &undated), &[]).exits(0);
    for history in ["bib/11", "bib/12"].map(|name| library.history(name)) {
        for text in namesakes.iter().chain(&["$f[erased]", "[erased] (1979-)", "[erased], 2004"]) {
            assert!(history.contains(text), "{text} in {history}");
        }
    }
}

#[test]
fn a_chinese_name_is_not_cut_out_of_a_longer_one() {
    let link = "700 #1 $31$a王$b伟$f1979-$4070";
    let records = person(1, "200 #1 $a王$b伟$f1979-") + &book(11, "山水$f王伟著$g王伟明译", link);
    let library = Library::of(&records);
    library.run(&["erase", "1"]).exits(0).says("to leave: auth/bib/11");
    let history = library.history("bib/11");
    assert!(history.contains("$f[erased]著$g王伟明译"), "{history}");
}
