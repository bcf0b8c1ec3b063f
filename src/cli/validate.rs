//! `nomina validate`

use std::io::{self, Write};
use std::path::PathBuf;

use oxigraph::model::BlankNode;

use super::Outcome;
use super::options::{Reading, output};
use super::terminal::{Terminal, printable};
use crate::mapping::Origin;
use crate::rdf::{StreamWriter, Syntax};
use crate::settings::Settings;
use crate::shacl::{Report, Severity, ValidationResult};
use crate::validation::{self, Coverage, Validation};

/// Check records or RDF against the SHACL shapes, without importing
#[derive(clap::Args)]
#[command(after_help = "\
Each record is checked alone, as an import would check it. RDF files are checked together, as one
graph. The exit status is 1 if there is a violation; warnings leave it 0.

Examples:
  nomina validate names.mrc
  nomina validate names.mrc --shapes house-rules.ttl
  nomina validate dump.nt.gz --format ttl > report.ttl")]
pub(super) struct Args {
    /// Files or folders of records, or RDF files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Lines of text, or a standard sh:ValidationReport in an RDF syntax
    #[arg(long, default_value = "text", value_parser = ["text", "ttl", "nt", "jsonld", "rdf"])]
    format: String,
    /// A nomina.toml, for its policy, namespace and limits
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let settings = args.settings.as_deref().map(Settings::load).transpose()?.unwrap_or_default();
    let mut intake = args.reading.intake(args.files);
    intake.reading.limits = settings.input.into();
    let Reading { base, source, shapes, .. } = args.reading;
    let validation = Validation { intake, base, source, shapes, settings };
    let mut printer = match args.format.parse::<Syntax>() {
        Ok(syntax) => Printer::Rdf(
            StreamWriter::new(output(), syntax, &validation.iris()?),
            BlankNode::default(),
        ),
        Err(_) => Printer::Text(output()),
    };
    let (terminal, mut tally) = (Terminal::new(), Tally::default());
    let checked = validation.run(&terminal, |origin, result| {
        let first = tally.is_empty();
        tally.count(&result.severity);
        printer.print(origin, result, first)
    });
    terminal.end_progress();
    let finished = checked.and_then(|coverage| {
        printer
            .finish(&tally.summary(coverage), tally.is_empty())
            .map_err(validation::Error::Output)?;
        Ok(coverage)
    });
    match finished {
        Ok(coverage) => Ok(Outcome::with_problems(tally.violations + coverage.unreadable > 0)),
        // `| head` must not turn invalid data into a success.
        Err(validation::Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            Ok(Outcome::with_problems(tally.violations > 0))
        }
        Err(error) => Err(error.into()),
    }
}

#[derive(Default)]
struct Tally {
    violations: u64,
    warnings: u64,
    notes: u64,
}

impl Tally {
    fn count(&mut self, severity: &Severity) {
        match severity {
            Severity::Violation => self.violations += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Info | Severity::Other(_) => self.notes += 1,
        }
    }

    fn is_empty(&self) -> bool {
        self.violations + self.warnings + self.notes == 0
    }

    fn summary(&self, Coverage { records, triples, unreadable }: Coverage) -> String {
        let some =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let checked = [
            (records > 0 || triples.is_none()).then(|| some(records, "record")),
            triples.map(|triples| some(triples as u64, "triple")),
        ];
        let found = [
            Some(some(self.violations, "violation")),
            Some(some(self.warnings, "warning")),
            (self.notes > 0).then(|| some(self.notes, "note")),
            (unreadable > 0).then(|| format!("{unreadable} unreadable")),
        ];
        let list = |parts: &[Option<String>], by| {
            parts.iter().flatten().cloned().collect::<Vec<_>>().join(by)
        };
        format!("{} checked: {}", list(&checked, " and "), list(&found, ", "))
    }
}

enum Printer<W: Write> {
    Text(W),
    /// With the report's node.
    Rdf(StreamWriter<W>, BlankNode),
}

impl<W: Write> Printer<W> {
    fn print(
        &mut self,
        origin: Option<&Origin>,
        result: &ValidationResult,
        first: bool,
    ) -> io::Result<()> {
        match self {
            Self::Text(out) => {
                let place = origin.map(|origin| format!("{origin}: ")).unwrap_or_default();
                writeln!(out, "{}", printable(format_args!("{}: {place}{result}", result.severity)))
            }
            Self::Rdf(out, report) => {
                let heading = first.then(|| Report::heading(report, false)).into_iter().flatten();
                out.write(&heading.chain(result.to_triples(report)).collect::<Vec<_>>())
            }
        }
    }

    fn finish(self, summary: &str, conforms: bool) -> io::Result<()> {
        match self {
            Self::Text(mut out) => writeln!(out, "{summary}").and_then(|()| out.flush()),
            Self::Rdf(mut out, report) => {
                if conforms {
                    out.write(&Report::heading(&report, true))?;
                }
                out.finish()?;
                super::terminal::say(summary);
                Ok(())
            }
        }
    }
}
