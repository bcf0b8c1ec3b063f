//! An open index, which follows what other processes commit.

use std::sync::{Arc, Mutex, PoisonError};

use tantivy::schema::{Field, IndexRecordOption, Value};
use tantivy::{DocAddress, DocId, ReloadPolicy, Searcher, SegmentReader, TantivyDocument};

use super::document::Stored;
use super::filing::Filing;
use super::folder::{Details, head};
use super::schema::{Fields, Tag, schema};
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
    /// `None` for a record that was split.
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
        Ok(Facets { countries: reader.tags(Tag::Country)?, languages: reader.tags(Tag::Language)? })
    }

    pub(super) fn directory(&self) -> &Directory {
        &self.directory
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
}

impl Reader {
    pub(super) fn open(head: Head<Details>) -> Result<Self> {
        let index = files::open(&head.folder)?;
        let reader = index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?;
        let filing = Filing::new(&head.details.collation);
        Ok(Self { head, searcher: reader.searcher(), fields: schema().1, filing })
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = (u32, &SegmentReader)> {
        (0..).zip(self.searcher.segment_readers())
    }

    /// The values of a tag that some name still has, in order.
    pub(super) fn tags(&self, tag: Tag) -> Result<Vec<String>> {
        let mut values = Vec::new();
        for (_, segment) in self.segments() {
            let index = segment.inverted_index(self.fields.tag)?;
            let mut terms =
                index.terms().range().ge([tag as u8]).lt([tag as u8 + 1]).into_stream()?;
            while let Some((term, info)) = terms.next() {
                if first_live(segment, &index, info)?.is_some() {
                    values.push(String::from_utf8_lossy(&term[1..]).into_owned());
                }
            }
        }
        values.sort_unstable();
        values.dedup();
        Ok(values)
    }

    /// The records whose documents were made with the help of this one.
    pub(super) fn dependants(&self, address: &Address) -> Result<Vec<Address>> {
        let mut found = Vec::new();
        for (ordinal, segment) in self.segments() {
            each_doc(segment, self.fields.tag, &Tag::Depends.term(address.as_str()), |doc| {
                found.extend((!segment.is_deleted(doc)).then(|| DocAddress::new(ordinal, doc)));
            })?;
        }
        found.into_iter().map(|doc| Ok(Address::from_stored(self.stored(doc)?.owner))).collect()
    }

    pub(super) fn stored(&self, doc: DocAddress) -> Result<Stored> {
        let document: TantivyDocument = self.searcher.doc(doc)?;
        let bytes = document.get_first(self.fields.stored).and_then(|value| value.as_bytes());
        Ok(postcard::from_bytes(bytes.unwrap_or_default())?)
    }

    /// `None` if the record has been deleted or erased and the index has yet to learn of it.
    pub(super) fn hit(&self, view: &View, doc: DocAddress) -> Result<Option<Hit>> {
        let Stored { owner, kind, heading: matched, .. } = self.stored(doc)?;
        let owner = Address::from_stored(owner);
        let address = match view.standing(&owner)? {
            Standing::Live | Standing::Split(_) => owner,
            Standing::Merged(survivor) => survivor,
            _ => return Ok(None),
        };
        let card = view.card(&address)?;
        let label = match card.as_ref().and_then(|card| card.label()) {
            Some(label) => label.clone(),
            None => view.label(&address)?.unwrap_or_else(|| Text::plain(address.key().id.as_str())),
        };
        Ok(Some(Hit { address, label, class: card.map(|card| card.class), matched, kind }))
    }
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

/// Visits the documents that have a term, deleted ones too.
pub(super) fn each_doc(
    segment: &SegmentReader,
    field: Field,
    term: &str,
    visit: impl FnMut(DocId),
) -> Result<()> {
    let index = segment.inverted_index(field)?;
    index.terms().get(term)?.map_or(Ok(()), |info| each_posting(&index, &info, visit))
}

pub(super) fn each_posting(
    index: &tantivy::InvertedIndexReader,
    info: &tantivy::postings::TermInfo,
    mut visit: impl FnMut(DocId),
) -> Result<()> {
    let mut postings = index.read_block_postings_from_terminfo(info, IndexRecordOption::Basic)?;
    while !postings.docs().is_empty() {
        postings.docs().iter().copied().for_each(&mut visit);
        postings.advance();
    }
    Ok(())
}
