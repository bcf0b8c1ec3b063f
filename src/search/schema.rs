//! The fields of the index, and what is packed into them.

use tantivy::schema::{
    BytesOptions, FAST, Field, IndexRecordOption, STORED, Schema, TextFieldIndexing, TextOptions,
};

use super::NameKind;
use crate::frad::EntityClass;

pub(super) const SHAPE: &str = "shape";
pub(super) const GROUP: &str = "group";
pub(super) const PERIOD: &str = "period";

pub(super) struct Fields {
    /// The heading's words as they are spelt, in lower case.
    pub word: Field,
    /// Their cross-script keys.
    pub key: Field,
    /// Terms that begin with a [`Tag`].
    pub tag: Field,
    /// The class, the filing key, a zero and a hash that sets namesakes apart.
    pub filing: Field,
    pub shape: Field,
    /// The same for all names of an entity and of its parallel records.
    pub group: Field,
    pub period: Field,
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
        shape: schema.add_u64_field(SHAPE, FAST),
        group: schema.add_u64_field(GROUP, FAST),
        period: schema.add_u64_field(PERIOD, FAST),
        stored: schema.add_bytes_field("stored", STORED),
    };
    (schema.build(), fields)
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
    /// The first letter of a word's key.
    Initial = b'i',
    /// The letter that the heading files under.
    Letter = b'a',
    RecordNumber = b'n',
    Identifier = b'x',
    Country = b'c',
    Language = b'l',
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
}

impl Shape {
    pub(super) fn pack(self) -> u64 {
        let Self { class, kind, name_words, heading_words, numbers, names } = self;
        u64::from_le_bytes([class, kind, name_words, heading_words, numbers, names, 0, 0])
    }

    pub(super) fn unpack(packed: u64) -> Self {
        let [class, kind, name_words, heading_words, numbers, names, ..] = packed.to_le_bytes();
        Self { class, kind, name_words, heading_words, numbers, names }
    }

    pub(super) fn is_publication(self) -> bool {
        self.class == EntityClass::Manifestation as u8
    }

    pub(super) fn is_authorized(self) -> bool {
        self.kind == NameKind::Authorized as u8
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
