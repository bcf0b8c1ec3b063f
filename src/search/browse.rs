//! The A to Z list of headings and references. A page is a seek in the term dictionary.

use std::fmt;

use tantivy::DocAddress;

use super::filters::chosen_classes;
use super::index::{Reader, first_live};
use super::schema::Tag;
use super::{Hit, Index, Referral, Result};
use crate::frad::EntityClass;
use crate::store::View;

/// A point between two entries of the list. As text it is hexadecimal.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark(Vec<u8>);

impl Mark {
    pub fn parse(text: &str) -> Option<Self> {
        let byte = |at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
        (0..text.len()).step_by(2).map(byte).collect::<Option<_>>().map(Self)
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Where a page of the list lies.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// From the first heading that files at or after this text.
    From(String),
    After(Mark),
    Before(Mark),
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// In filing order of `matched`. A name that is not authorized is a see-reference.
    pub entries: Vec<Hit>,
    /// For [`Place::Before`], if there is anything before.
    pub previous: Option<Mark>,
    /// For [`Place::After`], if there is anything after.
    pub next: Option<Mark>,
}

type Filed = (Vec<u8>, DocAddress);

impl Index {
    /// Lists the names of these classes, or of all. Publications are not listed.
    pub fn browse(
        &self,
        view: &View,
        place: &Place,
        classes: &[EntityClass],
        limit: usize,
    ) -> Result<Listing> {
        Ok(self.browse_with_referrals(view, place, classes, limit)?.0)
    }

    /// The same, with what each entry says as a reference.
    pub(crate) fn browse_with_referrals(
        &self,
        view: &View,
        place: &Place,
        classes: &[EntityClass],
        limit: usize,
    ) -> Result<(Listing, Vec<Referral>)> {
        let Some(reader) = self.reader()? else { return Ok(Default::default()) };
        let near = |key: &[u8], forward, limit| neighbours(&reader, classes, key, forward, limit);
        let (start, forward) = match place {
            Place::From(text) => (reader.filing.letters(text), true),
            Place::After(key) => (key.0.clone(), true),
            Place::Before(key) => (key.0.clone(), false),
        };
        let mut page = near(&start, forward, limit)?;
        page.sort_unstable();
        let edge = |filed: Option<&Filed>, forward| -> Result<_> {
            let key = filed.map_or(&start, |(key, _)| key);
            Ok((!near(key, forward, 1)?.is_empty()).then(|| Mark(key.clone())))
        };
        let (previous, next) = (edge(page.first(), false)?, edge(page.last(), true)?);
        let entries = page.iter().filter_map(|&(_, doc)| reader.hit(view, doc).transpose());
        let (entries, referrals) = entries.collect::<Result<_>>()?;
        Ok((Listing { entries, previous, next }, referrals))
    }

    /// The capital letters that Latin, Cyrillic and Greek headings file under, in order.
    pub fn letters(&self) -> Result<Vec<String>> {
        let Some(reader) = self.reader()? else { return Ok(Vec::new()) };
        let mut letters = reader.tags(Tag::Letter)?;
        letters.sort_by_cached_key(|letter| reader.filing.key(letter));
        letters.dedup_by_key(|letter| reader.filing.letters(letter));
        Ok(letters.iter().map(|letter| letter.to_uppercase()).collect())
    }
}

/// The names nearest to `key` on one side of it, nearest first.
fn neighbours(
    reader: &Reader,
    classes: &[EntityClass],
    key: &[u8],
    forward: bool,
    limit: usize,
) -> Result<Vec<Filed>> {
    let mut found = Vec::new();
    for (ordinal, segment) in reader.segments() {
        let index = segment.inverted_index(reader.fields.filing)?;
        let terms = index.terms();
        for class in chosen_classes(classes).map(|class| class as u8) {
            let (start, enough) = ([&[class], key].concat(), found.len() + limit);
            // A backward stream over a range that is empty would go through every term.
            let mut stream = terms.range().ge(&start).into_stream()?;
            let first = if stream.advance() { stream.term_ord() } else { terms.num_terms() as u64 };
            let (mut before, mut after) = ((0..first).rev(), first..terms.num_terms() as u64);
            let mut term = Vec::new();
            while found.len() < enough
                && let Some(at) = if forward { after.next() } else { before.next() }
                && terms.ord_to_term(at, &mut term)?
                && term[0] == class
            {
                let Some(info) = terms.get(&term)?.filter(|_| term != start) else { continue };
                let doc = first_live(segment, &index, &info)?;
                found.extend(doc.map(|doc| (term[1..].to_vec(), DocAddress::new(ordinal, doc))));
            }
        }
    }
    found.sort_unstable_by(|a, b| if forward { a.cmp(b) } else { b.cmp(a) });
    found.truncate(limit);
    Ok(found)
}
