use std::path::PathBuf;
use std::process::Command;

use super::{libraries, some_addresses};
use crate::support::records::{body, person};
use crate::support::{BASE, Library, Run, peer, repository};

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

/// The integrity conditions that these graphs break. `None` without Python.
fn breaches(files: &[PathBuf]) -> Option<String> {
    let mut check = Command::new(peer("python3")?);
    Some(Run::of(check.arg(repository("tests/peers/check_skos.py")).args(files)).exits(0).stdout)
}

fn export(library: &Library) -> String {
    library.run(&["export", "--to", "nt", "--profile", "skos"]).exits(0).stdout
}

#[test]
fn each_query_finds_a_breach_of_its_condition() {
    let broken = "a type ConceptScheme, a type Concept, a type Collection, b prefLabel 'x', \
        b altLabel 'x', b prefLabel 'y', b broader c, d narrower c, d related b, b exactMatch e, \
        e relatedMatch b";
    let term = |(place, word): (usize, &str)| match word {
        "type" => "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>".to_owned(),
        _ if word.starts_with('\'') => word.replace('\'', "\""),
        _ if place == 1 || word.len() > 1 => format!("<{SKOS}{word}>"),
        _ => format!("<urn:{word}>"),
    };
    let line = |triple: &str| {
        triple.split(' ').enumerate().map(term).collect::<Vec<_>>().join(" ") + " .\n"
    };
    let library = Library::new();
    let file = library.file(broken.split(", ").map(line).collect::<String>());
    let Some(found) = breaches(&[file]) else { return };
    for condition in ["S9 ", "S13 ", "S14 ", "S27 ", "S37 ", "S46 ", "scheme "] {
        assert!(found.contains(condition), "{condition}: {found}");
    }
}

#[test]
fn documents_and_exports_meet_the_integrity_conditions() {
    for library in libraries() {
        let (server, whole) = (library.serve(), export(&library));
        let document =
            |address| server.get(&format!("/doc/{address}.nt?profile=skos"), "*/*").bytes;
        let documents = some_addresses(&whole).into_iter().map(document);
        let files: Vec<_> = documents.chain([whole.into()]).map(|it| library.file(it)).collect();
        assert_eq!(breaches(&files).unwrap_or_default(), "");
    }
}

#[test]
fn nothing_is_related_to_what_is_far_above_it() {
    let library = Library::of(
        &[
            body(1, "210 02 $aUniversity"),
            body(2, "210 02 $aUniversity$bFaculty"),
            body(
                3,
                "210 02 $aUniversity$bFaculty$bLibrary\n510 02 $31$aUniversity\n510 02 $34$aCity",
            ),
            body(4, "210 02 $aCity"),
        ]
        .concat(),
    );
    let (server, whole) = (library.serve(), export(&library));
    assert!(server.ask("id:3 nom:isRelatedTo id:1 ; nom:isSubordinateOf/nom:isSubordinateOf id:1"));
    let document = |number| server.get(&format!("/doc/auth/{number}.nt?profile=skos"), "*/*");
    let documents: String = (1..=4).map(|number| document(number).text().to_owned()).collect();
    for graph in [whole, documents] {
        let related: Vec<_> = graph.lines().filter(|line| line.contains("#related>")).collect();
        let line =
            |one, other| format!("<{BASE}id/auth/{one}> <{SKOS}related> <{BASE}id/auth/{other}> .");
        assert_eq!(related, [line(3, 4), line(4, 3)]);
    }
}

#[test]
fn the_scheme_is_at_its_iri_and_once_in_an_export() {
    let library = Library::of(&(person(1, "200 #1 $aKos") + &person(2, "200 #1 $aPen")));
    library.set("title = 'Our names'\nlicence = 'https://example.org/licence'");
    let server = library.serve();
    let scheme = server.get("/", "application/n-triples, */*;q=0.1");
    let whole = export(&library);
    for end in [
        "core#ConceptScheme> .",
        "core#prefLabel> \"Our names\" .",
        "license> <https://example.org/licence> .",
    ] {
        let says = |line: &&str| line.starts_with(&format!("<{BASE}> ")) && line.ends_with(end);
        assert_eq!(
            [scheme.text(), &whole].map(|graph| graph.lines().filter(says).count()),
            [1, 1],
            "{end}"
        );
    }
    assert!(whole.contains(&format!("<{BASE}id/auth/1> <{SKOS}inScheme> <{BASE}> .")));
    for accept in ["*/*", "text/html, application/xml;q=0.9, */*;q=0.8", "application/json"] {
        let page = server.get("/", accept);
        assert!(page.header("content-type").starts_with("text/html"), "{accept}");
        assert!(page.header("vary").split(", ").any(|name| name == "Accept"));
    }
}
