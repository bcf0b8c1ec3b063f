//! Indexes that are lost, damaged or out of room, and a graph file that is edited for a long time.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::records::person;
use crate::support::{BASE, Library, Server, assert_same_graph, eventually};

const JSON: &str = "application/json";

fn people(numbers: std::ops::Range<u32>, surname: &str) -> String {
    numbers.map(|n| person(n, &format!("200 #1 $a{surname}{n}"))).collect()
}

/// The folder of the one index of a kind.
fn folder(library: &Library, index: &str) -> PathBuf {
    let folders: Vec<_> = fs::read_dir(library.data().join(index)).unwrap().collect();
    assert_eq!(folders.len(), 1);
    folders[0].as_ref().unwrap().path()
}

fn data_file(library: &Library, index: &str) -> PathBuf {
    let files = fs::read_dir(folder(library, index)).unwrap().map(|file| file.unwrap().path());
    let holds_data =
        |file: &PathBuf| file.extension().is_some_and(|end| end == "mdb" || end == "term");
    files.filter(holds_data).max_by_key(|file| file.metadata().unwrap().len()).unwrap()
}

#[derive(Clone, Copy, Debug)]
enum Harm {
    LoseAll,
    LoseFile,
    Truncate,
    Overwrite,
    /// As a failing disk does, it leaves the file's size and date alone.
    Rot,
}

impl Harm {
    const ALL: [Self; 5] =
        [Self::LoseAll, Self::LoseFile, Self::Truncate, Self::Overwrite, Self::Rot];

    fn apply(self, library: &Library, index: &str) {
        let path = data_file(library, index);
        let (file, before) =
            (File::options().write(true).open(&path).unwrap(), path.metadata().unwrap());
        let start = before.len().div_ceil(4).min(8192);
        let mut noise = vec![0; (before.len() - start) as usize];
        fastrand::Rng::with_seed(1).fill(&mut noise);
        match self {
            Self::LoseAll => fs::remove_dir_all(library.data().join(index)).unwrap(),
            Self::LoseFile => fs::remove_file(&path).unwrap(),
            Self::Truncate => file.set_len(start).unwrap(),
            Self::Overwrite => file.write_all_at(&noise, start).unwrap(),
            Self::Rot => {
                file.write_all_at(&noise, start).unwrap();
                file.set_modified(before.modified().unwrap()).unwrap();
            }
        }
    }
}

fn finds(server: &Server, name: &str, number: u32) -> bool {
    let reply = server.get(&format!("/search?q={name}{number}"), JSON);
    reply.status == 200 && reply.json()["results"][0]["id"] == format!("{BASE}id/auth/{number}")
}

#[test]
fn a_running_server_outlives_any_harm_and_mends_it() {
    let library = Library::of(&people(1..30, "Name"));
    let (server, triples) = (library.serve(), library.triples());
    for harm in Harm::ALL {
        assert!(server.ask("id:7 a nom:Person") && finds(&server, "Name", 7));
        harm.apply(&library, "graph");
        harm.apply(&library, "search");
        eventually(&format!("{harm:?} is mended"), || {
            assert_eq!(server.get("/doc/auth/7.ttl", "*/*").status, 200);
            let answer = server.sparql("SELECT ?l { id:7 rdfs:label ?l }", "text/csv");
            assert!(answer.status == 503 || answer.text() == "l\r\nName7\r\n", "{answer:?}");
            answer.status == 200
                && finds(&server, "Name", 7)
                && server.get("/health", JSON).status == 200
        });
        assert_same_graph(&server.graph(), &triples, &format!("after {harm:?}"));
    }
}

#[test]
fn an_import_reports_any_harm_and_mends_it() {
    let library = Library::of(&people(1..30, "Name"));
    for (number, harm) in (30..).zip(Harm::ALL) {
        harm.apply(&library, "graph");
        harm.apply(&library, "search");
        let run = library.import_text(&people(number..number + 1, "Name"), &[]).exits(0);
        run.says("warning: the graph").says("warning: the search index");
        let server = library.serve();
        assert_same_graph(&server.graph(), &library.triples(), &format!("after {harm:?}"));
        assert!(finds(&server, "Name", 7) && finds(&server, "Name", number), "{harm:?}");
    }
}

#[test]
fn the_commands_that_read_an_index_report_any_harm_and_mend_it() {
    let library = Library::of(&people(1..30, "Name"));
    for harm in Harm::ALL {
        harm.apply(&library, "search");
        let run = library.run(&["search", "Name7"]).exits(0).says("warning: the search index");
        assert!(run.stdout.starts_with(&format!("{BASE}id/auth/7\t")), "{harm:?}");
        harm.apply(&library, "graph");
        let query = ["query", "SELECT ?l { ?s nom:recordNumber '7' ; rdfs:label ?l }"];
        let run = library.run(&query).exits(0).says("warning: the graph");
        assert!(run.stdout.contains("Name7"), "{harm:?}");
    }
}

