//! A MARC record, whatever carried it.
//!
//! The record is one string with an index of field positions, so that reading allocates twice a
//! record and fields are borrowed slices. That string is also the stored form.

use std::fmt;

const FIELD_END: char = '\u{1e}';
const SUBFIELD_START: char = '\u{1f}';
const CONTROL_MARK: char = '\u{1d}';

/// A field's three-character tag.
#[derive(
    Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub struct Tag([u8; 3]);

impl Tag {
    /// Accepts three ASCII letters or digits.
    pub fn new(text: &str) -> Option<Self> {
        let bytes: [u8; 3] = text.as_bytes().try_into().ok()?;
        bytes.iter().all(u8::is_ascii_alphanumeric).then_some(Self(bytes))
    }

    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or("???")
    }

    /// The tag as a number, unless it has letters.
    pub fn number(self) -> Option<u16> {
        self.0.iter().try_fold(0, |sum, digit| {
            digit.is_ascii_digit().then(|| sum * 10 + u16::from(digit - b'0'))
        })
    }
}

impl PartialEq<&str> for Tag {
    fn eq(&self, other: &&str) -> bool {
        self.0 == other.as_bytes()
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A leader, if the carrier had one, and fields in their order.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Record {
    text: String,
    /// Where the leader and then each field ends in `text`.
    ends: Vec<usize>,
}

impl Record {
    /// An empty record. COMARC has no leader.
    pub fn new(leader: Option<&str>) -> Self {
        let mut record = Self { text: String::new(), ends: Vec::new() };
        record.push_text(leader.unwrap_or_default());
        record.end_field();
        record
    }

    pub fn push_control(&mut self, tag: Tag, value: &str) {
        self.text.push_str(tag.as_str());
        self.text.push(CONTROL_MARK);
        self.push_text(value);
        self.end_field();
    }

    /// Appends a data field. A blank indicator is a space.
    pub fn push_data<S: AsRef<str>>(
        &mut self,
        tag: Tag,
        indicators: [char; 2],
        subfields: impl IntoIterator<Item = (char, S)>,
    ) {
        self.text.push_str(tag.as_str());
        self.text.extend(indicators.map(|c| if c.is_ascii_graphic() { c } else { ' ' }));
        for (code, value) in subfields {
            self.text.push(SUBFIELD_START);
            self.text.push(if is_separator(code) { ' ' } else { code });
            self.push_text(value.as_ref());
        }
        self.end_field();
    }

    pub fn leader(&self) -> Option<&str> {
        Some(&self.text[..self.ends[0]]).filter(|leader| !leader.is_empty())
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> + Clone {
        self.ends
            .windows(2)
            .enumerate()
            .map(|(index, ends)| Field { index, text: &self.text[ends[0] + 1..ends[1]] })
    }

    /// Every field with this tag.
    pub fn tagged<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = Field<'a>> + Clone {
        self.fields().filter(move |field| field.tag() == tag)
    }

    pub fn first(&self, tag: &str) -> Option<Field<'_>> {
        self.fields().find(|field| field.tag() == tag)
    }

    /// The value of the first field with this tag, if it is a control field.
    pub fn control(&self, tag: &str) -> Option<&str> {
        self.first(tag)?.value()
    }

    /// A copy with only the fields that `keep` accepts.
    pub fn retaining(&self, mut keep: impl FnMut(Field<'_>) -> bool) -> Self {
        let mut copy = Self::new(self.leader());
        for field in self.fields().filter(|field| keep(*field)) {
            copy.text.push_str(field.text);
            copy.end_field();
        }
        copy
    }

    /// The form kept in a data directory. Changing it needs a migration.
    pub fn stored(&self) -> &str {
        &self.text
    }

    /// Reads what [`Record::stored`] gave.
    pub fn from_stored(text: String) -> Option<Self> {
        let ends: Vec<usize> = memchr::memchr_iter(FIELD_END as u8, text.as_bytes()).collect();
        let well_formed = |ends: &[usize]| {
            let field = &text[ends[0] + 1..ends[1]];
            let head = if field.as_bytes().get(3) == Some(&(CONTROL_MARK as u8)) { 4 } else { 5 };
            field.get(..head).is_some_and(|head| head.is_ascii() && Tag::new(&head[..3]).is_some())
        };
        (!ends.is_empty() && ends.windows(2).all(well_formed)).then_some(Self { text, ends })
    }

    /// Appends a data field that is already two ASCII indicators and delimited subfields.
    pub(super) fn push_delimited(&mut self, tag: Tag, field: &str) {
        self.text.push_str(tag.as_str());
        self.text.push_str(field);
        self.end_field();
    }

    /// Replaces the leader by ASCII text, or by nothing.
    pub(super) fn set_leader(&mut self, leader: &str) {
        let old = self.ends[0];
        self.text.replace_range(..old, leader);
        self.ends.iter_mut().for_each(|end| *end = *end - old + leader.len());
    }

    pub(super) fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
        self.ends.reserve(bytes / 32);
    }

    fn push_text(&mut self, value: &str) {
        if memchr::memchr3(0x1d, 0x1e, 0x1f, value.as_bytes()).is_none() {
            self.text.push_str(value);
        } else {
            self.text.extend(value.chars().map(|c| if is_separator(c) { ' ' } else { c }));
        }
    }

    fn end_field(&mut self) {
        self.ends.push(self.text.len());
        self.text.push(FIELD_END);
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, FIELD_END | SUBFIELD_START | CONTROL_MARK)
}

/// A control field or a data field, borrowed from its record.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Field<'a> {
    index: usize,
    text: &'a str,
}

impl<'a> Field<'a> {
    /// The field's place in its record, from 0.
    pub fn index(self) -> usize {
        self.index
    }

    pub fn tag(self) -> Tag {
        let bytes = self.text.as_bytes();
        Tag([bytes[0], bytes[1], bytes[2]])
    }

    /// A control field's value; `None` for a data field.
    pub fn value(self) -> Option<&'a str> {
        self.text[3..].strip_prefix(CONTROL_MARK)
    }

    /// Both indicators; blanks for a control field.
    pub fn indicators(self) -> [char; 2] {
        match self.text.as_bytes() {
            [_, _, _, first, second, ..] if self.value().is_none() => {
                [char::from(*first), char::from(*second)]
            }
            _ => [' ', ' '],
        }
    }

    /// Codes and values in their order; nothing for a control field.
    pub fn subfields(self) -> impl Iterator<Item = (char, &'a str)> + Clone {
        // Dialects ask very often, and `str::split`'s search stood out in the profile of `convert`.
        let delimiter = |text: &str| memchr::memchr(SUBFIELD_START as u8, text.as_bytes());
        let mut rest = delimiter(self.text).map(|at| &self.text[at + 1..]);
        let pieces = std::iter::from_fn(move || {
            let text = rest?;
            let end = delimiter(text);
            rest = end.map(|end| &text[end + 1..]);
            Some(&text[..end.unwrap_or(text.len())])
        });
        pieces.filter_map(|subfield| {
            let mut chars = subfield.chars();
            Some((chars.next()?, chars.as_str()))
        })
    }

    /// Every value of a subfield that is not blank, untrimmed because some are positional.
    pub fn all(self, code: char) -> impl Iterator<Item = &'a str> + Clone {
        self.subfields()
            .filter(move |(found, value)| *found == code && !value.trim().is_empty())
            .map(|(_, value)| value)
    }

    /// The first of [`Field::all`].
    pub fn get(self, code: char) -> Option<&'a str> {
        self.all(code).next()
    }
}
