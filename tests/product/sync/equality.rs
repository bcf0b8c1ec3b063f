//! The two graphs are equal after whatever happens on either side.

use std::fs;
use std::sync::mpsc;

use super::engines::{Engine, GRAPH, Kind};
use super::relay::{Relay, Verdict};
use super::{assert_equal, ours};
use crate::support::churn::Churn;
use crate::support::records::{body, person};
use crate::support::{Background, Library, Run, assert_same_graph, eventually, files_holding};

const OTHER: &str = "https://other.example/graph";
const ODD: &str = "200 #1 $aO'Brien \"𠀋\" \\u0041 } ; DROP ALL #$bЖан$f1850-1921";

#[test]
fn in_oxigraph() {
    whatever_happens(Kind::Oxigraph);
}

#[test]
fn in_virtuoso() {
    whatever_happens(Kind::Virtuoso);
}

fn whatever_happens(kind: Kind) {
    let Some(mut engine) = Engine::start(kind) else { return };
    // About our own entities, so that a deletion without its graph would reach it.
    engine.update(&format!(
        "INSERT DATA {{ GRAPH <{OTHER}> {{ <https://names.example.org/id/auth/50> \
         <http://www.w3.org/2000/01/rdf-schema#label> \"Tajnik\" }} }}"
    ));
    let (other, mut churn) = (engine.graph(OTHER), Churn::new(kind as u64));
    let library = Library::of(&(churn.bystanders(40) + &person(60, ODD)));
    library.import_text(&person(50, "200 #1 $aTajnik$bZlatomir\n400 #1 $aSkriti"), &[]).exits(0);
    library
        .import_text(
            &person(51, "200 #1 $aNovak$f1990-\n120 ## $ab\n500 #1 $350$5e$aTajnik$bZlatomir"),
            &[],
        )
        .exits(0);

    engine.load(&library.run(&["export"]).stdout);
    let position =
        nomina::store::Directory::open(library.data()).unwrap().view().unwrap().stamp().position;
    library.import_text(&person(60, &format!("{ODD}\n400 #1 $aOther")), &[]).exits(0);
    let run = engine.sync(&library, &["--from-dump", &position.to_string()]).exits(0);
    assert!(!run.stderr.contains("compared"), "{}", run.stderr);
    assert_same_graph(&engine.graph(GRAPH), &library.serve().graph(), "after a dump");

    engine.update(&format!("CLEAR GRAPH <{GRAPH}>"));
    engine.sync(&library, &[]).exits(0).says("no longer has");
    assert_equal(&engine, &library, "after the engine was emptied");

    killed_at_random(&mut engine, &library, &mut churn);

    engine.losing(|engine| {
        library.import_text(&person(70, "200 #1 $aLost"), &[]).exits(0);
        engine.sync(&library, &[]).exits(0);
    });
    engine.sync(&library, &[]).exits(0).says("no longer has");
    assert_equal(&engine, &library, "after the engine lost its last writes");

    let backup = library.path("backup");
    library.run(&["backup", backup.to_str().unwrap()]).exits(0);
    library.import_text(&body(71, "210 02 $aLater\n152 ## $aLATER"), &[]).exits(0);
    for settings in
        ["[policy]\npublish = ['gender']", "namespace = 'https://shared.example/terms#'"]
    {
        library.set(settings);
        engine.sync(&library, &[]).exits(0);
        assert_equal(&engine, &library, settings);
    }
    library.set("");
    library.import_text(&person(72, "200 #1 $aMistake\n500 #1 $370$aLost"), &[]).exits(0);
    engine.sync(&library, &[]).exits(0);
    let imports = library.run(&["imports"]).stdout.lines().count();
    library.run(&["undo", &imports.to_string()]).exits(0);
    engine.sync(&library, &[]).exits(0);
    assert_equal(&engine, &library, "after an undo");
    library.run(&["rebuild"]).exits(0);
    engine.sync(&library, &[]).exits(0).says("0 triples added, 0 removed");

    fs::remove_dir_all(library.data()).unwrap();
    library.run(&["restore", backup.to_str().unwrap()]).exits(0);
    engine.sync(&library, &[]).exits(0).says("0 triples added");
    assert_equal(&engine, &library, "after a restore");

    library.run(&["erase", "50"]).exits(0);
    assert!(engine.graph(GRAPH).iter().any(|line| line.contains("Tajnik")));
    engine.sync(&library, &[]).exits(0);
    assert_equal(&engine, &library, "after an erasure");
    assert!(
        engine.graph(GRAPH).iter().all(|line| !line.contains("Tajnik") && !line.contains("Skriti"))
    );
    assert_eq!(files_holding(&library.data(), "Tajnik"), [""; 0]);
    assert!(other.len() == 1 && engine.graph(OTHER) == other);
}

/// Each run is killed within its writes, and the records change again before the next.
fn killed_at_random(engine: &mut Engine, library: &Library, churn: &mut Churn) {
    let ((wanted, next), (reached, awaited)) = (mpsc::channel(), mpsc::channel());
    let mut updates_left = None;
    let relay = Relay::to(&engine.address, move |request| {
        updates_left = next.try_iter().last().unwrap_or(updates_left);
        updates_left = updates_left.map(|left: i32| left - i32::from(request.is_update));
        match updates_left {
            Some(0) if request.is_update => drop(reached.send(())),
            Some(..=0) => {}
            _ => return Verdict::Pass,
        }
        Verdict::Swallow
    });
    let (mut random, mut kills) = (fastrand::Rng::with_seed(16), 0);
    Run::of(&mut engine.sync_through(&relay.address, library)).exits(0);
    for round in 1..=9 {
        library.import_text(&churn.batch(), &["--force"]);
        wanted.send(Some(random.i32(2..8))).unwrap();
        let mut run =
            Background::start(engine.sync_through(&relay.address, library).args(["--batch", "4"]));
        eventually("the run is within its writes, or done", || {
            let is_within = awaited.try_recv().is_ok();
            kills += u32::from(is_within);
            is_within || run.0.try_wait().unwrap().is_some()
        });
        if round == 5 {
            engine.kill();
            engine.resume();
        }
        drop(run);
        if round % 3 == 0 {
            wanted.send(None).unwrap();
            Run::of(&mut engine.sync_through(&relay.address, library)).exits(0);
            assert_equal(engine, library, &format!("after round {round}"));
        }
    }
    assert!(kills >= 5, "{kills}");
    engine.sync(library, &[]).exits(0);
}

#[test]
fn a_follower_outlasts_the_engine() {
    let Some(mut engine) = Engine::start(Kind::Oxigraph) else { return };
    let library = Library::sample();
    let mut follow = library.command(&["sync", &format!("http://{}/query", engine.address)]);
    let _follower = Background::start(follow.args(["--follow", "--interval", "1"]));
    let catches_up = |engine: &Engine, what| {
        let expected = ours(&library);
        eventually(what, || engine.graph("") == expected);
    };
    catches_up(&engine, "the default graph is filled");
    Run::of(&mut follow).exits(2).says("another `nomina sync`");
    engine.kill();
    library.import_text(&person(1, "200 #1 $aKos"), &[]).exits(0);
    engine.resume();
    catches_up(&engine, "the change arrives");
    engine.update("CLEAR DEFAULT");
    catches_up(&engine, "the graph is filled again");
}
