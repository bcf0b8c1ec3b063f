//! The server as a child process on loopback, and a client that follows no redirect.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::Agent;
use ureq::http::{HeaderMap, Request};

use super::BASE;

pub struct Server {
    pub child: Child,
    /// `http://127.0.0.1:PORT`
    pub origin: String,
    agent: Agent,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
}

impl Reply {
    /// All lines of a header, joined; empty if there is none.
    pub fn header(&self, name: &str) -> String {
        let lines = self.headers.get_all(name).into_iter().map(|line| line.to_str().unwrap());
        lines.collect::<Vec<_>>().join(", ")
    }

    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.bytes).unwrap()
    }
}

/// Waits for something that happens by itself. The limit only ends a test that has failed.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "never happened: {what}");
        thread::sleep(Duration::from_millis(25));
    }
}

impl Server {
    /// Runs a `serve` command on a free port, unless it names one, and waits until it is healthy.
    pub fn start(mut command: Command) -> Self {
        if command.get_args().all(|arg| arg != "--bind") {
            command.args(["--bind", "127.0.0.1:0"]);
        }
        let mut child = command.args(["--log", "json"]).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let mut earlier = Vec::new();
        let url = log.find_map(|line| {
            earlier.push(line.clone());
            Some(serde_json::from_str::<Value>(&line).ok()?["url"].as_str()?.to_owned())
        });
        let url = url.unwrap_or_else(|| panic!("the server did not start: {earlier:#?}"));
        thread::spawn(move || log.for_each(|line| eprintln!("server: {line}")));
        let config =
            Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        let agent = config.timeout_global(Some(Duration::from_secs(120))).build().into();
        let server =
            Self { child, origin: url.split('/').take(3).collect::<Vec<_>>().join("/"), agent };
        eventually("the server is healthy", || server.get("/health", "*/*").status == 200);
        server
    }

    /// An error is a connection that failed or was cut. `path` may be a whole URL of this server.
    pub fn try_request(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Reply, ureq::Error> {
        let path = path.strip_prefix(&self.origin).unwrap_or(path);
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.origin));
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        let response = match method {
            "GET" | "HEAD" | "OPTIONS" => self.agent.run(request.body(())?),
            _ => self.agent.run(request.body(body)?),
        };
        let (parts, mut body) = response?.into_parts();
        let bytes = body.with_config().limit(u64::MAX).read_to_vec()?;
        Ok(Reply { status: parts.status.as_u16(), headers: parts.headers, bytes })
    }

    #[track_caller]
    pub fn request(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Reply {
        self.try_request(method, path, headers, body).unwrap()
    }

    #[track_caller]
    pub fn get(&self, path: &str, accept: &str) -> Reply {
        self.request("GET", path, &[("Accept", accept)], b"")
    }

    /// Posts a query, with `nom:`, `id:`, `bib:`, `rdfs:`, `owl:` and `dcterms:` declared.
    #[track_caller]
    pub fn sparql(&self, query: &str, accept: &str) -> Reply {
        let query = format!(
            "PREFIX nom: <{BASE}ontology#> PREFIX id: <{BASE}id/auth/> PREFIX bib: <{BASE}id/auth/bib/> \
             PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> \
             PREFIX dcterms: <http://purl.org/dc/terms/> {query}"
        );
        let headers = [("Accept", accept), ("Content-Type", "application/sparql-query")];
        self.request("POST", "/sparql", &headers, query.as_bytes())
    }

    #[track_caller]
    pub fn ask(&self, pattern: &str) -> bool {
        let reply = self.sparql(&format!("ASK {{ {pattern} }}"), "application/sparql-results+json");
        reply.json()["boolean"].as_bool().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
