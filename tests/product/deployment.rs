//! The files of deploy/, given to nginx and to systemd.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;
use std::sync::OnceLock;
use std::{fs, thread};

use crate::support::records::{person, retired};
use crate::support::{Library, Proxy, Run, Server, peer, repository};

/// A server under a base with a path, whose requests go through nginx.
fn behind_nginx(library: &Library) -> Option<(Server, Proxy)> {
    let file = library.file(
        person("a/1", "200 #1 $aKos")
            + &person(2, "200 #1 $aPen")
            + &retired(3, &[2], "200 #1 $aPen"),
    );
    library
        .run(&["import", file.to_str().unwrap(), "--base", "https://example.org/names/"])
        .exits(0);
    let mut server = library.serve();
    let upstream = server.origin.replace("http://", "");
    let proxy = Proxy::start(|text| text.replace("127.0.0.1:8080", &upstream))?;
    server.origin.clone_from(&proxy.origin);
    Some((server, proxy))
}

#[test]
fn a_visitor_stays_on_the_proxy() {
    let library = Library::new();
    let Some((server, _proxy)) = behind_nginx(&library) else { return };
    assert_eq!(server.get("/names/id/auth/3", "*/*").header("location"), "/names/id/auth/2");
    let location = server.get("/names/id/auth/a%2F1", "*/*").header("location");
    assert!(
        server
            .get(&location, "application/n-triples")
            .text()
            .contains("<https://example.org/names/id/auth/a%2F1>")
    );
    let feed = server.get("/names/changes", "*/*").json();
    assert_eq!(feed["first"]["id"], format!("{}/names/changes?after=0", server.origin));
    assert_eq!(
        server.get("/names/sparql?query=ASK%7B%7D", "application/sparql-results+json").json()["boolean"],
        true
    );
    assert_eq!(server.get("/names/metrics", "*/*").status, 404);
    for page in ["/names/", "/names/doc/auth/2", "/names/search?q=kos", "/names/sparql"] {
        let html = server.get(page, "text/html");
        let links = ["href=\"/", "src=\"/", "action=\"/"]
            .into_iter()
            .flat_map(|start| html.text().split(start).skip(1));
        let links: Vec<&str> = links.map(|rest| &rest[..rest.find('"').unwrap()]).collect();
        assert!(
            !links.is_empty() && links.iter().all(|link| link.starts_with("names/")),
            "{page}: {links:?}"
        );
    }
}

#[test]
fn crawlers_find_the_rules_at_the_root_of_the_host() {
    let library = Library::new();
    let Some((server, _proxy)) = behind_nginx(&library) else { return };
    let robots = server.get("/robots.txt", "*/*");
    let sitemap = format!("{}/names/sitemap.xml", server.origin);
    assert_eq!(robots.status, 200);
    assert!(robots.text().contains("Disallow: /names/sparql?\n"), "{}", robots.text());
    assert!(robots.text().contains(&format!("Sitemap: {sitemap}\n")), "{}", robots.text());
    assert_eq!(server.get(&sitemap, "*/*").status, 200);
}

#[test]
fn the_proxy_passes_the_longest_query_that_the_server_takes() {
    let library = Library::new();
    let Some((server, _proxy)) = behind_nginx(&library) else { return };
    let post = |length: usize| {
        let form = format!("query=%41%53%4B%7B%7D{}", "%20".repeat(length - 5));
        let headers = [("Content-Type", "application/x-www-form-urlencoded")];
        server.request("POST", "/names/sparql", &headers, form.as_bytes())
    };
    let longest = nomina::settings::Settings::default().sparql.query_bytes;
    assert_eq!(post(longest).json()["boolean"], true);
    let refused = post(longest + 1);
    assert!(refused.status == 413 && !refused.text().contains("nginx"), "{}", refused.text());

    // The test client takes no address of this length.
    let get = |length: usize| {
        let mut stream = TcpStream::connect(server.origin.replace("http://", "")).unwrap();
        let start = "/names/sparql?query=ASK%7B%7D";
        let padding = "+".repeat(length - start.len());
        write!(stream, "GET {start}{padding} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n")
            .unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        reply
    };
    assert!(get(65_534).contains("\"boolean\":true"));
    let refused = get(65_535);
    assert!(refused.starts_with("HTTP/1.1 414") && !refused.contains("<html>"), "{refused}");
}

#[test]
fn a_patient_client_is_never_refused_and_a_flood_is() {
    let library = Library::new();
    let Some((server, _proxy)) = behind_nginx(&library) else { return };
    let ask = || server.get("/names/assets/icon.svg", "*/*");
    // As many connections as a browser opens, and more requests than the burst.
    thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| (0..55).for_each(|_| assert_eq!(ask().status, 200)));
        }
    });
    let refusal = OnceLock::new();
    thread::scope(|scope| {
        for _ in 0..80 {
            scope.spawn(|| {
                let replies = (0..50).take_while(|_| refusal.get().is_none()).map(|_| ask());
                for reply in replies.filter(|reply| reply.status != 200) {
                    refusal.get_or_init(|| reply);
                }
            });
        }
    });
    let refusal = refusal.get().expect("80 connections at once are too many");
    assert_eq!((refusal.status, refusal.header("retry-after")), (429, "5".to_owned()));
    assert_eq!(refusal.header("content-type"), "text/plain");
    assert_eq!(refusal.header("access-control-allow-origin"), "*");
}

#[test]
fn systemd_understands_the_unit_which_outlives_a_killed_worker() {
    let unit = fs::read_to_string(repository("deploy/nomina.service")).unwrap();
    assert!(unit.lines().any(|line| line == "OOMPolicy=continue"));
    let Some(analyze) = peer("systemd-analyze") else { return };
    for name in ["nomina", "nomina-replicate", "nomina-sync"] {
        let unit = fs::read_to_string(repository(&format!("deploy/{name}.service"))).unwrap();
        let path = tempfile::Builder::new().prefix("nomina").suffix(".service").tempfile().unwrap();
        fs::write(&path, unit.replace("/usr/local/bin/nomina", env!("CARGO_BIN_EXE_nomina")))
            .unwrap();
        let run = Run::of(Command::new(&analyze).arg("verify").arg(path.path())).exits(0);
        // A key or value that it does not know is only a warning.
        assert!(!run.stderr.contains("nomina"), "{}", run.stderr);
    }
}
