//! A worker process: it opens one snapshot and answers one query at a time.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::os::fd::AsFd;
use std::thread;
use std::time::{Duration, Instant};

use oxigraph::model::NamedNode;
use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;
use spargebra::Query;

use super::federation::Federation;
use super::parse::Parser;
use super::wire::{Frames, Kind, Setup};
use super::write::Output;
use super::{Error, Format, Limits, Request, RowFormat, confine};
use crate::rdf::{Iris, Syntax};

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
    store: Store,
    iris: Iris,
    parser: Parser,
    federation: Federation,
    limits: Limits,
}

impl Worker {
    fn open(setup: Setup) -> Result<Self, Error> {
        let store = crate::graph::read_store(setup.snapshot.as_ref()).map_err(Error::internal)?;
        let iris = Iris::new(&setup.base, Some(&setup.namespace)).map_err(Error::internal)?;
        let (parser, federation) = (Parser::new(&iris)?, Federation::new(&setup.limits));
        confine::limit_memory(setup.limits.memory_mb.get())?;
        Ok(Self { store, iris, parser, federation, limits: setup.limits })
    }

    fn serve(&self) -> Result<(), Error> {
        // Not through `Stdout`, which would flush at every line break.
        let mut frames = Frames::new(File::from(io::stdout().as_fd().try_clone_to_owned()?));
        for line in io::stdin().lock().lines() {
            let request = serde_json::from_str(&line?).map_err(Error::internal)?;
            let started = Instant::now();
            let outcome = self.answer(&request, &mut frames);
            let bloated = BLOATED_BYTES.min(u64::from(self.limits.memory_mb.get()) << 19);
            let fit = started.elapsed() < TOO_QUICK_TO_BLOAT
                || confine::resident().is_none_or(|bytes| bytes < bloated);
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
        let calls = self.federation.for_query(&request.query);
        let evaluator = SparqlEvaluator::new().with_default_service_handler(calls.clone());
        let mut prepared = evaluator.for_query(query);
        if !request.default_graphs.is_empty() || !request.named_graphs.is_empty() {
            prepared.dataset_mut().set_default_graph(graph_names(&request.default_graphs)?);
            prepared.dataset_mut().set_available_named_graphs(graph_names(&request.named_graphs)?);
        }
        frames.message(Kind::Start, &format)?;
        let output = Output {
            format,
            iris: &self.iris,
            first: request.first,
            most: self.limits.rows,
            calls: &calls,
        };
        output.write(prepared.on_store(&self.store).execute(), frames)
    }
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
