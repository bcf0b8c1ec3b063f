//! The fields of the index, and what is packed into them.

use std::sync::{Arc, OnceLock};

use tantivy::SegmentReader;
use tantivy::columnar::{Column, ColumnValues};
use tantivy::schema::{
    BytesOptions, FAST, Field, IndexRecordOption, STORED, Schema, TextFieldIndexing, TextOptions,
};
use xxhash_rust::xxh3::xxh3_64;

use crate::frad::EntityClass;
use crate::rdf::Address;

const SHAPE: &str = "shape";
const GROUP: &str = "group";
const PERIOD: &str = "period";
const FACETS: &str = "facets";
const MEMBERS: &str = "members";
const QUALIFIERS: &str = "qualifiers";

pub(super) struct Fields {
    /// The heading's words as they are spelt, in lower case.
    pub word: Field,
    /// Their cross-script keys.
    pub key: Field,
    /// Terms that begin with a [`Tag`].
    pub tag: Field,
    /// The class, the filing key, a zero and a hash that sets namesakes apart.
    pub filing: Field,
    /// The id of a filter's value and then its text, on one name of each entity.
    pub value: Field,
    pub shape: Field,
    pub group: Field,
    pub period: Field,
    pub facets: Field,
    pub members: Field,
    pub qualifiers: Field,
    pub stored: Field,
}

pub(super) fn schema() -> (Schema, Fields) {
    let terms = TextFieldIndexing::default()
        .set_tokenizer("whitespace")
        .set_fieldnorms(false)
        .set_index_option(IndexRecordOption::Basic);
    let terms = TextOptions::default().set_indexing_options(terms);
    let mut schema = Schema::builder();
    let fields = Fields {
        word: schema.add_text_field("word", terms.clone()),
        key: schema.add_text_field("key", terms.clone()),
        tag: schema.add_text_field("tag", terms),
        filing: schema.add_bytes_field("filing", BytesOptions::default().set_indexed()),
        value: schema.add_bytes_field("value", BytesOptions::default().set_indexed()),
        shape: schema.add_u64_field(SHAPE, FAST),
        group: schema.add_u64_field(GROUP, FAST),
        period: schema.add_u64_field(PERIOD, FAST),
        facets: schema.add_u64_field(FACETS, FAST),
        members: schema.add_u64_field(MEMBERS, FAST),
        qualifiers: schema.add_u64_field(QUALIFIERS, FAST),
        stored: schema.add_bytes_field("stored", STORED),
    };
    (schema.build(), fields)
}

/// What one segment knows of each name without reading it.
pub(super) struct Columns {
    pub shapes: Arc<dyn ColumnValues<u64>>,
    /// The main record: the same for all names of an entity and of its parallel records.
    pub groups: Arc<dyn ColumnValues<u64>>,
    pub periods: Arc<dyn ColumnValues<u64>>,
    /// The ids of the values that filters choose by.
    pub facets: Column<u64>,
    /// The entity's records other than the main one.
    pub members: Column<u64>,
    /// The records whose names are cited beside this one: its author, its superior body.
    pub qualifiers: Column<u64>,
    short_groups: OnceLock<Vec<u32>>,
}

impl Columns {
    pub(super) fn open(segment: &SegmentReader) -> tantivy::Result<Self> {
        let one = |name| segment.fast_fields().column_first_or_default(name);
        let many = |name| -> tantivy::Result<_> {
            let column = segment.fast_fields().column_opt(name)?;
            Ok(column.unwrap_or_else(|| Column::build_empty_column(segment.max_doc())))
        };
        Ok(Self {
            shapes: one(SHAPE)?,
            groups: one(GROUP)?,
            periods: one(PERIOD)?,
            facets: many(FACETS)?,
            members: many(MEMBERS)?,
            qualifiers: many(QUALIFIERS)?,
            short_groups: OnceLock::new(),
        })
    }

    /// The low half of each group, unpacked, for going through many documents.
    pub(super) fn short_groups(&self) -> &[u32] {
        self.short_groups.get_or_init(|| self.groups.iter().map(|group| group as u32).collect())
    }

