//! What a URI answers as its record comes, merges, splits and goes.

use crate::support::records::{collection, marc21, person, retired};
use crate::support::{BASE, Library, Server};

const STAMP: &str = "20240101000000.0";

/// The status, and where a redirect leads.
fn answer(server: &Server, number: &str) -> String {
    let reply = server.get(&format!("/id/auth/{number}"), "text/turtle");
    format!("{} {}", reply.status, reply.header("location")).trim().to_owned()
}

#[test]
fn merges_lead_to_the_final_survivor_and_loops_are_gone() {
    let name = "200 #1 $aNovak";
    let records = [
        retired(1, &[2], name),
        retired(2, &[3], name),
        person(3, name),
        retired(4, &[5], name),
        retired(5, &[4], name),
    ];
    let library =
        Library::of(&(records.concat() + &person(6, "200 #1 $aKos\n500 #1 $31$5e$aNovak")));
    let server = library.serve();
    assert_eq!(answer(&server, "1"), "301 /id/auth/3");
    assert_eq!(answer(&server, "4"), "410");
    assert!(server.ask("id:6 nom:hasPseudonym id:3 . id:1 dcterms:isReplacedBy id:2"));
}

#[test]
fn a_split_lists_its_successors_and_links_to_it_are_not_guessed() {
    let records = [
        retired(1, &[2, 3], "200 #1 $aNovak"),
        person(2, "200 #1 $aNovak$f1901-"),
        person(4, "200 #1 $aKos\n500 #1 $31$5e$aNovak"),
    ];
    let library = Library::of(&records.concat());
    let server = library.serve();
    let split = server.get("/id/auth/1", "application/n-triples");
    assert_eq!(split.status, 300);
    for successor in ["2", "3"] {
        assert!(split.text().contains(&format!("isReplacedBy> <{BASE}id/auth/{successor}>")));
        assert_eq!(answer(&server, successor), format!("303 /doc/auth/{successor}"));
    }
    assert!(server.ask("id:4 nom:hasPseudonym [ a nom:Stub ]"));
}

#[test]
fn a_future_uri_serves_a_stub_and_is_gone_when_its_link_goes() {
    let library = Library::of(&person(1, "200 #1 $aKos\n500 #1 $32$5e$aPen"));
    let server = library.serve();
    assert!(server.get("/doc/auth/2", "text/turtle").text().contains("\"Pen\""));
    library.import_text(&person(1, "200 #1 $aKos"), &[]).exits(0);
    assert_eq!((answer(&server, "2"), answer(&server, "3")), ("410".into(), "404".into()));
    library.import_text(&person(2, "200 #1 $aPen"), &[]).exits(0);
    assert_eq!(answer(&server, "2"), "303 /doc/auth/2");
}

#[test]
fn a_namesake_unmakes_a_link_by_heading() {
    let library =
        Library::of(&(person(1, "200 #1 $aKos\n500 #1 $5e$aPen") + &person(2, "200 #1 $aPen")));
    let server = library.serve();
    assert!(server.ask("id:1 nom:hasPseudonym id:2"));
    library.import_text(&person(3, "200 #1 $aPen"), &[]).exits(0);
    assert!(server.ask(
        "id:1 nom:hasPseudonym [ a nom:Stub ] FILTER NOT EXISTS { id:2 nom:isPseudonymOf ?any }"
    ));
}

#[test]
fn a_deleted_heading_leads_to_the_record_that_replaced_it() {
    let records = [
        retired(1, &[], "200 #1 $aKos$bIvan"),
        person(2, "200 #1 $aKos$bIvan$f1901-1970\n836 ## $bKos, Ivan$d20011212"),
        retired(3, &[], "200 #1 $aKos$bJan\n835 ## $bKos, Ivan, 1901-1970$d20011212"),
    ];
    let library = Library::of(&records.concat());
    let server = library.serve();
    assert_eq!([answer(&server, "1"), answer(&server, "3")], ["301 /id/auth/2"; 2]);
}

#[test]
fn marc21_statuses_and_cancelled_numbers() {
    let library = Library::new();
    let records = [
        marc21("n1", 'c', STAMP, &["010 ##$an1$zn90$zn2", "100 1#$aOne, Ana"]),
        marc21("n2", 'c', STAMP, &["100 1#$aTwo, Ana"]),
        marc21("n3", 'd', STAMP, &["100 1#$aThree, Ana"]),
        marc21("n4", 'x', STAMP, &["100 1#$aFour, Ana", "682 ##$iReplaced by$aOne, Ana$0(DLC)n1"]),
        marc21(
            "n5",
            's',
            STAMP,
            &["100 1#$aFive, Ana", "682 ##$iSplit into$aOne, Ana$iand$aTwo, Ana"],
        ),
    ];
    library.import_text(&collection(&records), &[]).exits(0).says("cancelled-number-live");
    let server = library.serve();
    let answers = ["n90", "n2", "n3", "n4", "n5"].map(|number| answer(&server, number));
    assert_eq!(answers, ["301 /id/auth/n1", "303 /doc/auth/n2", "410", "301 /id/auth/n1", "300"]);
    let merged = marc21("n1", 'x', STAMP, &["100 1#$aOne, Ana", "682 ##$0(DLC)n2"]);
    library.import_text(&collection(&[merged]), &[]).exits(0);
    assert_eq!(answer(&server, "n90"), "301 /id/auth/n2");
}

