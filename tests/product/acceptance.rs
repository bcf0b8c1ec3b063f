//! The acceptance cases and known faults that come with the outside material, run by their own checker.

use std::path::Path;
use std::process::Command;

use walkdir::WalkDir;

use crate::support::{Run, peer, shared};

/// Runs every list of cases under a folder, so that a new list needs no new test.
fn all_pass(folder: &str) {
    let (Some(root), Some(python)) = (shared(""), peer("python3")) else { return };
    let files = WalkDir::new(root.join(folder)).sort_by_file_name().into_iter();
    let lists = files.map(|file| file.unwrap().into_path());
    let lists: Vec<_> =
        lists.filter(|it| it.extension().is_some_and(|end| end == "cases")).collect();
    assert!(!lists.is_empty(), "{folder} has no list");
    let failure = |list: &Path| {
        let mut check = Command::new(&python);
        check.arg(root.join("acceptance/check")).arg(env!("CARGO_BIN_EXE_nomina")).arg(list);
        let run = Run::of(&mut check);
        (run.code != Some(0)).then(|| format!("{}\n{}{}", list.display(), run.stdout, run.stderr))
    };
    let failures: String = lists.iter().filter_map(|list| failure(list)).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn acceptance_lists() {
    all_pass("acceptance");
}

#[test]
fn fault_lists() {
    all_pass("faults");
}
