//! A repository that misbehaves.

use std::process::Stdio;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::mock::{Repository, error, http};
use super::{harvest, live, named, up_to};
use crate::support::harvests::{deletion, item};
use crate::support::{Library, eventually};

const THIRD_PAGE: &str = "&8+";

/// A library whose harvest of twelve records broke off at the third page.
fn broken_off() -> (Library, Repository) {
    let (library, repository) = (Library::of(&named(40, "Kos")), Repository::of(12));
    repository.misbehave(|query, _| query.contains(THIRD_PAGE).then(|| http("403 No", "")));
    harvest(&library, &repository.url, &["--full", "--force"]).exits(2).says("8 records");
    assert_eq!(live(&library), [40]);
    repository.misbehave(|_, _| None);
    repository.lists_asked();
    (library, repository)
}

#[test]
fn passing_faults_are_outlasted_and_a_wait_is_honoured() {
    let (library, repository) = (Library::new(), Repository::of(20));
    let (mut seen, (times, timed)) = (Vec::new(), mpsc::channel());
    repository.misbehave(move |query, body| {
        let token = query.split_once("Token=0&")?.1.to_owned();
        let _ = (token == "4+").then(|| times.send(Instant::now()));
        let fault = match token.as_str() {
            _ if seen.contains(&token) => return None,
            "4+" => http("503 Busy\r\nRetry-After: 2", ""),
            "8+" => http("200 OK", &body[..body.find("<resumptionToken")?]),
            "12+" => http("200 OK", "<html>Down for maintenance</html>"),
            _ => http("200 OK", body)[..300].to_owned(),
        };
        seen.push(token);
        Some(fault)
    });
    harvest(&library, &repository.url, &[]).exits(0).says("20 records read");
    assert_eq!(live(&library), up_to(20));
    let times: Vec<Instant> = timed.try_iter().collect();
    assert!(times[1] - times[0] >= Duration::from_secs(2));
}

#[test]
fn the_next_harvest_goes_on_and_takes_what_has_changed_meanwhile() {
    let (library, repository) = broken_off();
    repository.change(1, None);
    harvest(&library, &repository.url, &[]).exits(0).says("after 8 records");
    assert_eq!(
        repository.lists_asked(),
        ["resumptionToken=0&8+", "metadataPrefix=marcxml&from=2011-03-02T12:00:00Z"]
    );
    assert_eq!(live(&library), [&up_to(12)[1..], &[40]].concat());
}

#[test]
fn an_expired_token_starts_the_list_over() {
    let (library, repository) = broken_off();
    repository.state().era += 1;
    let mut has_expired = false;
    repository.misbehave(move |query, _| {
        let expires = query.contains("1&8+") && !std::mem::replace(&mut has_expired, true);
        expires.then(|| http("400 Bad Request", &error("badResumptionToken")))
    });
    let run = harvest(&library, &repository.url, &["--full"]).exits(2).says("more than a tenth");
    assert_eq!(run.stderr.matches("starting over").count(), 2);
    harvest(&library, &repository.url, &["--full", "--force"]).exits(0).says("12 records read");
    assert_eq!(live(&library), up_to(12));
}

#[test]
fn a_killed_harvest_is_finished_and_keeps_out_a_second_one() {
    let (library, repository) = (Library::of(&named(40, "Kos")), Repository::of(12));
    repository.misbehave(|query, _| {
        query.contains(THIRD_PAGE).then(|| http("429 Slow\r\nRetry-After: 600", ""))
    });
    let mut first =
        library.command(&["harvest", &repository.url]).stderr(Stdio::null()).spawn().unwrap();
    eventually("it waits", || repository.state().asked.iter().any(|it| it.contains(THIRD_PAGE)));
    let second = harvest(&library, &repository.url, &[]);
    let beside = library.import_text(&named(41, "Zupan"), &[]);
    first.kill().and_then(|()| first.wait()).unwrap();
    second.exits(2).says("is running");
    beside.exits(0);
    repository.misbehave(|_, _| None);
    harvest(&library, &repository.url, &[]).exits(0).says("after 8 records");
    assert_eq!(live(&library), [&up_to(12)[..], &[40, 41]].concat());
}

