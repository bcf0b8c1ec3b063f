//! Copies of a data directory that follow it, and their servers.

use std::fs;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::support::churn::Churn;
use crate::support::records::person;
use crate::support::{
    Background, Library, Proxy, Run, Server, assert_same_graph, eventually, files_holding, peer,
};

fn replicate(source: &Library, copy: &Library) -> Command {
    copy.command(&["replicate", source.data().to_str().unwrap()])
}

/// Returns how many rows came.
#[track_caller]
fn copy_once(source: &Library, copy: &Library) -> u64 {
    let said = Run::of(&mut replicate(source, copy)).exits(0).stderr;
    said.lines().find_map(|line| line.split_once(" rows copied")?.0.parse().ok()).unwrap()
}

fn follow(source: &Library, copy: &Library) -> Background {
    copy_once(source, copy);
    Background::start(replicate(source, copy).arg("--follow"))
}

/// All that SQLite's own shell finds in the database.
fn rows(library: &Library) -> Option<Vec<String>> {
    let mut dump = Command::new(peer("sqlite3")?);
    let text = Run::of(dump.arg(library.data().join("nomina.sqlite")).arg(".dump")).exits(0).stdout;
    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    lines.retain(|line| !line.contains("purge_pending"));
    lines.sort();
    Some(lines)
}

#[test]
fn a_replica_has_every_row_after_any_kind_of_change() {
    let (mut churn, copy) = (Churn::new(7), Library::new());
    let source = Library::of(&churn.bystanders(30));
    let agree = |when: &str| {
        copy_once(&source, &copy);
        assert!(rows(&copy) == rows(&source), "{when}");
        assert_same_graph(&copy.triples(), &source.triples(), when);
    };
    for _ in 0..4 {
        source.import_text(&churn.batch(), &["--force"]);
        agree("after an import");
    }
    let backup = source.path("backup");
    source.run(&["backup", backup.to_str().unwrap()]).exits(0);
    source.import_text(&person(1000, "200 #1 $aOther$f1990-\n120 ## $ab"), &["--force"]).exits(0);
    source.set("[policy]\npublish = ['gender']");
    agree("after a change of policy");
    source.run(&["undo", "6"]).exits(0);
    agree("after an undo");
    fs::remove_dir_all(source.data()).unwrap();
    source.run(&["restore", backup.to_str().unwrap()]).exits(0);
    agree("after a restore");
    assert_same_graph(&copy.serve().graph(), &source.serve().graph(), "in SPARQL");
}

#[test]
fn a_small_change_sends_a_small_part() {
    let (source, copy) = (Library::of(&Churn::new(1).bystanders(3000)), Library::new());
    let all = copy_once(&source, &copy);
    assert_eq!(copy_once(&source, &copy), 0);
    source.import_text(&person(2000, "200 #1 $aBystander2000\n400 #1 $aOther"), &[]).exits(0);
    let sent = copy_once(&source, &copy);
    assert!(sent > 0 && sent < all / 3, "{sent} of {all}");
}

#[test]
fn running_replicas_give_the_same_replies_and_lose_an_erased_name() {
    let secret = person(2, "200 #1 $aTajnik$bZlatomir\n830 ## $aquiet-note");
    let source =
        Library::of(&(person(1, "200 #1 $aKos\n500 #1 $32$5e$aTajnik$bZlatomir") + &secret));
    let copies = [Library::new(), Library::new()];
    let mut followers = copies.each_ref().map(|copy| follow(&source, copy));
    let (main, servers) = (source.serve(), copies.each_ref().map(Library::serve));
    let agree = || {
        let position = main.get("/health", "*/*").json()["position"].clone();
        let dump = main.get("/dumps/nomina.nt.gz", "*/*").header("location");
        let manifest = dump.replace("nomina.nt.gz", "manifest.json");
        let host = [("X-Forwarded-Host", "names.example.org")];
        for server in &servers {
            eventually("the replica has caught up", || {
                let health = server.get("/health", "*/*");
                health.status == 200
                    && (&health.json()["position"], &health.json()["status"])
                        == (&position, &"ok".into())
            });
            let paths =
                ["/doc/auth/1.ttl", "/doc/auth/1.html", "/changes?after=0", "/.well-known/void"];
            // The dump's own address first: no client has asked this server for a dump yet.
            for path in [&dump, &manifest, "/dumps"].into_iter().chain(paths) {
                let [theirs, ours] = [server, &main].map(|it| it.request("GET", path, &host, b""));
                assert!(
                    theirs.status == 200 && theirs.bytes == ours.bytes,
                    "{path}: {}",
                    theirs.status
                );
                for name in ["etag", "last-modified"] {
                    assert_eq!(theirs.header(name), ours.header(name), "{name} of {path}");
                }
            }
            assert_same_graph(&server.graph(), &main.graph(), "in SPARQL");
        }
    };
    agree();
    source.import_text(&person(3, "200 #1 $aPen\n500 #1 $31$aKos"), &[]).exits(0);
    agree();
    assert_eq!(servers[0].get("/changes?after=999", "*/*").status, 503);
    for path in ["/nomina.sqlite", "/replica", "/dumps/nomina.sqlite", "/dumps/..%2Fnomina.sqlite"]
    {
        assert_eq!(servers[0].get(path, "*/*").status, 404, "{path}");
    }

    // One replica is away during the erasure.
    followers[1].0.kill().unwrap();
    assert!(!files_holding(&copies[1].data(), "Tajnik").is_empty());
    source.run(&["erase", "2"]).exits(0);
    followers[1] = Background::start(replicate(&source, &copies[1]).arg("--follow"));
    agree();
    for (copy, server) in copies.iter().zip(&servers) {
        assert_eq!(server.get("/id/auth/2", "*/*").status, 410);
        assert_eq!(fs::read_dir(copy.data().join("dumps")).unwrap().count(), 1);
        for trace in ["Tajnik", "tajnik", "quiet-note"] {
            eventually(trace, || files_holding(&copy.data(), trace).is_empty());
        }
    }
}

