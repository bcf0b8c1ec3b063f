//! Databases as each format wrote them.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use nomina::store::Standing::{Deleted, Erased, Live, Merged};
use rusqlite::Connection;

use super::{address, marc21};
use crate::support::harvests::{deletion, oai_page};
use crate::support::records::publication;
use crate::support::{Library, eventually, repository};

fn database(library: &Library) -> PathBuf {
    library.data().join("nomina.sqlite")
}

/// The fixture of format 1, after some more SQL.
fn released(more: &str) -> Library {
    of_fixture("tests/fixtures/format-1.sql", more)
}

fn of_fixture(path: &str, more: &str) -> Library {
    let library = Library::new();
    fs::create_dir(library.data()).unwrap();
    let db = Connection::open(database(&library)).unwrap();
    db.execute_batch(&fs::read_to_string(repository(path)).unwrap()).unwrap();
    db.execute_batch(&format!("{more}; PRAGMA journal_mode = WAL")).unwrap();
    library
}

fn ask(library: &Library, sql: &str) -> i64 {
    Connection::open(database(library)).unwrap().query_row(sql, [], |row| row.get(0)).unwrap()
}

#[test]
fn earlier_imports_and_erasures_are_listed_and_can_be_used() {
    let library = released("");
    let backup = library.path("backup");
    library.run(&["backup", backup.to_str().unwrap()]).exits(0);
    assert_eq!(ask(&library, "PRAGMA user_version"), 1);
    let restored = Library::new();
    restored.run(&["restore", backup.to_str().unwrap()]).exits(0);
    for library in [library, restored] {
        let listed = library.run(&["imports"]).exits(0).stdout;
        let rows: Vec<Vec<&str>> =
            listed.lines().map(|line| line.split('\t').skip(2).collect()).collect();
        assert_eq!(
            rows,
            [["first.txt", "4 accepted", "auth"], ["second.txt", "2 accepted, 1 rejected", "auth"]]
        );
        assert!(library.run(&["erasures"]).stdout.ends_with("\tauth/4\n"));
        assert_eq!(library.standing("3"), Merged(address("1")));
        library.run(&["undo", "2"]).exits(0);
        assert_eq!(
            (library.label("1").as_str(), library.standing("3"), library.standing("4")),
            ("Kos", Live, Erased)
        );
        assert!(library.publishes("https://example.org/people/1"));
    }
}

#[test]
fn a_stored_stamp_from_the_future_loses_its_rank() {
    let library = released("UPDATE entities SET stamp = '29990101000000' WHERE address = 'auth/5'");
    let corrected = marc21(5, 'c', "005 20200101000000.0\n100 1# $aVrana, Ana");
    library.import_text(&corrected, &[]).exits(0).says("1 changed");
}

/// With so many imports to recover, the migration spills to the log long before it commits.
#[test]
fn a_migration_that_is_killed_is_simply_made_again() {
    const IMPORTS: i64 = 60_000;
    let library = released(&format!(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {IMPORTS})
         INSERT INTO versions SELECT NULL, 6, 1797800000 + i, 'rejected', printf('%.200c', 'x'), NULL, NULL, NULL FROM n"
    ));
    let mut command = library.command(&["imports"]);
    let mut migrating = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let log = library.data().join("nomina.sqlite-wal");
    eventually("the migration writes", || fs::metadata(&log).is_ok_and(|log| log.len() > 0));
    migrating.kill().unwrap();
    migrating.wait().unwrap();
    let has_imports = ask(&library, "SELECT count(*) FROM sqlite_schema WHERE name = 'imports'");
    assert_eq!(ask(&library, "PRAGMA user_version"), 1 + has_imports);
    assert_eq!(library.run(&["imports"]).exits(0).stdout.lines().count() as i64, IMPORTS + 2);
    assert_eq!(
        (ask(&library, "PRAGMA user_version"), library.label("1").as_str()),
        (2, "Kos, Ivan")
    );
}

/// The hashes that the fixture holds must go on meaning what they did.
#[test]
fn format_2_opens_whole() {
    let library = of_fixture("tests/fixtures/format-2.sql", "");
    assert_eq!(library.run(&["imports"]).exits(0).stdout.lines().count(), 3);
    assert_eq!(
        ["1", "2", "3", "4"].map(|name| library.standing(name)),
        [Live, Merged(address("1")), Erased, Deleted]
    );
    let link = "700 #1 $33$aTajnik$bZlatomir$4070";
    let book = publication(9, &format!("200 0# $aReke$fZ. Skrivaj ; Златомир Тайник\n{link}"));
    library.import_text(&book, &[]).exits(0);
    assert!(library.history("bib/9").contains("$f[erased] ; [erased]\n"));
    library.import_text(&oai_page(&deletion("oai:a.example:first", "2021-01-01")), &[]).exits(0);
    assert_eq!(library.standing("1"), Deleted);
}
