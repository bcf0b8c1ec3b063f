//! `align match` against a reconciliation service: another Nomina, or a mock on loopback.

use std::net::TcpListener;
use std::sync::Mutex;
use std::time::Duration;

use serde_json::{Value, json};

use super::mock::{Mock, ok};
use super::{library, outline, record};
use crate::support::{Library, Run};

const PEOPLE: [&str; 3] = [
    "200 #1 $aKos$bAna$f1901-1980",
    "200 #1 $aZajc$bIvan$f1907-1980",
    "200 #1 $aVolk$bEva$f1908-1980",
];

/// Claims a match for everyone, born in 1901.
fn candidates(batch: &Value) -> Value {
    let result = |(key, query): (&String, &Value)| {
        let name = query["query"].as_str().unwrap();
        let candidate = json!({ "id": name[..3], "name": format!("{name} (1901-1980)"), "score": 100, "match": true });
        (key.clone(), json!({ "result": [candidate] }))
    };
    batch.as_object().unwrap().iter().map(result).collect()
}

const ALL: [&str; 3] = ["1 Kos accept", "2 Zaj review", "3 Vol review"];

#[test]
fn one_nomina_aligns_against_another() {
    let theirs = Library::new();
    let records = [
        record(11, "200 #1 $aVazov$bIvan$f1850-1921"),
        record(12, "200 #1 $aVazov$bIvan$f1950-"),
        record(13, "120 ## $bb\n200 #1 $aKos$bAna$f1901-1980"),
        record(14, "200 #1 $aBanks$bIain M.$f1954-2013\n500 #1 $5f$aBanks$bIain"),
        record(15, "210 02 $aMatica srpska$cNovi Sad\n410 02 $aBačko čitalište"),
    ];
    Run::of(
        theirs
            .command(&["import", "--base", "https://other.example/"])
            .arg(theirs.file(records.concat())),
    )
    .exits(0);
    let server = theirs.serve();
    let ours = library(&[
        "200 #1 $aВазов$bИван Минчов$f1850-1921",
        PEOPLE[0],
        "200 #1 $aBanks$bIain$f1954-2013",
        "210 02 $aМатица српска$cНови Сад\n410 02 $aБачко читалиште",
    ]);
    let run = ours
        .run(&[
            "align",
            "match",
            &format!("{}/reconcile", server.origin),
            "--limit",
            "1",
            "--rate",
            "100",
        ])
        .exits(0);
    assert_eq!(
        outline(&run),
        [
            "1 id/auth/11 accept",
            "2 id/auth/13 review",
            "3 id/auth/14 review",
            "4 id/auth/15 accept"
        ]
    );
}

#[test]
fn a_wait_that_is_asked_for_is_kept_and_the_service_is_not_taken_at_its_word() {
    let mock = Mock::start(|number, batch| match number {
        0 => ("429 Too Many Requests\r\nRetry-After: 2".into(), Value::Null),
        _ => ok(candidates(batch)),
    });
    assert_eq!(outline(&mock.run(&library(&PEOPLE)).exits(0)), ALL);
    assert_eq!(mock.batches(), ["Kos, Ana; Zajc, Ivan", "Kos, Ana; Zajc, Ivan", "Volk, Eva"]);
    let asked = mock.asked.lock().unwrap();
    assert!(asked[1].0 - asked[0].0 >= Duration::from_secs(2));
}

#[test]
fn a_failure_is_not_taken_for_no_match_and_the_run_resumes() {
    let mock = Mock::start(|number, batch| match number {
        0 => {
            let mut reply = candidates(batch);
            reply["q1"] = json!({ "error": "busy", "result": [] });
            ok(reply)
        }
        1..=3 => ("500 Internal Server Error".into(), Value::Null),
        _ => ok(candidates(batch)),
    });
    let library = library(&PEOPLE);
    let run = mock.run(&library).exits(1).says("500").says("2 that the service did not answer for");
    assert!(!run.stderr.contains("without a candidate"), "{}", run.stderr);
    assert_eq!(outline(&run), ALL[..1]);
    assert_eq!(outline(&mock.run(&library).exits(0)), ALL);
    assert_eq!(mock.batches()[4..], ["Zajc, Ivan", "Volk, Eva"]);
    mock.run(&library).exits(0);
    assert_eq!(mock.batches()[6..], ["Kos, Ana; Zajc, Ivan", "Volk, Eva"]);
}

#[test]
fn a_query_that_is_refused_blocks_no_other() {
    for status in ["400 Bad Request", "500 Internal Server Error"] {
        let mock = Mock::start(move |_, batch| match batch.to_string().contains("Kos") {
            true => (status.into(), Value::Null),
            false => ok(candidates(batch)),
        });
        let library = library(&PEOPLE);
        let has_journal = || {
            let mut files = std::fs::read_dir(library.data()).unwrap();
            files.any(|file| file.unwrap().path().extension().is_some_and(|end| end == "resume"))
        };
        for is_kept in [true, false] {
            let run = mock.run(&library).exits(1).says("no answer about \"Kos, Ana\"");
            assert_eq!(outline(&run), ALL[1..]);
            assert_eq!(has_journal(), is_kept);
        }
    }
}

#[test]
fn a_service_that_refuses_all_is_left_alone() {
    let mock = Mock::start(|_, _| ("403 Forbidden".into(), Value::Null));
    let people: Vec<String> =
        (1..=60).map(|number| format!("200 #1 $aKos$bAna {number}")).collect();
    let library = library(&people.iter().map(String::as_str).collect::<Vec<_>>());
    mock.run(&library).exits(1).says("refused 20 queries in a row").says("60 that the service");
    assert_eq!(mock.batches().len(), 30);
}

#[test]
fn a_batch_that_is_too_large_is_halved() {
    let mock = Mock::start(|_, batch| match batch.as_object().unwrap().len() {
        1 => ok(candidates(batch)),
        _ => ("413 Content Too Large".into(), Value::Null),
    });
    assert_eq!(outline(&mock.run(&library(&PEOPLE)).exits(0)), ALL);
}

#[test]
fn a_redirect_is_not_followed() {
    let unnamed = TcpListener::bind("127.0.0.1:0").unwrap();
    let elsewhere = format!("302 Found\r\nLocation: http://{}/", unnamed.local_addr().unwrap());
    let mock = Mock::start(move |_, _| (elsewhere.clone(), Value::Null));
    assert_eq!(mock.run(&library(&PEOPLE)).exits(2).says("redirects to").stdout, "");
    unnamed.set_nonblocking(true).unwrap();
    assert!(unnamed.accept().is_err());
}

#[test]
fn an_erasure_does_not_wait_for_a_run_and_the_run_forgets_the_person() {
    let ours = library(&PEOPLE);
    let erase = Mutex::new(ours.command(&["erase", "3"]));
    // The run waits for this answer, so an erasure that waited for the run would never end.
    let mock = Mock::start(move |_, batch| {
        Run::of(&mut erase.lock().unwrap()).exits(0).says("cleared the alignment journal");
        ok(candidates(batch))
    });
    assert_eq!(outline(&mock.run(&ours).exits(0)), ALL[..2]);
    assert_eq!(mock.batches().len(), 1);
}
