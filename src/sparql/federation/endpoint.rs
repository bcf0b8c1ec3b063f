//! One request to a listed endpoint, whose reply is taken only if it is whole.

use std::sync::Arc;
use std::thread::sleep;
use std::time::{Duration, Instant};

use oxigraph::model::{BlankNode, Term, Variable};
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, ReaderQueryResultsParserOutput,
};
use rustc_hash::FxHashMap;
use ureq::http::{Response, StatusCode, header};
use ureq::{Agent, Body};

use crate::outbound;
use crate::sparql::{Error, Limits};

const MOST_REDIRECTS: usize = 5;
/// The least wait after a refusal. It doubles with each one.
const FIRST_WAIT: Duration = Duration::from_millis(500);
const ACCEPT: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.9";

pub(super) type Row = Vec<Option<Term>>;
/// Nothing may be read after an error: a parser that has failed can go on failing for ever.
pub(super) type Rows = Box<dyn Iterator<Item = Result<Row, Error>> + Send>;

/// The endpoints that the operator has listed, each with its client.
#[derive(Clone)]
pub(in crate::sparql) struct Endpoints(Arc<FxHashMap<String, Agent>>);

impl Endpoints {
    pub fn new(limits: &Limits, contact: &str) -> Self {
        let client = |address: &String| {
            let config = outbound::client(&address.parse().unwrap_or_default(), Some(contact))
                .proxy(None)
                // Early enough for SERVICE SILENT to go on without an endpoint that is down.
                .timeout_connect(Some(limits.time() / 3));
            (address.clone(), config.build().into())
        };
        Self(Arc::new(limits.services.iter().map(client).collect()))
    }

    pub(super) fn client(&self, address: &str) -> Result<&Agent, Error> {
        self.0.get(address).ok_or_else(|| Error::ServiceForbidden(address.into()))
    }

    /// The values of `variables` in each row of the answer.
    pub(super) fn select(
        &self,
        endpoint: &str,
        query: &str,
        variables: Arc<[Variable]>,
        deadline: Instant,
    ) -> Result<Rows, Error> {
        let reply = self.post(endpoint, query, deadline)?;
        if let Some(mark) = mark_of_a_cut(&reply) {
            return Err(failure(endpoint, format!("its answer is incomplete ({mark})")));
        }
        let body = reply.into_body();
        let format = body.mime_type().and_then(QueryResultsFormat::from_media_type);
        let format = format.ok_or_else(|| failure(endpoint, "its answer is no SPARQL result"))?;
        let parsed = QueryResultsParser::from_format(format).for_reader(body.into_reader());
        let ReaderQueryResultsParserOutput::Solutions(solutions) =
            parsed.map_err(|error| failure(endpoint, error))?
        else {
            return Err(failure(endpoint, "it answered yes or no instead of rows"));
        };
        // A blank node's label holds within one reply only.
        let mut blank_nodes = FxHashMap::<BlankNode, BlankNode>::default();
        let endpoint = endpoint.to_owned();
        Ok(Box::new(solutions.map(move |solution| {
            let solution = solution.map_err(|error| failure(&endpoint, error))?;
            let value = |variable: &Variable| {
                Some(match solution.get(variable)?.clone() {
                    Term::BlankNode(node) => blank_nodes.entry(node).or_default().clone().into(),
                    term => term,
                })
            };
            Ok(variables.iter().map(value).collect())
        })))
    }

    /// Follows redirects itself, so that each address is checked before it is called.
    fn post(
        &self,
        endpoint: &str,
        query: &str,
        deadline: Instant,
    ) -> Result<Response<Body>, Error> {
        let (mut address, mut redirects, mut least_wait) = (endpoint.to_owned(), 0, FIRST_WAIT);
        while redirects <= MOST_REDIRECTS {
            let request = self.client(&address)?.post(&address).header(header::ACCEPT, ACCEPT);
            let reply =
                request.send_form([("query", query)]).map_err(|error| failure(endpoint, error))?;
            let (status, asked) = (reply.status(), outbound::wait_asked(&reply));
            if let Some(next) = outbound::redirection(&reply, &address) {
                (address, redirects) = (next, redirects + 1);
            } else if status.is_success() {
                return Ok(reply);
            } else if status == StatusCode::TOO_MANY_REQUESTS
                || status == StatusCode::SERVICE_UNAVAILABLE && asked.is_some()
            {
                let wait = asked.unwrap_or_default().max(least_wait);
                if wait >= deadline.saturating_duration_since(Instant::now()) {
                    let cause = format!(
                        "it answered {status}, and the query has no time left to wait {} s",
                        wait.as_secs_f32().ceil()
                    );
                    return Err(failure(endpoint, cause));
                }
                sleep(wait);
                least_wait *= 2;
            } else {
                return Err(failure(endpoint, format!("it answered {status}")));
            }
        }
        Err(failure(endpoint, "it redirects too often"))
    }
}

/// Virtuoso answers with success when it has reached its limit on rows or on time, and says so in
/// a header alone.
fn mark_of_a_cut(reply: &Response<Body>) -> Option<String> {
    const SQL_SUCCESS: &str = "00000";
    let marked = |name: &str| {
        let value = reply.headers().get(name).filter(|value| *value != SQL_SUCCESS)?;
        Some(format!("{name}: {}", String::from_utf8_lossy(value.as_bytes())))
    };
    let is_partial = reply.status() == StatusCode::PARTIAL_CONTENT;
    (["X-SPARQL-MaxRows", "X-SQL-State"].into_iter().find_map(marked))
        .or_else(|| is_partial.then(|| reply.status().to_string()))
}

fn failure(endpoint: &str, cause: impl ToString) -> Error {
    Error::ServiceFailed { endpoint: endpoint.into(), cause: cause.to_string() }
}
