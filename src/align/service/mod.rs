//! Candidates from another's reconciliation service.
//!
//! The service only finds them; they are judged here, by the same rules as any others. A query
//! that was not answered stays unanswered: it is never taken to mean that nobody matches.

mod connection;
mod facts;
mod journal;
mod manifest;

use std::collections::BTreeSet;
use std::time::Duration;

use serde_json::{Map, Value, json};

use self::connection::{Connection, Reply};
use self::facts::Fact;
use self::journal::{Entry, Journal};
use self::manifest::{Manifest, id_of};
use super::matching::Portrait;
use super::{Audience, Result};
use crate::frad::Schemes;
use crate::store::Directory;

/// After this many new refusals in a row, it is not the queries that are at fault.
const MOST_REFUSALS: usize = 20;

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
    /// Queries refused for the first time: in this run, and since the last answer.
    refusals: usize,
    refusals_in_a_row: usize,
    /// Whether it gives a statement's qualifiers, once that is known.
    has_qualifiers: Option<bool>,
}

type Answers = Vec<Option<Vec<Portrait>>>;

impl<'a> Service<'a> {
    pub fn open(
        url: &str,
        options: &ServiceOptions,
        directory: &Directory,
        schemes: &'a Schemes,
        audience: &'a dyn Audience,
    ) -> Result<Self> {
        let mut connection = Connection::new(url, directory.contact(), options.interval, audience)?;
        let manifest = match connection.request(None, true)? {
            Reply::Answer(manifest) => manifest,
            Reply::TooLarge => Value::Null,
            Reply::Refused(reason) => return Err(connection.fault(reason)),
        };
        let manifest =
            Manifest::read(&manifest, options).map_err(|problem| connection.fault(problem))?;
        let journal =
            Journal::open(&directory.work_folder()?, &format!("{url} {:?}", manifest.facts))?;
        Ok(Self {
            connection,
            manifest,
            journal,
            schemes,
            refusals: 0,
            refusals_in_a_row: 0,
            has_qualifiers: None,
        })
    }

    pub fn batch(&self) -> usize {
        self.manifest.batch
    }

    /// Each portrait's candidates, or `None` where the service gave no answer.
    pub fn candidates(&mut self, ours: &[Portrait]) -> Result<Answers> {
        if self.refusals_in_a_row >= MOST_REFUSALS {
            return Err(self
                .connection
                .fault(format!("it has refused {} queries in a row", self.refusals_in_a_row)));
        }
        let queries: Vec<Value> =
            ours.iter().map(|portrait| self.manifest.query(portrait, self.schemes)).collect();
        let (mut answers, mut open) = (vec![None; queries.len()], Vec::new());
        for (at, query) in queries.iter().enumerate() {
            match self.journal.entry(query)? {
                Entry::Answered(candidates) => answers[at] = Some(candidates),
                entry => open.push((at, matches!(entry, Entry::Unasked))),
            }
        }
        let fresh =
            self.ask(&open.iter().map(|(at, _)| &queries[*at]).collect::<Vec<_>>(), true)?;
        self.journal.keep(open.iter().map(|(at, _)| &queries[*at]).zip(&fresh))?;
        for ((at, is_first_time), answer) in open.into_iter().zip(fresh) {
            let is_new_refusal = usize::from(answer.is_none() && is_first_time);
            self.refusals += is_new_refusal;
            self.refusals_in_a_row =
                if answer.is_some() { 0 } else { self.refusals_in_a_row + is_new_refusal };
            answers[at] = answer;
        }
        Ok(answers)
    }

    /// Ends a run that has asked about everyone. The answers are forgotten, so that the next run asks
    /// afresh, unless a query has yet to have its second chance.
    pub fn finish(self) -> Result<()> {
        if self.refusals == 0 { self.journal.discard() } else { Ok(()) }
    }

