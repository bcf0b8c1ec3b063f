//! What the server publishes, as other people's RDF tools and our own shapes see it.

use std::net::TcpListener;
use std::process::Command;

use nomina::rdf::{self, Iris, Profile, Syntax};
use nomina::shacl::Shapes;
use oxigraph::model::{Graph, Triple};

use crate::support::graphs::{expand, named_nodes, parse};
use crate::support::{BASE, Library, Run, Server, peer, repository, shared};

const NTRIPLES: &str = "application/n-triples";

const AWKWARD: &str = "000 ## $x900\n001 ## $an$bx$ca\n100 ## $ba$cslv$gba\n191 11 $a1900\n\
    200 #1 $aO'Neil \"<b>\" & \\ ]]>$bЖан\n856 4# $uhttps://example.org/?a=1&b=2\n";

/// The sample under a base that is the server's own address, so that its URIs resolve.
fn resolvable(library: &Library) -> Server {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let files = ["examples/sample.txt", "examples/sample-publications.txt"].map(repository);
    let mut import = library.command(&["import", "--base", &format!("http://{address}/")]);
    Run::of(import.args(files).arg(library.file(AWKWARD))).exits(0);
    Server::start(library.command(&["serve", "--bind", &address]))
}

/// The graphs that a client prints as N-Triples for the URLs given to it.
fn assert_fetches(client: impl Fn(&str) -> Command, suffixes: &[&str]) {
    let library = Library::new();
    let server = resolvable(&library);
    let fetch = |path: &str| {
        let mut command = client(&format!("{}/{path}", server.origin));
        parse(&Run::of(command.env("no_proxy", "*")).exits(0).stdout, NTRIPLES)
    };
    let served = |path: &str| parse(server.get(&format!("/{path}"), NTRIPLES).text(), NTRIPLES);
    for id in ["47", "bib/2", "900"] {
        let expected = served(&format!("doc/auth/{id}"));
        assert!(expected.len() > 10);
        assert_eq!(fetch(&format!("id/auth/{id}")), expected, "{id}");
        for suffix in suffixes {
            assert_eq!(fetch(&format!("doc/auth/{id}.{suffix}")), expected, "{id}.{suffix}");
        }
    }
    for suffix in suffixes {
        for path in ["doc/auth/2.*?profile=ifla", "doc/auth/2.*?profile=schema", "ontology.*"] {
            assert_eq!(
                fetch(&path.replace('*', suffix)),
                served(&path.replace('*', "nt")),
                "{path}"
            );
        }
    }
}

#[test]
fn rdflib_fetches_an_entity_by_its_uri_and_reads_every_syntax() {
    let Some(python) = peer("python3") else { return };
    let script =
        "import sys, rdflib; print(rdflib.Graph().parse(sys.argv[1]).serialize(format='nt'))";
    let client = |url: &str| {
        let mut command = Command::new(&python);
        command.args(["-c", script, url]);
        command
    };
    assert_fetches(client, &["ttl", "jsonld", "rdf"]);
}

#[test]
fn rapper_fetches_an_entity_by_its_uri_and_reads_its_syntaxes() {
    let Some(rapper) = peer("rapper") else { return };
    let client = |url: &str| {
        let mut command = Command::new(&rapper);
        command.args(["--quiet", "--guess", "--output", "ntriples", url]);
        command
    };
    assert_fetches(client, &["ttl", "nt", "rdf"]);
}

#[test]
fn every_profile_is_served_as_one_graph_in_four_syntaxes() {
    let library = Library::sample();
    let server = library.serve();
    // Vazov's membership of the academy, whose class the profiles must look up in the store.
    let memberships = ["nom:isMemberOf", "frad:P4007", "schema:memberOf", "skos:related"];
    for (profile, membership) in Profile::ALL.into_iter().zip(memberships) {
        let graph = |id: &str, syntax: Syntax| {
            let reply =
                server.get(&format!("/doc/auth/{id}?profile={profile}"), syntax.media_type());
            parse(reply.text(), &reply.header("content-type"))
        };
        for id in ["1", "28", "85", "90", "bib/26"] {
            let expected = graph(id, Syntax::NTriples);
            assert!(!expected.is_empty());
            Syntax::ALL.into_iter().for_each(|syntax| assert_eq!(graph(id, syntax), expected));
        }
        let property = expand(membership).as_str().replace("https://example.org/", BASE);
        let line = format!("<{BASE}id/auth/1> <{property}> <{BASE}id/auth/60>");
        assert!(graph("1", Syntax::Turtle).iter().any(|t| t.to_string() == line), "{line}");
    }
}

/// Checks that a graph uses only defined terms, and gives the shapes' findings.
fn findings(graph: &Graph, shapes: &Shapes, ontology: &Graph) -> nomina::shacl::Report {
    let namespace = format!("{BASE}ontology#");
    for term in named_nodes(graph).filter(|node| node.as_str().starts_with(&namespace)) {
        assert!(ontology.triples_for_subject(term).next().is_some(), "{term} is not defined");
    }
    shapes.validate(&graph.iter().map(Triple::from).collect::<Vec<_>>())
}

fn bundled() -> (Shapes, Graph) {
    let iris = Iris::new(BASE, None).unwrap();
    (Shapes::compile(rdf::shapes(&iris)).unwrap(), Graph::from_iter(rdf::ontology(&iris)))
}

fn dump(library: &Library) -> Graph {
    parse(&library.run(&["export", "--to", "ttl"]).exits(0).stdout, "text/turtle")
}

#[test]
fn the_shapes_hold_on_each_document_and_on_the_dump_of_the_sample() {
    let (library, (shapes, ontology)) = (Library::sample(), bundled());
    let server = library.serve();
    let ids = (1..=93).map(|n| n.to_string()).chain((1..=27).map(|n| format!("bib/{n}")));
    let document = |id| parse(server.get(&format!("/doc/auth/{id}"), NTRIPLES).text(), NTRIPLES);
    for graph in ids.map(document).chain([dump(&library)]) {
        let results = findings(&graph, &shapes, &ontology).results;
        assert!(results.is_empty(), "{results:#?}");
    }
}

#[test]
fn real_files_give_only_defined_terms_and_a_dump_without_violations() {
    let Some(corpus) = shared("corpus") else { return };
    let (shapes, ontology) = bundled();
    for folder in ["comarc", "unimarc-a", "unimarc-b", "marc21-a"] {
        let library = Library::new();
        library.import(&[corpus.join(folder)], &[]);
        let graph = dump(&library);
        let report = findings(&graph, &shapes, &ontology);
        assert!(graph.len() > 1000, "{folder} gave {} triples", graph.len());
        assert_eq!(report.violations().map(ToString::to_string).collect::<Vec<_>>(), [""; 0]);
        for warning in &report.results {
            println!("{warning}");
        }
    }
}