#[test]
fn a_link_to_a_folder_that_is_gone_is_replaced() {
    let library = Library::of(&people(1..3, "Name"));
    for index in ["graph", "search"].map(|name| library.data().join(name)) {
        fs::remove_dir_all(&index).unwrap();
        std::os::unix::fs::symlink(library.path("wiped"), index).unwrap();
    }
    library.import_text(&people(3..4, "Name"), &[]).exits(0).says("the graph is missing");
    let server = library.serve();
    assert!(server.ask("id:1 a nom:Person") && finds(&server, "Name", 3));
}

#[test]
fn a_flipped_bit_never_becomes_an_answer() {
    let library = Library::of(&people(1..3, "Name"));
    let path = data_file(&library, "graph");
    let (bytes, modified) =
        (fs::read(&path).unwrap(), path.metadata().unwrap().modified().unwrap());
    let file = File::options().write(true).open(&path).unwrap();
    for at in memchr::memmem::find_iter(&bytes, "Name2") {
        file.write_all_at(b"L", at as u64).unwrap();
    }
    file.set_modified(modified).unwrap();
    let query = ["query", "SELECT ?l { ?p a nom:Person ; rdfs:label ?l FILTER CONTAINS(?l, '2') }"];
    let answer = library.run(&query).exits(0).says("the graph is damaged").stdout;
    assert!(answer.contains("Name2") && !answer.contains("Lame2"), "{answer}");
}

/// A limit on file size makes writes fail as a full disk does, and needs no privilege.
#[test]
fn health_tells_of_an_index_that_has_no_room_to_be_made_again() {
    let library = Library::of(&people(1..30, "Name"));
    let mut limited = Command::new("bash");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 100; exec \"$@\"",
        "-",
        env!("CARGO_BIN_EXE_nomina"),
    ]);
    limited.args(["serve", "--data"]).arg(library.data());
    let server = Server::start(limited);
    Harm::Truncate.apply(&library, "graph");
    eventually("/health names the cause", || {
        let health = server.get("/health", JSON);
        health.status == 503
            && health.text().contains("disk seems to be full")
            && health.text().contains("the graph is")
    });
    assert_eq!(server.get("/id/auth/7", "*/*").status, 303);
    assert_eq!(server.sparql("ASK {}", "*/*").status, 503);
    assert!(finds(&server, "Name", 7));
    library.run(&["query", "ASK {}"]).exits(0);
    assert!(server.get("/health", JSON).status == 200 && server.ask("id:7 a nom:Person"));
}

#[test]
fn the_folder_of_an_earlier_storage_is_replaced() {
    let library = Library::of(&people(1..3, "Name"));
    let earlier = library.data().join("graph/00000000abcd-3");
    fs::remove_dir_all(library.data().join("graph")).unwrap();
    fs::create_dir_all(&earlier).unwrap();
    fs::write(earlier.join("000012.sst"), "Name1").unwrap();
    assert!(library.serve().ask("id:1 a nom:Person"));
    assert!(!earlier.exists());
}

#[test]
fn a_snapshot_keeps_its_state_through_later_imports() {
    let library = Library::of(&people(1..30, "Name"));
    let (directory, before) =
        (nomina::store::Directory::open(library.data()).unwrap(), library.triples());
    let snapshot = directory.graph_snapshot().unwrap().unwrap();
    for surname in ["Second", "Third", "Fourth"] {
        library.import_text(&people(1..3, surname), &[]).exits(0);
    }
    let store = snapshot.open().unwrap();
    let lines = store.iter().map(|quad| format!("{} .", quad.unwrap())).collect();
    assert_same_graph(&lines, &before, "the snapshot");
    assert!(directory.newest_graph_stamp().unwrap().unwrap().position > snapshot.stamp().position);
}

#[test]
fn daily_imports_do_not_grow_the_graph_without_bound() {
    let bytes = |file: &Path| file.metadata().unwrap().len();
    let library = Library::of(&people(1..30, "Name"));
    let (fresh, mut largest) = (bytes(&data_file(&library, "graph")), 0);
    // Each day leaves 200 kB of terms that nothing uses any more.
    for day in 0..24 {
        let variant = |n| format!("400 #1 $a{} {day} {n}\n", "Word ".repeat(200));
        let record =
            person(1, &format!("200 #1 $aName\n{}", String::from_iter((0..100).map(variant))));
        library.import_text(&record, &[]).exits(0);
        largest = largest.max(bytes(&data_file(&library, "graph")));
    }
    assert!(largest < fresh + 24 * 200_000 * 3 / 4, "from {fresh} to {largest} bytes");
    assert_same_graph(&library.serve().graph(), &library.triples(), "after the last day");
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_server_lets_go_of_an_index_that_an_erasure_replaced() {
    let library = Library::of(&people(1..3, "Name"));
    let server = library.serve();
    let old = folder(&library, "search").canonicalize().unwrap();
    let holds_old = || {
        let open = fs::read_dir(format!("/proc/{}/fd", server.child.id())).unwrap().flatten();
        open.filter_map(|file| fs::read_link(file.path()).ok()).any(|file| file.starts_with(&old))
    };
    assert!(finds(&server, "Name", 1) && holds_old());
    library.run(&["erase", "1"]).exits(0);
    eventually("the old index is closed", || !holds_old());
}
