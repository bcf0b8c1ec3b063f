//! Arguments that several commands share, and their way to typed settings.

use std::io::{self, BufWriter, StdoutLock};
use std::path::PathBuf;

use anyhow::Context;

use super::terminal::Terminal;
use crate::dialect::Dialect;
use crate::frad::RecordId;
use crate::frad::{RecordKey, RecordKind};
use crate::mapping::Intake;
use crate::marc::{Carrier, Encoding, ReadOptions};
use crate::publish;
use crate::rdf::{Address, SourceName};
use crate::store::{Directory, ImportOptions, Subject, View};

#[derive(clap::Args)]
pub(super) struct Data {
    /// The data directory
    #[arg(long = "data", value_name = "DIR", env = "NOMINA_DATA", default_value = "./nomina-data")]
    pub(super) path: PathBuf,
}

impl Data {
    /// For commands that read the database alone.
    pub(super) fn open(&self) -> anyhow::Result<Directory> {
        Ok(publish::open(&self.path, &Terminal::new())?)
    }

    /// For commands that read the graph or the search index.
    pub(super) fn open_indexed(&self) -> anyhow::Result<Directory> {
        Ok(publish::open_indexed(&self.path, &Terminal::new())?)
    }
}

/// How records are read and what their URIs will be.
#[derive(clap::Args)]
pub(super) struct Reading {
    /// The start of every URI, such as https://names.example.org/ (fixed by the first import)
    #[arg(long, value_name = "IRI")]
    pub(super) base: Option<String>,
    /// The name of this file of records in its URIs
    #[arg(long, value_name = "NAME", default_value = "auth")]
    pub(super) source: SourceName,
    /// A SHACL file to validate against, beside the bundled shapes
    #[arg(long, value_name = "FILE")]
    pub(super) shapes: Vec<PathBuf>,
    /// The file format, if it is not detected
    #[arg(long, help_heading = "Detection")]
    carrier: Option<Carrier>,
    /// comarc, unimarc or marc21, if it is not detected
    #[arg(long, help_heading = "Detection")]
    dialect: Option<Dialect>,
    /// The character set, if it is not detected
    #[arg(long, help_heading = "Detection")]
    encoding: Option<Encoding>,
}

impl Reading {
    pub(super) fn intake(&self, paths: Vec<PathBuf>) -> Intake {
        let reading = ReadOptions {
            carrier: self.carrier,
            encoding: self.encoding,
            ..ReadOptions::default()
        };
        Intake { paths, reading, dialect: self.dialect }
    }

    pub(super) fn import_options(self, paths: Vec<PathBuf>) -> ImportOptions {
        let intake = self.intake(paths);
        ImportOptions {
            intake,
            base: self.base,
            source: self.source,
            shapes: self.shapes,
            ..ImportOptions::default()
        }
    }
}

/// How an import treats what is stored.
#[derive(clap::Args)]
pub(super) struct Mode {
    /// Take the whole source, and retire the records that it lacks
    #[arg(long)]
    full: bool,
    /// Let numbers come to stand for somebody else, and --full retire more than a tenth
    #[arg(long)]
    force: bool,
    /// Import nothing if any record or file is rejected
    #[arg(long)]
    strict: bool,
    /// List what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Mode {
    pub(super) fn apply(self, options: ImportOptions) -> ImportOptions {
        let Self { full, force, strict, dry_run } = self;
        ImportOptions { full, force, strict, dry_run, ..options }
    }
}

/// One record, named as a user would.
#[derive(clap::Args)]
pub(super) struct RecordName {
    /// A record number, bib/NUMBER for a publication, SOURCE/NUMBER, or the URI
    id: String,
    /// The source of a bare number
    #[arg(long, value_name = "NAME", default_value = "auth")]
    source: SourceName,
}

impl RecordName {
    pub(super) fn address(&self, view: &View) -> anyhow::Result<Address> {
        self.known(&self.id, view)?.with_context(|| self.unknown())
    }

    /// Like [`RecordName::address`], but a URI's fragment names a stub and not the record that has it.
    pub(super) fn subject(&self, view: &View) -> anyhow::Result<Subject> {
        let Some((record, fragment)) = self.id.split_once('#') else {
            return self.address(view).map(Subject::Record);
        };
        // A record number may have a # of its own.
        let number =
            RecordId::new(&self.id).map(|id| RecordKey { kind: RecordKind::Authority, id });
        match number.map(|key| Address::new(&self.source, &key)) {
            Some(address) if view.knows(&address)? => Ok(Subject::Record(address)),
            _ => Ok(Subject::Stub(
                self.known(record, view)?.with_context(|| self.unknown())?,
                fragment.to_owned(),
            )),
        }
    }

    fn known(&self, name: &str, view: &View) -> anyhow::Result<Option<Address>> {
        for address in readings_of(name, &self.source, view) {
            if view.knows(&address)? {
                return Ok(Some(address));
            }
        }
        Ok(None)
    }

    fn unknown(&self) -> String {
        format!("there is no record {} in source {}", self.id, self.source)
    }
}

/// The addresses that a user's name for a record may mean, likeliest first.
pub(super) fn readings_of(name: &str, source: &SourceName, view: &View) -> Vec<Address> {
    let whole = RecordId::new(name).map(|id| RecordKey { kind: RecordKind::Authority, id });
    let readings = [
        view.iris().address_of(name),
        whole.map(|key| Address::new(source, &key)),
        Address::parse(&format!("{source}/{name}")),
        Address::parse(name),
    ];
    readings.into_iter().flatten().collect()
}

/// Standard output, for results of any size.
pub(super) fn output() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}
