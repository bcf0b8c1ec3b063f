//! Work that runs to an end: convert, validate, import and update.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use nomina::marc::{Carrier, Content, ReadOptions, Reader, Record, Writer};
use nomina::rdf::{self, Iris};
use nomina::store::Directory;

use crate::process::{Cost, median, median_seconds, nomina, peer, timed};
use crate::server::{Server, with_query};
use crate::{BASE, generator, row};

const COPIES: u32 = 50;
const VALIDATED: u32 = 5000;
const CHANGED: u32 = 10_000;

pub fn convert(real: &Path, work: &Path) -> Result<()> {
    if !real.exists() {
        eprintln!("skipping convert: name a file of real records with --real");
        return Ok(());
    }
    let copies = work.join("real-copies.mrc");
    write_copies(real, &copies)?;
    for (file, name) in [
        (real, "real records".to_owned()),
        (&copies, format!("{COPIES} renumbered copies of them")),
    ] {
        let ours = median_seconds(5, nomina().args(["convert", "--to", "nt"]).arg(file))?;
        let theirs = median_seconds(5, peer("yaz-marcdump").args(["-o", "marcxml"]).arg(file))?;
        row(&format!("`convert`, {name}"), "s", ours, Some(("yaz-marcdump", theirs)));
    }
    Ok(())
}

/// Copies under one number would be a single unchanged record.
fn write_copies(real: &Path, copies: &Path) -> Result<()> {
    let mut writer = Writer::new(BufWriter::new(File::create(copies)?), Carrier::Iso2709);
    for copy in 0..COPIES {
        for item in Reader::new(File::open(real)?, ReadOptions::default())? {
            let Content::Record(record) = item?.content else { continue };
            let mut renumbered = Record::new(record.leader());
            for field in record.fields() {
                match field.value() {
                    Some(number) if field.tag() == "001" => {
                        renumbered.push_control(field.tag(), &format!("{number}-{copy}"))
                    }
                    Some(value) => renumbered.push_control(field.tag(), value),
                    None => {
                        renumbered.push_data(field.tag(), field.indicators(), field.subfields())
                    }
                }
            }
            writer.write(&renumbered)?;
        }
    }
    Ok(writer.finish()?.flush()?)
}

pub fn validate(work: &Path) -> Result<()> {
    let [records, graph, shapes] =
        ["validated.mrc", "validated.nt", "shapes.ttl"].map(|name| work.join(name));
    generator::write(&records, 0..VALIDATED, VALIDATED, 0)?;
    timed(nomina().args(["convert", "--to", "nt", "--base", BASE]).arg(&records), Some(&graph))?;
    fs::write(&shapes, rdf::shapes_turtle(&Iris::new(BASE, None)?))?;
    let ours = median_seconds(5, nomina().args(["validate", "--base", BASE]).arg(&graph))?;
    let theirs = timed(
        peer("pyshacl").args(["--allow-warnings", "-df", "nt", "-s"]).arg(&shapes).arg(&graph),
        None,
    )?
    .seconds;
    row(
        &format!("`validate`, the graph of {VALIDATED} records"),
        "s",
        ours,
        Some(("pySHACL", theirs)),
    );
    Ok(())
}

pub fn import(folder: &Path, records: u32, with_peer: bool) -> Result<()> {
    let [data, triples, oxigraph, virtuoso] =
        ["data", "graph.nt", "oxigraph", "virtuoso"].map(|name| folder.join(name));
    [&data, &oxigraph, &virtuoso]
        .into_iter()
        .filter(|old| old.exists())
        .try_for_each(fs::remove_dir_all)?;
    // The example queries start from entities of the sample.
    let samples = ["examples/sample.txt", "examples/sample-publications.txt"];
    let ours = timed(
        nomina()
            .args(["import", "--base", BASE, "--data"])
            .arg(&data)
            .args(samples)
            .arg(folder.join("records.mrc")),
        None,
    )?;
    let mut load = None;
    if with_peer {
        timed(nomina().args(["export", "--to", "nt", "--data"]).arg(&data), Some(&triples))?;
        let mut command = peer("oxigraph");
        command.args(["load", "--location"]).arg(&oxigraph).arg("--file").arg(&triples);
        load = Some(timed(&mut command, None)?);
        fs::remove_file(&triples)?;
        // Not timed, but its queries need it.
        timed(peer("oxigraph").args(["optimize", "--location"]).arg(&oxigraph), None)?;
    }
    let figures = Directory::open(&data)?
        .graph_snapshot()?
        .map(|graph| graph.figures())
        .transpose()?
        .unwrap_or_default();
    let work = format!("first `import`, {records} records, {} triples", figures.triples);
    let beside =
        |figure: &dyn Fn(&Cost) -> f64| load.as_ref().map(|load| ("`oxigraph load`", figure(load)));
    row(&work, "s", ours.seconds, beside(&|load| load.seconds));
    row(
        "its peak memory, beside mapped files",
        "MB",
        ours.peak_megabytes,
        beside(&|load| load.peak_megabytes),
    );
    row("its disk space", "MB", megabytes(&data), beside(&|_| megabytes(&oxigraph)));
    Ok(())
}

/// Times imports of changes beside a running server, each until SPARQL shows what it changed.
pub fn update(folder: &Path, records: u32) -> Result<()> {
    let (data, changes) = (folder.join("data"), folder.join("changes.mrc"));
    let server = Server::start(nomina().args(["serve", "--data"]).arg(&data), "/health")?;
    for (count, runs) in [(10, 5), (CHANGED.min(records), 1)] {
        let mut times = Vec::new();
        for _ in 0..runs {
            let edition = Directory::open(&data)?.view()?.stamp().position as u32;
            let step = records / count;
            // The offset reaches persons and bodies alike.
            generator::write(&changes, (0..count).map(|n| n * step + n % step), records, edition)?;
            let query = format!(
                "SELECT * {{ <{BASE}id/auth/{}> nom:variantAccessPoint/rdfs:label ?label \
                 FILTER STRENDS(?label, ' {edition}') }}",
                generator::number(0)
            );
            let start = Instant::now();
            timed(nomina().args(["import", "--data"]).arg(&data).arg(&changes), None)?;
            let (_, lines) = server.fetch(&with_query("/sparql", &query), "text/csv")?;
            ensure!(lines == 2, "SPARQL does not show edition {edition}");
            times.push(start.elapsed().as_secs_f64());
        }
        row(&format!("{count} changed records, until SPARQL shows them"), "s", median(times), None);
    }
    Ok(())
}

fn megabytes(folder: &Path) -> f64 {
    let files =
        walkdir::WalkDir::new(folder).into_iter().filter_map(|entry| entry.ok()?.metadata().ok());
    files.map(|file| file.len() as f64).sum::<f64>() / 1e6
}
