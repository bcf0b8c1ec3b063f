//! `nomina harvest`, against a peer's repository and one that misbehaves.

mod faults;
mod keeping_up;
mod mock;
mod peer;
mod schedule;

use crate::support::records::person;
use crate::support::{BASE, Library, Run};

fn named(number: u32, surname: &str) -> String {
    person(number, &format!("200 #1 $a{surname}$bAna$f18{number:02}-19{number:02}"))
}

fn harvest(library: &Library, url: &str, flags: &[&str]) -> Run {
    library.run(&[&["harvest", url, "--base", BASE], flags].concat())
}

/// The numbers of the persons that are published.
fn live(library: &Library) -> Vec<u32> {
    let number = |line: &String| {
        let subject = line.strip_suffix(&format!("<{BASE}ontology#Person> ."))?.split('>').next();
        subject?.strip_prefix(&format!("<{BASE}id/auth/"))?.parse().ok()
    };
    let mut numbers: Vec<u32> = library.triples().iter().filter_map(number).collect();
    numbers.sort_unstable();
    numbers
}

fn up_to(last: u32) -> Vec<u32> {
    (1..=last).collect()
}
