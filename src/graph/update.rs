//! Brings the graph up to the change log.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use oxigraph::model::{NamedNodeRef, Triple};

use super::document::Document;
use super::editor;
use super::fault::Fault;
use super::load::Loader;
use super::snapshot::{self, Details};
use super::table::DATA_FILE;
use crate::rdf::{self, Address};
use crate::shelf::{self, Head};
use crate::store::{AtPath, Directory, Observer, Phase, Result, View, WriteLock};

/// Loading everything is quicker than comparing more than this share of the entities.
const RELOAD_ABOVE_ONE_IN: u64 = 5;
/// Edits leave unused terms and half-empty pages. A file that has grown so much is loaded again.
const MOST_GROWTH: f64 = 2.5;
const SLACK_BYTES: f64 = 1e6;

impl WriteLock {
    /// Brings the graph up to the state that `view` sees. That keeps only one core busy, so
    /// `meanwhile` runs beside it.
    pub fn update_graph(
        &self,
        view: &View,
        observer: &dyn Observer,
        meanwhile: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let (directory, is_alone) = (view.directory(), AtomicBool::new(false));
        let progress = |done, total| {
            if is_alone.load(Ordering::Relaxed) {
                observer.progress(Phase::Graph, done, Some(total));
            }
        };
        std::thread::scope(|scope| {
            let updating = scope.spawn(|| catch_up(directory, observer, &progress));
            let other = meanwhile();
            is_alone.store(true, Ordering::Relaxed);
            updating.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(other)
        })
    }
}

fn catch_up(
    directory: &Directory,
    observer: &dyn Observer,
    progress: &dyn Fn(u64, u64),
) -> Result<()> {
    let (shelf, view) = (snapshot::shelf(directory), directory.view()?);
    let head = snapshot::head(directory)?.ok();
    shelf.keep_only(head.as_ref().map(|head| head.folder.as_path()))?;
    if let Some(mut head) = head {
        if head.stamp == view.stamp() {
            return Ok(());
        }
        let changed = view.changed_since(head.stamp.position)?;
        if changed.len() as u64 * RELOAD_ABOVE_ONE_IN <= view.addresses()? {
            match edit(&view, &mut head, &changed, progress)? {
                Ok(()) if !is_bloated(&head)? => return Ok(()),
                Ok(()) => {}
                Err(fault) => {
                    observer.index_fault(&format_args!("{fault}; it is made again"));
                    if let Fault::Damaged(_) = fault {
                        shelf::condemn(&head.folder)?;
                        shelf.keep_only(None)?;
                    }
                }
            }
        }
    }
    let head = load(&view, progress)?;
    shelf.keep_only(Some(&head.folder))
}

fn load(view: &View, progress: &dyn Fn(u64, u64)) -> Result<Head<Details>> {
    let draft = snapshot::shelf(view.directory()).draft()?;
    let mut loader = Loader::new(draft.path(), view.iris().base())?;
    loader.add(&vocabulary(view)?)?;
    let (mut done, total) = (0, view.addresses()?);
    view.each_bundle(|bundle| -> Result<()> {
        done += 1;
        progress(done, total);
        let mut document = entity(view, bundle.address(), &[]);
        bundle.each(view.iris(), |triple| document.add(triple, view.iris().base()))?;
        Ok(loader.add(&document)?)
    })?;
    let figures = loader.finish(view.stamp())?;
    let bytes_a_triple = file_bytes(draft.path())? / figures.triples as f64;
    draft.publish(view.stamp(), Details { figures, bytes_a_triple })
}

fn edit(
    view: &View,
    head: &mut Head<Details>,
    changed: &[Address],
    progress: &dyn Fn(u64, u64),
) -> Result<Result<(), Fault>> {
    let entities = (1..).zip(changed).map(|(done, address)| {
        progress(done, changed.len() as u64);
        Ok(entity(view, address, &view.triples(address)?))
    });
    head.unseal()?;
    match editor::run(&head.folder, entities.chain([vocabulary(view)]), view.stamp())? {
        Ok(figures) => (head.stamp, head.details.figures) = (view.stamp(), figures),
        Err(fault) => return Ok(Err(fault)),
    }
    head.seal().map(Ok)
}

fn entity(view: &View, address: &Address, triples: &[Triple]) -> Document {
    Document::new(view.iris().entity(address).as_ref(), triples, view.iris().base())
}

/// All of the graph that is about no entity: the ontology and the terms.
pub(crate) fn vocabulary_triples(view: &View) -> Result<Vec<Triple>> {
    let mut triples = rdf::ontology(view.iris());
    triples.extend(view.terms()?);
    rdf::remove_repeats(&mut triples);
    Ok(triples)
}

/// They are one document here, since both may describe one subject.
fn vocabulary(view: &View) -> Result<Document> {
    let triples = vocabulary_triples(view)?;
    let name = NamedNodeRef::new_unchecked(rdf::ontology_iri(view.iris()));
    Ok(Document::new(name, &triples, view.iris().base()))
}

fn is_bloated(Head { folder, details, .. }: &Head<Details>) -> Result<bool> {
    let fresh = details.bytes_a_triple * details.figures.triples as f64;
    Ok(file_bytes(folder)? > fresh * MOST_GROWTH + SLACK_BYTES)
}

fn file_bytes(folder: &Path) -> Result<f64> {
    let file = folder.join(DATA_FILE);
    Ok(fs::metadata(&file).at(&file)?.len() as f64)
}