#[test]
fn an_oai_header_deletes_and_an_old_file_does_not_revive() {
    let file = collection(&[marc21("n1", 'c', STAMP, &["100 1#$aOne, Ana"])]);
    let library = Library::of(&file);
    let header = "<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\"><ListRecords><record><header status=\"deleted\">\
        <identifier>oai:example.org:n1</identifier><datestamp>2024-02-01T00:00:00Z</datestamp></header></record></ListRecords></OAI-PMH>";
    library.import_text(header, &[]).exits(0);
    library.import_text(&file, &[]).exits(0).says("1 older");
    let gone = library.serve().get("/id/auth/n1", "text/turtle");
    assert!(gone.status == 410 && gone.text().contains("One, Ana"), "{gone:?}");
}

#[test]
fn a_publication_is_relinked_by_990() {
    let publication = |number| {
        format!("000 ## $x{number}\n001 ## $an$ba$cm$d0\n200 0# $aTitle\n700 #1 $31$aKos$4070\n\n")
    };
    let library = Library::of(
        &(publication(7)
            + &publication(8)
            + &person(1, "200 #1 $aKos")
            + &person(2, "200 #1 $aKos$f1950-")),
    );
    library.import_text(&person(1, "200 #1 $aKos\n990 ## $a20200101$b7$n2"), &[]).exits(0);
    let pattern = "id:2 nom:isAssociatedWith bib:7 . id:1 nom:isAssociatedWith bib:8 FILTER NOT EXISTS { id:1 nom:isAssociatedWith bib:7 }";
    assert!(library.serve().ask(pattern));
}

#[test]
fn documents_have_validators_and_answer_head() {
    let library = Library::of(&person(1, "200 #1 $aKos"));
    let server = library.serve();
    let first = server.get("/doc/auth/1", "application/ld+json");
    assert_eq!(first.header("content-location"), "/doc/auth/1.jsonld");
    assert!(first.header("vary").contains("Accept"));
    let (tag, modified) = (first.header("etag"), first.header("last-modified"));
    let again = |method, header| {
        server.request(method, "/doc/auth/1", &[("Accept", "application/ld+json"), header], b"")
    };
    assert_eq!(again("GET", ("If-None-Match", &tag)).status, 304);
    assert_eq!(again("GET", ("If-Modified-Since", &modified)).status, 304);
    let head = again("HEAD", ("Accept-Encoding", "identity"));
    assert_eq!(head.header("content-length"), first.bytes.len().to_string());
    assert_ne!(server.get("/doc/auth/1.ttl", "*/*").header("etag"), tag);
    library.import_text(&person(2, "200 #1 $aPen\n500 #1 $31$5f$aKos"), &[]).exits(0);
    assert_eq!(again("GET", ("If-None-Match", &tag)).status, 200);
}

#[test]
fn awkward_numbers_resolve_under_a_base_with_a_path() {
    let library = Library::new();
    let numbers = ["a/b", "..", "1.ttl", "Ж#?%", "bib/1"];
    let file = library.file(numbers.map(|number| person(number, "200 #1 $aKos")).concat());
    library
        .run(&["import", file.to_str().unwrap(), "--base", "https://example.org/names/"])
        .exits(0);
    let server = library.serve();
    let mut entities = library.triples();
    entities.retain(|triple| triple.contains("/id/") && triple.ends_with("#Person> ."));
    assert_eq!(entities.len(), numbers.len());
    for triple in entities {
        let iri = &triple[1..triple.find('>').unwrap()];
        for prefix in ["https://example.org", "https://example.org/names"] {
            let location = server.get(iri.strip_prefix(prefix).unwrap(), "*/*").header("location");
            assert!(location.starts_with("/names/doc/"), "{iri}: {location}");
            assert!(server.get(&location, "application/n-triples").text().contains(&triple));
        }
    }
}

#[test]
fn a_hub_of_many_links_is_whole() {
    let publication = |number| {
        format!(
            "000 ## $x{number}\n001 ## $an$ba$cm$d0\n200 0# $aTitle {number}\n700 #1 $31$aKos$4070\n\n"
        )
    };
    let library =
        Library::of(&(person(1, "200 #1 $aKos") + &(0..2000).map(publication).collect::<String>()));
    assert_eq!(
        library.serve().get("/doc/auth/1.nt", "*/*").text().matches("#isAssociatedWith>").count(),
        2000
    );
}
