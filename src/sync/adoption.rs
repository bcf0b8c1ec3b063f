//! Where to begin with a graph, and whether it is ours to change.

use oxigraph::model::vocab::rdfs;
use rustc_hash::FxHashSet;

use super::census::Census;
use super::engine::Engine;
use super::error::{Error, Result};
use super::state::{State, StateFile};
use super::statement::{Statement, subject_of};
use crate::store::{Directory, Observer};
use crate::{graph, rdf};

/// How many of our first entities are looked for in a graph that may be ours.
const SAMPLE: usize = 200;

/// What the operator says of the graph.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    Resume,
    Verify,
    /// The engine has loaded the dump of this position.
    FromDump(u64),
    Replace,
}

/// The state to go on from.
pub(super) fn begin(
    start: Start,
    engine: &mut Engine,
    file: &mut StateFile,
    directory: &Directory,
    observer: &dyn Observer,
) -> Result<State> {
    let iris = directory.iris();
    let witnessed = file.saved().filter(|state| !state.witnesses.is_empty()).cloned();
    if let (Start::Resume | Start::Verify, Some(mut state)) = (start, witnessed.clone()) {
        let theirs =
            engine.describe(state.witnesses.iter().map(|it| it.root.clone()).collect(), iris)?;
        if state.witnesses.iter().all(|witness| witness.holds_in(&theirs, iris)) {
            if start == Start::Verify {
                state.compare_all(&directory.view()?)?;
            }
            return Ok(state);
        }
        observer.note("the engine no longer has all that it was sent");
    }
    if !engine.has_any("")? {
        if let Start::FromDump(_) = start {
            return Err(Error::Refusal(
                "the graph is empty, so the dump was not loaded into it".into(),
            ));
        }
        return State::with_pass(&directory.view()?, true);
    }
    if witnessed.is_none() || start == Start::Replace {
        engine.check_stands_alone()?;
    }
    if start == Start::Replace {
        file.forget()?;
        engine.clear()?;
        return State::with_pass(&directory.view()?, true);
    }
    check_is_ours(start, engine, file.saved(), directory)?;
    let view = directory.view()?;
    match start {
        Start::FromDump(position) if view.has_position(position)? => State::at(position, &view),
        Start::FromDump(position) => Err(Error::Refusal(format!(
            "the feed has no position {position}; without --from-dump, the whole graph is compared"
        ))),
        _ => {
            observer.note("the graph holds an earlier copy of ours, so all of it is compared");
            State::with_pass(&view, false)
        }
    }
}

/// Refuses a graph that is not empty, unless it is a copy of ours.
fn check_is_ours(
    start: Start,
    engine: &mut Engine,
    saved: Option<&State>,
    directory: &Directory,
) -> Result<()> {
    let (iris, shares_names) = (directory.iris(), shares_a_heading(engine, directory)?);
    if shares_names && saved.is_some_and(|state| !state.witnesses.is_empty()) {
        return Ok(());
    }
    let of_entities = format!("STRSTARTS(STR(?s), \"{}id/\")", iris.base());
    let looks_ours = if shares_names || matches!(start, Start::FromDump(_)) {
        !engine.describe(vec![rdf::ontology_iri(iris).into()], iris)?.is_empty()
    } else {
        // The first run may have broken off within the vocabulary.
        saved.is_some() && !engine.has_any(&format!("FILTER({of_entities})"))?
    };
    let others = format!("FILTER(!isIRI(?s) || !{of_entities})");
    if !looks_ours || !is_vocabulary(engine, &others, directory)? {
        return Err(Error::Refusal(
            "the graph holds triples that did not come from this data directory, so nothing was \
             changed. Name another graph with --graph, or add --replace to delete all that it holds"
                .into(),
        ));
    }
    if start == Start::Resume && saved.is_none() {
        // A trial with a part of the same file must not cut the whole one down.
        let ours = Census::of(&directory.view()?)?.triples;
        if let Some(theirs) = Some(engine.count()?).filter(|theirs| *theirs > 2 * ours) {
            return Err(Error::Refusal(format!(
                "the graph has {theirs} triples, and this data directory only {ours}, so nothing \
                 was changed. If it is the right directory, add --verify"
            )));
        }
    }
    Ok(())
}

/// Whether the engine has one of our entities under our heading. Two trials may have the same base
/// and the same numbers.
fn shares_a_heading(engine: &mut Engine, directory: &Directory) -> Result<bool> {
    let (view, iris, mut headings) = (directory.view()?, directory.iris(), Vec::new());
    for skip in (0..view.addresses()? as u32).step_by(SAMPLE) {
        for address in view.live_among(skip, SAMPLE as u32)? {
            let (entity, triples) = (iris.entity(&address), view.own_triples(&address)?);
            let own = triples.iter().map(|triple| Statement::from(triple.as_ref()));
            headings.extend(own.filter(|it| {
                it.subject == entity.as_str() && it.predicate == rdfs::LABEL.as_str()
            }));
        }
        if headings.len() >= SAMPLE {
            break;
        }
    }
    drop(view);
    let theirs = engine.describe(headings.iter().map(|it| it.subject.clone()).collect(), iris)?;
    Ok(headings.iter().any(|heading| theirs.contains(heading)))
}

/// Whether all subjects that pass a filter are of our ontology, or are codes.
fn is_vocabulary(engine: &mut Engine, filter: &str, directory: &Directory) -> Result<bool> {
    let (triples, iris) = (graph::vocabulary_triples(&directory.view()?)?, directory.iris());
    let known: FxHashSet<&str> = triples.iter().map(|triple| subject_of(triple.as_ref())).collect();
    let mut all = true;
    engine.each_subject(filter, |subject| {
        all = known.contains(subject)
            || iris.local_name(subject).is_some()
            || rdf::code_of(subject, iris).is_some();
        all
    })?;
    Ok(all)
}
