//! An open index, which follows what other processes commit.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tantivy::schema::{Field, IndexRecordOption, Value};
use tantivy::{DocAddress, DocId, ReloadPolicy, Searcher, SegmentReader, TantivyDocument};

use super::document::Stored;
use super::facets::Facet;
use super::filing::Filing;
use super::folder::{Details, head};
use super::rank::Tallies;
use super::references::Referral;
use super::roll::Roll;
use super::schema::{Columns, Fields, Tag, schema};
use super::{NameKind, Result, files};
use crate::frad::{EntityClass, Text};
use crate::rdf::Address;
use crate::shelf::Head;
use crate::store::{Directory, Standing, View};

/// An entity that was found, and the name that it was found by.
#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub address: Address,
    pub label: Text,
    /// Always known, since only live entities are found.
    pub class: Option<EntityClass>,
    pub matched: Text,
    pub kind: NameKind,
}

/// The codes that the filters can take, in lower case.
#[derive(Clone, Debug, Default)]
pub struct Facets {
    pub countries: Vec<String>,
    pub languages: Vec<String>,
}

/// The search index of a data directory. Until one has been made, it finds nothing.
pub struct Index {
    directory: Directory,
    reader: Mutex<Option<Arc<Reader>>>,
}

impl Index {
    pub fn open(directory: &Directory) -> Self {
        Self { directory: directory.clone(), reader: Mutex::default() }
    }

    /// Whether an index has been made yet.
    pub fn exists(&self) -> Result<bool> {
        Ok(self.reader()?.is_some())
    }

    pub fn facets(&self) -> Result<Facets> {
        let Some(reader) = self.reader()? else { return Ok(Facets::default()) };
        let codes = |facet: Facet| {
            reader.terms_after(reader.fields.value, &[facet as u8], size_of::<u64>())
        };
        Ok(Facets { countries: codes(Facet::Country)?, languages: codes(Facet::Language)? })
    }

    /// The newest commit.
    pub(super) fn reader(&self) -> Result<Option<Arc<Reader>>> {
        let mut held = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let now = head(&self.directory).ok();
            if held.as_ref().map(|reader| &reader.head) == now.as_ref() {
                return Ok(held.clone());
            }
            match now.clone().map(Reader::open).transpose() {
                Ok(reader) => *held = reader.map(Arc::new),
                // The folder was replaced while it was being opened.
                Err(_) if head(&self.directory).ok() != now => {}
                Err(error) => return Err(error),
            }
        }
    }
}

/// One commit of the index.
pub(super) struct Reader {
    head: Head<Details>,
    pub searcher: Searcher,
    pub fields: Fields,
    pub filing: Filing,
    columns: OnceLock<Vec<Columns>>,
    roll: OnceLock<Roll>,
    /// Blank ones, for the next searches.
    pub tallies: Mutex<Vec<Tallies>>,
}

impl Reader {
    pub(super) fn open(head: Head<Details>) -> Result<Self> {
        let index = files::open(&head.folder)?;
        let reader = index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?;
        let filing = Filing::new(&head.details.collation);
        let (columns, roll, tallies) = Default::default();
        Ok(Self {
            head,
            searcher: reader.searcher(),
            fields: schema().1,
            filing,
            columns,
            roll,
            tallies,
        })
    }

    /// One for each segment. They are read into memory when a search first needs them.
    pub(super) fn columns(&self) -> Result<&[Columns]> {
        if let Some(columns) = self.columns.get() {
            return Ok(columns);
        }
        let columns = self.searcher.segment_readers().iter().map(Columns::open);
        let columns = columns.collect::<tantivy::Result<_>>()?;
        Ok(self.columns.get_or_init(|| columns))
    }

