//! One round of work on the engine, in steps that are each noted and can each be done again.

use std::collections::BTreeSet;

use oxigraph::model::Triple;
use rustc_hash::FxHashSet;

use super::census::Census;
use super::difference::{Edit, Statements, edits};
use super::engine::Engine;
use super::error::{Error, Result};
use super::state::{Pass, State, StateFile, Witness};
use super::statement::{Statement, root_of, subject_of};
use crate::graph::vocabulary_triples;
use crate::rdf::{self, Address, Iris};
use crate::store::{Document, Observer, Phase, View};

/// A step takes whole documents, until it has this many documents or triples.
const DOCUMENTS: u32 = 500;
const TRIPLES: usize = 4000;

/// What a round did.
#[derive(Default)]
pub(crate) struct Round {
    pub added: u64,
    pub removed: u64,
    pub position: u64,
    /// The engine's count of triples and ours, if nothing made them agree.
    pub unequal_counts: Option<(u64, u64)>,
}

pub(super) struct Session<'a> {
    engine: &'a mut Engine,
    file: &'a mut StateFile,
    state: State,
    round: &'a mut Round,
    observer: &'a dyn Observer,
    new_witnesses: usize,
    /// The subjects that only the engine has, once they have been looked for.
    strays: Option<Vec<String>>,
}

/// Our triples of some subjects, which may have none.
#[derive(Default)]
struct Batch {
    subjects: Vec<String>,
    ours: Statements,
}

impl Batch {
    fn add(&mut self, triples: &[Triple]) {
        for statement in triples.iter().map(|triple| Statement::from(triple.as_ref())) {
            if self.subjects.last() != Some(&statement.subject) {
                self.subjects.push(statement.subject.clone());
            }
            self.ours.insert(statement);
        }
    }

