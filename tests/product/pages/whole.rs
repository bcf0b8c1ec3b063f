//! One entity on one page, from however many records.

use super::{lacks, page, shows};
use crate::support::records::{body, person, publication, record, retired};
use crate::support::{BASE, Library, Server, eventually};

/// The text of a page's article without its pictures, with a bar after each item of a list.
fn words(server: &Server, path: &str) -> String {
    let html = page(server, &format!("/doc/auth/{path}"), 200);
    let article = html.split_once("<article>").unwrap().1.split_once("</article>").unwrap().0;
    let unseen = regex::Regex::new("(?s)<figure.*?</figure>|<[^>]*>").unwrap();
    let text = unseen.replace_all(&article.replace("</li>", " | "), " ").into_owned();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

const FIRST: &str = "190 11 $a1820\n200 #1 $aLipar$bNeža$f1820-1890\n400 #0 $5e$aSinica\n400 #1 $aLipar$bAgnes\n\
                     500 #1 $311$5xxxj$aLipar$bTone\n500 #1 $aGaber$bUrh\n700 #1 $32$aЛипар$bНежа$f1820-1890\n810 ## $aOld lexicon";

/// Records 1, 2 and 3 are a chain. Her brother has the records 11 and 12.
fn chain() -> Library {
    Library::of(
        &[
            person(1, FIRST),
            person(
                2,
                "190 11 $a1820$b03$c04\n200 #1 $aЛипар$bНежа$f1820-1890\n400 #0 $aSinica\n400 #1 $aLipar$bAgnes\n\
                 500 #1 $312$5xxxj$aЛипар$bТоне\n500 #1 $aGaber$bUrh\n810 ## $aOld lexicon\n830 ## $aStaff only",
            ),
            person(
                3,
                "200 #1 $aLipar$bAgnese$f1820-1890\n340 ## $aBeekeeper\n400 #1 $aLiparjeva\n510 02 $321$5xxxl$aDruštvo\n\
                 700 #1 $32$aЛипар$bНежа$f1820-1890\n810 ## $aNew lexicon",
            ),
            person(11, "200 #1 $aLipar$bTone$f1822-1899\n700 #1 $312$aЛипар$bТоне$f1822-1899"),
            person(12, "200 #1 $aЛипар$bТоне$f1822-1899"),
            body(21, "210 02 $aDruštvo"),
            publication(31, "200 0# $aPanj\n700 #1 $33$aLipar$bAgnese$4070"),
            publication(32, "200 0# $aRoj\n700 #1 $31$aLipar$bNeža$4070\n701 #1 $32$aЛипар$bНежа$4070"),
        ]
        .concat(),
    )
}

#[test]
fn each_record_of_a_chain_shows_everything_once_and_says_whose_it_is() {
    let library = chain();
    let server = library.serve();
    for number in ["1", "2", "3"] {
        let text = words(&server, number);
        for once in [
            "4 March 1820",
            "Beekeeper",
            "Sinica",
            "Lipar, Agnes ",
            "Liparjeva",
            "1822-1899",
            "Gaber, Urh",
            "Društvo",
            "Panj",
            "Roj",
            "Old lexicon",
            "New lexicon",
        ] {
            assert_eq!(text.matches(once).count(), 1, "{once} in {number}: {text}");
        }
        lacks(&text, &["Staff only", "birth 1820", "relative", "another record |"]);
        let html = page(&server, &format!("/doc/auth/{number}"), 200);
        let picture = html.split_once("<svg").unwrap().1.split_once("</svg>").unwrap().0;
        assert_eq!(picture.matches("1822-1899</title>").count(), 1, "{picture}");
        shows(picture, &["Društvo", "Gaber, Urh"]);
        lacks(picture, &["/search", "relative"]);
    }
    shows(
        &words(&server, "1"),
        &[
            "4 March 1820 record 2 |",
            "Beekeeper record 3 |",
            "Panj record 3 |",
            "Roj |",
            "Old lexicon |",
        ],
    );
    shows(&words(&server, "3"), &["Old lexicon record 2 record 1 |", "Beekeeper |", "Panj |"]);
    assert_eq!(words(&server, "11").matches("1820-1890").count(), 1);
    lacks(&words(&server, "bib/32"), &["associated"]);
    lacks(&words(&server, "1?version=1"), &["Beekeeper"]);
}

#[test]
fn only_live_parallel_records_are_joined_and_the_living_keep_their_secrets() {
    let library = Library::of(
        &[
            person(1, "200 #1 $aKos$bJan$f1970-\n700 #1 $32$aКос$bЯн$f1970-\n700 #1 $33$aKos$bJ.$f1970-"),
            person(2, "190 11 $a1970$b05$c06\n200 #1 $aКос$bЯн$f1970-\n340 ## $aPrivate life\n400 #0 $aКосчо"),
            retired(3, &[], "200 #1 $aKos$bJ.$f1970-\n400 #0 $aWithdrawn"),
            person(4, "200 #1 $aKos$bJanez$f1970-\n400 #0 $aAligned"),
        ]
        .concat(),
    );
    let sheet = library.file(format!(
        "subject_id\tpredicate_id\tobject_id\tmapping_justification\n{BASE}id/auth/1\towl:sameAs\t{BASE}id/auth/4\tsemapv:ManualMappingCuration\n"
    ));
    library.run(&["align", "apply", sheet.to_str().unwrap()]).exits(0);
    let server = library.serve();
    let text = words(&server, "1");
    shows(&text, &["Косчо record 2", "the same in another record", "Kos, Janez"]);
    lacks(&text, &["Private life", "May", "Withdrawn", "Aligned"]);
}

#[test]
fn a_page_is_new_when_its_parallel_record_is() {
    let library = chain();
    let server = library.serve();
    let before = server.get("/doc/auth/3", "text/html");
    let status = |name, validator| {
        let headers = [("Accept", "text/html"), (name, &before.header(validator))];
        server.request("GET", "/doc/auth/3", &headers, b"").status
    };
    let statuses =
        || [status("If-None-Match", "etag"), status("If-Modified-Since", "last-modified")];
    assert_eq!(statuses(), [304, 304]);
    let modified = httpdate::parse_http_date(&before.header("last-modified")).unwrap();
    eventually("the next second begins", || modified.elapsed().is_ok_and(|it| it.as_secs() > 0));
    library.import_text(&person(1, &format!("{FIRST}\n810 ## $aA letter")), &[]).exits(0);
    assert_eq!(statuses(), [200, 200]);
}

#[test]
fn a_very_long_list_names_a_member_with_two_records_once() {
    let member = |at, name: &str, more: &str| {
        person(at, &format!("200 #1 $a{name}$f1800-1850\n510 02 $31$5xxxl$aZbor{more}"))
    };
    let mut records =
        body(1, "210 02 $aZbor") + &member(2, "Vran", "\n700 #1 $3600$aВран$f1800-1850");
    records.extend((3..600).map(|at| member(at, &format!("Pevec {at}"), "")));
    let library = Library::of(&(records + &member(600, "Вран", "")));
    let server = library.serve();
    let all: String =
        (1..=24).map(|at| words(&server, &format!("1?list=hasMember&page={at}"))).collect();
    assert_eq!(all.matches("1800-1850").count(), 598);
}

#[test]
fn a_work_and_its_author_reach_the_editions_through_the_expressions() {
    let library = Library::of(
        &[
            person(1, "200 #1 $aLipar$bNeža"),
            record(2, 'h', "241 ## $31$aLipar, Neža$tČebele"),
            record(3, 'h', "242 ## $32$aLipar, Neža$tČebele$mEnglish"),
            publication(4, "200 0# $aBees\n210 ## $cHive Press$d1901\n507 0# $33$aČebele$mEnglish"),
            publication(
                5,
                "200 0# $aČebele moje\n506 0# $32$aČebele\n700 #1 $31$aLipar$bNeža$4070",
            ),
            publication(6, "200 0# $aWasps"),
        ]
        .concat(),
    );
    let server = library.serve();
    for number in ["1", "2"] {
        let text = words(&server, number);
        shows(&text, &["Bees Hive Press · 1901 · "]);
        assert_eq!(text.matches("Čebele moje").count(), 1, "{text}");
        lacks(&text, &["Wasps"]);
    }
}
