//! Each entity counts once: in SPARQL, on the home page, in VoID, in search and in the network.

use std::process::Command;

use super::rows;
use crate::support::records::{body, person, publication, record, retired};
use crate::support::{BASE, Library, Run, Server, peer, repository};

/// One of Ana Kos's records, which gives these others as parallel.
fn kos(number: u32, parallel: &[u32], more: &str) -> String {
    let links = parallel.iter().map(|other| format!("\n700 #1 $3{other}$aKos$bAna"));
    person(number, &format!("200 #1 $aKos$bAna$f1801-1870{}{more}", links.collect::<String>()))
}

fn main_records(server: &Server) -> String {
    rows(server, "SELECT ?record ?main { ?record nom:countsAs ?main }")
}

#[test]
fn a_chain_is_one_entity_whatever_the_order_of_imports() {
    let records = [kos(10, &[30], ""), kos(30, &[], ""), kos(9, &[30], ""), kos(4, &[], "")];
    let at_once = Library::of(&records.concat());
    assert_eq!(main_records(&at_once.serve()), "10,9 30,9 4,4 9,9");
    for order in [[0, 1, 2, 3], [2, 0, 3, 1], [1, 3, 2, 0]] {
        let library = Library::new();
        for at in order {
            library.import_text(&records[at], &[]).exits(0);
        }
        assert_eq!(library.triples(), at_once.triples(), "{order:?}");
    }
    let before = at_once.triples();
    at_once.run(&["rebuild"]).exits(0);
    assert_eq!(at_once.triples(), before);
}

#[test]
fn a_group_follows_deletions_merges_and_corrections() {
    let library = Library::of(&[kos(1, &[2], ""), kos(2, &[3], ""), kos(3, &[], "")].concat());
    for (change, expected) in [
        (retired(1, &[], "200 #1 $aKos$bAna"), "2,2 3,2"),
        (kos(1, &[2], ""), "1,1 2,1 3,1"),
        (retired(2, &[], "200 #1 $aKos$bAna"), "1,1 3,3"),
        (retired(2, &[3], "200 #1 $aKos$bAna"), "1,1 3,1"),
        (kos(1, &[99], ""), "1,1 3,3"),
    ] {
        library.import_text(&change, &["--force"]).exits(0);
        assert_eq!(main_records(&library.serve()), expected, "{change}");
    }
}

/// Two persons in four records, a body and a meeting, a book, a stub, an awaited number and a tombstone.
fn mixed_library() -> Library {
    let library = Library::of(
        &[
            kos(1, &[2], "\n500 #1 $34$5xxxe$aVolk$bIvo\n500 #1 $aNobody$bKnown"),
            kos(2, &[1], "\n500 #1 $34$5xxxe$aVolk$bIvo\n500 #1 $377$aAwaited"),
            kos(3, &[2], ""),
            person(4, "200 #1 $aVolk$bIvo$f1799-1850"),
            body(5, "210 02 $aDruštvo Lipa"),
            record(6, 'b', "210 12 $aZbor čebelarjev$f1850"),
            retired(7, &[4], "200 #1 $aVolk$bI."),
        ]
        .concat(),
    );
    library.import_text(&publication(1, "200 0# $aPesmi\n700 #1 $33$aKos$4070"), &[]).exits(0);
    library
}

#[test]
fn the_home_page_void_search_and_the_example_agree() {
    let library = mixed_library();
    let server = library.serve();
    let example = repository("examples/queries/each-person-once.rq");
    let example = library.run(&["query", example.to_str().unwrap(), "--format", "csv"]).stdout;
    let (home, void) =
        (server.get("/", "text/html"), server.get("/.well-known/void", "application/n-triples"));
    let void_counts = |part: &str, count: usize| {
        void.text()
            .contains(&format!("#dataset{part}> <http://rdfs.org/ns/void#entities> \"{count}\""))
    };
    for (class, count) in
        [("Person", 2), ("CorporateBody", 2), ("Meeting", 1), ("Manifestation", 1)]
    {
        assert!(example.contains(&format!("#{class},{count}\r\n")), "{class}: {example}");
        assert!(home.text().contains(&format!("kind={class}\"><b>{count}</b>")), "{class}");
        assert!(void_counts(&format!("-{class}"), count), "{class}: {}", void.text());
        let found = server.get(&format!("/search?kind={class}"), "application/json").json();
        assert_eq!(found["total"], count, "{class}");
    }
    assert!(void_counts("", 5));
    assert_eq!(rows(&server, "SELECT (COUNT(*) AS ?n) { ?e a nom:Entity ; nom:countsAs ?e }"), "5");
}

const READ_NETWORK: &str = "import sys, networkx
graph = networkx.read_graphml(sys.argv[1])
short = lambda iri: iri.removeprefix(sys.argv[2]).split('-')[0]
print(*sorted(short(n) + '+' * len(d.get('parallelRecords', '').split()) for n, d in graph.nodes(data=True) if 'label' in d), len(graph))
print(*sorted(f\"{short(a)}:{d['relation']}:{short(b)}\" for a, b, d in graph.edges(data=True)))";

#[test]
fn the_network_dump_has_one_node_for_parallel_records_and_forgets_the_erased() {
    let Some(python) = peer("python3") else { return };
    let library = mixed_library();
    let server = library.serve();
    let network = || {
        let address = server.get("/dumps/nomina.graphml.gz", "*/*").header("location");
        let file = library.path("network.graphml.gz");
        std::fs::write(&file, server.get(&address, "*/*").bytes).unwrap();
        let mut read = Command::new(&python);
        read.args(["-c", READ_NETWORK]).arg(file).arg(format!("{BASE}id/auth/"));
        (address, Run::of(&mut read).exits(0).stdout)
    };
    let (address, before) = network();
    let edges = "1:hasSpouse:4 1:isRelatedTo:1#stub 1:isRelatedTo:77 bib/1:role:aut:1";
    assert_eq!(before, format!("1#stub 1++ 4 5 6 77 bib/1 7\n{edges}\n"));
    library.run(&["erase", "auth/2", "--yes"]).exits(0);
    assert_eq!(server.get(&address, "*/*").status, 410);
    assert_eq!(network().1, "4 5 6 bib/1 4\n\n");
}