    /// A batch that is refused is halved until the query at fault stands alone.
    fn ask(&mut self, queries: &[&Value], persists: bool) -> Result<Answers> {
        if queries.is_empty() {
            return Ok(Vec::new());
        }
        let batch: Map<_, _> = queries
            .iter()
            .enumerate()
            .map(|(at, &query)| (format!("q{at}"), query.clone()))
            .collect();
        let (first, second) = queries.split_at(queries.len() / 2);
        let reply = match self.connection.request(Some(("queries", &batch.into())), persists)? {
            Reply::Answer(reply) => reply,
            refusal if first.is_empty() => {
                self.remark_on(refusal, &queries[0]["query"]);
                return Ok(vec![None]);
            }
            refusal => {
                let is_too_large = matches!(refusal, Reply::TooLarge);
                if is_too_large {
                    self.manifest.batch = self.manifest.batch.min(second.len());
                }
                let persists = persists && is_too_large;
                return Ok([self.ask(first, persists)?, self.ask(second, persists)?].concat());
            }
        };
        let results: Vec<_> =
            (0..queries.len()).map(|at| result_of(&reply[format!("q{at}")])).collect();
        // Some services fail a whole batch, and say so in a reply that is called a success.
        if results.iter().all(Option::is_none) && !first.is_empty() {
            return Ok([self.ask(first, false)?, self.ask(second, false)?].concat());
        }
        let ids: BTreeSet<String> =
            results.iter().flatten().copied().flatten().filter_map(id_of).collect();
        let rows = self.extend(&Vec::from_iter(ids), true)?;
        let read = |candidate: &Value| {
            let row = rows.get(&id_of(candidate)?);
            // Without its dates, a candidate could hide a conflict or a rival.
            let row = row.or(self.manifest.facts.is_empty().then_some(&Value::Null))?;
            self.manifest.portrait(candidate, row, self.schemes)
        };
        Ok(results.iter().map(|result| (*result)?.iter().map(read).collect()).collect())
    }

    fn extend(&mut self, ids: &[String], persists: bool) -> Result<Map<String, Value>> {
        if ids.is_empty() || self.manifest.facts.is_empty() {
            return Ok(Map::new());
        }
        let with_qualifiers = self.has_qualifiers != Some(false);
        let refusal = match self.fetch(ids, with_qualifiers, persists)? {
            Ok(rows) => {
                self.has_qualifiers = Some(with_qualifiers);
                return Ok(rows);
            }
            Err(refusal) => refusal,
        };
        if self.has_qualifiers.is_none()
            && matches!(refusal, Reply::Refused(_))
            && self.manifest.facts.iter().any(|fact| fact.qualifier().is_some())
            && let Ok(rows) = self.fetch(ids, false, false)?
        {
            self.has_qualifiers = Some(false);
            self.connection
                .remark("it gives no qualifiers, so a year marked circa will pass for certain");
            return Ok(rows);
        }
        let (first, second) = ids.split_at(ids.len() / 2);
        if first.is_empty() {
            self.remark_on(refusal, &ids[0].as_str().into());
            return Ok(Map::new());
        }
        let persists = persists && matches!(refusal, Reply::TooLarge);
        Ok(self
            .extend(first, persists)?
            .into_iter()
            .chain(self.extend(second, persists)?)
            .collect())
    }

    /// One request for data extension: its rows, or else the reply.
    fn fetch(
        &mut self,
        ids: &[String],
        with_qualifiers: bool,
        persists: bool,
    ) -> Result<std::result::Result<Map<String, Value>, Reply>> {
        let facts = self.manifest.facts.iter();
        let qualifiers = facts.clone().filter_map(Fact::qualifier).filter(|_| with_qualifiers);
        let columns = facts.flat_map(Fact::columns).chain(qualifiers);
        let properties: Vec<Value> = columns.map(|id| json!({ "id": id })).collect();
        let request = json!({ "ids": ids, "properties": properties });
        Ok(match self.connection.request(Some(("extend", &request)), persists)? {
            Reply::Answer(reply) => reply["rows"]
                .as_object()
                .cloned()
                .ok_or_else(|| Reply::Refused("its data extension has no rows".into())),
            refusal => Err(refusal),
        })
    }

    fn remark_on(&self, refusal: Reply, asked: &Value) {
        let reason = if let Reply::Refused(reason) = &refusal { reason } else { "it is too large" };
        self.connection.remark(&format!("no answer about {asked}: {reason}"));
    }
}

/// Some services put an empty result beside an error.
fn result_of(answer: &Value) -> Option<&Vec<Value>> {
    answer["result"].as_array().filter(|_| answer["error"].is_null())
}
