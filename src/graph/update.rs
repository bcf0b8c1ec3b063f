//! Brings the graph up to the change log.

use std::fs::File;
use std::io::{BufWriter, Write};

use oxigraph::model::{Term, Triple};

use super::snapshot::{Draft, GraphFigures};
use crate::rdf;
use crate::store::{AtPath, Observer, Phase, Result, View, WriteLock};

impl WriteLock {
    /// Publishes a snapshot of the graph as `view` sees it, unless there is one.
    pub fn update_graph(
        &self,
        view: &View,
        observer: &dyn Observer,
        meanwhile: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let directory = self.directory();
        directory.prune_graph()?;
        meanwhile()?;
        if directory.newest_graph_stamp()? == Some(view.stamp()) {
            return Ok(());
        }
        observer.progress(Phase::Graph, 0, None);
        let draft = Draft::empty(directory)?;
        let path = draft.path().join("graph.nt");
        let mut file = BufWriter::new(File::create(&path).at(&path)?);
        let mut figures = GraphFigures::default();
        let mut write = |triples: Vec<Triple>| {
            triples.iter().try_for_each(|triple| {
                figures.count(triple, view.iris().base(), 1);
                writeln!(file, "{triple} .").at(&path)
            })
        };
        let mut ontology = rdf::ontology(view.iris());
        rdf::remove_repeats(&mut ontology);
        write(ontology)?;
        write(view.terms()?)?;
        view.each_entity(|_, triples| write(triples))?;
        file.flush().at(&path)?;
        draft.publish(view.stamp(), &figures)?;
        directory.prune_graph()
    }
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
