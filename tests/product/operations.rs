//! Crashes, full disks, backups, formats, and living beside a server.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::records::person;
use crate::support::{BASE, Library, Run, assert_same_graph, eventually, nomina, repository};

/// Records that each cite the next, so that a half-done import would show.
fn chain(numbers: std::ops::Range<u32>, surname: &str) -> String {
    numbers
        .map(|n| person(n, &format!("200 #1 $a{surname}{n}\n500 #1 $3{}$5e$aNext", n + 1)))
        .collect()
}

/// Checks a library whose import of `file` was cut short, and runs that import again.
fn assert_recovers(
    library: &Library,
    file: &std::path::Path,
    acknowledged: Option<&Library>,
    finished: &Library,
    when: &str,
) {
    let expected = finished.triples();
    if let Some(acknowledged) = acknowledged {
        let found = library.triples();
        assert!(found == acknowledged.triples() || found == expected, "{when}: half an import");
        assert_same_graph(&library.serve().graph(), &found, when);
    }
    library.import(&[file], &[]).exits(0);
    let server = library.serve();
    assert_same_graph(&server.graph(), &expected, when);
    assert_eq!(
        server.get("/search?q=Later139", "application/json").json()["results"][0]["id"],
        format!("{BASE}id/auth/139"),
        "{when}"
    );
}

#[test]
fn kill_9_at_any_point_loses_nothing() {
    let (first, second) = (chain(0..130, "Earlier"), chain(120..140, "Later"));
    for earlier in [Some(&first), None] {
        let fresh = || earlier.map_or_else(Library::new, |records| Library::of(records));
        let (acknowledged, finished) = (earlier.map(|_| fresh()), fresh());
        let start = Instant::now();
        finished.import_text(&second, &[]).exits(0);
        let (duration, points) = (start.elapsed(), if earlier.is_some() { 12 } else { 6 });
        for point in 0..points {
            let library = fresh();
            let file = library.file(&second);
            let mut import = library
                .command(&["import", "--base", BASE])
                .arg(&file)
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            std::thread::sleep(duration * (point + 1) / (points + 1));
            import.kill().unwrap();
            import.wait().unwrap();
            assert_recovers(
                &library,
                &file,
                acknowledged.as_ref(),
                &finished,
                &format!("killed at {point} of {points}"),
            );
        }
    }
}

/// A limit on file size makes writes fail as a full disk does, and needs no privilege.
#[test]
fn a_write_that_fails_for_lack_of_space_loses_nothing() {
    let (first, second) = (chain(0..20, "Earlier"), chain(10..400, "Later"));
    let (acknowledged, finished) = (Library::of(&first), Library::of(&first));
    finished.import_text(&second, &[]).exits(0);
    let mut failures = 0;
    for kilobytes in [0, 40, 160, 400, 700, 1000, 1400] {
        let library = Library::of(&first);
        let file = library.file(&second);
        let mut limited = Command::new("bash");
        limited.args([
            "-c",
            &format!("trap '' XFSZ; ulimit -f {kilobytes}; exec \"$@\""),
            "-",
            env!("CARGO_BIN_EXE_nomina"),
        ]);
        let run = Run::of(limited.arg("import").arg(&file).arg("--data").arg(library.data()));
        failures += u32::from(run.code != Some(0));
        assert!(
            run.code == Some(0) || (run.code.is_some() && run.stderr.contains("error: ")),
            "{run:?}"
        );
        assert_recovers(
            &library,
            &file,
            Some(&acknowledged),
            &finished,
            &format!("{kilobytes} kB"),
        );
    }
    assert!(failures >= 3, "only {failures} imports met the limit");
}

#[test]
fn readers_beside_an_import_never_see_half_a_record() {
    let version = |n: u32| {
        chain(10..60, "Other") + &person(1, &format!("200 #1 $aName{n}\n400 #1 $aVariant{n}"))
    };
    let library = Library::of(&version(0));
    let (server, done) = (library.serve(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let server = &server;
        scope.spawn(|| {
            while !done.load(Ordering::Relaxed) {
                let document = server.get("/doc/auth/1.nt", "*/*");
                let answer = server.sparql(
                    "SELECT ?l { id:1 rdfs:label|nom:variantAccessPoint/rdfs:label ?l }",
                    "application/sparql-results+json",
                );
                for text in [document.text(), answer.text()] {
                    let number_after =
                        |word| text.split(word).nth(1).and_then(|rest: &str| rest.chars().next());
                    assert!(
                        number_after("\"Name").is_some()
                            && number_after("\"Name") == number_after("\"Variant"),
                        "{text}"
                    );
                }
            }
        });
        let codes: Vec<_> = (1..6).map(|n| library.import_text(&version(n), &[]).code).collect();
        done.store(true, Ordering::Relaxed);
        assert_eq!(codes, [Some(0); 5]);
    });
    assert!(server.ask("id:1 rdfs:label ?l FILTER(STR(?l) = 'Name5')"));
    for command in [
        &["query", "ASK {}"][..],
        &["search", "Name5"],
        &["report"],
        &["export"],
        &["history", "1"],
    ] {
        assert!(!library.run(command).exits(0).stdout.is_empty(), "{command:?}");
    }
}

