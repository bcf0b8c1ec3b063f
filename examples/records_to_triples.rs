//! Turns a file of records into validated N-Triples with the library, one record at a time.
//!
//!     cargo run --example records_to_triples -- examples/sample.txt
//!
//! Each record stands alone here, so its links lead to labelled stubs. `nomina::store::import`
//! resolves them against the other records.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use anyhow::Context;
use nomina::dialect::Dialect;
use nomina::mapping::Mapper;
use nomina::marc::{Content, ReadOptions, Reader};
use nomina::rdf::{Iris, Policy, SourceName};

fn main() -> anyhow::Result<()> {
    let path = std::env::args_os().nth(1).context("name a file of records")?;
    let mapper = Mapper::new(Iris::new("https://names.example.org/", None)?, Policy::default());
    let mut out = BufWriter::new(io::stdout().lock());
    for item in Reader::new(File::open(path)?, ReadOptions::default())? {
        let item = item?;
        let Content::Record(record) = item.content else { continue };
        let dialect =
            Dialect::detect(&record).with_context(|| format!("{}: no dialect", item.position))?;
        let mapped = mapper.map(dialect.describe(&record)?, &SourceName::default());
        for result in mapper.validate(&mapped).results {
            eprintln!("{}: {result}", item.position);
        }
        mapped.triples().iter().try_for_each(|triple| writeln!(out, "{triple} ."))?;
    }
    Ok(out.flush()?)
}
