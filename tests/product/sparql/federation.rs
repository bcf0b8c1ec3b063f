//! `SERVICE`, against endpoints that the tests start on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::{JSON, library_with, server_with};

const ONE_ROW: &str =
    r#"{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"literal","value":"far"}}]}}"#;

/// An endpoint that gives every request the same reply, and counts them.
struct Remote {
    url: String,
    calls: Arc<AtomicUsize>,
}

impl Remote {
    fn replying(status: &str, header: &str, body: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let remote = Self {
            url: format!("http://{}/q", listener.local_addr().unwrap()),
            calls: Arc::default(),
        };
        let length = body.len();
        let reply = format!(
            "HTTP/1.1 {status}\r\n{header}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
        );
        let calls = remote.calls.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                calls.fetch_add(1, Ordering::SeqCst);
                let mut request = BufReader::new(&stream);
                let head = request
                    .by_ref()
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty());
                let length = |line: String| {
                    line.to_lowercase().strip_prefix("content-length: ")?.parse::<usize>().ok()
                };
                let mut body = vec![0; head.filter_map(length).sum()];
                let _ = request
                    .read_exact(&mut body)
                    .and_then(|()| (&stream).write_all(reply.as_bytes()));
            }
        });
        remote
    }

    fn answering(body: &str) -> Self {
        Self::replying("200 OK", &format!("Content-Type: {JSON}"), body)
    }

    fn redirecting_to(other: &Self) -> Self {
        Self::replying("307 Temporary Redirect", &format!("Location: {}", other.url), "")
    }

    fn query(&self) -> String {
        format!("SELECT ?x {{ SERVICE <{}> {{ ?s ?p ?x }} }}", self.url)
    }

    fn calls(&self) -> usize {
        self.calls.load(Ordering::SeqCst)
    }
}

#[test]
fn an_endpoint_that_is_not_listed_is_never_called() {
    let remote = Remote::answering(ONE_ROW);
    let url = &remote.url;
    for settings in
        [String::new(), format!("services = ['{url}/other', '{}']", url.trim_end_matches('q'))]
    {
        let (server, _library) = server_with(&settings);
        for query in [
            remote.query(),
            format!("ASK {{ FILTER EXISTS {{ SERVICE <{url}> {{ ?s ?p ?x }} }} }}"),
            format!("SELECT * {{ FILTER NOT EXISTS {{ SERVICE <{url}> {{ ?s ?p ?x }} }} }}"),
            format!(
                "SELECT * {{ VALUES ?e {{ <{url}> }} LATERAL {{ SERVICE ?e {{ ?s ?p ?x }} }} }}"
            ),
        ] {
            let reply = server.sparql(&query, JSON);
            assert!(
                reply.status == 403 && reply.text().contains("sparql.services"),
                "{query}: {}",
                reply.text()
            );
        }
        assert!(server.ask(&format!("SERVICE SILENT <{url}> {{ ?s ?p ?x }}")));
        assert_eq!(
            server.sparql(&format!("ASK FROM <{url}> {{ ?s ?p ?o }}"), JSON).json()["boolean"],
            false
        );
    }
    assert_eq!(remote.calls(), 0);
}

#[test]
fn a_redirect_is_followed_only_to_a_listed_endpoint() {
    let (listed, unlisted) = (Remote::answering(ONE_ROW), Remote::answering(ONE_ROW));
    let (to_listed, to_unlisted) =
        (Remote::redirecting_to(&listed), Remote::redirecting_to(&unlisted));
    let (server, _library) =
        server_with(&format!("services = {:?}", [&listed.url, &to_listed.url, &to_unlisted.url]));
    assert_eq!(server.sparql(&to_listed.query(), "text/csv").text(), "x\r\nfar\r\n");
    assert_eq!(server.sparql(&to_unlisted.query(), JSON).status, 403);
    assert_eq!((to_unlisted.calls(), unlisted.calls()), (1, 0));
}

#[test]
fn a_failing_endpoint_is_not_taken_for_an_empty_one() {
    let remotes = [
        Remote::replying("500 Internal Server Error", "Server: test", ""),
        Remote::replying("200 OK", "Content-Type: text/html", "<p>Log in"),
        Remote::answering(&ONE_ROW[..ONE_ROW.len() - 3]),
    ];
    let (server, _library) =
        server_with(&format!("services = {:?}", remotes.each_ref().map(|remote| &remote.url)));
    for remote in &remotes {
        let reply = server.sparql(&remote.query(), JSON);
        assert!(reply.status == 502 && reply.text().contains(&remote.url), "{}", reply.text());
    }
}

#[test]
fn one_nomina_joins_with_another() {
    let (other, _theirs) = server_with("");
    let endpoint = format!("{}/sparql", other.origin);
    let ours = library_with(&format!("services = ['{endpoint}']"));
    let query = format!(
        "SELECT ?died {{ ?who nom:birthYear 1850 SERVICE <{endpoint}> {{ ?who nom:deathYear ?died }} }}"
    );
    assert_eq!(ours.run(&["query", &query, "--format", "tsv"]).exits(0).stdout, "?died\n1921\n");
}

#[test]
fn a_service_that_is_no_web_address_is_a_mistake_in_the_settings() {
    library_with("services = ['query.example.org']")
        .run(&["query", "ASK {}"])
        .exits(2)
        .says("not an http or https");
}
