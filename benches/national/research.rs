//! Researchers' queries on the whole graph, beside Virtuoso.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::process::{median, nomina, peer, timed};
use crate::server::{Server, encoded, free_address, with_query};
use crate::{BASE, row};

/// Each under a comment that names it, with a blank line before the next.
const QUERIES: &str = include_str!("research.rq");
const RUNS: usize = 3;
const ROWS: &str = "text/tab-separated-values";

pub fn measure(folder: &Path) -> Result<()> {
    let ours =
        Server::start(nomina().args(["serve", "--data"]).arg(folder.join("data")), "/health")?;
    let theirs = virtuoso(&folder.canonicalize()?)?;
    let (mut pairs, mut slowest) = (Vec::new(), (0.0, 0.0));
    for entry in QUERIES.split("\n\n") {
        let (name, query) = entry.trim_start_matches("# ").split_once('\n').context("a query")?;
        let query = format!(
            "PREFIX nom: <{BASE}ontology#> PREFIX id: <{BASE}id/auth/> \
             PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> {query}"
        );
        let path = with_query("/sparql", &query);
        let their_path = format!("{path}&default-graph-uri={}", encoded(BASE));
        let (mut our_times, mut their_times) = (Vec::new(), Vec::new());
        // The two take turns, so that a slow spell of the machine hits both.
        for _ in 0..RUNS {
            let (time, lines) = ours.fetch(&path, ROWS).context(name.to_owned())?;
            our_times.push(time);
            if let Ok((time, their_lines)) = theirs.fetch(&their_path, ROWS) {
                ensure!(
                    lines == their_lines,
                    "{name}: {lines} lines, and {their_lines} from Virtuoso"
                );
                their_times.push(time);
            }
        }
        slowest.0 = our_times.iter().copied().fold(slowest.0, f64::max);
        slowest.1 = their_times.iter().copied().fold(slowest.1, f64::max);
        let (ours, theirs) =
            (median(our_times), (their_times.len() == RUNS).then(|| median(their_times)));
        row(name, "ms", ours, theirs.map(|time| ("Virtuoso", time)));
        pairs.extend(theirs.map(|theirs| [ours, theirs]));
    }
    let mean = |side: usize| {
        (pairs.iter().map(|pair| pair[side].ln()).sum::<f64>() / pairs.len() as f64).exp()
    };
    let work = format!("geometric mean of the {} that both answer", pairs.len());
    row(&work, "ms", mean(0), Some(("Virtuoso", mean(1))));
    row("the slowest run of any", "ms", slowest.0, Some(("Virtuoso", slowest.1)));
    Ok(())
}

/// Virtuoso with the graph of the data directory, which it loads unless it has done so before.
fn virtuoso(folder: &Path) -> Result<Server> {
    let (home, sql, http) = (folder.join("virtuoso"), free_address()?, free_address()?);
    let (settings, loaded) = (home.join("virtuoso.ini"), home.join("loaded"));
    if home.exists() && !loaded.exists() {
        fs::remove_dir_all(&home)?;
    }
    fs::create_dir_all(&home)?;
    // Buffers for all of the data, and no limit on time or rows.
    fs::write(
        &settings,
        format!(
            "[Database]\nDatabaseFile = virtuoso.db\nErrorLogFile = virtuoso.log\n\
             TransactionFile = virtuoso.trx\nTempStorage = TempDatabase\n\
             [TempDatabase]\nDatabaseFile = temp.db\nTransactionFile = temp.trx\n\
             [Parameters]\nServerPort = {sql}\nDisableUnixSocket = 1\nDirsAllowed = .\n\
             NumberOfBuffers = 500000\nMaxDirtyBuffers = 375000\nMaxQueryMem = 2G\n\
             MaxSortedTopRows = 1000000\nCheckpointInterval = 0\nCaseMode = 2\n\
             [HTTPServer]\nServerPort = {http}\nServerThreads = 4\nServerRoot = .\n\
             [SPARQL]\nResultSetMaxRows = 10000000\nMaxQueryExecutionTime = 0\n"
        ),
    )?;
    let mut command = peer("virtuoso-t");
    command.current_dir(&home).args(["+foreground", "+configfile"]).arg(&settings);
    let server = Server::start_at(&mut command, http, &with_query("/sparql", "ASK {}"))?;
    if !loaded.exists() {
        let triples = home.join("graph.nt");
        let export = ["export", "--to", "nt", "--data"];
        timed(nomina().args(export).arg(folder.join("data")), Some(&triples))?;
        let load = format!("exec=ld_dir('.', 'graph.nt', '{BASE}'); rdf_loader_run(); checkpoint;");
        timed(peer("isql-vt").args([&sql.to_string(), "dba", "dba", &load]), None)?;
        fs::remove_file(triples)?;
        fs::write(loaded, "")?;
    }
    Ok(server)
}
