//! The pages, as HTML and in a browser, and the GraphML export.

mod browser;
mod editor;
mod site;
mod whole;

use std::process::Command;

use crate::support::records::{body, person, publication};
use crate::support::{BASE, Library, Run, Server, peer};

const BROWSER: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";
/// What `HttpURLConnection` sends unless it is told otherwise, in old and in new releases.
const JAVA: [&str; 2] = [
    "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",
    "text/html, image/gif, image/jpeg, */*; q=0.2",
];

#[track_caller]
fn page(server: &Server, path: &str, status: u16) -> String {
    let reply = server.get(path, "text/html");
    assert_eq!(reply.status, status, "{path}");
    assert!(reply.header("content-security-policy").starts_with("default-src 'none'"), "{path}");
    assert!(reply.header("vary").contains("Accept-Language"), "{path}");
    reply.text().to_owned()
}

#[track_caller]
fn shows(html: &str, texts: &[&str]) {
    for text in texts {
        assert!(html.contains(text), "{text:?} is not in:\n{html}");
    }
}

#[track_caller]
fn lacks(html: &str, texts: &[&str]) {
    for text in texts {
        assert!(!html.contains(text), "{text:?} is in:\n{html}");
    }
}

/// The path that runs a query.
fn asking(query: &str) -> String {
    format!(
        "/sparql?query={}",
        form_urlencoded::byte_serialize(query.as_bytes()).collect::<String>()
    )
}

#[test]
fn an_entity_page_identifies_and_justifies() {
    let library = Library::sample();
    library.set("title = 'Imena'\npublisher = 'NUK'\nlicence = 'CC0'");
    let server = library.serve();
    let html = page(&server, "/doc/auth/1", 200);
    shows(
        &html,
        &[
            "Imena",
            "Published by NUK",
            "CC0",
            "9 July 1850",
            "Bulgaria",
            "pseudonym",
            "Пейчин",
            "RAKK",
        ],
    );
    shows(
        &html,
        &[
            "lang=\"bg",
            "Под игото. - София, 1894",
            "William Heinemann",
            "/doc/auth/1.ttl",
            "?version=1",
        ],
    );
    assert!(!html.contains("A note for the staff"));
    let embedded =
        html.split_once("application/ld+json\">").unwrap().1.split_once("</script>").unwrap().0;
    serde_json::from_str::<serde_json::Value>(embedded).unwrap();
    shows(embedded, &["schema.org", "Person", &format!("{BASE}id/auth/1")]);

    shows(&page(&server, "/doc/auth/1?version=1", 200), &["as it stood on"]);
    shows(&page(&server, "/doc/auth/94", 200), &["was merged into another"]);
    shows(&page(&server, "/id/auth/95", 300), &["was divided"]);
    shows(&page(&server, "/id/auth/96", 410), &["was withdrawn"]);
    shows(&page(&server, "/nowhere", 404), &["There is no such page"]);
    shows(&page(&server, "/ontology", 200), &["id=\"hasPseudonym\"", "id=\"Person\""]);
    shows(&page(&server, "/terms", 200), &["id=\"rules-RAKK\""]);
    shows(
        &page(&server, "/sparql?query=SELECT+*%0A%7B+%3Fs+%3Fp+%7D", 400),
        &["Line 2", "{ ?s ?p }\n"],
    );
}

#[test]
fn the_switch_outranks_its_cookie_and_that_the_browser() {
    let library = Library::of(&person(1, "200 #1 $aBor$bMatej"));
    let server = library.serve();
    let get = |path, cookie| {
        server.request(
            "GET",
            path,
            &[("Accept-Language", "tlh, bg;q=0.8"), ("Cookie", cookie)],
            b"",
        )
    };
    shows(
        get("/doc/auth/1.html", "a=b").text(),
        &["<html lang=\"bg\">", "лице", "URI за цитиране"],
    );
    assert_eq!(get("/", "a=b; nomina-lang=en").header("content-language"), "en");
    let switched = get("/?lang=bg", "nomina-lang=en");
    assert_eq!(switched.header("content-language"), "bg");
    assert!(switched.header("set-cookie").starts_with("nomina-lang=bg;"));
}

#[test]
fn record_text_stays_text() {
    let name = "Kos</script></svg><img src=x>\"&";
    let fields = format!(
        "200 #1 $a{name}\n400 #1 $aA{name}\n500 #1 $5e$aB{name}\n810 ## $a{name}\n856 4# $ujavascript:alert(1)"
    );
    let library = Library::of(&person(1, &fields));
    let server = library.serve();
    let query =
        "/sparql?query=SELECT+*+%7B%3Fs+%3Fp+%3Fo+FILTER(CONTAINS(STR(%3Fs),%22/id/%22))%7D";
    for path in
        ["/doc/auth/1", "/search?q=Kos+%22%3E%3Cimg+src%3Dx%3E", "/browse?from=%22%3E%3Cimg", query]
    {
        let html = page(&server, path, 200);
        assert!(!html.contains("<img") && !html.contains("href=\"javascript"), "{path}");
        assert!(html.contains("&#60;img"), "{path}");
    }
}

