//! Finds the names that have every typed word, and notes how closely.
//!
//! Term frequencies say nothing about a name, so tantivy's scoring is not used: the postings of
//! each word are laid over one small tally for each document, closest spelling first.

use tantivy::DocAddress;

use super::Result;
use super::index::Reader;
use super::rank::Tally;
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
    'segments: for (ordinal, segment) in reader.segments() {
        // For each document, how many of the words it has had, in their order.
        let mut met = vec![0_u8; segment.max_doc() as usize];
        let mut tallies = vec![Tally::default(); met.len()];
        let mut survivors = Vec::new();
        for (before, word) in (0..).zip(words) {
            survivors.clear();
            for &reach in reaches {
                for term in word.terms(reach)?.iter().filter(|term| term.segment == ordinal) {
                    term.each_doc(reader, |doc| {
                        if met[doc as usize] == before {
                            met[doc as usize] += 1;
                            tallies[doc as usize].note(term.closeness);
                            survivors.push(doc);
                        }
                    })?;
                }
            }
            if survivors.is_empty() {
                continue 'segments;
            }
        }
        for word in words {
            for term in word.terms(Reach::Entry)?.iter().filter(|term| term.segment == ordinal) {
                term.each_doc(reader, |doc| tallies[doc as usize].note(term.closeness))?;
            }
        }
        for doc in survivors.into_iter().filter(|&doc| !segment.is_deleted(doc)) {
            visit(DocAddress::new(ordinal, doc), tallies[doc as usize]);
        }
    }
    Ok(())
}
