//! The benchmark behind docs/performance.md: Nomina beside its peers, in one run.
//!
//! It prints a Markdown table. All traffic goes to servers that it starts on loopback.

mod batch;
mod generator;
mod process;
mod research;
mod server;
mod serving;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

const BASE: &str = "https://names.example.org/";

#[derive(Parser)]
struct Args {
    /// The sizes of the generated files
    #[arg(long, value_delimiter = ',', default_value = "100000,1000000")]
    records: Vec<u32>,
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "convert,validate,hub,import,load,research,serve,update"
    )]
    parts: Vec<Part>,
    /// Real MARC 21 authority records in ISO 2709, for `convert`
    #[arg(long, default_value = "../shared/corpus/marc21-a/lc-1000.mrc")]
    real: PathBuf,
    /// Where the files go. A million records take about 25 GB
    #[arg(long, default_value = "target/bench")]
    work: PathBuf,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Only write the records
    Generate,
    Convert,
    Validate,
    /// An entity with 50,000 links
    Hub,
    Import,
    /// The import's peer, `oxigraph load`. Needs an import in the same run
    Load,
    /// Researchers' queries, beside Virtuoso. Needs an earlier import
    Research,
    /// Needs an earlier import and load
    Serve,
    /// Needs an earlier import
    Update,
}

fn main() -> Result<()> {
    let args = Args::parse();
    fs::create_dir_all(&args.work)?;
    let wanted = |part| args.parts.contains(&part);
    println!("| Work | Nomina | Peer | Ratio |\n|---|---|---|---|");
    if wanted(Part::Convert) {
        batch::convert(&args.real, &args.work)?;
    }
    if wanted(Part::Validate) {
        batch::validate(&args.work)?;
    }
    if wanted(Part::Hub) {
        serving::measure_hub(&args.work)?;
    }
    for &records in &args.records {
        let folder = args.work.join(records.to_string());
        fs::create_dir_all(&folder)?;
        if wanted(Part::Generate) || wanted(Part::Import) {
            generator::write(&folder.join("records.mrc"), 0..records, records, 0)?;
        }
        if wanted(Part::Import) {
            batch::import(&folder, records, wanted(Part::Load))?;
        }
        if wanted(Part::Research) {
            research::measure(&folder)?;
        }
        if wanted(Part::Serve) {
            serving::measure(&folder, records)?;
        }
        if wanted(Part::Update) {
            batch::update(&folder, records)?;
        }
    }
    Ok(())
}

/// Prints one measurement, beside the peer's if there is one.
fn row(work: &str, unit: &str, ours: f64, peer: Option<(&str, f64)>) {
    let figure = |value: f64| {
        format!("{value:.*} {unit}", if value < 1.0 { 3 } else { usize::from(value < 100.0) })
    };
    match peer {
        Some((name, theirs)) => println!(
            "| {work} | {} | {name}: {} | {:.3} |",
            figure(ours),
            figure(theirs),
            ours / theirs
        ),
        None => println!("| {work} | {} | | |", figure(ours)),
    }
}
