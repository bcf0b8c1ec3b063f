//! Follows ties beyond an entity's own neighbours, within a budget.

use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbours::{MOST_SORTED, Neighbours, identity};
use super::records::Parallels;
use super::ties::{Tie, tied_by, ties};
use crate::frad::Relation;
use crate::rdf::Nodes;
use crate::store::Result;

/// Once this many triples have been read, an entity is known by its own record alone.
const READING_BUDGET: usize = 60_000;

pub(super) struct Scout<'a> {
    centre: &'a Neighbours<'a>,
    known: FxHashMap<String, Vec<(Tie, Vec<String>)>>,
    /// By [`identity`], the IRI under which each entity was first met.
    met: FxHashMap<String, String>,
    triples_read: usize,
}

impl<'a> Scout<'a> {
    pub(super) fn new(centre: &'a Neighbours<'a>) -> Self {
        Self { centre, known: FxHashMap::default(), met: FxHashMap::default(), triples_read: 0 }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.triples_read >= READING_BUDGET
    }

    /// Those that any record of an entity is tied to. One entity always comes under one IRI, except
    /// in a very long list.
    pub(super) fn tied(&mut self, iri: &str, relation: Relation) -> Result<Vec<String>> {
        let Neighbours { view, records, .. } = self.centre;
        let own = records.own().iri();
        let others: Vec<String> = if iri == own {
            self.centre.tied(relation).iter().map(|&other| other.to_owned()).collect()
        } else {
            self.read(iri)?;
            tied_by(&self.known[iri], &Tie::Relation(relation)).to_vec()
        };
        if others.len() > MOST_SORTED {
            return Ok(others);
        }
        let (mut distinct, mut seen) = (Vec::new(), FxHashSet::default());
        for other in others {
            let other = match records.includes(&other) {
                true => own.to_owned(),
                false => self.met.entry(identity(view, &other)?).or_insert(other).clone(),
            };
            distinct.extend(seen.insert(other.clone()).then_some(other));
        }
        Ok(distinct)
    }

    fn read(&mut self, iri: &str) -> Result<()> {
        if self.known.contains_key(iri) {
            return Ok(());
        }
        let Neighbours { visit, view, .. } = self.centre;
        let (triples, parallels) = match view.iris().address_of(iri) {
            Some(address) if !self.is_spent() && !iri.contains('#') => {
                let triples = view.triples(&address)?;
                let parallels = Parallels::of(view, &address, &triples)?;
                (triples, parallels)
            }
            Some(address) => (view.own_triples(&address)?, Parallels::default()),
            None => Default::default(),
        };
        self.triples_read += triples.len() + parallels.triples.len();
        let nodes = Nodes::new(triples.iter().chain(&parallels.triples), view.iris());
        let owned = |(tie, others): (Tie, Vec<&str>)| {
            (tie, others.into_iter().map(str::to_owned).collect())
        };
        let found = ties(visit, parallels.joined_to(iri, &nodes).all());
        self.known.insert(iri.to_owned(), found.into_iter().map(owned).collect());
        Ok(())
    }
}
