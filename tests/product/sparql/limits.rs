//! Careless queries and clients. Each test ends by showing that the server is none the worse.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread::sleep;
use std::time::Duration;

use super::{JSON, form, product, server_with, wide_rows};
use crate::support::{Reply, Server, eventually};

const CROSS_PRODUCT: &str = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l";

/// The fields of `/proc/PID/stat` from the third on; `None` once the process has ended.
fn stat(pid: u32) -> Option<Vec<String>> {
    let line = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let fields: Vec<_> = line.rsplit_once(')')?.1.split_whitespace().map(str::to_owned).collect();
    (fields[0] != "Z").then_some(fields)
}

fn number(pid: u32, field: usize) -> i64 {
    stat(pid).map_or(0, |fields| fields[field - 3].parse().unwrap())
}

fn workers(server: &Server) -> Vec<u32> {
    let pids = fs::read_dir("/proc")
        .unwrap()
        .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
    pids.filter(|&pid| number(pid, 4) == i64::from(server.child.id())).collect()
}

fn processor_ticks(pid: u32) -> i64 {
    number(pid, 14) + number(pid, 15)
}

fn peak_megabytes(pid: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.split_whitespace().next().unwrap().parse::<u64>().unwrap() / 1024
}

fn resolves_uris(server: &Server) -> bool {
    server.get("/id/auth/1", "text/turtle").status == 303
        && server.get("/doc/auth/1", "text/turtle").status == 200
}

#[track_caller]
fn is_unharmed(server: &Server) {
    eventually("no worker is left", || workers(server).is_empty());
    assert!(resolves_uris(server) && server.ask("id:1 a nom:Person"));
    assert!(peak_megabytes(server.child.id()) < 200);
}

#[track_caller]
fn refused(reply: &Reply, status: u16, setting: &str) {
    assert!(
        reply.status == status && reply.text().contains(setting),
        "{} {}",
        reply.status,
        reply.text()
    );
}

/// Asks as a proxy does by default: in HTTP/1.0, where a body ends when its connection does.
fn ask_without_reading(server: &Server, query: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.origin.trim_start_matches("http://")).unwrap();
    let request =
        format!("GET /sparql?{} HTTP/1.0\r\n\r\n", form(&[("query", query), ("format", "csv")]));
    stream.write_all(request.as_bytes()).unwrap();
    stream
}

/// Starts a query that never ends, and gives its connection and its worker.
fn run_away(server: &Server) -> (TcpStream, u32) {
    let before = workers(server);
    let stream =
        ask_without_reading(server, &format!("SELECT (COUNT(*) AS ?n) {{ {CROSS_PRODUCT} }}"));
    let busy = || {
        workers(server).into_iter().find(|pid| !before.contains(pid) && processor_ticks(*pid) > 50)
    };
    eventually("a worker is busy", || busy().is_some());
    (stream, busy().unwrap())
}

#[test]
fn work_that_never_ends_is_killed_at_the_time_limit() {
    let (server, _library) = server_with("seconds = 2");
    for query in [
        format!("SELECT (COUNT(*) AS ?n) {{ {CROSS_PRODUCT} }}"),
        format!("SELECT * {{ {CROSS_PRODUCT} }} ORDER BY ?l ?c LIMIT 1"),
        format!("SELECT (COUNT(*) AS ?n) {{ {} }}", product(14)),
        // The parser itself takes twice as long for each of these.
        format!("ASK {{ FILTER({}true{}) }}", "!(".repeat(60), ")".repeat(60)),
    ] {
        let reply = server.sparql(&query, JSON);
        // A fast machine fills the memory first.
        refused(&reply, if reply.status == 422 { 422 } else { 504 }, "limit of");
        eventually("the worker is gone", || workers(&server).is_empty());
    }
    is_unharmed(&server);
}

#[test]
fn a_query_cannot_take_more_than_its_memory() {
    let (server, _library) = server_with("memory_mb = 64\nseconds = 100");
    let doubling: String =
        (0..40).map(|n| format!("BIND(CONCAT(?s{n}, ?s{n}) AS ?s{}) ", n + 1)).collect();
    for query in [
        format!("SELECT (STRLEN(?s40) AS ?n) {{ BIND(STRUUID() AS ?s0) {doubling} }}"),
        format!("SELECT * {{ {CROSS_PRODUCT} }} ORDER BY ?l"),
        format!("SELECT * {{ {} }} ORDER BY ?d0", product(14)),
    ] {
        refused(&server.sparql(&query, JSON), 422, "64 MB (sparql.memory_mb)");
    }
    is_unharmed(&server);
}

#[test]
fn long_and_deep_queries_are_refused() {
    let (server, _library) = server_with("query_bytes = 50000");
    let nested = |depth: usize| format!("ASK {}{}", "{".repeat(depth), "}".repeat(depth));
    assert_eq!(server.sparql(&nested(100), JSON).json()["boolean"], true);
    refused(&server.sparql(&nested(101), JSON), 400, "sparql.nesting");
    refused(&server.sparql(&nested(20_000), JSON), 400, "sparql.nesting");
    let long = format!("ASK{{}}#{}", "x".repeat(50_000));
    refused(&server.sparql(&long, JSON), 413, "sparql.query_bytes");
    refused(
        &server.get(&format!("/sparql?{}", form(&[("query", &long)])), JSON),
        413,
        "sparql.query_bytes",
    );
    assert!(server.ask(&format!("FILTER({}true)", "false||".repeat(2000))));
}

