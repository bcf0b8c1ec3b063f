//! The graph depends on each record's last accepted version, not on how the versions arrived.

use std::collections::BTreeSet;

use nomina::mapping::Intake;
use nomina::rdf::Address;
use nomina::store::{self, Directory, ImportOptions, Silent, Standing};

use crate::support::churn::Churn;
use crate::support::{BASE, Library, assert_same_graph, lines_of};

fn import(library: &Library, records: &str) -> store::WriteLock {
    let intake = Intake { paths: vec![library.file(records)], ..Intake::default() };
    let options = ImportOptions { intake, base: Some(BASE.into()), ..ImportOptions::default() };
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
#[test]
fn random_batches_equal_one_import_and_no_uri_is_forgotten() {
    for seed in 0..std::env::var("NOMINA_SEEDS").map_or(6, |seeds| seeds.parse().unwrap()) {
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
