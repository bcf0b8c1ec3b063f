//! The graph depends on each record's last accepted version, not on how the versions arrived.

use std::collections::{BTreeMap, BTreeSet};

use nomina::mapping::Intake;
use nomina::rdf::Address;
use nomina::store::{self, Directory, ImportOptions, Silent, Standing};

use crate::support::chronicle::Chronicle;
use crate::support::churn::Churn;
use crate::support::{BASE, Library, assert_same_graph, lines_of};

fn import(library: &Library, records: &str) -> store::WriteLock {
    import_as(library, records, false)
}

/// By force, since these histories give numbers to other bearers all the time.
fn import_as(library: &Library, records: &str, full: bool) -> store::WriteLock {
    let intake = Intake { paths: vec![library.file(records)], ..Intake::default() };
    let options = ImportOptions {
        intake,
        base: Some(BASE.into()),
        full,
        force: true,
        ..ImportOptions::default()
    };
    store::import(&library.data(), &options, &Silent).unwrap().lock.unwrap()
}

fn published(directory: &Directory) -> BTreeSet<String> {
    let view = directory.view().unwrap();
    let mut triples = view.terms().unwrap();
    let collect = |_, mut more| {
        triples.append(&mut more);
        Ok::<_, store::Error>(())
    };
    view.each_entity(collect).unwrap();
    lines_of(triples)
}

fn served(directory: &Directory) -> BTreeSet<Address> {
    let view = directory.view().unwrap();
    let addresses = (0..30).flat_map(|number| {
        ["", "bib/"].map(|kind| Address::parse(&format!("auth/{kind}{number}")).unwrap())
    });
    addresses.filter(|address| view.standing(address).unwrap() != Standing::Unknown).collect()
}

/// `NOMINA_SEEDS` tries more.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("NOMINA_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

#[test]
fn random_batches_equal_one_import_and_no_uri_is_forgotten() {
    for seed in seeds(6) {
        let (mut churn, library) = (Churn::new(seed), Library::new());
        import(&library, &churn.bystanders(1));
        let mut ever_served = BTreeSet::new();
        for batch in 0..15 {
            let lock = import(&library, &churn.batch());
            let at_once = Library::new();
            let expected = published(import(&at_once, &churn.last_versions()).directory());
            assert_same_graph(
                &published(lock.directory()),
                &expected,
                &format!("seed {seed}, batch {batch}"),
            );
            let now_served = served(lock.directory());
            assert!(now_served.is_superset(&ever_served), "seed {seed}, batch {batch}");
            ever_served = now_served;
        }
        let directory = Directory::open(library.data()).unwrap();
        let (before, position) =
            (published(&directory), directory.view().unwrap().stamp().position);
        directory.lock().unwrap().rebuild(&Silent).unwrap();
        assert_same_graph(&published(&directory), &before, &format!("seed {seed}, rebuilt"));
        assert_eq!(directory.view().unwrap().changed_since(position).unwrap(), []);
    }
}

/// The stored versions of each record that is not the erased one and has never linked to it.
fn bystanders(directory: &Directory, erased: usize) -> BTreeMap<Address, Vec<String>> {
    let view = directory.view().unwrap();
    let names = (0..112).flat_map(|number| ["", "bib/"].map(|kind| format!("auth/{kind}{number}")));
    let with_versions = |address: Address| {
        let versions = view.source_versions(&address).unwrap().into_iter();
        (
            address,
            versions.filter_map(|version| Some(version.record?.0.to_string())).collect::<Vec<_>>(),
        )
    };
    let is_concerned = |address: &Address, versions: &[String]| {
        address.as_str() == format!("auth/{erased}")
            || versions.iter().any(|text| text.contains(&format!("$3{erased}$")))
    };
    let all = names.map(|name| with_versions(Address::parse(&name).unwrap()));
    all.filter(|(address, versions)| !is_concerned(address, versions)).collect()
}

#[test]
fn undoing_deleting_and_erasing_change_no_bystander() {
    let (mut undone, mut refused, mut withdrawn) = (0, 0, 0);
    for seed in seeds(3) {
        let (mut chronicle, library) = (Chronicle::new(seed), Library::new());
        let directory = import(&library, &chronicle.opening()).directory().clone();
        let mut ever_served = BTreeSet::new();
        for step in 0..20 {
            let context = format!("seed {seed}, step {step}");
            if step % 4 == 3 {
                let (number, in_the_way) = chronicle.import_to_undo();
                let run = library.run(&["undo", &number.to_string()]);
                if run.code == Some(0) {
                    assert_eq!(in_the_way, [0; 0], "{context}");
                    chronicle.undo(number);
                    undone += 1;
                } else if !run.stderr.contains("already undone") {
                    let run = run.exits(2).says("stand in the way");
                    in_the_way
                        .iter()
                        .fold(run, |run, later| run.says(&format!("import {later} changed")));
                    refused += 1;
                }
            } else if step % 6 == 4 {
                let erased = chronicle.erase();
                let before = bystanders(&directory, erased);
                let address = Address::parse(&format!("auth/{erased}")).unwrap();
                directory.lock().unwrap().erase(&address, false, &Silent).unwrap();
                let mut after = bystanders(&directory, erased);
                after.retain(|address, _| before.contains_key(address));
                assert_eq!(after, before, "{context}");
            } else {
                import(&library, &chronicle.harvest());
            }
            let (at_once, [all, kept]) = (Library::new(), chronicle.outcome());
            withdrawn += usize::from(all != kept);
            import(&at_once, &all);
            let expected = published(import_as(&at_once, &kept, true).directory());
            assert_same_graph(&published(&directory), &expected, &context);
            let now_served = served(&directory);
            assert!(now_served.is_superset(&ever_served), "{context}");
            ever_served = now_served;
        }
    }
    assert!(undone > 0 && refused > 0 && withdrawn > 0, "{undone} {refused} {withdrawn}");
}

#[test]
fn the_sparql_graph_follows_every_batch() {
    let (mut churn, library) = (Churn::new(100), Library::new());
    library.import_text(&churn.bystanders(250), &[]).exits(0);
    let server = library.serve();
    for batch in 0..12 {
        assert_ne!(library.import_text(&churn.batch(), &[]).code, Some(2));
        assert_same_graph(&server.graph(), &library.triples(), &format!("batch {batch}"));
    }
    let figures = Directory::open(library.data())
        .unwrap()
        .graph_snapshot()
        .unwrap()
        .unwrap()
        .figures()
        .unwrap();
    assert_eq!(figures.triples, library.triples().len() as u64);
}
