//! What a programmer meets: plain JSON, compression, downloads, headers and the page of routes.

mod compression;
mod downloads;
mod fixed_json;
mod headers;
mod routes;
mod skos;

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{BASE, Library, Run, peer, shared};

/// The sample, and each folder of real records where those are at hand.
fn libraries() -> impl Iterator<Item = Library> {
    let real = shared("corpus").into_iter().flat_map(|corpus| {
        ["comarc", "unimarc-a", "unimarc-b", "marc21-a"].into_iter().map(move |folder| {
            let library = Library::new();
            library.import(&[corpus.join(folder)], &[]);
            library
        })
    });
    [Library::sample()].into_iter().chain(real)
}

/// The addresses of a graph's entities: all of a small one, and an even choice from a large one.
fn some_addresses(ntriples: &str) -> Vec<String> {
    let start = format!("<{BASE}id/");
    let subjects = ntriples.lines().filter_map(|line| line.strip_prefix(&start)?.split('>').next());
    let mut all: Vec<_> = subjects.filter(|it| !it.contains('#')).map(str::to_owned).collect();
    all.dedup();
    assert!(all.len() > 10, "{all:?}");
    let step = all.len().div_ceil(150);
    all.into_iter().step_by(step).collect()
}

/// What curl received. Unlike the tests' own client, it decodes nothing unless it is told to.
struct Fetched {
    code: Option<i32>,
    head: String,
    body: Vec<u8>,
}

impl Fetched {
    /// Of the last reply, after redirects.
    fn status(&self) -> &str {
        &self.head.rsplit("HTTP/1.1 ").next().unwrap()[..3]
    }

    fn header(&self, name: &str) -> &str {
        let line = self.head.lines().rev().find_map(|line| line.strip_prefix(&format!("{name}: ")));
        line.unwrap_or_default()
    }
}

/// Runs curl with its output in `file`. `None` without curl.
fn curl(url: &str, file: &Path, args: &[&str]) -> Option<Fetched> {
    let mut command = Command::new(peer("curl")?);
    command.args(["--silent", "--noproxy", "*", "--dump-header", "-", "--output"]).arg(file);
    let run = Run::of(command.args(args).arg(url));
    Some(Fetched { code: run.code, head: run.stdout, body: fs::read(file).unwrap_or_default() })
}
