//! Checks files against the shapes without importing them: records one by one, RDF as one graph.

mod graph;
mod input;

use std::path::{Path, PathBuf};

use crate::mapping::{Arrival, Delivery, Intake, Mapper, Origin, SetupError};
use crate::rdf::{BadIri, Iris, SourceName};
use crate::settings::Settings;
use crate::shacl::{DataGraph, ValidationResult};
use crate::store::{DEFAULT_BASE, Observer, Phase, Problem};
use input::Input;

/// Why validation could not be done.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{file}: {cause}")]
    File { file: String, cause: String },
    #[error(
        "the RDF uses no term of Nomina's vocabulary, so no bundled shape applies; give --shapes"
    )]
    NoVocabulary,
    #[error("the RDF uses Nomina's vocabulary in several namespaces ({0}); choose one with --base")]
    SeveralVocabularies(String),
    #[error("none of the files could be read")]
    NothingRead,
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(transparent)]
    Iri(#[from] BadIri),
    #[error(transparent)]
    Output(std::io::Error),
}

/// What to validate, and against what.
pub struct Validation {
    pub intake: Intake,
    pub base: Option<String>,
    pub source: SourceName,
    /// Beside the bundled shapes.
    pub shapes: Vec<PathBuf>,
    pub settings: Settings,
}

/// How much was looked at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    pub records: u64,
    /// `None` if no file was RDF.
    pub triples: Option<usize>,
    /// Records and files that could not be read.
    pub unreadable: u64,
}

impl Validation {
    /// The IRIs that records are given.
    pub fn iris(&self) -> Result<Iris, BadIri> {
        Iris::new(self.base.as_deref().unwrap_or(DEFAULT_BASE), self.settings.namespace.as_deref())
    }

    /// Hands over each result, with its record's place if it comes from a record.
    pub fn run(
        &self,
        observer: &dyn Observer,
        mut found: impl FnMut(Option<&Origin>, &ValidationResult) -> std::io::Result<()>,
    ) -> Result<Coverage, Error> {
        let inputs = self.intake.paths.iter().map(|path| Input::open(path));
        let (rdf, records): (Vec<_>, Vec<_>) =
            inputs.collect::<Result<Vec<_>, _>>()?.into_iter().partition(Input::is_rdf);
        let mut coverage = Coverage::default();
        if !rdf.is_empty() {
            let (mut data, base) = (DataGraph::default(), self.iris()?);
            for input in rdf {
                input.read_triples(base.base(), |triple| data.insert(triple))?;
            }
            let (shapes, own) = self.shapes_for(&data)?;
            let report = own.spare_stubs(shapes.validate_graph(&data));
            report
                .results
                .iter()
                .try_for_each(|result| found(None, result))
                .map_err(Error::Output)?;
            coverage.triples = Some(data.len());
        }
        let mut refused = 0;
        if !records.is_empty() {
            let mapper = self.mapper(self.iris()?)?;
            for input in &records {
                self.each_record(&mapper, input.path(), |mut origin, verdict| {
                    input.rename(&mut origin);
                    match verdict {
                        Ok(results) => {
                            coverage.records += 1;
                            observer.progress(Phase::Reading, coverage.records, None);
                            results.iter().try_for_each(|result| found(Some(&origin), result))?;
                        }
                        Err((number, cause)) => {
                            coverage.unreadable += 1;
                            refused += u64::from(origin.position.is_none());
                            observer.rejection(&Problem { origin, number, cause });
                        }
                    }
                    Ok(())
                })?;
            }
        }
        if coverage.triples.is_none() && coverage.records == 0 && coverage.unreadable == refused {
            return Err(Error::NothingRead);
        }
        Ok(coverage)
    }

    fn mapper(&self, iris: Iris) -> Result<Mapper, SetupError> {
        Mapper::new(iris, self.settings.policy.clone()).with_shapes(&self.shapes)
    }

    fn each_record(
        &self,
        mapper: &Mapper,
        path: &Path,
        mut receive: impl FnMut(Origin, Verdict) -> std::io::Result<()>,
    ) -> Result<(), Error> {
        let check = |record, dialect| match mapper.describe(&record, dialect) {
            Ok(description) => Ok(mapper.validate(&mapper.map(description, &self.source)).results),
            Err(unreadable) => Err((unreadable.id.map(|id| id.to_string()), unreadable.cause)),
        };
        let intake = Intake { paths: vec![path.into()], ..self.intake.clone() };
        let outcome = intake.run(check, |Arrival { origin, delivery, .. }| {
            let verdict = match delivery {
                Delivery::Record(verdict) => verdict,
                Delivery::Deleted { .. } | Delivery::Skipped(_) => return Ok(()),
                Delivery::Broken(error) => Err((error.id, error.cause)),
                Delivery::Foreign { number } => Err((number, Delivery::<()>::FOREIGN.into())),
                Delivery::Refused(cause) => Err((None, cause)),
            };
            receive(origin, verdict)
        });
        outcome.map_err(Error::Output)
    }
}

/// A record's results, or its number and why it could not be read.
type Verdict = Result<Vec<ValidationResult>, (Option<String>, String)>;
