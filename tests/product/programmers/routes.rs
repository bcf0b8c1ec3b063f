use std::collections::BTreeSet;
use std::fs;

use regex::Regex;
use walkdir::WalkDir;

use crate::support::records::{person, retired};
use crate::support::{Library, Server, eventually, repository, shared};

const BROWSER: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

fn captures(pattern: &str, text: &str) -> BTreeSet<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

/// Follows each link of the page, as a browser and as a program, and counts them.
fn follow_links(server: &Server, prefix: &str) -> usize {
    eventually("a dump is made", || server.get("/dumps", "*/*").status == 200);
    let page = server.get(&format!("{prefix}api"), BROWSER);
    let main = page.text().split("<main").nth(1).unwrap().split("</main>").next().unwrap();
    let links = captures("href=\"([^\"]*)\"", &main.replace("&#38;", "&"));
    for (link, accept) in links.iter().flat_map(|link| [(link, BROWSER), (link, "*/*")]) {
        let mut at = link.clone();
        let status = (0..5).find_map(|_| {
            assert!(at.starts_with(prefix), "{link} leads to {at}");
            let reply = server.get(&at, accept);
            at = reply.header("location");
            at.is_empty().then_some(reply.status)
        });
        assert_eq!(status, Some(200), "{link} for {accept}");
    }
    links.len()
}

#[test]
fn every_example_works_on_any_file() {
    let sample = Library::sample();
    let with_records = follow_links(&sample.serve(), "/");
    assert!(with_records > 35, "{with_records}");

    let awkward = Library::new();
    let tombstones: String = (1..30).map(|number| retired(number, &[], "200 #1 $aOld")).collect();
    let file = awkward.file(tombstones + &person("Ж/&#?.ttl", "200 #1 $a<i>R&D+\"WORD\"$bJo"));
    awkward
        .run(&["import", file.to_str().unwrap(), "--base", "https://example.org/names/"])
        .exits(0);
    let server = awkward.serve();
    assert_eq!(follow_links(&server, "/names/"), with_records);
    assert!(!server.get("/names/api", BROWSER).text().contains("<i>"));

    let empty = Library::of(&person(1, "200 #1 $aKos"));
    empty.run(&["undo", "1"]).exits(0);
    assert!((20..with_records).contains(&follow_links(&empty.serve(), "/")));

    let Some(file) = shared("corpus/marc21-a/lc-1000.mrc") else { return };
    let real = Library::new();
    real.import(&[file], &[]);
    assert_eq!(follow_links(&real.serve(), "/"), with_records);
}

#[test]
fn the_page_and_the_manual_name_every_route_of_the_source() {
    let mut routes = BTreeSet::new();
    for file in WalkDir::new(repository("src/http")).into_iter().flatten() {
        let source = fs::read_to_string(file.path()).unwrap_or_default();
        let source = source.split("#[cfg(test)]").next().unwrap();
        routes.extend(captures(r#"\.route\(\s*(?:&format!\()?"/([^"{]+)"#, source));
    }
    // The routes of these are made in a loop.
    routes.extend(["ontology", "shapes", "terms", "scheme"].map(String::from));
    assert!(routes.len() > 25, "{routes:?}");

    let library = Library::of(&person(1, "200 #1 $aKos"));
    let server = library.serve();
    assert!(server.get("/", BROWSER).text().contains("href=\"/api\""));
    let manual = fs::read_to_string(repository("docs/routes.md")).unwrap();
    let mut lists = vec![captures("`([^`{?]+)[^`]*`", &manual)];
    let mut texts = BTreeSet::new();
    for language in ["en", "bg", "sl", "sr"] {
        let page = server.get(&format!("/api?lang={language}"), BROWSER);
        lists.push(captures("<code>([^<{?]+)[^<]*</code>", page.text()));
        texts.extend(captures("class=\"lede\">([^<]+)", page.text()));
    }
    assert_eq!(texts.len(), 4);
    for (route, list) in routes.iter().flat_map(|route| lists.iter().map(move |list| (route, list)))
    {
        let is_named = list.contains(route) || list.contains(route.trim_end_matches('/'));
        assert!(is_named, "{route} is not among {list:?}");
    }
}
