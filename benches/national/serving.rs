//! Documents, search and the example queries, under load from wrk.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use nomina::rdf::{self, Iris};

use crate::process::{median, nomina, peer, timed};
use crate::server::{Server, encoded, with_query};
use crate::{BASE, generator, row};

const PATHS: usize = 50_000;
const QUERY_RUNS: usize = 15;
/// A query that has taken so long in all is run only three times.
const LONG_QUERIES: Duration = Duration::from_secs(3);
/// No other engine answers these.
const OUR_OWN_TERMS: [&str; 2] = ["nom:countsAs", "nom:matchesName"];
const HUB_LINKS: u32 = 50_000;
const WRK_SCRIPT: &str = r#"
local paths, at = {}, 0
function init(args) for line in io.lines(args[1]) do paths[#paths + 1] = line end end
function request() at = at % #paths + 1; return wrk.format("GET", paths[at]) end
function done(s, latency)
  print("RESULT", s.requests / s.duration * 1e6, latency:percentile(95) / 1000, s.errors.status + s.errors.timeout)
end
"#;

impl Server {
    /// Requests a second, and the 95th percentile in milliseconds, after a warm-up.
    fn load(
        &self,
        folder: &Path,
        paths: impl Iterator<Item = String>,
        accept: &str,
        connections: u32,
    ) -> Result<(f64, f64)> {
        let (script, list) = (folder.join("wrk.lua"), folder.join("paths.txt"));
        fs::write(&script, WRK_SCRIPT)?;
        fs::write(&list, paths.collect::<Vec<_>>().join("\n"))?;
        let run = |duration: &str| {
            let mut wrk = peer("wrk");
            wrk.args([
                "-t1",
                &format!("-c{connections}"),
                "-d",
                duration,
                "-H",
                &format!("Accept: {accept}"),
                "-s",
            ]);
            wrk.arg(&script)
                .arg(&self.origin)
                .arg("--")
                .arg(&list)
                .output()
                .context("cannot run wrk; try `make peers`")
        };
        run("2s")?;
        let output = String::from_utf8(run("8s")?.stdout)?;
        let result = output.split("RESULT").nth(1).context("wrk gave no result")?;
        let figures = result.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        ensure!(figures[2] == 0.0, "{} requests failed", figures[2]);
        Ok((figures[0], figures[1]))
    }
}

pub fn measure(folder: &Path, records: u32) -> Result<()> {
    let ours =
        Server::start(nomina().args(["serve", "--data"]).arg(folder.join("data")), "/health")?;
    row(&format!("healthy after a restart, {records} records"), "s", ours.seconds_to_start, None);
    let theirs = Server::start(
        peer("oxigraph").args(["serve-read-only", "--location"]).arg(folder.join("oxigraph")),
        "/",
    )?;
    let mut random = Rng::with_seed(1);
    let indexes: Vec<u32> = (0..PATHS).map(|_| random.u32(..records)).collect();
    let documents =
        || indexes.iter().map(|index| format!("/doc/auth/{}", generator::number(*index)));
    let constructs =
        indexes.iter().map(|index| with_query("/query", &construct(generator::number(*index))));
    let (our_rate, our_latency) = ours.load(folder, documents(), "text/turtle", 8)?;
    let (their_rate, their_latency) = theirs.load(folder, constructs, "text/turtle", 8)?;
    row("Turtle documents, 8 connections", "a second", our_rate, Some(("CONSTRUCT", their_rate)));
    row("their 95th percentile", "ms", our_latency, Some(("CONSTRUCT", their_latency)));
    row(
        "HTML pages, 2 connections, 95th percentile",
        "ms",
        ours.load(folder, documents(), "text/html", 2)?.1,
        None,
    );
    let places = indexes.iter().map(|index| {
        format!("/browse?from={}", encoded(&generator::search_text(*index, &mut random)))
    });
    let latency = ours.load(folder, places, "text/html", 2)?.1;
    row("the A to Z list, 2 connections, 95th percentile", "ms", latency, None);
    measure_searches(&ours, folder, &indexes, &mut random)?;
    for example in rdf::example_queries(&Iris::new(BASE, None)?) {
        compare_query(example.name, &example.text, &ours, &theirs)?;
    }
    Ok(())
}

fn measure_searches(
    server: &Server,
    folder: &Path,
    indexes: &[u32],
    random: &mut Rng,
) -> Result<()> {
    const FILTERS: [&str; 4] =
        ["kind=Person", "country=SI", "language=slv&from=1900", "from=1850&to=1900"];
    let mut measure = |what: &str, accept: &str, query: &dyn Fn(u32, &mut Rng) -> String| {
        let paths = indexes.iter().map(|index| format!("/search?{}", query(*index, random)));
        let latency = server.load(folder, paths, accept, 2)?.1;
        row(&format!("{what}, 2 connections, 95th percentile"), "ms", latency, None);
        Ok(())
    };
    let usual =
        |index, random: &mut Rng| format!("q={}", encoded(&generator::search_text(index, random)));
    let filter = |random: &mut Rng| FILTERS[random.usize(..FILTERS.len())];
    measure("search", "application/json", &usual)?;
    measure("loosened search", "application/json", &|index, random| {
        format!("q={}", encoded(&generator::loose_search_text(index, random)))
    })?;
    measure("filtered search page with counts", "text/html", &|index, random| {
        format!("{}&{}", usual(index, random), filter(random))
    })?;
    measure("page of filters alone with counts", "text/html", &|_, random| {
        format!("kind=Person&from={}&to={}", random.u32(1750..1900), random.u32(1900..2020))
    })
}

pub fn measure_hub(work: &Path) -> Result<()> {
    let (folder, records) = (tempfile::tempdir_in(work)?, work.join("hub.txt"));
    generator::write_hub(&records, HUB_LINKS)?;
    timed(
        nomina().args(["import", "--base", BASE, "--data"]).arg(folder.path()).arg(records),
        None,
    )?;
    let server = Server::start(nomina().args(["serve", "--data"]).arg(folder.path()), "/health")?;
    for (what, suffix) in [("page", "html"), ("Turtle document", "ttl")] {
        let fetch = |_| Ok(server.fetch(&format!("/doc/auth/1.{suffix}"), "*/*")?.0);
        let times = (0..QUERY_RUNS).map(fetch).collect::<Result<_>>()?;
        row(&format!("the {what} of an entity with {HUB_LINKS} links"), "ms", median(times), None);
    }
    Ok(())
}

/// The two take turns, so that a slow spell of the machine hits both.
fn compare_query(name: &str, query: &str, ours: &Server, theirs: &Server) -> Result<()> {
    let accept = "text/tab-separated-values, application/n-triples";
    let is_portable = !OUR_OWN_TERMS.iter().any(|term| {
        query.lines().any(|line| line.contains(term) && !line.trim_start().starts_with('#'))
    });
    let (mut our_times, mut their_times, start) = (Vec::new(), Vec::new(), Instant::now());
    while our_times.len() < if start.elapsed() < LONG_QUERIES { QUERY_RUNS } else { 3 } {
        let (our_time, our_lines) =
            ours.fetch(&with_query("/sparql", query), accept).context(name.to_owned())?;
        our_times.push(our_time);
        if is_portable {
            let (their_time, their_lines) = theirs.fetch(&with_query("/query", query), accept)?;
            ensure!(
                our_lines == their_lines,
                "{name}: {our_lines} lines here, {their_lines} from Oxigraph"
            );
            their_times.push(their_time);
        }
    }
    let peer = is_portable.then(|| ("Oxigraph", median(their_times)));
    row(&format!("query `{name}`"), "ms", median(our_times), peer);
    Ok(())
}

/// An entity's triples and those of its parts.
fn construct(number: u32) -> String {
    let entity = format!("{BASE}id/auth/{number}");
    format!(
        "CONSTRUCT {{ <{entity}> ?p ?o . ?o ?q ?v }} WHERE {{ <{entity}> ?p ?o \
         LATERAL {{ OPTIONAL {{ FILTER(STRSTARTS(STR(?o), \"{entity}#\")) ?o ?q ?v }} }} }}"
    )
}