#[test]
fn a_query_that_overflows_the_stack_costs_only_its_worker() {
    let (server, _library) =
        server_with("nesting = 100000000\nquery_bytes = 100000000\nseconds = 100");
    refused(
        &server.sparql(&format!("ASK {}", "{".repeat(4_000_000)), JSON),
        400,
        "too many operations",
    );
    is_unharmed(&server);
}

#[test]
fn a_result_past_the_row_limit_never_looks_complete() {
    let (server, _library) = server_with("rows = 5000");
    let narrow = |rows| format!("SELECT ?d0 {{ {} }} LIMIT {rows}", product(4));
    assert_eq!(server.sparql(&narrow(5000), "text/csv").text().lines().count(), 5001);
    refused(&server.sparql(&narrow(5001), "text/csv"), 422, "sparql.rows");
    let graph = format!("CONSTRUCT {{ [] a ?d0 }} {{ {} }}", product(4));
    refused(&server.sparql(&graph, "text/turtle"), 422, "sparql.rows");

    let headers = [("Accept", "text/csv"), ("Content-Type", "application/sparql-query")];
    assert!(server.try_request("POST", "/sparql", &headers, wide_rows(4).as_bytes()).is_err());
    let mut received = Vec::new();
    let _ = ask_without_reading(&server, &wide_rows(4)).read_to_end(&mut received);
    let received = String::from_utf8(received).unwrap();
    let last = received.lines().last().unwrap();
    assert!(
        received.starts_with("HTTP/1.0 200") && last.starts_with("\"INCOMPLETE RESULT"),
        "{last}"
    );
}

#[test]
fn busy_workers_hold_up_no_uri_and_end_when_their_clients_hang_up() {
    let (server, _library) = server_with("seconds = 1000\nconcurrent = 2\nqueue_seconds = 1");
    let running = [run_away(&server), run_away(&server)];
    for (_, worker) in &running {
        assert!(number(*worker, 19) > number(server.child.id(), 19) || number(*worker, 19) == 19);
    }
    assert!((0..20).all(|_| resolves_uris(&server)));
    let third = server.sparql("ASK {}", JSON);
    refused(&third, 503, "sparql.concurrent");
    assert_ne!(third.header("retry-after"), "");
    drop(running);
    is_unharmed(&server);
}

#[test]
fn a_result_is_made_only_as_fast_as_it_is_read() {
    let (server, _library) =
        server_with("seconds = 1000\nsend_seconds = 1000\nrows = 1000000000000");
    let mut stream = ask_without_reading(&server, &wide_rows(6));
    stream.read_exact(&mut [0; 100]).unwrap();
    let worker = workers(&server)[0];
    eventually("the worker waits", || {
        let before = processor_ticks(worker);
        sleep(Duration::from_millis(500));
        processor_ticks(worker) == before
    });
    drop(stream);
    is_unharmed(&server);
}

#[test]
fn a_client_that_stops_reading_loses_its_worker() {
    let (server, _library) = server_with("send_seconds = 1");
    let mut stream = ask_without_reading(&server, &wide_rows(6));
    stream.read_exact(&mut [0; 100]).unwrap();
    is_unharmed(&server);
}

#[test]
fn workers_die_with_a_server_that_is_killed() {
    let (mut server, _library) = server_with("seconds = 1000");
    let (_connection, _) = run_away(&server);
    assert!(server.ask(""));
    let busy_and_idle = workers(&server);
    assert_eq!(busy_and_idle.len(), 2);
    server.child.kill().unwrap();
    eventually("the workers are gone", || busy_and_idle.iter().all(|&pid| stat(pid).is_none()));
}

#[test]
fn a_worker_stays_warm_until_its_graph_is_replaced() {
    let (server, library) = server_with("");
    assert!(server.ask("id:1 a nom:Person"));
    let first = workers(&server);
    assert_eq!(server.sparql("nonsense", JSON).status, 400);
    assert!(server.ask("id:2 a nom:Person"));
    assert!(first.len() == 1 && workers(&server) == first);

    library.run(&["rebuild"]).exits(0);
    eventually("the worker has let go of the old graph", || stat(first[0]).is_none());
    assert_eq!(fs::read_dir(library.data().join("graph")).unwrap().count(), 1);
    is_unharmed(&server);
}

/// LMDB's lock file lists the process of each reader, from byte 128 in rows of 64.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_killed_worker_leaves_no_reader_slot() {
    let (server, library) = server_with("seconds = 1000");
    let graph = fs::read_dir(library.data().join("graph")).unwrap().next().unwrap().unwrap().path();
    // It stays open, because closing it would drop this process's locks on it.
    let file = fs::File::open(graph.join("lock.mdb")).unwrap();
    let has_slot = |pid: u32| {
        let mut table = [0; 4096];
        std::os::unix::fs::FileExt::read_exact_at(&file, &mut table, 0).unwrap();
        table[128..].chunks(64).any(|slot| slot[8..12] == pid.to_ne_bytes())
    };
    // While anyone has the file open, the table is not simply begun anew.
    let _held = nomina::store::Directory::open(library.data()).unwrap().graph_snapshot().unwrap();
    let (connection, worker) = run_away(&server);
    eventually("the worker reads", || has_slot(worker));
    drop(connection);
    eventually("the worker is killed", || stat(worker).is_none());
    eventually("the next query frees the slot", || server.ask("") && !has_slot(worker));
}