/// A stand-in for ssh that runs the command here, and passes on only so many bytes of its output.
fn through_ssh(source: &Library, copy: &Library, bytes: u64) -> Run {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_nomina")).parent().unwrap().display();
    let script = copy.file(format!(
        "test \"$1\" = user@main || exit\nmkfifo \"$0.out\"\nexec 3<&0\n\
         PATH='{folder}':$PATH sh -c \"$2\" <&3 >\"$0.out\" &\n\
         exec dd bs=1 count={bytes} status=none <\"$0.out\""
    ));
    let odd = source.path("it's $HOME");
    let _ = std::os::unix::fs::symlink(source.data(), &odd);
    let (name, ssh) = (format!("user@main:{}", odd.display()), format!("sh {}", script.display()));
    copy.run(&["replicate", &name, "--ssh", &ssh])
}

#[test]
fn a_connection_that_breaks_leaves_the_last_whole_state() {
    let (mut churn, copy) = (Churn::new(3), Library::new());
    let source = Library::of(&churn.bystanders(60));
    through_ssh(&source, &copy, 20_000).exits(2).says("broke");
    copy.run(&["export"]).exits(2).says("holds no data");
    through_ssh(&source, &copy, 1 << 30).exits(0);
    let before = copy.triples();
    source.import_text(&person(1, "200 #1 $aKos"), &[]).exits(0);
    through_ssh(&source, &copy, 20_000).exits(2).says("broke");
    assert_same_graph(&copy.triples(), &before, "after the break");
    through_ssh(&source, &copy, 1 << 30).exits(0);
    assert_same_graph(&copy.triples(), &source.triples(), "after the next run");
}

#[test]
fn a_replica_takes_no_other_changes_and_replaces_no_other_data() {
    let (source, copy) = (Library::of(&person(1, "200 #1 $aKos")), Library::new());
    copy_once(&source, &copy);
    copy.import_text(&person(2, "200 #1 $aPen"), &[]).exits(2).says("is a replica of");
    copy.import_text(&person(2, "200 #1 $aPen"), &["--dry-run"]).exits(0);
    for command in [&["erase", "1"][..], &["undo", "1"], &["rebuild"]] {
        copy.run(command).exits(2).says("is a replica of");
    }
    copy.set("[policy]\npublish = ['gender']");
    copy.run(&["export"]).exits(2).says("run `nomina replicate`");
    assert_eq!(copy_once(&source, &copy), 0);
    assert_same_graph(&copy.triples(), &source.triples(), "after the refusals");

    Run::of(&mut replicate(&copy, &source)).exits(2).says("already holds data");
    let other = Library::new();
    Run::of(&mut replicate(&other, &copy)).exits(2).says("holds no data");
    other.run(&["import".as_ref(), other.file(person(1, "200 #1 $aKos")).as_os_str()]).exits(0);
    Run::of(&mut replicate(&other, &copy)).exits(2).says("but the source holds");
}

#[test]
fn no_request_is_lost_when_one_of_two_behind_nginx_stops() {
    const CLIENTS: usize = 4;
    const EACH: usize = 45;
    let source = Library::new();
    let file = source.file(person(1, "200 #1 $aKos"));
    source
        .run(&["import", file.to_str().unwrap(), "--base", "https://example.org/names/"])
        .exits(0);
    let copies = [Library::new(), Library::new()];
    for copy in &copies {
        copy_once(&source, copy);
    }
    for signal in [rustix::process::Signal::TERM, rustix::process::Signal::KILL] {
        let [mut stopped, mut client]: [Server; 2] = copies.each_ref().map(Library::serve);
        let Some(proxy) = Proxy::start(|text| {
            let line = text.lines().find(|line| line.contains("127.0.0.1:8080")).unwrap();
            let lines =
                [&stopped, &client].map(|it| line.replace("127.0.0.1:8080", &it.origin[7..]));
            text.replace(line, &lines.join("\n"))
        }) else {
            return;
        };
        client.origin.clone_from(&proxy.origin);
        let tag = client.get("/names/doc/auth/1.ttl", "*/*").header("etag");
        let done = AtomicUsize::new(0);
        let load = || {
            for turn in 0..EACH {
                done.fetch_add(1, Ordering::Relaxed);
                if turn % 3 == 0 {
                    let form = [("Content-Type", "application/x-www-form-urlencoded")];
                    let reply = client.request("POST", "/names/sparql", &form, b"query=ASK{}");
                    assert_eq!(reply.status, 200, "{}", reply.text());
                } else {
                    let reply = client.get("/names/doc/auth/1.ttl", "*/*");
                    assert_eq!((reply.status, &reply.header("etag")), (200, &tag));
                }
            }
        };
        thread::scope(|scope| {
            let clients: Vec<_> = (0..CLIENTS).map(|_| scope.spawn(load)).collect();
            while done.load(Ordering::Relaxed) < EACH && !clients.iter().all(|it| it.is_finished())
            {
                thread::yield_now();
            }
            let had_its_share = stopped.get("/metrics", "*/*").text().contains("/doc/");
            let id = rustix::process::Pid::from_child(&stopped.child);
            rustix::process::kill_process(id, signal).unwrap();
            stopped.child.wait().unwrap();
            assert!(had_its_share);
            // So that some requests follow the stop, however quick the others were.
            load();
        });
    }
}
