//! `SERVICE`, for the endpoints that the operator has listed and no others.
//!
//! The evaluator may ask for one pattern again for each of its rows, so replies are kept until the
//! query ends. They are read only as far as it needs them.

mod endpoint;
mod text;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use oxigraph::model::{NamedNode, Variable};
use oxiri::Iri;
use rustc_hash::FxHashMap;
use spareval::{DefaultServiceHandler, QueryEvaluationError, QuerySolutionIter};
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;

pub(super) use self::endpoint::Endpoints;
use self::endpoint::{Row, Rows};
use super::Error;

const BINDINGS_A_REQUEST: usize = 200;

/// The values that the query has found for some variables of a remote pattern.
pub(super) struct Bindings {
    pub variables: Vec<Variable>,
    pub rows: Vec<Vec<Option<GroundTerm>>>,
}

/// The calls of one query.
#[derive(Clone)]
pub(super) struct Calls(Arc<Shared>);

struct Shared {
    endpoints: Endpoints,
    deadline: Instant,
    /// By the endpoint and the texts of the requests.
    replies: Mutex<FxHashMap<(String, Vec<String>), Reply>>,
    /// By the names that [`Calls::prepare`] gave.
    prepared: Mutex<FxHashMap<NamedNode, Reply>>,
    failure: OnceLock<Error>,
    tolerates_failure: AtomicBool,
}

impl Calls {
    pub fn new(endpoints: Endpoints, deadline: Instant) -> Self {
        Self(Arc::new(Shared {
            endpoints,
            deadline,
            replies: Mutex::default(),
            prepared: Mutex::default(),
            failure: OnceLock::new(),
            tolerates_failure: AtomicBool::new(false),
        }))
    }

    /// Returns a name to give the evaluator in place of the endpoint's. The evaluator would hand
    /// over neither its bindings nor the pattern as it was written.
    pub fn prepare(
        &self,
        endpoint: &NamedNode,
        pattern: &GraphPattern,
        bindings: Option<Bindings>,
        base: Option<&Iri<String>>,
    ) -> Result<NamedNode, Error> {
        let reply = self.reply(endpoint, pattern, bindings, base)?;
        let mut prepared = locked(&self.0.prepared);
        let name = NamedNode::new_unchecked(format!("service {}", prepared.len()));
        prepared.insert(name.clone(), reply);
        Ok(name)
    }

    /// Makes all the requests that were prepared under a name, and tells whether they succeeded.
    pub fn succeeds(&self, name: &NamedNode) -> bool {
        let reply = locked(&self.0.prepared).get(name).cloned();
        reply.is_some_and(|reply| reply.rows().all(|row| row.is_ok()))
    }

    /// For `SERVICE SILENT ?endpoint`, whose failures only the evaluator meets.
    pub fn tolerate_failure(&self) {
        self.0.tolerates_failure.store(true, Ordering::Relaxed);
    }

    /// Oxigraph drops an error within EXISTS, which would give a wrong answer that looks right.
    pub fn hidden_failure(&self) -> Option<Error> {
        self.0.failure.get().filter(|_| !self.0.tolerates_failure.load(Ordering::Relaxed)).cloned()
    }

    fn note(&self, error: Error) -> Error {
        self.0.failure.get_or_init(|| error.clone());
        error
    }

    fn reply(
        &self,
        endpoint: &NamedNode,
        pattern: &GraphPattern,
        bindings: Option<Bindings>,
        base: Option<&Iri<String>>,
    ) -> Result<Reply, Error> {
        self.0.endpoints.client(endpoint.as_str())?;
        let variables = variables_of(pattern);
        let queries = match bindings {
            None => vec![text::select(&variables, pattern.clone(), base)],
            Some(Bindings { variables: bound, rows }) => (rows.chunks(BINDINGS_A_REQUEST))
                .map(|batch| {
                    let values =
                        GraphPattern::Values { variables: bound.clone(), bindings: batch.into() };
                    let (left, right) = (values.into(), pattern.clone().into());
                    text::select(&variables, GraphPattern::Join { left, right }, base)
                })
                .collect(),
        };
        let mut replies = locked(&self.0.replies);
        let reply = replies.entry((endpoint.as_str().to_owned(), queries)).or_insert_with_key(
            |(endpoint, queries)| {
                self.requests(endpoint.clone(), queries.clone(), variables.into())
            },
        );
        Ok(reply.clone())
    }

    /// Each request is made when the rows of the one before it have been read.
    fn requests(
        &self,
        endpoint: String,
        queries: Vec<String>,
        variables: Arc<[Variable]>,
    ) -> Reply {
        let (endpoints, deadline, columns) =
            (self.0.endpoints.clone(), self.0.deadline, variables.clone());
        let unread = queries.into_iter().flat_map(move |query| {
            let rows = endpoints.select(&endpoint, &query, columns.clone(), deadline);
            rows.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))))
        });
        let progress = Progress { read: Vec::new(), unread: Box::new(unread.fuse()) };
        Reply { variables, progress: Arc::new(Mutex::new(progress)) }
    }
}

impl DefaultServiceHandler for Calls {
    type Error = Error;

    fn handle(
        &self,
        endpoint: &NamedNode,
        pattern: &GraphPattern,
        base_iri: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>, Error> {
        let prepared = locked(&self.0.prepared).get(endpoint).cloned();
        let reply = prepared.map_or_else(|| self.reply(endpoint, pattern, None, base_iri), Ok);
        let reply = reply.map_err(|error| self.note(error))?;
        // SILENT covers only an error that comes before the rows.
        reply.clone().rows().next().transpose().map_err(|error| self.note(error))?;
        let (calls, variables) = (self.clone(), reply.variables.clone());
        let noted = move |error| QueryEvaluationError::Service(calls.note(error).into());
        Ok(QuerySolutionIter::from_tuples(
            variables,
            reply.rows().map(move |row| row.map_err(&noted)),
        ))
    }
}

/// The rows of one or more requests, for any number of readers.
#[derive(Clone)]
struct Reply {
    variables: Arc<[Variable]>,
    progress: Arc<Mutex<Progress>>,
}

struct Progress {
    /// An error is the last.
    read: Vec<Result<Row, Error>>,
    unread: Rows,
}

impl Reply {
    fn rows(self) -> impl Iterator<Item = Result<Row, Error>> {
        (0..).map_while(move |at| {
            let Progress { read, unread } = &mut *locked(&self.progress);
            if at == read.len() && read.last().is_none_or(Result::is_ok) {
                read.extend(unread.next());
            }
            read.get(at).cloned()
        })
    }
}

/// The variables that a pattern can bind, each once.
pub(super) fn variables_of(pattern: &GraphPattern) -> Vec<Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| variables.push(variable.clone()));
    variables.sort();
    variables.dedup();
    variables
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