#[test]
fn a_backup_beside_a_server_restores_records_history_and_settings() {
    let library = Library::new();
    library.set("[policy]\npublish = ['cataloguer-notes']");
    library.import_text(&person(1, "200 #1 $aFirst"), &[]).exits(0);
    library.import_text(&person(1, "200 #1 $aSecond\n830 ## $aA note"), &[]).exits(0);
    let (server, backup) = (library.serve(), library.path("backup"));
    let backup = backup.to_str().unwrap();
    library.run(&["backup", backup]).exits(0);
    library.run(&["backup", backup]).exits(2).says("already holds");
    library.run(&["restore", backup]).exits(2).says("already holds");
    let restored = Library::new();
    restored.run(&["restore", backup]).exits(0);
    assert_same_graph(&restored.serve().graph(), &server.graph(), "restored");
    assert_eq!(restored.run(&["history", "1"]).stdout, library.run(&["history", "1"]).stdout);
}

#[test]
fn a_newer_format_is_refused_untouched() {
    let library = Library::of(&chain(0..2, "Name"));
    let database = library.data().join("nomina.sqlite");
    rusqlite::Connection::open(&database).unwrap().pragma_update(None, "user_version", 99).unwrap();
    let contents = || {
        let entries = walkdir::WalkDir::new(library.data())
            .sort_by_file_name()
            .into_iter()
            .map(Result::unwrap);
        entries.map(|entry| (fs::read(entry.path()).ok(), entry.into_path())).collect::<Vec<_>>()
    };
    let before = contents();
    library.import_text(&chain(2..3, "Name"), &[]).exits(2).says("format 99");
    for command in [&["rebuild"][..], &["export"], &["serve", "--bind", "127.0.0.1:0"]] {
        library.run(command).exits(2).says("format 99");
    }
    assert!(contents() == before);
}

/// The fixture is a directory's database as format 1 wrote it. It is never written again.
#[test]
fn format_1_opens_whole() {
    let library = Library::new();
    fs::create_dir(library.data()).unwrap();
    let database = rusqlite::Connection::open(library.data().join("nomina.sqlite")).unwrap();
    database
        .execute_batch(&fs::read_to_string(repository("tests/fixtures/format-1.sql")).unwrap())
        .unwrap();
    drop(database);
    let server = library.serve();
    assert!(server.ask("id:1 nom:hasPseudonym id:2 ; owl:sameAs <https://example.org/people/1>"));
    assert_eq!(
        ["3", "4"].map(|number| server.get(&format!("/id/auth/{number}"), "*/*").status),
        [301, 410]
    );
    assert!(server.get("/doc/auth/1.nt?version=1", "*/*").text().contains("\"Kos\""));
    library
        .import_text(&(person(4, "200 #1 $aTajnik") + &person(2, "200 #1 $aPen")), &[])
        .exits(0)
        .says("1 erased")
        .says("1 unchanged");
}

#[test]
fn sigterm_lets_a_request_finish() {
    let library = Library::of(&chain(0..2, "Name"));
    let mut server = library.serve();
    let address = server.origin.trim_start_matches("http://").to_owned();
    let mut client = TcpStream::connect(&address).unwrap();
    let head = "POST /sparql HTTP/1.1\r\nHost: x\r\nContent-Type: application/sparql-query\r\nExpect: 100-continue\r\nContent-Length: 6\r\n\r\n";
    client.write_all(head.as_bytes()).unwrap();
    client.read_exact(&mut [0; 25]).unwrap();
    kill_process(Pid::from_child(&server.child), Signal::TERM).unwrap();
    eventually("the server stops listening", || TcpStream::connect(&address).is_err());
    client.write_all(b"ASK {}").unwrap();
    let mut reply = String::new();
    client.read_to_string(&mut reply).unwrap();
    assert!(reply.starts_with("HTTP/1.1 200") && reply.contains("true"), "{reply}");
    assert!(server.child.wait().unwrap().success());
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let help = Run::of(nomina().arg("--help")).exits(0).stdout;
    let completions = Run::of(nomina().args(["completions", "bash"])).exits(0).stdout;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.len() > 10);
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(
            Run::of(nomina().args([command, "--help"]))
                .stdout
                .contains(&format!("nomina {command} ")),
            "{command}"
        );
        assert!(
            Run::of(nomina().args([command, "--help"])).stdout.contains("Example"),
            "{command}"
        );
        assert!(completions.contains(command), "{command}");
    }
}
