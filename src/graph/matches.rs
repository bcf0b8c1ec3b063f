//! The triples that fit a pattern: from rows where the subject is known, else from lists.

use std::collections::btree_map::Range as Predicates;
use std::ops::Range;

use super::block::{Pair, StoredPair, between, halves, pair, read};
use super::catalog::Usage;
use super::reader::{Reader, Scan};
use super::table::List;
use super::term::Id;

pub(crate) struct Matches<'r, 't> {
    reader: &'r Reader<'t>,
    object: Option<Id>,
    source: Source<'r, 't>,
}

enum Source<'r, 't> {
    Rows { subject: Id, row: std::slice::Iter<'t, StoredPair>, later: Range<Id> },
    Lists { current: Option<(Id, Scan<'r, 't>)>, later: Predicates<'r, Id, Usage> },
}

impl<'t> Reader<'t> {
    /// Subject, predicate and object of each triple that has those that are given.
    pub(crate) fn matches(&self, [subject, predicate, object]: [Option<Id>; 3]) -> Matches<'_, 't> {
        let source = match (subject, predicate, object) {
            (Some(subject), ..) => {
                let (first, last) = predicate.map_or((0, Pair::MAX), |predicate| {
                    (
                        pair(predicate, object.unwrap_or(0)),
                        pair(predicate, object.unwrap_or(Id::MAX)),
                    )
                });
                let row = between(self.row(subject), first, last).iter();
                Source::Rows { subject, row, later: 0..0 }
            }
            (None, None, None) => {
                Source::Rows { subject: 0, row: [].iter(), later: 0..self.catalog.terms }
            }
            // There are few predicates, so an object alone is sought under each.
            (None, ..) => {
                let wanted = predicate.unwrap_or(0)..=predicate.unwrap_or(Id::MAX);
                Source::Lists { current: None, later: self.catalog.predicates.range(wanted) }
            }
        };
        Matches { reader: self, object, source }
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = [Id; 3];

    fn next(&mut self) -> Option<[Id; 3]> {
        loop {
            match &mut self.source {
                Source::Rows { subject, row, later } => {
                    let mut pairs = row.map(|stored| halves(read(stored)));
                    let fits = |(_, object): &(Id, Id)| self.object.is_none_or(|it| it == *object);
                    if let Some((predicate, object)) = pairs.find(fits) {
                        return Some([*subject, predicate, object]);
                    }
                    *subject = later.next()?;
                    *row = self.reader.row(*subject).iter();
                }
                Source::Lists { current, later } => {
                    if let Some((predicate, scan)) = current
                        && let Some((object, subject)) = scan.next().map(halves)
                    {
                        return Some([subject, *predicate, object]);
                    }
                    let predicate = *later.next()?.0;
                    *current =
                        Some((predicate, self.reader.scan(List::of(predicate), self.object)));
                }
            }
        }
    }
}
