//! Where the typed words are found, when no one name has them all.
//!
//! Only the rarer words bring names in, up to a fixed number. The others can only mark entities
//! that are in already, so a common word costs no more than reading its postings.

use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};
use tantivy::DocAddress;

use super::Result;
use super::index::Reader;
use super::rank::Closeness;
use super::schema::Columns;
use super::word::{Reach, Term, Word};

/// Bounds the names that one search weighs.
const MOST_NAMES: usize = 60_000;

/// Of the filter that tells most entities which are not in without a look-up.
const FILTER_BITS: usize = 1 << 21;

/// The words that a name has: for each [`Closeness`], one bit for each word.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks([u32; Closeness::Entry as usize + 1]);

impl Marks {
    pub(super) fn of(&self, closeness: Closeness) -> u32 {
        self.0[closeness as usize]
    }

    /// The words that it has this closely or more so.
    pub(super) fn within(&self, closeness: Closeness) -> u32 {
        self.0[..=closeness as usize].iter().fold(0, |all, words| all | words)
    }
}

/// The words that an entity has.
#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    /// In any of its names.
    pub named: u32,
    pub mistyped: u32,
    /// In what describes it.
    pub described: u32,
}

pub(super) struct Name {
    pub doc: DocAddress,
    pub group: u64,
    pub marks: Marks,
    /// Its entity's place in [`Spread::known`].
    pub entity: u32,
}

pub(super) struct Spread {
    /// Mostly in the order of the documents, in which their columns are quickest to read.
    pub names: Vec<Name>,
    places: FxHashMap<DocAddress, u32>,
    pub known: Vec<Known>,
    /// The place there of each of an entity's records.
    entities: FxHashMap<u64, u32>,
    filter: Vec<u64>,
}

impl Spread {
    /// `minor` has a bit for each word that says little.
    pub(super) fn of(reader: &Reader, words: &[Word<'_>], minor: u32) -> Result<Self> {
        let mut leading: Vec<(u32, Vec<&Term>)> = Vec::new();
        let mut following: Vec<(u32, &Term)> = Vec::new();
        for (bit, word) in (0..).map(|at| 1 << at).zip(words) {
            let mut terms: Vec<&Term> = word.terms(Reach::Close)?.iter().collect();
            let is_telling = minor & bit == 0 && !word.typed.is_number() && !word.typed.is_letter();
            // A word that the index has is taken to be typed right.
            let is_unknown = terms.is_empty();
            if is_telling && is_unknown {
                terms.extend(word.terms(Reach::Mistyped)?);
            }
            terms.extend(word.terms(Reach::Entry)?);
            if minor & bit == 0 {
                terms.extend(word.terms(Reach::Begun)?.iter().chain(word.terms(Reach::Wide)?));
            }
            let farthest = if is_unknown { Closeness::Mistyped } else { Closeness::Varied };
            let leads = |term: &&Term| is_telling && term.closeness <= farthest;
            let (first, then): (Vec<_>, Vec<_>) = terms.into_iter().partition(leads);
            leading.push((bit, first));
            following.extend(then.into_iter().map(|term| (bit, term)));
        }
        // Terms of one word mostly have the same documents: as spelt, without accents, by key.
        let size = |terms: &[&Term]| terms.iter().map(|term| term.documents()).sum::<usize>();
        leading.sort_by_key(|(_, terms)| size(terms));
        let room = leading.iter().map(|(_, terms)| size(terms) / 2).sum::<usize>().min(MOST_NAMES);
        let mut spread = Self {
            names: Vec::with_capacity(room),
            places: FxHashMap::with_capacity_and_hasher(room, FxBuildHasher),
            known: Vec::with_capacity(room),
            entities: FxHashMap::with_capacity_and_hasher(room, FxBuildHasher),
            filter: vec![0; FILTER_BITS / 64],
        };
        for (bit, terms) in leading {
            if spread.names.len() + size(&terms) / 2 > MOST_NAMES {
                following.extend(terms.into_iter().map(|term| (bit, term)));
            } else {
                terms.into_iter().try_for_each(|term| spread.mark(reader, bit, term, true))?;
            }
        }
        if !spread.names.is_empty() {
            following
                .into_iter()
                .try_for_each(|(bit, term)| spread.mark(reader, bit, term, false))?;
            spread.add_parallel_records(reader)?;
        }
        Ok(spread)
    }

    pub(super) fn known_of(&self, record: u64) -> Option<Known> {
        self.entities.get(&record).map(|&place| self.known[place as usize])
    }

    fn mark(&mut self, reader: &Reader, bit: u32, term: &Term, leads: bool) -> Result<()> {
        let segment = reader.searcher.segment_reader(term.segment);
        let columns = &reader.columns()?[term.segment as usize];
        let short_groups = columns.short_groups();
        term.each_doc(reader, |doc| {
            let at = short_groups[doc as usize] as usize % FILTER_BITS;
            let (cell, flag) = (&mut self.filter[at / 64], 1 << (at % 64));
            if (leads || *cell & flag != 0) && !segment.is_deleted(doc) {
                *cell |= flag;
                self.mark_name(columns, DocAddress::new(term.segment, doc), bit, term, leads);
            }
        })
    }

    fn mark_name(
        &mut self,
        columns: &Columns,
        doc: DocAddress,
        bit: u32,
        term: &Term,
        leads: bool,
    ) {
        let is_in_name = term.closeness != Closeness::Context;
        let entity = match self.places.entry(doc) {
            Entry::Occupied(place) => {
                let name = &mut self.names[*place.get() as usize];
                name.marks.0[term.closeness as usize] |= if is_in_name { bit } else { 0 };
                name.entity
            }
            Entry::Vacant(place) => {
                let group = columns.groups.get_val(doc.doc_id);
                let entity = match self.entities.entry(group) {
                    Entry::Occupied(entity) => *entity.get(),
                    Entry::Vacant(_) if !leads => return,
                    Entry::Vacant(entity) => {
                        self.known.push(Known::default());
                        *entity.insert(self.known.len() as u32 - 1)
                    }
                };
                if is_in_name {
                    let mut marks = Marks::default();
                    marks.0[term.closeness as usize] = bit;
                    place.insert(self.names.len() as u32);
                    self.names.push(Name { doc, group, marks, entity });
                }
                entity
            }
        };
        let known = &mut self.known[entity as usize];
        match term.closeness {
            Closeness::Mistyped => known.mistyped |= bit,
            Closeness::Abridged | Closeness::Entry => {}
            Closeness::Context => known.described |= bit,
            _ => known.named |= bit,
        }
    }

    /// A publication may cite any of its author's records.
    fn add_parallel_records(&mut self, reader: &Reader) -> Result<()> {
        let columns = reader.columns()?;
        for Name { doc, entity, .. } in &self.names {
            let members = columns[doc.segment_ord as usize].members.values_for_doc(doc.doc_id);
            self.entities.extend(members.map(|member| (member, *entity)));
        }
        Ok(())
    }
}
