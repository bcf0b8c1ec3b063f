//! A worker process: it opens the graph, and answers one query at a time from its newest state.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use oxigraph::model::NamedNode;
use spareval::QueryDatasetSpecification;
use spargebra::Query;

use super::evaluate::evaluate;
use super::federation::{Calls, Endpoints};
use super::lookups::Lookups;
use super::parse::Parser;
use super::wire::{Frames, Kind, Setup};
use super::write::Output;
use super::{Error, Format, Limits, Request, RowFormat, confine};
use crate::graph::{Access, Fault, Reader, Table};
use crate::rdf::{Iris, Syntax};
use crate::{shelf, store};

/// The hidden subcommand that must lead to [`work`].
pub const WORKER_COMMAND: &str = "sparql-worker";

/// Oxigraph recurses along chains of UNION and `||`. Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

/// A worker that a query has left this large is replaced, which gives the memory back.
const BLOATED_BYTES: u64 = 256 << 20;
const TOO_QUICK_TO_BLOAT: Duration = Duration::from_millis(20);

/// Serves the process that started this one, until that closes standard input.
pub fn work() -> Result<(), Error> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let setup: Setup = serde_json::from_str(&line).map_err(Error::internal)?;
    confine::stand_back(setup.parent)?;
    let thread =
        thread::Builder::new().stack_size(STACK_BYTES).spawn(|| Worker::open(setup)?.serve())?;
    thread.join().unwrap_or_else(|_| Err(Error::internal("the evaluator failed")))
}

struct Worker {
    folder: PathBuf,
    /// A failure to open it is the answer to the first query.
    table: Result<Arc<Table>, Fault>,
    lookups: Lookups,
    parser: Parser,
    endpoints: Endpoints,
    limits: Limits,
}

impl Worker {
    fn open(setup: Setup) -> Result<Self, Error> {
        let folder = PathBuf::from(setup.folder);
        let table = Table::open(&folder, Access::Read);
        let iris = Iris::new(&setup.base, Some(&setup.namespace)).map_err(Error::internal)?;
        let (parser, endpoints) =
            (Parser::new(&iris)?, Endpoints::new(&setup.limits, &setup.contact));
        store::use_indexes_in(setup.indexes.into(), setup.directory.as_ref());
        let lookups = Lookups::new(setup.directory.into(), iris);
        confine::limit_memory(setup.limits.memory_mb.get())?;
        Ok(Self { folder, table, lookups, parser, endpoints, limits: setup.limits })
    }

    fn serve(&self) -> Result<(), Error> {
        // Not through `Stdout`, which would flush at every line break.
        let mut frames = Frames::new(File::from(io::stdout().as_fd().try_clone_to_owned()?));
        for line in io::stdin().lock().lines() {
            let request = serde_json::from_str(&line?).map_err(Error::internal)?;
            let started = Instant::now();
            let outcome = self.answer(&request, &mut frames);
            let bloated = BLOATED_BYTES.min(u64::from(self.limits.memory_mb.get()) << 19);
            let fit = !matches!(outcome, Err(Error::NotReady | Error::Internal(_)))
                && (started.elapsed() < TOO_QUICK_TO_BLOAT
                    || confine::resident().is_none_or(|bytes| bytes < bloated));
            match outcome {
                Ok(()) => frames.message(Kind::End, &fit)?,
                Err(error) => frames.message(Kind::Failure, &(error, fit))?,
            }
            frames.send()?;
        }
        Ok(())
    }

    fn answer(&self, request: &Request, frames: &mut Frames<impl Write>) -> Result<(), Error> {
        let query = self.parser.parse(&request.query, self.limits.nesting)?;
        let format = choose_format(&query, request)?;
        let calls = Calls::new(self.endpoints.clone(), Instant::now() + self.limits.time());
        self.lookups.start_query();
        let graphs = graphs_asked(request)?;
        let failed = |fault| self.explain(fault);
        let table = self.table.clone().map_err(failed)?;
        let transaction = table.read().map_err(failed)?;
        let reader = Reader::new(&table, &transaction).map_err(failed)?;
        frames.message(Kind::Start, &format)?;
        let output = Output {
            format,
            iris: self.lookups.iris(),
            first: request.first,
            most: self.limits.rows,
            hidden_failure: &|| {
                let fault = reader.check().err().map(failed);
                fault.or_else(|| self.lookups.failure()).or_else(|| calls.hidden_failure())
            },
        };
        output.write(evaluate(query, graphs, &reader, &self.lookups, &calls), frames)
    }

    /// A damaged graph is marked, so that the next to hold the write lock makes it again.
    fn explain(&self, fault: Fault) -> Error {
        match fault {
            Fault::Damaged(_) if shelf::condemn(&self.folder).is_ok() => Error::NotReady,
            _ if !self.folder.exists() => Error::NotReady,
            fault => Error::internal(fault),
        }
    }
}

fn graphs_asked(request: &Request) -> Result<Option<QueryDatasetSpecification>, Error> {
    if request.default_graphs.is_empty() && request.named_graphs.is_empty() {
        return Ok(None);
    }
    let mut graphs = QueryDatasetSpecification::new();
    graphs.set_default_graph(graph_names(&request.default_graphs)?);
    graphs.set_available_named_graphs(graph_names(&request.named_graphs)?);
    Ok(Some(graphs))
}

fn choose_format(query: &Query, request: &Request) -> Result<Format, Error> {
    let (chosen, offered) = match query {
        Query::Select { .. } | Query::Ask { .. } => {
            (request.for_rows.map(Format::Rows), RowFormat::STANDARD.map(Format::Rows))
        }
        Query::Construct { .. } | Query::Describe { .. } => {
            (request.for_graph, Syntax::ALL.map(Format::Graph))
        }
    };
    let name = |format: Format| format!("{} ({})", format.extension(), format.media_type());
    chosen.ok_or_else(|| Error::NoFormat(offered.map(name).join(" or ")))
}

fn graph_names<T: From<NamedNode>>(iris: &[String]) -> Result<Vec<T>, Error> {
    let name = |iri: &String| match NamedNode::new(iri) {
        Ok(name) => Ok(name.into()),
        Err(error) => Err(Error::Invalid(format!("{iri:?} cannot name a graph: {error}"))),
    };
    iris.iter().map(name).collect()
}