    pub(super) fn roll(&self) -> Result<&Roll> {
        let columns = self.columns()?;
        Ok(self.roll.get_or_init(|| Roll::of(&self.searcher, columns)))
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = (u32, &SegmentReader)> {
        (0..).zip(self.searcher.segment_readers())
    }

    /// The values of a tag that some name still has, in order.
    pub(super) fn tags(&self, tag: Tag) -> Result<Vec<String>> {
        self.terms_after(self.fields.tag, &[tag as u8], 1)
    }

    /// The text of a filter's value, in one of the spellings that records have.
    pub(super) fn value_text(&self, id: u64) -> Result<Option<String>> {
        let id = id.to_be_bytes();
        Ok(self.terms_after(self.fields.value, &id, id.len())?.into_iter().next())
    }

    /// The live terms that have a beginning, in order and without their first `skipped` bytes.
    fn terms_after(&self, field: Field, beginning: &[u8], skipped: usize) -> Result<Vec<String>> {
        let mut values = Vec::new();
        for (_, segment) in self.segments() {
            let index = segment.inverted_index(field)?;
            let mut terms =
                index.terms().range().ge(beginning).lt(end_of(beginning)).into_stream()?;
            while let Some((term, info)) = terms.next() {
                if first_live(segment, &index, info)?.is_some() {
                    values.push(String::from_utf8_lossy(&term[skipped..]).into_owned());
                }
            }
        }
        values.sort_unstable();
        values.dedup();
        Ok(values)
    }

    /// The live documents that have a tag.
    pub(super) fn tagged(&self, tag: Tag, value: &str) -> Result<Vec<DocAddress>> {
        let mut found = Vec::new();
        for (ordinal, segment) in self.segments() {
            let index = segment.inverted_index(self.fields.tag)?;
            if let Some(info) = index.terms().get(tag.term(value))? {
                each_posting(&index, &info, |doc| {
                    found.extend((!segment.is_deleted(doc)).then(|| DocAddress::new(ordinal, doc)));
                })?;
            }
        }
        Ok(found)
    }

    /// The records that the first `most` of those documents come from.
    pub(super) fn owners(&self, tag: Tag, value: &str, most: usize) -> Result<Vec<Address>> {
        let docs = self.tagged(tag, value)?.into_iter().take(most);
        docs.map(|doc| Ok(Address::from_stored(self.stored(doc)?.owner))).collect()
    }

    pub(super) fn stored(&self, doc: DocAddress) -> Result<Stored> {
        let document: TantivyDocument = self.searcher.doc(doc)?;
        let bytes = document.get_first(self.fields.stored).and_then(|value| value.as_bytes());
        Ok(postcard::from_bytes(bytes.unwrap_or_default())?)
    }

    /// `None` if a record has been deleted or erased and the index has yet to learn of it.
    pub(super) fn hit(&self, view: &View, doc: DocAddress) -> Result<Option<(Hit, Referral)>> {
        let Stored { owner, kind, heading: matched, referral } = self.stored(doc)?;
        let owner = Address::from_stored(owner);
        let address = match view.standing(&owner)? {
            Standing::Live | Standing::Split(_) => owner,
            Standing::Merged(survivor) => survivor,
            _ => return Ok(None),
        };
        let address = referral.to.clone().map_or(address, Address::from_stored);
        let Some(card) = view.card(&address)? else { return Ok(None) };
        let label = card.label().cloned().unwrap_or_else(|| Text::plain(address.key().id.as_str()));
        Ok(Some((Hit { address, label, class: Some(card.class), matched, kind }, referral)))
    }
}

/// Comes after every term that has this beginning: no text, and no id with its text, is so many 0xff.
pub(super) fn end_of(beginning: &[u8]) -> Vec<u8> {
    [beginning, &[0xff; size_of::<u64>()]].concat()
}

pub(super) fn first_live(
    segment: &SegmentReader,
    index: &tantivy::InvertedIndexReader,
    info: &tantivy::postings::TermInfo,
) -> Result<Option<DocId>> {
    let mut postings = index.read_block_postings_from_terminfo(info, IndexRecordOption::Basic)?;
    while !postings.docs().is_empty() {
        if let Some(&doc) = postings.docs().iter().find(|&&doc| !segment.is_deleted(doc)) {
            return Ok(Some(doc));
        }
        postings.advance();
    }
    Ok(None)
}

pub(super) fn each_posting(
    index: &tantivy::InvertedIndexReader,
    info: &tantivy::postings::TermInfo,
    mut visit: impl FnMut(DocId),
) -> Result<()> {
    let mut postings = index.read_block_postings_from_terminfo(info, IndexRecordOption::Basic)?;
    while !postings.docs().is_empty() {
        for &doc in postings.docs() {
            visit(doc);
        }
        postings.advance();
    }
    Ok(())
}