#[test]
fn an_erasure_clears_the_saved_pages() {
    let (library, repository) = broken_off();
    assert!(library.data().join("harvests").exists());
    library.run(&["erase", "40", "--yes"]).exits(0);
    assert!(!library.data().join("harvests").exists());
    harvest(&library, &repository.url, &[]).exits(0);
    assert_eq!(live(&library), up_to(12));
}

#[test]
fn a_list_that_ends_early_retires_nothing_and_is_asked_for_again() {
    let (library, repository) = (Library::of(&named(12, "Novak")), Repository::of(12));
    repository.misbehave(|query, _| {
        query.contains(THIRD_PAGE).then(|| http("200 OK", &error("noRecordsMatch")))
    });
    harvest(&library, &repository.url, &["--full", "--force"]).exits(1).says("sent 8");
    assert_eq!(live(&library), [&up_to(8)[..], &[12]].concat());
    repository.misbehave(|_, _| None);
    harvest(&library, &repository.url, &[]).exits(0);
    assert_eq!(live(&library), up_to(12));
}

#[test]
fn a_list_that_shifts_while_it_is_read_retires_nothing() {
    let (library, repository) = (Library::new(), Repository::of(12));
    harvest(&library, &repository.url, &[]).exits(0);
    let mut first_page = String::new();
    repository.misbehave(move |query, body| {
        first_page = if query.contains("Prefix") { body.into() } else { first_page.clone() };
        let record = |page: &str| Some(page.split("<record><header>").nth(1)?.to_owned());
        let shifted = body.replace(&record(body)?, &record(&first_page)?);
        query.contains(THIRD_PAGE).then(|| http("200 OK", &shifted))
    });
    harvest(&library, &repository.url, &["--full"]).exits(1).says("changed while it was read");
    assert_eq!(live(&library), up_to(12));
}

#[test]
fn a_record_that_a_shifting_list_skipped_comes_with_the_next_harvest() {
    let (library, repository) = (Library::new(), Repository::of(12));
    let entry = |number: u32| {
        item(&format!("oai:test:{number}"), "2011-03-01T12:00:00Z", &named(number, "Novak"))
    };
    let skipping = move |skipped| {
        move |_: &str, body: &str| Some(http("200 OK", &body.replace(&entry(skipped), &entry(2))))
    };
    repository.misbehave(skipping(5));
    harvest(&library, &repository.url, &[]).exits(0).says("same period again");
    assert!(!live(&library).contains(&5));
    repository.misbehave(skipping(9));
    harvest(&library, &repository.url, &[]).exits(0).says("12 records read");
    assert_eq!(live(&library), up_to(12));
    harvest(&library, &repository.url, &[]).exits(0).says("0 records read");
}

#[test]
fn a_list_without_a_size_that_ends_in_an_error_retires_nothing() {
    let (library, repository) = (Library::of(&named(13, "Novak")), Repository::of(13));
    repository.misbehave(|query, body| {
        let uncounted = body.replace("completeListSize", "other");
        let body = if query.contains("&12+") { error("noRecordsMatch") } else { uncounted };
        Some(http("200 OK", &body))
    });
    harvest(&library, &repository.url, &["--full"]).exits(1).says("ended with noRecordsMatch");
    assert_eq!(live(&library), up_to(13));
    repository.misbehave(|_, _| None);
    harvest(&library, &repository.url, &[]).exits(0).says("13 records read");
}

#[test]
fn between_equal_datestamps_the_repositorys_last_word_counts() {
    let (library, repository) = (Library::new(), Repository::of(2));
    for (is_there, expected) in [(false, 1), (true, 2), (false, 1), (true, 2)] {
        repository.state().records.insert(2, (3, is_there.then(|| "Novak".into())));
        harvest(&library, &repository.url, &[]).exits(0);
        assert_eq!(live(&library), up_to(expected));
    }
}

