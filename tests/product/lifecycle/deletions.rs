//! OAI-PMH deletions, and harvests that are unfinished or empty.

use nomina::store::Standing::{Deleted, Live, Unknown};

use crate::support::Library;
use crate::support::harvests::{deletion, item, oai_page, sru_page};
use crate::support::records::{person, publication};

fn someone(number: u32) -> String {
    person(number, &format!("200 #1 $aHribar{number}$bNeža"))
}

fn book(number: u32) -> String {
    publication(number, "200 0# $aPlanine")
}

fn delete(library: &Library, identifier: &str) -> crate::support::Run {
    library.import_text(&oai_page(&deletion(identifier, "2021-06-01")), &[])
}

#[test]
fn a_deletion_reaches_the_record_that_came_under_its_identifier() {
    let library = Library::of(&oai_page(
        &[
            item("oai:a.example:8", "2021-01-01", &someone(3)),
            item("oai:a.example:9", "2021-01-01", &someone(8)),
            item("oai:b.example:3", "2021-01-01", &book(3)),
        ]
        .concat(),
    ));
    delete(&library, "oai:b.example:3").exits(0);
    assert_eq!(["3", "bib/3"].map(|name| library.standing(name)), [Live, Deleted]);
    delete(&library, "oai:a.example:8").exits(0);
    assert_eq!(["3", "8"].map(|name| library.standing(name)), [Deleted, Live]);
    assert!(library.history("8").contains("oai:a.example:9"));
    delete(&library, "oai:c.example:8").exits(0).says("auth/8 came under oai:a.example:9");
    assert_eq!(library.standing("8"), Live);
}

#[test]
fn a_number_serves_only_where_one_record_fits() {
    let library = Library::of(&(someone(1) + &someone(2) + &book(2)));
    delete(&library, "oai:a.example:2").exits(1).says("auth/2 and auth/bib/2");
    delete(&library, "oai:a.example:40").exits(0).says("oai:a.example:40 retires nothing");
    delete(&library, "oai:a.example:1").exits(0);
    assert_eq!(
        ["1", "2", "bib/2", "40"].map(|name| library.standing(name)),
        [Deleted, Live, Live, Unknown]
    );
    library.import_text(&someone(40), &[]).exits(0);
    assert_eq!(library.standing("40"), Live);
}

#[test]
fn a_repository_of_publications_deletes_no_person() {
    let library = Library::of(&someone(4));
    library.import_text(&oai_page(&item("oai:a.example:9", "2021-01-01", &book(9))), &[]).exits(0);
    delete(&library, "oai:a.example:4").exits(0).says("retires nothing");
    assert_eq!(library.standing("4"), Live);
}

#[test]
fn datestamps_decide_in_whatever_order_the_pages_come() {
    let pages = [
        item("oai:a.example:x", "2021-01-01", &someone(1))
            + &item("oai:a.example:y", "2021-01-01", &someone(2)),
        deletion("oai:a.example:x", "2021-02-01") + &deletion("oai:a.example:y", "2021-02-01"),
        item("oai:a.example:y", "2021-03-01", &someone(2)),
    ]
    .map(|content| oai_page(&content));
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [2, 1, 0]] {
        let (one_by_one, at_once) =
            (Library::new(), Library::of(&order.map(|at| &*pages[at]).concat()));
        for at in order {
            one_by_one.import_text(&pages[at], &[]).exits(0);
        }
        for library in [one_by_one, at_once] {
            assert_eq!(["1", "2"].map(|name| library.standing(name)), [Deleted, Live], "{order:?}");
            assert_eq!(library.label("1"), "Hribar1, Neža");
        }
    }
}

#[test]
fn an_unfinished_harvest_retires_nothing_even_by_force() {
    let records: Vec<String> = (1..=12).map(someone).collect();
    let library = Library::of(&records.concat());
    let page = |numbers: std::ops::RangeInclusive<u32>, token: &str| {
        let items = numbers.map(|n| item(&format!("oai:a.example:{n}"), "2021-01-01", &someone(n)));
        oai_page(&format!("{}{token}", items.collect::<String>()))
    };
    let opening = page(1..=6, "<resumptionToken>more</resumptionToken>");
    let sru_opening = sru_page(11, 1, &records[..6], "");
    for unfinished in [opening.clone(), sru_opening.clone(), sru_opening.clone() + &sru_opening] {
        library.import_text(&unfinished, &["--full", "--force"]).exits(1).says("unfinished");
        assert_eq!(library.standing("12"), Live);
    }
    for whole in [
        [page(7..=11, "<resumptionToken/>"), opening],
        [sru_page(11, 7, &records[6..11], ""), sru_opening],
    ] {
        library.import_text(&records[11], &[]).exits(0);
        library.import(&whole.map(|page| library.file(page)), &["--full"]).exits(0);
        assert_eq!(library.standing("12"), Deleted);
    }
}

#[test]
fn a_quiet_day_and_a_remark_are_no_errors() {
    let library = Library::of(&someone(1));
    let error = |code: &str| format!("<OAI-PMH><error code='{code}'>Sorry</error></OAI-PMH>");
    for quiet in [error("noRecordsMatch"), oai_page(""), sru_page(0, 1, &[], "")] {
        library
            .import_text(&quiet, &["--strict", "--full", "--force"])
            .exits(0)
            .says("0 records read");
    }
    assert_eq!(library.standing("1"), Live);
    let diagnostic =
        "<s:diagnostics><diagnostic><message>No sorting</message></diagnostic></s:diagnostics>";
    library
        .import_text(&sru_page(1, 1, &[someone(2)], diagnostic), &["--strict"])
        .exits(0)
        .says("No sorting");
    for failure in [error("badArgument"), sru_page(0, 1, &[], diagnostic)] {
        library.import_text(&failure, &[]).exits(2);
    }
}

#[test]
fn an_older_page_under_a_former_identifier_replaces_nothing() {
    let page = |identifier, day, name: &str| {
        oai_page(&item(identifier, day, &super::marc21(1, 'n', &format!("100 1# $a{name}"))))
    };
    let library = Library::of(&page("oai:a.example:new", "2021-02-01", "Potok, Iva Ana"));
    library.import_text(&page("oai:a.example:old", "2021-01-01", "Potok, Iva"), &[]).exits(0);
    assert_eq!(library.label("1"), "Potok, Iva Ana");
}
