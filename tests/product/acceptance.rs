//! The acceptance cases that come with the outside material, run by their own checker.

use std::process::Command;

use crate::support::{Run, peer, shared};

fn passes(cases: &str) {
    let (Some(folder), Some(python)) = (shared("acceptance"), peer("python3")) else { return };
    let mut check = Command::new(python);
    let run = Run::of(
        check.arg(folder.join("check")).arg(env!("CARGO_BIN_EXE_nomina")).arg(folder.join(cases)),
    );
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
}

#[test]
fn core() {
    passes("core.cases");
}

#[test]
fn bibliographic() {
    passes("bibliographic.cases");
}

#[test]
fn search() {
    passes("search.cases");
}
