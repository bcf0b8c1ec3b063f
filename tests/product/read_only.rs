//! A data directory that may be read and not written.

use std::fs;
use std::io::Read;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::support::records::person;
use crate::support::{Library, Run, Server, eventually, files_holding, repository};

const NOBODY: u32 = 65534;
const PERSONS: &str = "SELECT ?name { ?p a nom:Person ; rdfs:label ?name } ORDER BY ?name";

/// How writing is prevented.
#[derive(Clone, Copy)]
enum Bar {
    /// For the command alone: the test can still write.
    Mount,
    /// Root ignores them, so it runs the command as another user.
    Permissions,
}

struct Locked<'a>(&'a Library, Bar);

fn shell(script: &str, folder: &Path) {
    Run::of(Command::new("sh").args(["-ec", script]).current_dir(folder)).exits(0);
}

impl<'a> Locked<'a> {
    /// `None` where mounting is not allowed.
    fn new(library: &'a Library, bar: Bar) -> Option<Self> {
        shell("mkdir -p -m 1777 tmp", &library.path(""));
        let locked = Self(library, bar);
        if let Bar::Permissions = bar {
            // The other user may not be able to reach the build's folder.
            let (binary, near) = (env!("CARGO_BIN_EXE_nomina"), library.path("nomina"));
            fs::hard_link(binary, &near).or_else(|_| fs::copy(binary, &near).map(drop)).unwrap();
            shell("chmod a+rx .; chmod -R a+rX,a-w data", &library.path(""));
        } else if !locked.command(&["--version"]).output().is_ok_and(|it| it.status.success()) {
            eprintln!("skipping a read-only mount: unshare is not allowed here");
            return None;
        }
        Some(locked)
    }

    fn command(&self, args: &[&str]) -> Command {
        let is_mount = matches!(self.1, Bar::Mount);
        let mut command =
            Command::new(if is_mount { "unshare".into() } else { self.0.path("nomina") });
        if is_mount {
            let script = r#"mount --bind data data; mount -o remount,bind,ro data; exec "$@""#;
            command.args(["-rm", "sh", "-ec", script, "-", env!("CARGO_BIN_EXE_nomina")]);
        } else if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.args(args).current_dir(self.0.path(""));
        command.env("NOMINA_DATA", "data").env("TMPDIR", self.0.path("tmp"));
        command
    }

    fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut self.command(args))
    }
}

impl Drop for Locked<'_> {
    fn drop(&mut self) {
        shell("chmod -R u+w data", &self.0.path(""));
    }
}

fn library() -> Library {
    let library = Library::of(&(person(1, "200 #1 $aKos$bJan") + &person(2, "200 #1 $aTajnik")));
    library.import_text(&person(3, "200 #1 $aPen"), &[]).exits(0);
    fs::write(library.path("more.txt"), person(4, "200 #1 $aZajc")).unwrap();
    fs::write(library.path("pairs.csv"), "old,new\n9,1\n").unwrap();
    fs::write(library.path("names.csv"), "id,name\nhttps://other.example/1,\"Kos, Jan\"\n")
        .unwrap();
    library
}

fn dump_of(server: &Server) -> String {
    let location = server.get("/dumps/nomina.nt.gz", "*/*").header("location");
    let (packed, mut text) = (server.get(&location, "*/*").bytes, String::new());
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    text
}

#[test]
fn commands_that_read_give_the_same_and_those_that_write_say_why_not() {
    let reading: [&[&str]; 16] = [
        &["query", PERSONS],
        &["search", "kos"],
        &["report"],
        &["history", "1"],
        &["imports"],
        &["erasures"],
        &["export"],
        &["export", "--to", "marcxml"],
        &["import", "more.txt", "--dry-run"],
        &["undo", "2", "--dry-run"],
        &["erase", "2", "--dry-run"],
        &["renumber", "pairs.csv", "--dry-run"],
        &["align", "list"],
        &["align", "export"],
        &["align", "duplicates"],
        &["align", "match", "names.csv"],
    ];
    let writing: [&[&str]; 7] = [
        &["import", "more.txt"],
        &["undo", "2"],
        &["erase", "2"],
        &["renumber", "pairs.csv"],
        &["rebuild"],
        &["align", "undo", "1"],
        &["replicate", "tmp/backup"],
    ];
    for (bar, why) in [(Bar::Mount, "mounted read-only"), (Bar::Permissions, "no permission")] {
        let library = library();
        let expected = reading
            .map(|args| Run::of(library.command(args).current_dir(library.path(""))).exits(0));
        let Some(locked) = Locked::new(&library, bar) else { continue };
        for (args, expected) in reading.iter().zip(expected) {
            let run = locked.run(args).exits(0);
            assert_eq!(run.stdout, expected.stdout, "{args:?}");
            assert!(!run.stderr.contains("temporary folder"), "{args:?}: {}", run.stderr);
        }
        locked.run(&["backup", "tmp/backup"]).exits(0);
        for args in writing {
            locked.run(args).exits(2).says("data is read-only").says(why);
        }
        assert_eq!(fs::read_dir(library.path("tmp")).unwrap().count(), 1, "only the backup stays");

        let server = Server::start(locked.command(&["serve"]));
        assert!(server.get("/doc/auth/1.ttl", "*/*").text().contains("Kos, Jan"));
        assert!(server.ask("?p nom:matchesName 'kos'") && dump_of(&server).contains("Kos, Jan"));
        assert_eq!(server.get("/search?q=kos", "application/json").json()["total"], 1);
    }
}

