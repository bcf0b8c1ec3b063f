//! What `nomina sync` sends, refuses and keeps to itself.

use std::fs;

use super::assert_equal;
use super::engines::{Engine, GRAPH, Kind, PASSWORD};
use super::relay::{Relay, Verdict};
use crate::support::churn::Churn;
use crate::support::records::person;
use crate::support::{Library, Run};

fn kos() -> Library {
    Library::of(&person(1, "200 #1 $aKos"))
}

#[test]
fn a_change_costs_a_few_requests_that_name_their_subjects() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let (library, relay) = (
        Library::of(&Churn::new(1).bystanders(600)),
        Relay::to(&engine.address, |_| Verdict::Pass),
    );
    Run::of(&mut engine.sync_through(&relay.address, &library)).exits(0);
    assert!(relay.requests().iter().all(|request| request.sparql.lines().count() <= 2000));
    library.import_text(&person(1200, "200 #1 $aBystander1200$bJan"), &[]).exits(0);
    Run::of(&mut engine.sync_through(&relay.address, &library)).exits(0);
    let (updates, queries): (Vec<_>, Vec<_>) =
        relay.requests().into_iter().partition(|it| it.is_update);
    assert!(queries.len() < 12 && queries.iter().all(|it| it.sparql.contains("VALUES ?s")));
    assert!(
        updates.len() == 1 && updates[0].sparql.lines().all(|line| line.contains("/auth/1200"))
    );
    assert_equal(&engine, &library, "after the change");
}

#[test]
fn a_graph_of_others_stays_until_it_is_given_up() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let (library, trial) = (kos(), Library::of(&person(1, "200 #1 $aTrial")));
    let foreign = "<https://other.example/1> <https://other.example/p> \"theirs\" .\n";
    engine.sync(&library, &["--from-dump", "1"]).exits(2).says("the dump was not loaded");
    for triples in [foreign, &library.run(&["export"]).stdout] {
        engine.load(triples);
        let before = engine.graph(GRAPH);
        for flags in [&[][..], &["--verify"], &["--from-dump", "1"]] {
            engine.sync(&library, flags).exits(2).says("--replace");
        }
        assert_eq!(engine.graph(GRAPH), before);
    }
    engine.sync(&library, &["--replace"]).exits(0);
    engine.sync(&trial, &[]).exits(2).says("did not come from this data directory");
    assert_equal(&engine, &library, "after it was replaced");

    engine.load(foreign);
    engine.sync(&library, &["--verify"]).exits(0).says("0 triples added, 1 removed");
    fs::remove_dir_all(library.data().join("sync")).unwrap();
    engine.sync(&library, &[]).exits(0).says("0 triples added, 0 removed");
}

#[test]
fn a_trial_with_a_part_of_the_records_does_not_cut_the_graph_down() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let [whole, part] = [400, 3].map(|count| Library::of(&Churn::new(1).bystanders(count)));
    engine.load(&whole.run(&["export"]).stdout);
    engine.sync(&part, &[]).exits(2).says("If it is the right directory");
    assert_equal(&engine, &whole, "after the refusal");
    engine.sync(&part, &["--verify"]).exits(0);
    assert_equal(&engine, &part, "when it is meant");
}

#[test]
fn a_state_that_outlives_a_restore_does_not_hide_the_lost_changes() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let library = kos();
    let [state, backup] = ["state.json", "backup"].map(|it| library.path(it).display().to_string());
    library.run(&["backup", &backup]).exits(0);
    library.import_text(&person(2, "200 #1 $aLost"), &[]).exits(0);
    engine.sync(&library, &["--state", &state]).exits(0);
    fs::remove_dir_all(library.data()).unwrap();
    library.run(&["restore", &backup]).exits(0);
    library.import_text(&person(3, "200 #1 $aNew"), &[]).exits(0);
    engine.sync(&library, &["--state", &state]).exits(0).says("has been restored");
    assert_equal(&engine, &library, "after the restore");
}

