//! Brings the Oxigraph graph up to the change log.
//!
//! Each changed entity's triples are compared with those that the graph has, so the result depends
//! only on the state of the database.

use std::fs;
use std::path::Path;
use std::sync::mpsc::sync_channel;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{GraphName, GraphNameRef, NamedNode, Quad, Term, Triple};
use oxigraph::store::Store;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::snapshot::Draft;
use super::{
    AtPath, Error, GraphFigures, GraphSnapshot, Observer, Phase, Result, Stamp, View, WriteLock,
};
use crate::rdf::{self, Address};

/// The document of terms has many subjects, so the snapshot keeps a copy to compare with.
const TERMS: &str = "terms.nt";
/// Loading everything is quicker than comparing more than this share of the entities.
const RELOAD_ABOVE_ONE_IN: u64 = 5;
const ENTITIES_A_TRANSACTION: usize = 2000;
const LOADER_MEGABYTES: usize = 2000;
/// One batch of the loader gives sorted files that do not overlap; more must be merged.
const COMPACT_ABOVE_TRIPLES: u64 = 200_000;

impl WriteLock {
    /// Publishes a snapshot of the graph as `view` sees it, unless there is one. The last steps
    /// keep only one core busy, so `meanwhile` runs beside them.
    pub fn update_graph(
        &self,
        view: &View,
        observer: &dyn Observer,
        meanwhile: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let directory = self.directory();
        directory.prune_graph()?;
        let last = directory.graph_snapshot()?;
        let changed = match &last {
            Some(last) if last.stamp() == view.stamp() => return meanwhile(),
            Some(last) => view.changed_since(last.stamp().position)?,
            None => Vec::new(),
        };
        let few = changed.len() as u64 * RELOAD_ABOVE_ONE_IN <= view.addresses()?;
        let filled = match last.filter(|_| few) {
            Some(last) => update(view, &last, &changed, observer)?,
            None => load(view, observer)?,
        };
        let (stamp, is_long) = (view.stamp(), filled.needs_compacting);
        std::thread::scope(|scope| {
            let publishing = scope.spawn(move || filled.publish(stamp));
            let other = meanwhile();
            if is_long && !publishing.is_finished() {
                observer.progress(Phase::Compacting, 0, None);
            }
            publishing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(other)
        })?;
        directory.prune_graph()
    }
}

/// A draft that has all its triples. The store comes first, so that it closes before the draft goes.
struct Filled {
    store: Store,
    draft: Draft,
    terms: Vec<Triple>,
    figures: GraphFigures,
    needs_compacting: bool,
}

impl Filled {
    fn publish(self, stamp: Stamp) -> Result<()> {
        if self.needs_compacting {
            self.store.optimize()?;
        }
        self.store.flush()?;
        drop(self.store);
        let lines: String = self.terms.iter().map(|triple| format!("{triple} .\n")).collect();
        fs::write(self.draft.path().join(TERMS), lines).at(self.draft.path())?;
        self.draft.publish(stamp, &self.figures)
    }
}

fn load(view: &View, observer: &dyn Observer) -> Result<Filled> {
    let draft = Draft::empty(view.directory())?;
    let store = Store::open(draft.path())?;
    let mut figures = GraphFigures::default();
    let terms = view.terms()?;
    let (send, receive) = sync_channel::<Vec<Triple>>(64);
    std::thread::scope(|scope| {
        let loading = scope.spawn(|| {
            let mut loader =
                store.bulk_loader().with_max_memory_size_in_megabytes(LOADER_MEGABYTES);
            loader.load_quads(receive.into_iter().flatten().map(in_default_graph))?;
            loader.commit()
        });
        let mut pending = rdf::ontology(view.iris());
        rdf::remove_repeats(&mut pending);
        pending.extend(terms.iter().cloned());
        let (mut done, total) = (0, view.addresses()?);
        let mut flush = |pending: &mut Vec<Triple>| {
            pending.iter().for_each(|triple| figures.count(triple, view.iris().base(), 1));
            // The loader hangs up only when it has failed, and that failure is reported below.
            send.send(std::mem::take(pending))
                .map_err(|_| Error::Damaged("the loader stopped".into()))
        };
        let read = view.each_entity(|_, mut triples| {
            done += 1;
            observer.progress(Phase::Graph, done, Some(total));
            pending.append(&mut triples);
            if pending.len() < 2000 { Ok(()) } else { flush(&mut pending) }
        });
        let read = read.and_then(|()| flush(&mut pending));
        drop(send);
        loading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        read
    })?;
    let needs_compacting = figures.triples > COMPACT_ABOVE_TRIPLES;
    Ok(Filled { store, draft, terms, figures, needs_compacting })
}

