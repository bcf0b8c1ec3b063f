//! The query editor as the server gives it, and who gets it.

use std::process::Command;

use super::{BROWSER, JAVA, asking, lacks, page, shows};
use crate::support::records::person;
use crate::support::{BASE, Library, Run, peer};

fn family() -> Library {
    Library::of(
        &[
            person(1, "190 11 $a1850\n200 #1 $9slv$aKos & <Co>\n500 #1 $32$5xxxj$aVran\n500 #1 $5xxxj$aNobody"),
            person(2, "200 #1 $aVran"),
        ]
        .concat(),
    )
}

#[test]
fn a_program_gets_results_in_the_format_that_it_names() {
    let library = family();
    let server = library.serve();
    let (rows, graph) = (asking("SELECT * { ?s a nom:Person }"), asking("DESCRIBE <id/auth/2>"));
    for accept in JAVA {
        assert_eq!(server.get(&asking("ASK {}"), accept).json()["boolean"], true);
        assert!(server.get(&graph, accept).header("content-type").starts_with("text/turtle"));
        assert_eq!(
            server.get(&format!("{rows}&format=csv"), accept).header("content-disposition"),
            ""
        );
    }
    for (path, format, expected) in [
        (&rows, "text/csv", "text/csv"),
        (&rows, "application/sparql-results+xml", "application/sparql-results+xml"),
        (&graph, "application/ld%2Bjson", "application/ld+json"),
        (&graph, "text/tab-separated-values;charset=utf-8", "text/tab-separated-values"),
        (&rows, "text/html", "text/html"),
        (&rows, "text", "text/html"),
    ] {
        let reply = server.get(&format!("{path}&format={format}"), BROWSER);
        assert!(reply.header("content-type").starts_with(expected), "{format}");
    }
}

#[test]
fn results_have_tags_and_labels_and_a_wrong_term_is_named() {
    let library = family();
    let server = library.serve();
    let answer = |query| {
        let html = page(&server, &asking(query), 200);
        html.split_once("id=\"results\"").unwrap().1.to_owned()
    };
    let results = answer("SELECT ?p ?o { <id/auth/1> ?p ?o } # nom:nothing");
    shows(&results, &["@sl", "^^edtf:EDTF", "class=\"label\"><bdi>sibling<", ">Vran<", ">Nobody<"]);
    lacks(&results, &["id=\"warnings\""]);

    let results = answer(
        "PREFIX n: <https://names.example.org/ontology#> ASK { ?s a n:person ; nom:dateOfBirth 'nom:quoted' ; \
         nom:hasSpuose/<https://names.example.org/ontology#zzqqxx> ?o . ?o a nom:Agent. }",
    );
    shows(
        &results,
        &[
            "no term n:person. Did you mean nom:Person?",
            "no term nom:dateOfBirth. Did you mean nom:birthDate?",
            "no term nom:hasSpuose. Did you mean nom:hasSpouse?",
            "zzqqxx&#62;.</p>",
        ],
    );
    assert_eq!(results.matches("has no term").count(), 4);
    shows(&answer("PREFIX nom: <urn:x:> ASK { ?s a nom:Person }"), &["another namespace"]);
}

#[test]
fn the_form_takes_a_long_query_and_gives_a_short_one_an_address() {
    let library = family();
    let server = library.serve();
    let post = |query: &str, more: &str| {
        let headers = [("Accept", BROWSER), ("Content-Type", "application/x-www-form-urlencoded")];
        let form = asking(query).replace("/sparql?", more);
        server.request("POST", "/sparql", &headers, form.as_bytes())
    };
    assert_eq!(post("ASK {}", "editor=1&").header("location"), asking("ASK {}") + "#results");
    let records: String = (2..9000).map(|at| format!("<id/auth/{at}> ")).collect();
    let long = format!("SELECT ?label {{ VALUES ?s {{ {records} }} ?s rdfs:label ?label }}");
    let reply = post(&long, "editor=1&");
    shows(reply.text(), &[">Vran<", "name=\"format\" value=\"csv\""]);
    lacks(reply.text(), &["Link to this query"]);
    assert_eq!(post(&long, "format=csv&").text(), "label\r\nVran\r\n");
}

#[test]
fn networkx_reads_a_list_of_edges() {
    let Some(python) = peer("python3") else { return };
    let library = family();
    let server = library.serve();
    let download = |query| server.get(&format!("{}&format=graphml", asking(query)), "*/*");
    let read = |query| {
        let script = "import sys, networkx
graph = networkx.read_graphml(sys.argv[1])
name = lambda node: graph.nodes[node]['label']
print(sorted((name(a), name(b), d.get('label'), d['weight']) for a, b, d in graph.edges(data=True)))
print([node for node in graph if name(node) == 'Vran'])";
        let file = library.file(download(query).bytes);
        Run::of(Command::new(&python).args(["-c", script]).arg(file)).exits(0).stdout
    };
    assert_eq!(
        read("SELECT * { VALUES (?source ?target ?targetLabel ?label ?weight) \
              { ('a' <id/auth/1> 'b' '<\\u0001>' 2) ('a' <id/auth/1> 'b' '<\\u0001>' 0.5) ('a' 'c' UNDEF UNDEF UNDEF) ('d' UNDEF 'e' 'f' 1) } }")
        .replace('\u{fffd}', "?"),
        "[('a', 'b', '<?>', 2.5), ('a', 'c', None, 1.0)]\n[]\n"
    );
    assert_eq!(
        read(
            "CONSTRUCT WHERE { <id/auth/1> nom:hasSibling ?other ; nom:hasName ?name ; nom:birthYear ?year }"
        ),
        format!(
            "[('Kos & <Co>', 'Nobody', 'hasSibling', 1.0), ('Kos & <Co>', 'Vran', 'hasSibling', 1.0)]\n['{BASE}id/auth/2']\n"
        )
    );
    assert!(
        read("SELECT * { ?s ?p ?o FILTER(?p = nom:hasSibling) }")
            .contains("('Kos & <Co>', 'Nobody', 'hasS")
    );
    let unnamed = download("SELECT * { ?one nom:hasSibling ?another }");
    shows(unnamed.text(), &["edgedefault=\"undirected\""]);
    assert_eq!(unnamed.text().matches("<edge ").count(), 2);
    let no_edges = "SELECT * { ?s nom:hasName ?name }";
    assert_eq!(download(no_edges).status, 422);
    lacks(&page(&server, &asking(no_edges), 200), &["graphml", "data-network"]);
}

#[test]
fn no_example_is_warned_of() {
    let library = family();
    let server = library.serve();
    let editor = page(&server, "/sparql", 200);
    let links = editor.split("href=\"/sparql?").skip(1).filter_map(|rest| rest.split('"').next());
    let examples: Vec<_> = links.map(|it| page(&server, &format!("/sparql?{it}"), 200)).collect();
    assert!(examples.len() > 10);
    examples.iter().for_each(|example| lacks(example, &["id=\"warnings\""]));
}