#[test]
fn a_dump_that_was_loaded_in_part_is_completed() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let library = Library::of(&(person(1, "200 #1 $aKos") + &person(2, "200 #1 $aPen")));
    let dump = library.run(&["export"]).exits(0);
    engine.load(
        &dump.stdout.split_inclusive('\n').filter(|it| !it.contains("Pen")).collect::<String>(),
    );
    engine.sync(&library, &["--from-dump", "99"]).exits(2).says("no position 99");
    engine
        .sync(&library, &["--from-dump", dump.stderr.split(' ').next_back().unwrap().trim()])
        .exits(0);
    assert_equal(&engine, &library, "after the first run");
}

#[test]
fn virtuoso_needs_a_graph_and_the_right_password() {
    let Some(engine) = Engine::start(Kind::Virtuoso) else { return };
    let library = kos();
    let mut whole = library.command(&["sync", &format!("http://{}/sparql", engine.address)]);
    Run::of(whole.arg("--replace")).exits(2).says("name a graph with --graph");
    let mut wrong = engine.sync_through(&engine.address, &library);
    Run::of(wrong.env("NOMINA_SYNC_PASSWORD", "wrong"))
        .exits(2)
        .says("401")
        .says("NOMINA_SYNC_USER");
}

#[test]
fn requests_shrink_to_what_the_engine_takes_and_wait_when_asked() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    let mut is_first = true;
    let relay = Relay::to(&engine.address, move |request| match request.sparql.len() {
        _ if std::mem::take(&mut is_first) => Verdict::Answer("429 Wait\r\nRetry-After: 2".into()),
        10_000.. => Verdict::Answer("413 Too Large".into()),
        _ => Verdict::Pass,
    });
    let library = kos();
    Run::of(&mut engine.sync_through(&relay.address, &library)).exits(0).says("again in 2 s");
    assert_equal(&engine, &library, "in small requests");
}

#[test]
fn credentials_go_to_the_engine_alone_and_names_stay_out_of_the_log() {
    let Some(engine) = Engine::start(Kind::Oxigraph) else { return };
    // `printf nomina:s3cret-of-the-test | base64`
    const BASIC: &str = "Basic bm9taW5hOnMzY3JldC1vZi10aGUtdGVzdA==";
    let guarded = Relay::to(&engine.address, |request| match request.authorization.as_str() {
        _ if request.sparql.contains("Tajnik") => Verdict::Answer("403 Forbidden".into()),
        BASIC | "Bearer t0ken" => Verdict::Pass,
        _ => Verdict::Answer("401 Who\r\nWWW-Authenticate: Basic realm=\"x\"".into()),
    });
    let (library, other) = (kos(), Relay::to(&engine.address, |_| Verdict::Pass));
    Run::of(&mut engine.sync_through(&guarded.address, &library)).exits(0);
    let with_token = |address: &str| {
        let mut command = engine.sync_through(address, &library);
        command.env_remove("NOMINA_SYNC_USER").env_remove("NOMINA_SYNC_PASSWORD");
        command.env("NOMINA_SYNC_TOKEN", "t0ken");
        command
    };
    library.import_text(&person(2, "200 #1 $aPen"), &[]).exits(0);
    let queries = format!("http://{}/query", other.address);
    Run::of(with_token(&guarded.address).args(["--query-url", &queries])).exits(0);
    assert_equal(&engine, &library, "with a token");
    let asked = other.requests();
    assert!(!asked.is_empty() && asked.iter().all(|request| request.authorization.is_empty()));

    let moved = Relay::to(&engine.address, move |_| {
        Verdict::Answer(format!("307 Moved\r\nLocation: {queries}"))
    });
    library.import_text(&person(3, "200 #1 $aTajnik"), &[]).exits(0);
    let in_address = format!("nomina:{PASSWORD}@{}", guarded.address);
    for (mut command, says) in [
        (with_token(&moved.address), "is not followed"),
        (with_token(&guarded.address), "403"),
        (engine.sync_through(&guarded.address, &library), "403"),
        (engine.sync_through(&in_address, &library), "not in the address"),
    ] {
        let log = Run::of(&mut command).exits(2).says(says).stderr;
        for secret in ["t0ken", PASSWORD, &BASIC[6..], "Tajnik"] {
            assert!(!log.contains(secret), "{log}");
        }
    }
    assert!(other.requests().is_empty());
}
