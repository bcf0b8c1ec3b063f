//! Work that runs to an end: convert, validate, import and update.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use nomina::marc::{Carrier, Content, ReadOptions, Reader, Record, Writer};
use nomina::rdf::{self, Iris};
use nomina::store::Directory;

use crate::process::{median_seconds, nomina, peer, timed};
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

pub fn import(folder: &Path, records: u32) -> Result<()> {
    let [data, triples, oxigraph] = ["data", "graph.nt", "oxigraph"].map(|name| folder.join(name));
    [&data, &oxigraph].into_iter().filter(|old| old.exists()).try_for_each(fs::remove_dir_all)?;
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
    timed(nomina().args(["export", "--to", "nt", "--data"]).arg(&data), Some(&triples))?;
    let load = timed(
        peer("oxigraph").args(["load", "--location"]).arg(&oxigraph).arg("--file").arg(&triples),
        None,
    )?;
    fs::remove_file(&triples)?;
    let optimize = timed(peer("oxigraph").args(["optimize", "--location"]).arg(&oxigraph), None)?;
    let figures = Directory::open(&data)?
        .graph_snapshot()?
        .map(|graph| graph.figures())
        .transpose()?
        .unwrap_or_default();
    let work = format!("first `import`, {records} records, {} triples", figures.triples);
    row(&work, "s", ours.seconds, Some(("`oxigraph load`", load.seconds)));
    row(
        "the same",
        "s",
        ours.seconds,
        Some(("`load` and `optimize`", load.seconds + optimize.seconds)),
    );
    row(
        "its peak memory",
        "MB",
        ours.peak_megabytes,
        Some(("`oxigraph load`", load.peak_megabytes)),
    );
    row("its disk space", "MB", megabytes(&data), Some(("Oxigraph", megabytes(&oxigraph))));
    Ok(())
}

pub fn update(folder: &Path, records: u32) -> Result<()> {
    let (data, changes) = (folder.join("data"), folder.join("changes.mrc"));
    let edition = (Directory::open(&data)?.view()?.stamp().position % 27) as u32 + 1;
    let step = (records / CHANGED).max(1);
    // The offset reaches persons and bodies alike.
    generator::write(
        &changes,
        (0..CHANGED.min(records)).map(|n| n * step + n % step),
        records,
        edition,
    )?;
    let cost = timed(nomina().args(["import", "--data"]).arg(&data).arg(&changes), None)?;
    row(&format!("{CHANGED} changed records into {records}"), "s", cost.seconds, None);
    Ok(())
}

fn megabytes(folder: &Path) -> f64 {
    let files =
        walkdir::WalkDir::new(folder).into_iter().filter_map(|entry| entry.ok()?.metadata().ok());
    files.map(|file| file.len() as f64).sum::<f64>() / 1e6
}