    pub(super) fn shape(&self, doc: tantivy::DocId) -> Shape {
        Shape::unpack(self.shapes.get_val(doc))
    }
}

/// A record, as the columns name it.
pub(super) fn record_id(address: &Address) -> u64 {
    xxh3_64(address.as_str().as_bytes())
}

/// The kinds of exact term.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Tag {
    /// The record that the name comes from.
    Owner = b'o',
    /// Another record whose change may change this document.
    Depends = b'd',
    /// A word without the diacritics that it has.
    Bare = b'b',
    /// The key of the heading's first word.
    Entry = b'e',
    /// The first letters of a word's key.
    Initial = b'i',
    /// The letter that the heading files under.
    Letter = b'a',
    RecordNumber = b'n',
    Identifier = b'x',
    /// The stem of a word that describes the entity, such as its occupation.
    Context = b'c',
    /// A record that has a role in this publication.
    Agent = b'r',
}

impl Tag {
    pub(super) fn term(self, value: &str) -> String {
        let mut term = String::with_capacity(value.len() + 2);
        self.write(value, &mut term);
        term.pop();
        term
    }

    /// Adds a term to the text of a field.
    pub(super) fn write(self, value: &str, terms: &mut String) {
        terms.push(char::from(self as u8));
        terms.push_str(value);
        terms.push(' ');
    }
}

/// A number or code as it is compared: its letters and digits in lower case.
pub(super) fn compact(identifier: &str) -> String {
    identifier.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The same for an identifier that may be a web address.
pub(super) fn compact_identifier(identifier: &str) -> String {
    let address = identifier.split_once("://").map_or(identifier, |(_, address)| address);
    compact(address.trim_start_matches("www."))
}

/// What ranking needs to know of a name. Each count stops at 255.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub class: u8,
    pub kind: u8,
    /// Words of the name without its additions, numbers aside.
    pub name_words: u8,
    /// Words of the whole heading, numbers aside.
    pub heading_words: u8,
    pub numbers: u8,
    /// How many names the entity has: the well known have many.
    pub names: u8,
    /// The name is the label of a live record.
    pub is_label: bool,
    /// Another record is the entity's main one.
    pub is_parallel: bool,
}

impl Shape {
    pub(super) fn pack(self) -> u64 {
        let Self { class, kind, name_words, heading_words, numbers, names, .. } = self;
        let flags = u8::from(self.is_label) | u8::from(self.is_parallel) << 1;
        u64::from_le_bytes([class, kind, name_words, heading_words, numbers, names, flags, 0])
    }

    fn unpack(packed: u64) -> Self {
        let [class, kind, name_words, heading_words, numbers, names, flags, _] =
            packed.to_le_bytes();
        let (is_label, is_parallel) = (flags & 1 != 0, flags & 2 != 0);
        Self { class, kind, name_words, heading_words, numbers, names, is_label, is_parallel }
    }

    pub(super) fn is_publication(self) -> bool {
        self.class == EntityClass::Manifestation as u8
    }

    pub(super) fn is_person(self) -> bool {
        self.class == EntityClass::Person as u8
    }

    /// Whether so many words, numbers aside, are all of the name.
    pub(super) fn is_whole(self, words: u8) -> bool {
        words == self.name_words || words >= self.heading_words
    }
}

/// The years that an entity spans, both included. Zero, when packed, means undated.
#[derive(Clone, Copy)]
pub(super) struct Period(pub i16, pub i16);

impl Period {
    pub(super) fn pack(self) -> u64 {
        let shifted = |year: i16| u64::from(year.abs_diff(i16::MIN));
        shifted(self.0) << 16 | shifted(self.1)
    }

    pub(super) fn unpack(packed: u64) -> Option<Self> {
        let year = |bits: u64| i16::MIN.wrapping_add_unsigned(bits as u16);
        (packed != 0).then(|| Self(year(packed >> 16), year(packed)))
    }
}