fn update(
    view: &View,
    last: &GraphSnapshot,
    changed: &[Address],
    observer: &dyn Observer,
) -> Result<Filled> {
    let mut figures = last.figures()?;
    let draft = Draft::copy_of(view.directory(), last)?;
    let store = Store::open(draft.path())?;
    let mut apply = |differences: Vec<Difference>| {
        for Difference { gone, new } in &differences {
            gone.iter().for_each(|triple| figures.count(triple, view.iris().base(), -1));
            new.iter().for_each(|triple| figures.count(triple, view.iris().base(), 1));
        }
        let (gone, new): (Vec<_>, Vec<_>) =
            differences.into_iter().map(|Difference { gone, new }| (gone, new)).unzip();
        // Nobody reads a draft, so the two need not be one transaction.
        let (removed, added) = rayon::join(
            || {
                let mut transaction = store.start_transaction()?;
                for triple in gone.iter().flatten() {
                    transaction.remove(triple.as_ref().in_graph(GraphNameRef::DefaultGraph));
                }
                transaction.commit()
            },
            || store.extend(new.into_iter().flatten().map(in_default_graph)),
        );
        removed.and(added)
    };
    for (number, addresses) in changed.chunks(ENTITIES_A_TRANSACTION).enumerate() {
        observer.progress(
            Phase::Graph,
            (number * ENTITIES_A_TRANSACTION) as u64,
            Some(changed.len() as u64),
        );
        let wanted = addresses
            .iter()
            .map(|address| Ok((view.iris().entity(address), view.triples(address)?)));
        let differences =
            (wanted.collect::<Result<Vec<_>>>()?.into_par_iter()).map(|(entity, wanted)| {
                Ok(Difference::between(loaded_triples(&store, entity)?, wanted))
            });
        apply(differences.collect::<Result<_>>()?)?;
    }
    let terms = view.terms()?;
    apply(vec![Difference::between(read_terms(&draft.path().join(TERMS))?, terms.clone())])?;
    Ok(Filled { store, draft, terms, figures, needs_compacting: false })
}

struct Difference {
    gone: Vec<Triple>,
    new: Vec<Triple>,
}

impl Difference {
    fn between(mut had: FxHashSet<Triple>, mut wanted: Vec<Triple>) -> Self {
        wanted.retain(|triple| !had.remove(triple));
        Self { gone: had.into_iter().collect(), new: wanted }
    }
}

/// An entity's triples in the graph. Each of its parts is the object of one of them.
fn loaded_triples(store: &Store, entity: NamedNode) -> Result<FxHashSet<Triple>> {
    let part_prefix = format!("{}#", entity.as_str());
    let (mut triples, mut parts) = (FxHashSet::default(), FxHashSet::default());
    let mut subjects = vec![entity];
    while let Some(subject) = subjects.pop() {
        for quad in store.quads_for_pattern(
            Some(subject.as_ref().into()),
            None,
            None,
            Some(GraphNameRef::DefaultGraph),
        ) {
            let triple = Triple::from(quad?);
            if let Term::NamedNode(object) = &triple.object
                && object.as_str().starts_with(&part_prefix)
                && parts.insert(object.clone())
            {
                subjects.push(object.clone());
            }
            triples.insert(triple);
        }
    }
    Ok(triples)
}

fn read_terms(file: &Path) -> Result<FxHashSet<Triple>> {
    let bytes = fs::read(file).at(file)?;
    let quads = RdfParser::from_format(RdfFormat::NTriples).for_slice(&bytes);
    quads
        .map(|quad| quad.map(Triple::from).map_err(|error| Error::Damaged(error.to_string())))
        .collect()
}

fn in_default_graph(triple: Triple) -> Quad {
    triple.in_graph(GraphName::DefaultGraph)
}

impl GraphFigures {
    fn count(&mut self, triple: &Triple, base: &str, step: i64) {
        self.triples = self.triples.saturating_add_signed(step);
        let Term::NamedNode(object) = &triple.object else { return };
        if triple.predicate != rdf::SAME_AS || object.as_str().starts_with(base) {
            return;
        }
        let site: String = object.as_str().split_inclusive('/').take(3).collect();
        let links = self.links.get(&site).copied().unwrap_or_default().saturating_add_signed(step);
        if links == 0 {
            self.links.remove(&site);
        } else {
            self.links.insert(site, links);
        }
    }
}
