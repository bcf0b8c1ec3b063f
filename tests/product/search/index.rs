//! The index follows changes, and outlives damage.

use std::fs;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use super::Searcher;
use crate::support::Library;
use crate::support::records::{person, retired};

#[test]
fn an_open_index_follows_changes_merges_and_erasure() {
    let named = |surname| format!("200 #1 $a{surname}$bAna");
    let library = Library::of(
        &[(1, "Quixotova"), (2, "Zupan"), (3, "Golob")]
            .map(|(at, name)| person(at, &named(name)))
            .concat(),
    );
    let searcher = Searcher::of(&library);
    assert_eq!(searcher.find("Quixotova"), ["1"]);

    library.import_text(&retired(1, &[2], &named("Quixotova")), &[]).exits(0);
    assert_eq!(searcher.find("Quixotova"), ["2"]);
    library
        .import_text(&(retired(2, &[3], &named("Zupan")) + &person(3, &named("Vidmar"))), &[])
        .exits(0);
    assert_eq!(searcher.find("Quixotova"), ["3"]);
    assert_eq!(searcher.find("Ana"), ["3"]);
    assert!(searcher.find("Golob").is_empty());

    let on_disk = || {
        let files = walkdir::WalkDir::new(library.data().join("search")).into_iter().flatten();
        files
            .filter_map(|file| fs::read(file.path()).ok())
            .any(|bytes| bytes.windows(6).any(|part| part == b"Vidmar"))
    };
    assert!(on_disk());
    library.run(&["erase", "3"]).exits(0);
    assert!(searcher.find("Vidmar").is_empty());
    assert!(!on_disk());
}

fn index_folder(library: &Library) -> PathBuf {
    let entries = fs::read_dir(library.data().join("search")).unwrap();
    entries.map(|entry| entry.unwrap().path()).find(|path| path.is_dir()).unwrap()
}

#[test]
fn a_commit_that_was_cut_short_is_made_again() {
    let library = Library::of(&(person(1, "200 #1 $aGolob") + &person(2, "200 #1 $aZupan")));
    let folder = index_folder(&library);
    let (meta, head) = (folder.join("meta.json"), folder.join("head.json"));
    let old_meta = fs::read(&meta).unwrap();
    // A writer takes the seals off the head before it changes any file.
    let mut unsealed: serde_json::Value =
        serde_json::from_slice(&fs::read(&head).unwrap()).unwrap();
    unsealed["seals"] = serde_json::json!([]);
    library.import_text(&person(1, "200 #1 $aVidmar"), &[]).exits(0);
    fs::write(meta, old_meta).unwrap();
    fs::write(head, unsealed.to_string()).unwrap();

    assert!(library.run(&["search", "Vidmar"]).exits(0).stdout.contains("auth/1"));
    assert_eq!(index_folder(&library), folder, "the index was not built anew");
}

#[test]
fn a_damaged_index_is_replaced_by_the_next_import() {
    let library = Library::of(&person(1, "200 #1 $aGolob"));
    fs::write(index_folder(&library).join("meta.json"), "{").unwrap();
    library.import_text(&person(2, "200 #1 $aVidmar"), &[]).exits(0);
    let searcher = Searcher::of(&library);
    assert_eq!([searcher.find("Golob"), searcher.find("Vidmar")], [["1"], ["2"]]);
}

#[test]
fn finding_nothing_reads_no_checksums() {
    let library = Library::of(&person(1, "200 #1 $aGolob"));
    let folder = index_folder(&library);
    let mut files = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path());
    // Only a hit is read from this file, so only its checksum could show the damage.
    let store = files.find(|path| path.extension().is_some_and(|end| end == "store")).unwrap();
    let modified = store.metadata().unwrap().modified().unwrap();
    let file = fs::File::options().write(true).open(store).unwrap();
    file.write_all_at(&[0xff; 8], 0).unwrap();
    file.set_modified(modified).unwrap();

    library.run(&["search", "Zupan"]).exits(0).says("0 of 0");
    assert_eq!(index_folder(&library), folder);
    library.run(&["search", "Golob"]).exits(0).says("1 of 1");
    assert_ne!(index_folder(&library), folder);
}
