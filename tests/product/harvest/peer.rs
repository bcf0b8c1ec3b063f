//! A repository that is served by the `oai_repo` package.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use jiff::Timestamp;
use serde_json::{Map, json};

use super::{harvest, named};
use crate::support::harvests::marcxml;
use crate::support::{Library, peer, repository};

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn keeps_up_with(granularity: &str) {
    let Some(python) = peer("python3") else { return };
    let (library, long_ago) = (Library::new(), "2020-01-01T00:00:00Z".to_owned());
    let mut records: Vec<_> =
        (1..=45).map(|at| (at, long_ago.clone(), named(at, "Novak"))).collect();
    let (file, sets) = (library.path("records.json"), ["first", "second", "unwanted"]);
    let offer = |records: &[(u32, String, String)]| {
        let item = |(at, datestamp, record): &(u32, String, String)| {
            (format!("oai:test:{at}"), json!([datestamp, sets[*at as usize % 3], marcxml(record)]))
        };
        fs::write(&file, json!(records.iter().map(item).collect::<Map<_, _>>()).to_string())
            .unwrap();
    };
    offer(&records);
    let mut command = Command::new(python);
    command.arg(repository("tests/peers/oai_server.py")).arg(&file).arg(granularity);
    let mut server = Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let port = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let url = format!("http://127.0.0.1:{port}/oai");
    let run = |more: &[&str]| {
        harvest(&library, &url, &[&["--set", "first", "--set", "second"], more].concat()).exits(0)
    };
    run(&[]).says("30 records read");
    records[2] = (3, Timestamp::now().strftime("%FT%TZ").to_string(), named(3, "Nowak"));
    records.remove(0);
    offer(&records);
    run(&[]).says("1 records read").says("1 changed").says("does not tell of deletions");
    run(&["--full"]).says("1 absent");
    let wanted = records.iter().filter(|(at, ..)| at % 3 < 2).map(|(.., record)| record.as_str());
    let imported = Library::of(&named(1, "Novak"));
    imported.import_text(&wanted.collect::<String>(), &["--full", "--force"]).exits(0);
    assert_eq!(library.triples(), imported.triples());
}

#[test]
fn by_seconds() {
    keeps_up_with("YYYY-MM-DDThh:mm:ssZ");
}

#[test]
fn by_days() {
    keeps_up_with("YYYY-MM-DD");
}