#[test]
fn every_link_works_under_a_base_with_a_path() {
    let library = Library::new();
    let file = library.file(
        body(1, "152 ## $aPPIAK\n210 02 $aZavod\n510 02 $39$5a$aUrad")
            + &body(2, "210 02 $aZavod$bArhiv"),
    );
    Run::of(library.command(&["import", "--base", "https://example.org/names/"]).arg(file))
        .exits(0);
    let server = library.serve();
    let mut links = std::collections::BTreeSet::new();
    for path in [
        "",
        "search?q=zavod",
        "browse",
        "doc/auth/1",
        "doc/auth/9",
        "sparql",
        "terms",
        "shapes",
        "ontology",
        "dumps",
        "changes",
        "privacy",
    ] {
        let html = page(&server, &format!("/names/{path}"), 200);
        for attribute in [" href=\"", " src=\"", " action=\""] {
            let targets =
                html.split(attribute).skip(1).filter_map(|rest| rest.split(['"', '#']).next());
            links.extend(
                targets
                    .filter(|link| link.starts_with('/') || link.contains("//example.org"))
                    .map(|link| link.replace("&#38;", "&")),
            );
        }
    }
    assert!(links.contains("/names/id/auth/2"));
    for link in links {
        assert!(link.starts_with("/names/"), "{link}");
        assert!(server.get(&link, "text/html, */*;q=0.8").status < 400, "{link}");
    }
    shows(&page(&server, "/names/doc/auth/9", 200), &["its own record has not been published"]);
}

#[test]
fn long_lists_are_paged_and_pictures_say_what_they_leave_out() {
    let members = (2..202).map(|at| person(at, &format!("200 #1 $aMember$b{at}\n500 #1 $31$aHub")));
    let library = Library::of(&(person(1, "200 #0 $aHub") + &members.collect::<String>()));
    let book = |at| {
        publication(
            at,
            &format!("200 0# $aBook {at}\n700 #0 $31$aHub$4{}", if at > 5 { "070" } else { "730" }),
        )
    };
    library.import_text(&(1..=60).map(book).collect::<String>(), &[]).exits(0);
    let server = library.serve();
    let first = page(&server, "/doc/auth/1", 200);
    shows(&first, &["and 176 more", "1–25 of 200", "1–50 of 60"]);
    assert!(!first.contains("Translator"));
    shows(
        &page(&server, "/doc/auth/1?list=isRelatedTo&page=999", 200),
        &["176–200 of 200", "Member, 201"],
    );
    shows(
        &page(&server, "/doc/auth/1?list=publications&page=2", 200),
        &["51–60 of 60", "Translator"],
    );
}

#[test]
fn networkx_reads_the_graphml() {
    let Some(python) = peer("python3") else { return };
    let library = Library::of(
        &[
            person(1, "200 #1 $aKos & <Co>$f1850-1921\n500 #1 $32$5e$aPtič\n500 #1 $aNobody"),
            person(2, "200 #0 $aPtič\n500 #1 $31$5f$aKos"),
        ]
        .concat(),
    );
    library.import_text(&publication(1, "200 0# $aPesmi\n702 #1 $31$aKos$4730"), &[]).exits(0);
    let file = library.file(library.run(&["export", "--to", "graphml"]).exits(0).stdout);
    let script = "import sys, networkx
graph = networkx.read_graphml(sys.argv[1])
print(sorted((n['label'], n['kind'], n['stub'], n.get('endYear')) for n in graph.nodes.values()))
print(sorted((d['relation'], *sorted(graph.nodes[n]['label'][:3] for n in (a, b))) for a, b, d in graph.edges(data=True)))";
    let printed =
        Run::of(Command::new(python).env("PYTHONUTF8", "1").args(["-c", script]).arg(file))
            .exits(0)
            .stdout;
    let nodes = "[('Kos & <Co>, 1850-1921', 'Person', False, 1921), ('Nobody', 'Person', True, None), \
                 ('Pesmi', 'Manifestation', False, None), ('Ptič', 'Person', False, None)]";
    let edges = "[('hasPseudonym', 'Kos', 'Pti'), ('isRelatedTo', 'Kos', 'Nob'), ('role:trl', 'Kos', 'Pes')]";
    assert_eq!(printed, format!("{nodes}\n{edges}\n"));
}
