//! What we ask of the engine, in SPARQL that names no graph but ours.

use std::mem::discriminant;

use oxigraph::model::NamedNode;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::connection::Connection;
use super::credentials::Credentials;
use super::difference::{Edit, Statements};
use super::error::{Error, Result, Trouble};
use super::statement::{Binding, Statement, root_of};
use super::target::Target;
use crate::rdf::Iris;

/// Virtuoso cannot compile a much longer `VALUES`.
const MOST_SUBJECTS: usize = 500;
const PAGE: usize = 200_000;
/// A refusal may have had another cause, so after this many requests a larger one is tried again.
const REGROWTH: u32 = 200;

pub(super) struct Engine {
    queries: Connection,
    updates: Connection,
    graph: Option<NamedNode>,
    batch: usize,
    /// How many triples or subjects go into a request now, and how often that has gone well.
    size: (usize, u32),
    /// A shorter answer than this was not cut off at the engine's limit on rows.
    longest_answer: usize,
}

#[derive(Deserialize)]
struct Answer {
    results: Rows,
}

#[derive(Deserialize)]
struct Rows {
    bindings: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    s: Option<Binding>,
    p: Option<Binding>,
    o: Option<Binding>,
    n: Option<Binding>,
}

impl Engine {
    pub(super) fn new(
        target: Target,
        credentials: Credentials,
        batch: usize,
        contact: Option<&str>,
    ) -> Self {
        let Target { update, query, graph } = target;
        let is_same_host = (update.uri().scheme(), update.uri().authority())
            == (query.uri().scheme(), query.uri().authority());
        let for_queries = if is_same_host { credentials.clone() } else { Credentials::None };
        Self {
            queries: Connection::new(query, for_queries, contact),
            updates: Connection::new(update, credentials, contact),
            graph,
            batch,
            size: (batch, 0),
            longest_answer: 0,
        }
    }

    /// The triples of these subjects, and of the parts that they lead to.
    pub(super) fn describe(
        &mut self,
        mut subjects: Vec<String>,
        iris: &Iris,
    ) -> Result<Statements> {
        let (mut found, mut asked) = (Statements::default(), FxHashSet::default());
        loop {
            subjects.retain(|subject| asked.insert(subject.clone()));
            if subjects.is_empty() {
                return Ok(found);
            }
            let mut parts = Vec::new();
            self.in_portions(&subjects, MOST_SUBJECTS, |engine, portion| {
                for statement in engine.statements_of(portion)? {
                    let root = root_of(&statement.subject, iris);
                    let part = statement.link().filter(|link| root_of(link, iris) == root);
                    parts.extend(part.map(str::to_owned));
                    found.insert(statement);
                }
                Ok(())
            })?;
            subjects = parts;
        }
    }

