//! Finds the names that have every typed word, and notes how closely.
//!
//! Term frequencies say nothing about a name, so tantivy's scoring is not used: the postings of
//! each word are laid over one small tally for each document, closest spelling first.

use std::sync::PoisonError;

use tantivy::DocAddress;

use super::Result;
use super::index::Reader;
use super::rank::{Tallies, Tally};
use super::word::{Reach, Word};

/// Visits the live names that have every word.
pub(super) fn each_match(
    reader: &Reader,
    words: &[&Word<'_>],
    with_typos: bool,
    mut visit: impl FnMut(DocAddress, Tally),
) -> Result<()> {
    let reaches = [Reach::Close, Reach::Begun, Reach::Mistyped];
    let reaches = &reaches[..2 + usize::from(with_typos)];
    // Clearing what a search has touched is far quicker than making them anew.
    let spare = || reader.tallies.lock().unwrap_or_else(PoisonError::into_inner);
    let Tallies { mut met, mut closeness } = spare().pop().unwrap_or_default();
    for (ordinal, segment) in reader.segments() {
        let length = met.len().max(segment.max_doc() as usize);
        met.resize(length, 0);
        closeness.resize(length, Tally::default());
        let (mut touched, mut survivors) = (Vec::new(), Vec::new());
        for (before, word) in (0..).zip(words) {
            survivors.clear();
            for &reach in reaches {
                for term in word.terms(reach)?.iter().filter(|term| term.segment == ordinal) {
                    term.each_doc(reader, |doc| {
                        if met[doc as usize] == before {
                            met[doc as usize] += 1;
                            closeness[doc as usize].note(term.closeness);
                            survivors.push(doc);
                        }
                    })?;
                }
            }
            if before == 0 {
                touched.clone_from(&survivors);
            }
            if survivors.is_empty() {
                break;
            }
        }
        for word in words.iter().filter(|_| !survivors.is_empty()) {
            for term in word.terms(Reach::Entry)?.iter().filter(|term| term.segment == ordinal) {
                term.each_doc(reader, |doc| {
                    if met[doc as usize] > 0 {
                        closeness[doc as usize].note(term.closeness);
                    }
                })?;
            }
        }
        for doc in survivors.into_iter().filter(|&doc| !segment.is_deleted(doc)) {
            visit(DocAddress::new(ordinal, doc), closeness[doc as usize]);
        }
        for doc in touched {
            (met[doc as usize], closeness[doc as usize]) = (0, Tally::default());
        }
    }
    spare().push(Tallies { met, closeness });
    Ok(())
}
