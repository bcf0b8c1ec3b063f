//! Assembles a record from what a carrier's parser finds, so that all carriers give one form.
//!
//! A parser goes on after it has rejected a record, since the record's number may come later.

use std::borrow::Cow;

use super::error::excerpt;
use super::leader::{self, Leader};
use super::text::{self, Flaw};
use super::{Limits, Record, Tag};

const MOST_WARNINGS: usize = 20;
const LONGEST_ID: usize = 200;
/// What displays and manuals show for a blank. The fill character `|` is a code of its own.
const BLANKS: [char; 7] = ['#', '□', '\\', '^', '_', '␣', '\u{a0}'];

pub(super) struct Builder {
    record: Record,
    leader: Option<Leader>,
    deleted: bool,
    field_bytes: usize,
    flaws: Vec<(Flaw, Vec<Tag>)>,
    warnings: Vec<String>,
    rejection: Option<String>,
}

impl Builder {
    pub fn new(limits: Limits, expected_bytes: usize) -> Self {
        let mut record = Record::new(Some(leader::BLANK));
        record.reserve(expected_bytes);
        Self {
            record,
            leader: None,
            deleted: false,
            field_bytes: limits.field_bytes,
            flaws: Vec::new(),
            warnings: Vec::new(),
            rejection: None,
        }
    }

    pub fn leader(&mut self, text: &str) {
        let (leader, guessed) = Leader::read(text);
        if guessed {
            self.warn(format!("the leader {} does not have 24 positions", excerpt(text)));
        }
        if self.leader.replace(leader).is_some() {
            self.reject("there are two leaders, so two records may have run together");
        }
    }

    /// For a carrier that marks deletion outside the leader.
    pub fn mark_deleted(&mut self) {
        self.deleted = true;
    }

    /// The tag, or else the record is rejected.
    pub fn tag(&mut self, text: &str) -> Option<Tag> {
        let tag = Tag::new(text);
        if tag.is_none() {
            self.reject(format!("the tag {} is not three letters or digits", excerpt(text)));
        }
        tag
    }

    pub fn control(&mut self, tag: Tag, value: &str) {
        if tag == "LDR" || tag == "000" && value.chars().count() == leader::LENGTH {
            return self.leader(value);
        } else if !may_be_control(tag) {
            self.warn(format!("field {tag} has text outside any subfield, read as $a"));
            return self.data(tag, [' ', ' '], &[('a', value)]);
        }
        let mut value = self.clean(tag, value);
        let is_positional = matches!(tag.number(), Some(6..=8));
        let blanks = if is_positional { &BLANKS[..] } else { &['□'] };
        let may_show_blanks =
            |byte: u8| !byte.is_ascii_alphanumeric() && !matches!(byte, b' ' | b'|' | b'.');
        if value.bytes().any(may_show_blanks) && value.contains(blanks) {
            value = value.replace(blanks, " ").into();
        }
        self.check_size(tag, value.len());
        self.record.push_control(tag, &value);
    }

    pub fn data<S: AsRef<str>>(
        &mut self,
        tag: Tag,
        indicators: [char; 2],
        subfields: &[(char, S)],
    ) {
        if subfields.is_empty() && may_be_control(tag) {
            // Most carriers could not tell it from a control field.
            return self.warn(format!("field {tag} is empty and was left out"));
        }
        let mut cleaned = Vec::with_capacity(subfields.len());
        for (code, value) in subfields {
            let mut value = self.clean(tag, value.as_ref());
            if !value.is_ascii() && value.contains('□') && is_coded(tag, &value, '□') {
                value = value.replace('□', " ").into();
            }
            let is_code = code.is_alphanumeric() || code.is_ascii_graphic() && *code != '$';
            if !is_code {
                self.warn(format!("field {tag} has a subfield without a valid code, kept as $?"));
            }
            cleaned.push((if is_code { *code } else { '?' }, value));
        }
        self.check_size(tag, cleaned.iter().map(|(_, value)| value.len() + 2).sum());
        self.record.push_data(tag, indicators.map(indicator), cleaned);
    }