#[test]
fn a_server_follows_the_owner_of_the_directory_and_keeps_no_erased_name() {
    let library = library();
    let Some(locked) = Locked::new(&library, Bar::Mount) else { return };
    let killed = Server::start(locked.command(&["serve"]));
    assert!(dump_of(&killed).contains("Tajnik"));
    drop(killed);
    let server = Server::start(locked.command(&["serve"]));
    assert!(dump_of(&server).contains("Tajnik"));
    library.import(&[library.path("more.txt")], &[]).exits(0);
    assert!(
        server.get("/doc/auth/4.ttl", "*/*").text().contains("Zajc") && server.ask("id:4 ?p ?o")
    );
    library.run(&["erase", "2"]).exits(0);
    assert_eq!(server.get("/id/auth/2", "*/*").status, 410);
    eventually("both servers' dumps are gone", || {
        let files = walkdir::WalkDir::new(library.path("tmp")).into_iter().flatten();
        files.filter(|file| file.file_name() == "nomina.nt.gz").count() == 0
    });
    assert!(!server.ask("id:2 ?p ?o") && !dump_of(&server).contains("Tajnik"));
    assert_eq!(files_holding(&library.data(), "Tajnik"), [""; 0]);
}

#[test]
fn indexes_that_are_missing_are_made_elsewhere() {
    let library = library();
    let expected = library.run(&["query", PERSONS]).exits(0).stdout;
    shell("rm -r data/graph data/search", &library.path(""));
    let locked = Locked::new(&library, Bar::Permissions).unwrap();
    assert_eq!(locked.run(&["query", PERSONS]).exits(0).says("temporary folder").stdout, expected);
    let server = Server::start(locked.command(&["serve"]));
    assert!(server.ask("?p nom:matchesName 'kos'"));
    assert_eq!(server.get("/search?q=kos", "application/json").json()["total"], 1);
}

#[test]
fn a_graph_that_has_rotted_is_made_elsewhere() {
    let library = library();
    let expected = library.run(&["query", PERSONS]).exits(0).stdout;
    // As a failing disk does, it leaves the file's size and date alone.
    let rot =
        "cp -p data.mdb was; LC_ALL=C sed 's/Tajnik/Tajnak/g' was >data.mdb; touch -r was data.mdb";
    shell(&format!("cd data/graph/*; {rot}; rm was"), &library.path(""));
    let locked = Locked::new(&library, Bar::Permissions).unwrap();
    assert_eq!(locked.run(&["query", PERSONS]).exits(0).says("temporary folder").stdout, expected);
}

#[test]
fn a_copy_of_a_directory_in_use_has_the_changes_that_were_only_in_its_log() {
    for lost in ["", "nomina.sqlite-shm"] {
        let (original, copy) = (library(), Library::new());
        let _server = original.serve();
        original.import(&[original.path("more.txt")], &[]).exits(0);
        assert!(fs::metadata(original.data().join("nomina.sqlite-wal")).unwrap().len() > 0);
        Run::of(Command::new("cp").arg("-a").arg(original.data()).arg(copy.data())).exits(0);
        shell(&format!("rm -f {lost}"), &copy.data());
        let locked = Locked::new(&copy, Bar::Permissions).unwrap();
        assert!(locked.run(&["query", PERSONS]).exits(0).stdout.contains("Zajc"), "{lost}");
    }
}

#[test]
fn data_that_would_have_to_be_published_anew_is_refused_with_advice() {
    let (stricter, older) = (library(), Library::new());
    stricter.set("[policy]\nlifespan = 150");
    fs::create_dir(older.data()).unwrap();
    let format_1 = fs::read_to_string(repository("tests/fixtures/format-1.sql")).unwrap();
    rusqlite::Connection::open(older.data().join("nomina.sqlite"))
        .unwrap()
        .execute_batch(&format_1)
        .unwrap();
    for library in [stricter, older] {
        let locked = Locked::new(&library, Bar::Permissions).unwrap();
        locked.run(&["export"]).exits(2).says("nomina restore data --data NEW");
        locked.run(&["serve", "--bind", "127.0.0.1:0"]).exits(2).says("It is read-only");
        locked.run(&["restore", "data", "--data", "tmp/new"]).exits(0);
    }
}