    /// Returns whether there is room for more.
    fn add_entity(&mut self, view: &View, address: &Address) -> Result<bool> {
        self.subjects.push(view.iris().entity(address).into_string());
        self.add(&view.triples(address)?);
        Ok(self.ours.len() < TRIPLES)
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(
        engine: &'a mut Engine,
        file: &'a mut StateFile,
        state: State,
        round: &'a mut Round,
        observer: &'a dyn Observer,
    ) -> Self {
        Self { engine, file, state, round, observer, new_witnesses: 0, strays: None }
    }

    /// Does the most urgent piece of work, and returns whether there may be more. The view ends
    /// before the engine is asked anything, so that a slow engine holds up no erasure.
    pub(super) fn step(&mut self, view: View) -> Result<bool> {
        if let Some(reason) = self.state.follow(&view)? {
            self.observer.note(&format!("{reason}, so the whole graph is compared"));
        }
        if self.state.vocabulary_is_due {
            self.send_vocabulary(view)?;
        } else if self.state.position < view.stamp().position {
            self.send_changes(view)?;
        } else if let Some(pass) = self.state.pass {
            self.continue_pass(view, pass)?;
        } else if self.strays.as_ref().is_some_and(|strays| !strays.is_empty()) {
            self.remove_strays(view)?;
        } else if self.state.count_is_due {
            self.compare_counts(view)?;
        } else {
            self.round.position = self.state.position;
            return self.file.save(&self.state).map(|()| false);
        }
        Ok(true)
    }

    fn send_vocabulary(&mut self, view: View) -> Result<()> {
        let terms: BTreeSet<String> =
            view.terms()?.iter().map(|triple| subject_of(triple.as_ref()).into()).collect();
        let mut batch = Batch::default();
        batch.add(&vocabulary_triples(&view)?);
        self.state.terms.extend(terms.iter().cloned());
        batch.subjects.extend(self.state.terms.iter().cloned());
        self.send(view, &batch, false)?;
        (self.state.terms, self.state.vocabulary_is_due) = (terms, false);
        Ok(())
    }

    fn send_changes(&mut self, view: View) -> Result<()> {
        let (mut batch, mut position) = (Batch::default(), self.state.position);
        for change in view.changes(position, DOCUMENTS)? {
            position = change.position;
            match change.document {
                Document::Entity(address) if !batch.add_entity(&view, &address)? => break,
                Document::Entity(_) => {}
                Document::Terms | Document::Ontology => self.state.vocabulary_is_due = true,
            }
        }
        self.send(view, &batch, false)?;
        self.state.position = position;
        Ok(())
    }

    fn continue_pass(&mut self, view: View, Pass { mut done, only_adds }: Pass) -> Result<()> {
        let (mut batch, total) = (Batch::default(), view.addresses()?);
        // An observer shows only round numbers.
        self.observer.progress(Phase::Graph, done & !0xff, Some(total));
        for (place, address) in view.addresses_after(done, DOCUMENTS)? {
            done = place;
            if !batch.add_entity(&view, &address)? {
                break;
            }
        }
        self.send(view, &batch, only_adds)?;
        self.state.pass = (done < total).then_some(Pass { done, only_adds });
        Ok(())
    }

    fn remove_strays(&mut self, view: View) -> Result<()> {
        let strays = self.strays.get_or_insert_default();
        let subjects = strays.split_off(strays.len().saturating_sub(DOCUMENTS as usize));
        // They may have come into use since, and a stray part may lead to parts that are in use.
        let mut vocabulary = vocabulary_triples(&view)?;
        vocabulary.retain(|triple| subjects.iter().any(|it| it == subject_of(triple.as_ref())));
        let entities: BTreeSet<Address> =
            subjects.iter().filter_map(|subject| view.iris().address_of(subject)).collect();
        let mut batch = Batch { subjects, ..Batch::default() };
        batch.add(&vocabulary);
        entities.iter().try_for_each(|address| batch.add_entity(&view, address).map(drop))?;
        self.send(view, &batch, false)
    }

    /// The only step that has the engine scan the graph.
    fn compare_counts(&mut self, view: View) -> Result<()> {
        let directory = view.directory().clone();
        let census = Census::of(&view)?;
        drop(view);
        let (theirs, ours) = (self.engine.count()?, census.triples);
        if theirs > ours && self.strays.is_none() {
            let (mut strays, mut are_ours) = (Vec::new(), true);
            self.engine.each_subject("", |subject| {
                if !subject.is_empty() && !census.has_subject(subject) {
                    are_ours &= subject.starts_with(directory.iris().base());
                    strays.push(subject.to_owned());
                }
                true
            })?;
            if !are_ours {
                self.engine.check_stands_alone()?;
            }
            self.strays = Some(strays);
        } else if theirs != ours && !self.state.is_compared {
            self.observer.note("the engine counts other triples than we do, so all are compared");
            self.state.compare_all(&directory.view()?)?;
            self.strays = None;
        } else {
            self.round.unequal_counts = (theirs != ours).then_some((theirs, ours));
            (self.state.count_is_due, self.state.is_compared) = (false, false);
        }
        Ok(())
    }

    /// Makes the engine's triples of a batch's subjects equal to ours.
    fn send(&mut self, view: View, batch: &Batch, only_adds: bool) -> Result<()> {
        let iris = &view.iris().clone();
        drop(view);
        let theirs = if only_adds {
            Statements::default()
        } else {
            self.engine.describe(batch.subjects.clone(), iris)?
        };
        let edits = edits(&theirs, &batch.ours, iris);
        let edited: FxHashSet<&str> = edits.iter().map(|it| root_of(it.subject(), iris)).collect();
        self.state.witnesses.retain(|witness| !edited.contains(witness.root.as_str()));
        self.file.save(&self.state)?;
        self.engine.apply(&edits)?;
        self.round.added += batch.ours.difference(&theirs).count() as u64;
        self.round.removed += theirs.difference(&batch.ours).count() as u64;
        self.read_back(batch, &edits, iris)
    }

    /// Takes the first and the last document that were written as witnesses. The witness before
    /// them tells whether the engine has lost anything meanwhile.
    fn read_back(&mut self, batch: &Batch, edits: &[Edit<'_>], iris: &Iris) -> Result<()> {
        let ontology = batch.subjects.iter().find(|it| *it == rdf::ontology_iri(iris));
        // Without edits, a run that was killed may have made them.
        let ends = match edits {
            [] => [batch.subjects.first(), batch.subjects.last()].map(|it| it.map(String::as_str)),
            _ => [edits.first(), edits.last()].map(|edit| edit.map(Edit::subject)),
        };
        let roots = ontology.map(String::as_str).into_iter().chain(ends.into_iter().flatten());
        let roots: Vec<&str> = roots.map(|subject| root_of(subject, iris)).collect();
        let before = self.state.witnesses.last().cloned();
        let asked = roots.iter().copied().chain(before.as_ref().map(|it| it.root.as_str()));
        let theirs = self.engine.describe(asked.map(Into::into).collect(), iris)?;
        if before.is_some_and(|witness| !witness.holds_in(&theirs, iris))
            || outline(&theirs, &roots) != outline(&batch.ours, &roots)
        {
            return Err(Error::NotKept);
        }
        for root in roots {
            self.state.add_witness(Witness::of(root, &theirs, iris), &mut self.new_witnesses, iris);
        }
        Ok(())
    }
}

/// The statements of some subjects without their values, which an engine may rewrite.
fn outline<'s>(
    all: &'s Statements,
    subjects: &[&str],
) -> BTreeSet<(&'s str, &'s str, Option<&'s str>)> {
    let own = all.iter().filter(|it| subjects.contains(&it.subject.as_str()));
    own.map(|it| (it.subject.as_str(), it.predicate.as_str(), it.link())).collect()
}
