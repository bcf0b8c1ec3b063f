//! Candidates from another's reconciliation service.
//!
//! The service only finds them; they are judged here, by the same rules as any others. A query
//! that was not answered stays unanswered: it is never taken to mean that nobody matches.

mod connection;
mod journal;
mod manifest;

use std::collections::BTreeSet;
use std::time::Duration;

use serde_json::{Map, Value, json};

use self::connection::Connection;
use self::journal::Journal;
use self::manifest::{Manifest, id_of};
use super::Result;
use super::matching::Portrait;
use crate::frad::Schemes;
use crate::store::Directory;

/// How to ask a service.
#[derive(Clone, Debug, Default)]
pub struct ServiceOptions {
    /// The least time from one request to the next.
    pub interval: Duration,
    /// Queries in a request, if fewer than the service allows.
    pub batch: Option<usize>,
    /// The service's id for the type to search among.
    pub kind: Option<String>,
    /// The service's ids for the dates of birth and death.
    pub date_properties: Vec<String>,
}

pub(super) struct Service<'a> {
    connection: Connection<'a>,
    manifest: Manifest,
    journal: Journal,
    schemes: &'a Schemes,
}

type Answers = Vec<Option<Vec<Portrait>>>;

impl<'a> Service<'a> {
    pub fn open(
        url: &str,
        options: &ServiceOptions,
        directory: &Directory,
        schemes: &'a Schemes,
        remark: &'a dyn Fn(&str),
    ) -> Result<Self> {
        let mut connection = Connection::new(url, options.interval, remark)?;
        let manifest = connection.request(None)?.unwrap_or_default();
        let manifest =
            Manifest::read(&manifest, options).map_err(|problem| connection.fault(problem))?;
        let journal = Journal::open(directory.path(), &format!("{url} {:?}", manifest.properties))?;
        Ok(Self { connection, manifest, journal, schemes })
    }

    pub fn batch(&self) -> usize {
        self.manifest.batch
    }

    /// Each portrait's candidates, or `None` where the service gave no answer.
    pub fn candidates(&mut self, ours: &[Portrait]) -> Result<Answers> {
        let queries: Vec<Value> =
            ours.iter().map(|portrait| self.manifest.query(portrait, self.schemes)).collect();
        let mut answers =
            queries.iter().map(|query| self.journal.answer(query)).collect::<Result<Answers>>()?;
        let open: Vec<usize> = (0..queries.len()).filter(|at| answers[*at].is_none()).collect();
        let fresh = self.ask(&open.iter().map(|at| &queries[*at]).collect::<Vec<_>>())?;
        for (at, answer) in open.into_iter().zip(fresh) {
            answers[at] = answer;
        }
        Ok(answers)
    }

    /// Forgets the answers, so that the next run asks afresh.
    pub fn finish(self) -> Result<()> {
        self.journal.discard()
    }

    fn ask(&mut self, queries: &[&Value]) -> Result<Answers> {
        if queries.is_empty() {
            return Ok(Vec::new());
        }
        let batch: Map<_, _> = queries
            .iter()
            .enumerate()
            .map(|(at, &query)| (format!("q{at}"), query.clone()))
            .collect();
        let Some(reply) = self.connection.request(Some(("queries", &batch.into())))? else {
            let (first, second) = self.halves(queries)?;
            self.manifest.batch = self.manifest.batch.min(second.len());
            return Ok([self.ask(first)?, self.ask(second)?].concat());
        };
        let results: Vec<_> =
            (0..queries.len()).map(|at| result_of(&reply[format!("q{at}")])).collect();
        let ids: BTreeSet<String> =
            results.iter().flatten().copied().flatten().filter_map(id_of).collect();
        let rows = self.extend(&Vec::from_iter(ids))?;
        let read = |candidate: &Value| {
            let row = rows.get(&id_of(candidate)?);
            // Without its dates, a candidate could hide a conflict or a rival.
            let row = row.or(self.manifest.properties.is_empty().then_some(&Value::Null))?;
            self.manifest.portrait(candidate, row, self.schemes)
        };
        let answers: Answers =
            results.iter().map(|result| (*result)?.iter().map(read).collect()).collect();
        self.journal.keep(
            queries
                .iter()
                .zip(&answers)
                .filter_map(|(query, answer)| Some((*query, answer.as_ref()?))),
        )?;
        Ok(answers)
    }

    fn extend(&mut self, ids: &[String]) -> Result<Map<String, Value>> {
        if ids.is_empty() || self.manifest.properties.is_empty() {
            return Ok(Map::new());
        }
        let properties: Vec<Value> =
            self.manifest.properties.iter().map(|(id, _)| json!({ "id": id })).collect();
        match self
            .connection
            .request(Some(("extend", &json!({ "ids": ids, "properties": properties }))))?
        {
            Some(reply) => reply["rows"]
                .as_object()
                .cloned()
                .ok_or_else(|| self.connection.fault("its data extension has no rows")),
            None => {
                let (first, second) = self.halves(ids)?;
                Ok(self.extend(first)?.into_iter().chain(self.extend(second)?).collect())
            }
        }
    }

    fn halves<'t, T>(&self, too_many: &'t [T]) -> Result<(&'t [T], &'t [T])> {
        match too_many.len() {
            1 => Err(self.connection.fault("it finds even a single query too large")),
            count => Ok(too_many.split_at(count / 2)),
        }
    }
}

/// Some services put an empty result beside an error.
fn result_of(answer: &Value) -> Option<&Vec<Value>> {
    answer["result"].as_array().filter(|_| answer["error"].is_null())
}
