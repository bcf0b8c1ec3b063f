//! `align match` against a reconciliation service: another Nomina, or a mock on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::{library, outline, record};
use crate::support::{Library, Run};

const PEOPLE: [&str; 3] = [
    "200 #1 $aKos$bAna$f1901-1980",
    "200 #1 $aZajc$bIvan$f1902-1980",
    "200 #1 $aVolk$bEva$f1903-1980",
];

/// A request's time, and the names that it asked about.
type Asked = (Instant, Vec<String>);
/// A status with any headers after it, and a body.
type Answer = (String, Value);

struct Mock {
    url: String,
    asked: Arc<Mutex<Vec<Asked>>>,
}

impl Mock {
    /// `answer` is given the number of the batch, from 0, and the batch.
    fn start(answer: impl Fn(usize, &Value) -> Answer + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self {
            url: format!("http://{}/api", listener.local_addr().unwrap()),
            asked: Arc::default(),
        };
        let asked = mock.asked.clone();
        thread::spawn(move || {
            for mut stream in listener.incoming().map(Result::unwrap) {
                let mut reader = BufReader::new(&stream);
                let head: Vec<String> = reader
                    .by_ref()
                    .lines()
                    .map(Result::unwrap)
                    .take_while(|line| !line.is_empty())
                    .collect();
                let length = head.iter().find_map(|line| {
                    line.to_lowercase().strip_prefix("content-length: ")?.parse().ok()
                });
                let mut body = vec![0; length.unwrap_or(0)];
                reader.read_exact(&mut body).unwrap();
                let (status, reply) = match form_urlencoded::parse(&body).next() {
                    None => ok(
                        json!({ "name": "Mock", "identifierSpace": "https://other.example/", "batchSize": 2 }),
                    ),
                    Some((_, batch)) => {
                        let batch: Value = serde_json::from_str(&batch).unwrap();
                        let names = batch
                            .as_object()
                            .unwrap()
                            .values()
                            .map(|query| query["query"].as_str().unwrap().to_owned());
                        let mut asked = asked.lock().unwrap();
                        asked.push((Instant::now(), names.collect()));
                        answer(asked.len() - 1, &batch)
                    }
                };
                let reply = reply.to_string();
                write!(
                    stream,
                    "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{reply}",
                    reply.len()
                )
                .unwrap();
            }
        });
        mock
    }

    fn run(&self, library: &Library) -> Run {
        library.run(&["align", "match", &self.url, "--rate", "100"])
    }

    fn batches(&self) -> Vec<String> {
        self.asked.lock().unwrap().iter().map(|(_, names)| names.join("; ")).collect()
    }
}

fn ok(reply: Value) -> Answer {
    ("200 OK".into(), reply)
}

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
        record(15, "210 02 $aMatica srpska$cNovi Sad\n410 02 $aSerbian Matica"),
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
        "210 02 $aМатица српска$cНови Сад\n410 02 $aSerbian Matica",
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