#[test]
fn a_record_that_moves_to_another_harvested_set_stays() {
    let (library, repository) = (Library::new(), Repository::of(2));
    let (identifier, datestamp) = ("oai:test:2", "2011-03-01T12:00:00Z");
    let (there, gone) =
        (item(identifier, datestamp, &named(2, "Novak")), deletion(identifier, datestamp));
    repository.misbehave(move |query, body| {
        query.contains("set=old").then(|| http("200 OK", &body.replace(&there, &gone)))
    });
    harvest(&library, &repository.url, &["--set", "new", "--set", "old"]).exits(0);
    assert_eq!(live(&library), up_to(2));
}

#[test]
fn a_token_may_be_long_and_in_a_cdata_section() {
    let (library, repository) = (Library::new(), Repository::of(5));
    let tail = format!("0>{}", "x".repeat(5000));
    let token = format!("\n <![CDATA[0&4+{tail}]]>\n");
    repository.misbehave(move |_, body| Some(http("200 OK", &body.replace("0&amp;4+", &token))));
    harvest(&library, &repository.url, &[]).exits(0);
    assert_eq!(repository.lists_asked()[1], format!("resumptionToken=0&4+{tail}"));
}

#[test]
fn lists_without_an_end_are_given_up() {
    let (library, repository) = (Library::new(), Repository::of(12));
    repository.misbehave(|_, body| Some(http("200 OK", &body.replace("&amp;8+", "&amp;0+"))));
    harvest(&library, &repository.url, &[]).exits(2).says("in a circle");
    repository.misbehave(|query, _| {
        query.contains("Token").then(|| http("200 OK", &error("badResumptionToken")))
    });
    harvest(&library, &repository.url, &[]).exits(2).says("badResumptionToken");
    library.run(&["imports"]).exits(2).says("holds no data");
}

#[test]
fn a_false_granularity_and_a_clock_that_goes_back_lose_nothing() {
    let (library, repository) = (Library::new(), Repository::of(2));
    harvest(&library, &repository.url, &[]).exits(0);
    repository.change(3, Some("Kos"));
    repository
        .misbehave(|query, _| query.ends_with('Z').then(|| http("200 OK", &error("badArgument"))));
    harvest(&library, &repository.url, &[]).exits(0);
    assert_eq!(repository.lists_asked().last().unwrap(), "metadataPrefix=marcxml&from=2011-03-02");
    repository.state().day = 0;
    repository.change(4, Some("Zupan"));
    harvest(&library, &repository.url, &[]).exits(0).says("clock has gone back");
    assert_eq!(live(&library), up_to(4));
}

#[test]
fn a_broken_record_holds_up_no_later_harvest() {
    let (library, repository) = (Library::new(), Repository::of(2));
    harvest(&library, &repository.url, &[]).exits(0);
    repository.change(3, Some("Kos"));
    repository.misbehave(|_, body| Some(http("200 OK", &body.replace("Kos", "Kos & Co"))));
    harvest(&library, &repository.url, &[]).exits(1).says("page 1, record 1");
    harvest(&library, &repository.url, &[]).exits(0).says("0 records read");
    assert!(library.run(&["report"]).stdout.contains("page 1, record 1"));
}

#[test]
fn a_redirect_is_followed_only_within_the_host() {
    let (library, old, new) = (Library::new(), Repository::of(0), Repository::of(2));
    for (host, code) in [("localhost", 2), ("127.0.0.1", 0)] {
        let url = new.url.replace("127.0.0.1", host);
        old.misbehave(move |query, _| {
            Some(http(&format!("302 Found\r\nLocation: {url}?{query}"), ""))
        });
        harvest(&library, &old.url, &[]).exits(code);
        assert_eq!(new.state().asked.is_empty(), code == 2);
    }
}

#[test]
fn a_repository_without_marc_says_what_it_has() {
    let (library, repository) = (Library::new(), Repository::of(2));
    repository.misbehave(|_, body| Some(http("200 OK", &body.replace("marcxml", "oai_dc"))));
    harvest(&library, &repository.url, &[]).exits(2).says("only: oai_dc");
}