    /// The fast way for a data field in ISO 2709's form of which [`is_plain_data`] holds.
    /// False if the field needs [`Builder::data`] all the same.
    pub fn try_plain_data(&mut self, tag: Tag, field: &str) -> bool {
        let [first, second, 0x1f, .., last] = *field.as_bytes() else { return false };
        let is_kept = |byte: u8| byte == b' ' || byte.is_ascii_alphanumeric();
        let is_regular = is_kept(first) && is_kept(second) && last != 0x1f;
        if is_regular {
            self.check_size(tag, field.len() - 2);
            self.record.push_delimited(tag, field);
        }
        is_regular
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The first cause is the one reported.
    pub fn reject(&mut self, cause: impl Into<String>) {
        self.rejection.get_or_insert_with(|| cause.into());
    }

    /// The record's number, as far as it has been read.
    pub fn id(&self) -> Option<String> {
        let id = self.record.first("000").and_then(|field| field.get('x'));
        let id = id.or_else(|| self.record.control("001"))?.trim();
        (!id.is_empty() && id.len() <= LONGEST_ID).then(|| id.to_owned())
    }

    /// The fields so far, and the leader as it was given.
    pub fn draft(&self) -> (Option<Leader>, &Record) {
        (self.leader, &self.record)
    }

    /// The record with its warnings, or the cause of its rejection with its number.
    pub fn finish(mut self) -> Result<(Record, Vec<String>), (String, Option<String>)> {
        if self.record.fields().next().is_none() {
            self.reject("the record has no fields");
        }
        if let Some(cause) = self.rejection.take() {
            return Err((cause, self.id()));
        }
        if let Some(leader) = self.leader.as_mut().filter(|_| self.deleted) {
            leader.mark_deleted();
        }
        let leader = self.leader.and_then(|leader| leader.for_record(&self.record));
        self.record.set_leader(leader.as_ref().map_or("", Leader::as_str));
        for (flaw, tags) in &self.flaws {
            let plural = if tags.len() > 1 { "s" } else { "" };
            let tags = tags.iter().map(Tag::as_str).collect::<Vec<_>>().join(", ");
            self.warnings.push(format!("field{plural} {tags}: {}", flaw.describe()));
        }
        Ok((self.record, self.warnings))
    }

    fn clean<'a>(&mut self, tag: Tag, value: &'a str) -> Cow<'a, str> {
        if value.len() > self.field_bytes {
            self.check_size(tag, value.len());
            return Cow::Borrowed("");
        }
        text::clean(value, |flaw| match self.flaws.iter_mut().find(|(known, _)| *known == flaw) {
            Some((_, tags)) if tags.len() >= MOST_WARNINGS || tags.contains(&tag) => {}
            Some((_, tags)) => tags.push(tag),
            None => self.flaws.push((flaw, vec![tag])),
        })
    }

    fn check_size(&mut self, tag: Tag, bytes: usize) {
        if bytes > self.field_bytes {
            let limit = self.field_bytes;
            self.reject(format!(
                "field {tag} has {bytes} bytes, over the limit of {limit} a field"
            ));
        }
    }
}

/// Whether fields in ISO 2709's form have only plain text and valid subfield codes.
pub(super) fn is_plain_data(fields: &str) -> bool {
    let bytes = fields.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let is_odd_code =
        |(&byte, &next): (&u8, &u8)| (byte == 0x1f) & ((next <= b' ') | (next == b'$'));
    text::is_plain(fields) && !pairs.fold(false, |found, pair| found | is_odd_code(pair))
}

/// Tags 000 to 009, and local tags with letters, hold plain text unless they have subfields.
pub(super) fn may_be_control(tag: Tag) -> bool {
    tag.number().is_none_or(|number| number < 10)
}

/// An indicator is a letter or a digit; any other sign is someone's way to show a blank.
fn indicator(given: char) -> char {
    if given.is_ascii_alphanumeric() { given } else { ' ' }
}

/// Whether a subfield is positional data in which `blank` stands for a space, as in
/// `19890601afrey50######ba0` or `n##86108151#`, and not words, as in `C#`.
pub(super) fn is_coded(tag: Tag, value: &str, blank: char) -> bool {
    let is_code = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "|-".contains(c);
    let is_coded_field = matches!(tag.number(), Some(10 | 100..=199)) || blank == '□';
    is_coded_field && value.chars().all(|c| c == blank || is_code(c))
}
