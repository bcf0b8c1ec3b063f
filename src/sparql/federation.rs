//! `SERVICE`, for the endpoints that the operator has listed and no others.

use std::sync::{Arc, OnceLock};

use oxigraph::model::NamedNode;
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, ReaderQueryResultsParserOutput,
};
use oxigraph::sparql::{DefaultServiceHandler, QueryEvaluationError, QuerySolutionIter};
use oxiri::Iri;
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use ureq::http::{Response, header};
use ureq::{Agent, Body};

use super::lexer::tokens;
use super::{Error, Limits};
use crate::outbound::redirection;

const MOST_REDIRECTS: usize = 5;
const ACCEPT: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.9";

#[derive(Clone)]
pub(super) struct Federation {
    listed: Arc<[String]>,
    agent: Agent,
}

impl Federation {
    pub fn new(limits: &Limits) -> Self {
        let config = Agent::config_builder()
            .max_redirects(0)
            .proxy(None)
            .http_status_as_error(false)
            // Early enough for SERVICE SILENT to go on without an endpoint that is down.
            .timeout_connect(Some(limits.time() / 3))
            .user_agent(concat!("Nomina/", env!("CARGO_PKG_VERSION")));
        Self { listed: limits.services.clone().into(), agent: config.build().into() }
    }

    pub fn for_query(&self, query: &str) -> Calls {
        let silent = query.as_bytes().windows(6).any(|word| word.eq_ignore_ascii_case(b"SILENT"))
            && tokens(query).any(|token| token.as_str().to_ascii_uppercase().starts_with("SILENT"));
        Calls { federation: self.clone(), failure: Arc::default(), silent }
    }

    /// Follows redirects itself, so that each address is checked before it is called.
    fn post(&self, endpoint: &str, query: &str) -> Result<Response<Body>, Error> {
        let mut address = endpoint.to_owned();
        for _ in 0..=MOST_REDIRECTS {
            if !self.listed.contains(&address) {
                return Err(Error::ServiceForbidden(address));
            }
            let request = self.agent.post(&address).header(header::ACCEPT, ACCEPT);
            let reply =
                request.send_form([("query", query)]).map_err(|error| failure(endpoint, error))?;
            match redirection(&reply, &address) {
                Some(next) => address = next,
                None if reply.status().is_success() => return Ok(reply),
                None => return Err(failure(endpoint, format!("it answered {}", reply.status()))),
            }
        }
        Err(failure(endpoint, "it redirects too often"))
    }
}

fn failure(endpoint: &str, cause: impl ToString) -> Error {
    Error::ServiceFailed { endpoint: endpoint.into(), cause: cause.to_string() }
}

/// The calls of one query.
#[derive(Clone)]
pub(super) struct Calls {
    federation: Federation,
    failure: Arc<OnceLock<Error>>,
    silent: bool,
}

impl Calls {
    /// Oxigraph drops an error within EXISTS, which would give a wrong answer that looks right.
    /// In a query with SERVICE SILENT, dropping it may be what was asked for.
    pub fn hidden_failure(&self) -> Option<Error> {
        self.failure.get().filter(|_| !self.silent).cloned()
    }

    fn note(&self, error: Error) -> Error {
        self.failure.get_or_init(|| error.clone());
        error
    }

    fn call(&self, endpoint: &str, query: &Query) -> Result<QuerySolutionIter<'static>, Error> {
        let body = self.federation.post(endpoint, &query.to_string())?.into_body();
        let format = body.mime_type().and_then(QueryResultsFormat::from_media_type);
        let format = format.ok_or_else(|| failure(endpoint, "its answer is no SPARQL result"))?;
        let parsed = QueryResultsParser::from_format(format).for_reader(body.into_reader());
        let ReaderQueryResultsParserOutput::Solutions(solutions) =
            parsed.map_err(|error| failure(endpoint, error))?
        else {
            return Err(failure(endpoint, "it answered yes or no instead of rows"));
        };
        let (calls, endpoint) = (self.clone(), endpoint.to_owned());
        let variables = solutions.variables().into();
        // A reader that has failed can go on failing for ever.
        let until_failure = solutions.scan(false, move |failed, solution| {
            let noted =
                |error| QueryEvaluationError::Service(calls.note(failure(&endpoint, error)).into());
            (!std::mem::replace(failed, solution.is_err())).then(|| solution.map_err(noted))
        });
        Ok(QuerySolutionIter::new(variables, until_failure))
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
        let query =
            Query::Select { dataset: None, pattern: pattern.clone(), base_iri: base_iri.cloned() };
        self.call(endpoint.as_str(), &query).map_err(|error| self.note(error))
    }
}
