//! Those that an entity is tied to, each once. Only the labels that are shown are looked up.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::records::Records;
use super::ties::{Tie, Ties, tied_by, ties};
use crate::frad::{Relation, Text};
use crate::http::pages::Visit;
use crate::http::pages::phrase::Phrase;
use crate::search::Filing;
use crate::store::{Result, View};

/// A longer list keeps the order in which its records were loaded.
pub(super) const MOST_SORTED: usize = 500;

/// What the IRIs of one entity share, whichever of its records they name or are a fragment of.
pub(super) fn identity(view: &View, iri: &str) -> Result<String> {
    let Some(address) = view.iris().address_of(iri) else { return Ok(iri.to_owned()) };
    let fragment = iri.find('#').map_or("", |at| &iri[at..]);
    Ok([view.main_record(&address)?.as_str(), fragment].concat())
}

pub(super) struct Neighbours<'a> {
    pub visit: &'a Visit,
    pub view: &'a View,
    pub records: &'a Records<'a>,
    pub ties: Ties<'a>,
    /// Where several records are joined, what each of them states.
    stated: Vec<Ties<'a>>,
    /// The record that stands in the lists for another record of the same neighbour.
    stand_ins: FxHashMap<&'a str, &'a str>,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(visit: &'a Visit, view: &'a View, records: &'a Records<'a>) -> Result<Self> {
        let mut all = ties(visit, records.all());
        let (mut first_met, mut stand_ins) = (FxHashMap::default(), FxHashMap::default());
        for (tie, others) in &mut all {
            if *tie == Tie::Parallel || others.len() > MOST_SORTED {
                continue;
            }
            for other in others.iter_mut() {
                let first: &str = first_met.entry(identity(view, other)?).or_insert(*other);
                if first != *other {
                    stand_ins.insert(std::mem::replace(other, first), first);
                }
            }
            let mut seen = FxHashSet::default();
            others.retain(|other| seen.insert(*other));
        }
        let stated = match records.all() {
            [_] => Vec::new(),
            several => several.iter().map(|&record| ties(visit, &[record])).collect(),
        };
        Ok(Self { visit, view, records, ties: all, stated, stand_ins })
    }

    pub(super) fn tied(&self, relation: Relation) -> &[&'a str] {
        tied_by(&self.ties, &Tie::Relation(relation))
    }

    /// Whether a record that cites one IRI means the neighbour that is listed under another.
    pub(super) fn means(&self, cited: &str, listed: &str) -> bool {
        cited == listed || self.stand_ins.get(cited) == Some(&listed)
    }

    /// A part of a list. A long one still has its repeats, and loses them here.
    pub(super) fn part<'l>(&self, list: &[&'l str], shown: Range<usize>) -> Result<Vec<&'l str>> {
        if list.len() <= MOST_SORTED {
            return Ok(list[shown].to_vec());
        }
        let (iris, mut part) = (self.view.iris(), Vec::new());
        for at in shown {
            let address = iris.address_of(list[at]).filter(|_| !list[at].contains('#'));
            let group = address.map(|address| self.view.parallel_records(&address)).transpose()?;
            let mut others = group.iter().flatten().map(|record| iris.entity(record));
            if !others.any(|other| other != list[at] && list[..at].contains(&other.as_str())) {
                part.push(list[at]);
            }
        }
        Ok(part)
    }

    /// Says which records have a tie, if the page's own has not.
    pub(super) fn credit(&self, phrase: Phrase, tie: &Tie, other: &str) -> Phrase {
        let has_it = |&at: &usize| {
            tied_by(&self.stated[at], tie).iter().any(|cited| self.means(cited, other))
        };
        self.records.credit(
            self.visit,
            phrase,
            &Vec::from_iter((0..self.stated.len()).filter(has_it)),
        )
    }

    pub(super) fn label(&self, iri: &str) -> Result<Text> {
        let label = match self.records.own().other(iri).label() {
            None => self.view.label_of(iri)?,
            at_hand => at_hand,
        };
        let number = || self.view.iris().address_of(iri).map(|it| it.key().id.to_string());
        Ok(label.unwrap_or_else(|| Text::plain(number().unwrap_or_else(|| iri.to_owned()))))
    }

    /// Whether this page is the only one about it: a name without a record is a fragment of the
    /// record that cites it, and so is a copy or an embedded publication.
    pub(super) fn is_only_here(&self, iri: &str) -> bool {
        let Some((citing, _)) = iri.split_once('#') else { return false };
        self.records.all().iter().any(|record| record.iri().split('#').next() == Some(citing))
    }

    pub(super) fn phrase(&self, iri: &str) -> Result<Phrase> {
        let phrase = Phrase::from(self.label(iri)?);
        Ok(if self.is_only_here(iri) {
            phrase.anchoring(iri).noting([self.visit.t("no-record").to_owned()])
        } else {
            phrase.to(self.visit.link(iri))
        })
    }

    pub(super) fn sort(&self, iris: &mut [&str]) -> Result<()> {
        if (2..=MOST_SORTED).contains(&iris.len()) {
            let filing = Filing::new(&self.visit.settings().collation);
            let keyed = iris.iter().map(|&iri| Ok((filing.key(&self.label(iri)?.value), iri)));
            let mut keyed = keyed.collect::<Result<Vec<_>>>()?;
            keyed.sort();
            iris.iter_mut().zip(keyed).for_each(|(place, (_, iri))| *place = iri);
        }
        Ok(())
    }
}