    pub(super) fn apply(&mut self, edits: &[Edit<'_>]) -> Result<()> {
        self.in_portions(edits, usize::MAX, |engine, portion| {
            let runs = portion.chunk_by(|one, next| discriminant(one) == discriminant(next));
            let operations: Vec<String> = runs.map(|run| engine.operation(run)).collect();
            engine.updates.post("update", &operations.join(" ;\n")).map(drop)
        })
    }

    pub(super) fn clear(&mut self) -> Result<()> {
        let graph = self.graph.as_ref().map_or("DEFAULT".into(), |graph| format!("GRAPH {graph}"));
        self.updates.post("update", &format!("CLEAR {graph}")).map(drop)
    }

    /// Whether the graph has a triple that passes a filter on `?s`.
    pub(super) fn has_any(&mut self, filter: &str) -> Result<bool> {
        let pattern = self.in_graph(&format!("?s ?p ?o {filter}"));
        Ok(!self.select(&format!("SELECT ?s WHERE {{ {pattern} }} LIMIT 1"))?.is_empty())
    }

    /// Refuses a default graph that is the union of the named ones, which a deletion could reach.
    pub(super) fn check_stands_alone(&mut self) -> Result<()> {
        let query = "SELECT ?s WHERE { { SELECT ?s ?p ?o WHERE { GRAPH ?g { ?s ?p ?o } } LIMIT 1 } ?s ?p ?o } LIMIT 1";
        if self.graph.is_some() || self.select(query)?.is_empty() {
            return Ok(());
        }
        Err(Error::Refusal(
            "this engine's default graph shows its other graphs; name a graph with --graph".into(),
        ))
    }

    pub(super) fn count(&mut self) -> Result<u64> {
        self.count_of("?s ?p ?o")
    }

    /// Visits the subjects that pass a filter, until `visit` says false. Each page is a scan.
    /// A subject that is no IRI is the empty string.
    pub(super) fn each_subject(
        &mut self,
        filter: &str,
        mut visit: impl FnMut(&str) -> bool,
    ) -> Result<()> {
        let (pattern, mut offset) = (self.in_graph(&format!("?s ?p ?o {filter}")), 0);
        loop {
            let rows = self.page(&format!("SELECT DISTINCT ?s WHERE {{ {pattern} }}"), offset)?;
            let mut subjects = rows.iter().map(|row| row.s.as_ref().and_then(Binding::iri));
            if !subjects.all(|subject| visit(subject.unwrap_or_default()))
                || !self.may_be_cut(rows.len())
            {
                return Ok(());
            }
            offset += rows.len();
        }
    }

    fn statements_of(&mut self, subjects: &[String]) -> Result<Vec<Statement>> {
        let pattern = format!("VALUES ?s {{ <{}> }} ?s ?p ?o", subjects.join("> <"));
        let query = format!("SELECT ?s ?p ?o WHERE {{ {} }}", self.in_graph(&pattern));
        let mut rows = self.page(&query, 0)?;
        let is_cut = self.may_be_cut(rows.len());
        let total = if is_cut { self.count_of(&pattern)? as usize } else { rows.len() };
        let is_paged = rows.len() < total;
        while rows.len() < total {
            let more = self.page(&query, rows.len())?;
            if more.is_empty() {
                break;
            }
            rows.extend(more);
        }
        let read = |row: &Row| {
            let [subject, predicate] =
                [&row.s, &row.p].map(|it| it.as_ref()?.iri().map(Into::into));
            Some(Statement {
                subject: subject?,
                predicate: predicate?,
                object: row.o.as_ref()?.object(),
            })
        };
        let statements: Vec<Statement> = rows.iter().filter_map(read).collect();
        // Pages in no fixed order may overlap, and then others are missing.
        if is_paged && statements.iter().collect::<FxHashSet<_>>().len() < total {
            let problem = "it cuts its answers short; raise its limit on rows";
            return Err(self.queries.fault(problem, Trouble::Overtaxed));
        }
        Ok(statements)
    }

    /// An engine may leave out the rows past its limit without saying so.
    fn may_be_cut(&mut self, rows: usize) -> bool {
        self.longest_answer = self.longest_answer.max(rows);
        rows > 0 && rows == self.longest_answer
    }

    fn count_of(&mut self, pattern: &str) -> Result<u64> {
        let query = format!("SELECT (COUNT(*) AS ?n) WHERE {{ {} }}", self.in_graph(pattern));
        let count = self.select(&query)?.pop().and_then(|row| row.n?.value.parse().ok());
        count.ok_or_else(|| self.queries.fault("it gives no count", Trouble::Closed))
    }

    fn page(&mut self, query: &str, offset: usize) -> Result<Vec<Row>> {
        self.select(&format!("{query} LIMIT {PAGE} OFFSET {offset}"))
    }

    fn select(&mut self, query: &str) -> Result<Vec<Row>> {
        match serde_json::from_slice::<Answer>(&self.queries.post("query", query)?) {
            Ok(answer) => Ok(answer.results.bindings),
            Err(error) if error.is_eof() => {
                Err(self.queries.fault("its answer is not complete", Trouble::Away(None)))
            }
            Err(_) => Err(self.queries.fault(
                "its answer is not SPARQL results in JSON; check the address, and --query-url",
                Trouble::Closed,
            )),
        }
    }

    /// Edits of one kind.
    fn operation(&self, edits: &[Edit<'_>]) -> String {
        let line = |edit: &Edit<'_>| match edit {
            Edit::ClearValues(subject, predicate) => format!("(<{subject}> <{predicate}>)"),
            Edit::Insert(statement) | Edit::DeleteLink(statement) => statement.line(),
        };
        let lines = edits.iter().map(line).collect::<Vec<_>>().join("\n");
        match edits[0] {
            Edit::ClearValues(..) => format!(
                "DELETE {{ {} }} WHERE {{ {} }}",
                self.in_graph("?s ?p ?o"),
                self.in_graph(&format!("VALUES (?s ?p) {{ {lines} }} ?s ?p ?o FILTER(!isIRI(?o))"))
            ),
            Edit::Insert(_) => format!("INSERT DATA {{ {} }}", self.in_graph(&lines)),
            Edit::DeleteLink(_) => format!("DELETE DATA {{ {} }}", self.in_graph(&lines)),
        }
    }

    fn in_graph(&self, pattern: &str) -> String {
        self.graph.as_ref().map_or(pattern.into(), |graph| format!("GRAPH {graph} {{ {pattern} }}"))
    }

    /// Sends items in order, as many at once as the engine takes.
    fn in_portions<T>(
        &mut self,
        mut items: &[T],
        most: usize,
        mut send: impl FnMut(&mut Self, &[T]) -> Result<()>,
    ) -> Result<()> {
        let mut size = self.size.0;
        while !items.is_empty() {
            let (portion, rest) = items.split_at(size.min(most).min(items.len()));
            match send(self, portion) {
                Err(Error::Engine { trouble: Trouble::Overtaxed, .. }) if portion.len() > 1 => {
                    size = portion.len() / 2;
                }
                Err(error) => return Err(error),
                Ok(()) => {
                    self.size = match self.size {
                        (known, _) if size < known => (size, 0),
                        (_, REGROWTH) => (self.batch.min(size * 2), 0),
                        (_, successes) => (size, successes + 1),
                    };
                    (items, size) = (rest, self.size.0);
                }
            }
        }
        Ok(())
    }
}
