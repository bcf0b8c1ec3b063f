//! Backups, owners and exports.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::records::person;
use crate::support::{Library, Run};

const NOBODY: u32 = 65_534;

fn people(numbers: std::ops::Range<u32>) -> String {
    numbers.map(|number| person(number, &format!("200 #1 $aHribar{number}"))).collect()
}

fn all_under(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.map(|entry| entry.unwrap().into_path()).collect()
}

fn contents(folder: &Path) -> Vec<(Option<Vec<u8>>, PathBuf)> {
    all_under(folder).into_iter().map(|path| (fs::read(&path).ok(), path)).collect()
}

#[test]
fn no_position_of_the_feed_is_used_twice() {
    let library = Library::of(&people(0..3));
    let (backup, at_backup) = (library.path("backup"), library.position());
    library.run(&["backup", backup.to_str().unwrap()]).exits(0);
    library.import_text(&people(3..5), &[]).exits(0);
    let mut lost = vec![library.position()];
    for _ in 0..2 {
        let restored = Library::new();
        restored.run(&["restore", backup.to_str().unwrap()]).exits(0);
        restored.import_text(&people(10..20), &[]).exits(0);
        let server = restored.serve();
        let page = |after: u64| server.get(&format!("/changes?after={after}"), "*/*");
        assert!(lost.iter().all(|position| page(*position).status == 404));
        let (entry, since) = (server.get("/changes", "*/*").json(), page(at_backup).json());
        let since = since["orderedItems"].as_array().unwrap();
        assert_eq!((since.len(), entry["totalItems"].as_u64()), (10, Some(at_backup + 10)));
        assert!(entry["last"]["id"].as_str().unwrap().ends_with("?after=0"));
        lost.push(since[3]["position"].as_u64().unwrap());
        assert_eq!(page(lost[lost.len() - 1]).json()["orderedItems"].as_array().unwrap().len(), 6);
    }
}

#[test]
fn backups_are_private_and_restored_without_a_write() {
    let library = Library::of(&people(0..3));
    let backup = library.path("back up?#");
    library.run(&["backup", backup.to_str().unwrap()]).exits(0);
    for folder in [library.data(), backup.clone()] {
        for path in [folder.join("nomina.sqlite"), folder] {
            assert_eq!(fs::metadata(&path).unwrap().mode() & 0o077, 0, "{path:?}");
        }
    }
    let set_modes = |mode| {
        all_under(&backup)
            .iter()
            .for_each(|path| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap());
    };
    set_modes(0o555);
    let (before, restored) = (contents(&backup), Library::new());
    let mut restore = restored.command(&["restore", backup.to_str().unwrap()]);
    // Root can write anywhere.
    if rustix::process::geteuid().is_root() {
        let binary = restored.path("nomina");
        Run::of(Command::new("cp").arg(restore.get_program()).arg(&binary)).exits(0);
        fs::set_permissions(library.path(""), Permissions::from_mode(0o755)).unwrap();
        chown(restored.path(""), Some(NOBODY), None).unwrap();
        let arguments: Vec<_> = restore.get_args().map(ToOwned::to_owned).collect();
        restore = Command::new(binary);
        restore.args(arguments).uid(NOBODY).gid(NOBODY);
    }
    Run::of(&mut restore).exits(0);
    assert!(contents(&backup) == before);
    assert_eq!(fs::metadata(restored.data().join("nomina.toml")).unwrap().mode() & 0o777, 0o600);
    assert_eq!(restored.triples(), library.triples());
    set_modes(0o700);
}

#[test]
fn what_root_writes_belongs_to_the_directorys_owner() {
    if !rustix::process::geteuid().is_root() {
        return eprintln!("skipped: it needs root");
    }
    let library = Library::new();
    fs::create_dir(library.data()).unwrap();
    chown(library.data(), Some(NOBODY), Some(NOBODY)).unwrap();
    for numbers in [0..3, 3..6] {
        library.import_text(&people(numbers), &[]).exits(0);
        library.run(&["query", "ASK {}"]).exits(0);
        for path in all_under(&library.data()) {
            assert_eq!(fs::metadata(&path).unwrap().uid(), NOBODY, "{path:?}");
        }
    }
}

#[test]
fn a_suffix_names_a_format_and_a_failed_export_leaves_the_last_one() {
    let library = Library::of(&people(0..3));
    let out = library.path("out");
    fs::create_dir(&out).unwrap();
    let targets =
        ["names.ttl", "names.nt.gz", "dumps"].map(|name| out.join(name).display().to_string());
    for target in &targets {
        library.run(&["export", "--out", target]).exits(0);
    }
    assert_eq!(
        fs::read_to_string(&targets[0]).unwrap(),
        library.run(&["export", "--to", "ttl"]).stdout
    );
    assert!(
        fs::read(&targets[1]).unwrap().starts_with(&[0x1f, 0x8b])
            && out.join("dumps/manifest.json").exists()
    );
    library
        .run(&["export", "--out", out.join("names.xml").to_str().unwrap()])
        .exits(2)
        .says("add --to");
    library.import_text(&people(3..1200), &[]).exits(0);
    let before = contents(&out);
    for target in &targets {
        let mut limited = Command::new("bash");
        limited.args([
            "-c",
            "trap '' XFSZ; ulimit -f 64; exec \"$@\"",
            "-",
            env!("CARGO_BIN_EXE_nomina"),
        ]);
        Run::of(limited.args(["export", "--out", target, "--data"]).arg(library.data()))
            .exits(2)
            .says("cannot write");
    }
    assert!(contents(&out) == before);
}
